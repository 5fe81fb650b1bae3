/* The functions of pinion.h, other than the steps of Tcl_Main. */
#include "api/api.h"
#include "engine/engine.h"
#include "inspect/check.h"
#include "inspect/complete.h"
#include "inspect/describe.h"
#include "inspect/explain.h"
#include "runtime/interrupt.h"
#include "system/device.h"
#include "system/event.h"
#include "system/posix.h"
#include "system/script_file.h"
#include "value/list.h"

int Pinion_EvalStandardInput(Tcl_Interp *handle, const char *name, const char *encoding_name) {
    Interp *interp = interp_of(handle);
    Encoding *encoding = NULL;
    if (encoding_name)
        TRY(encoding_find(interp, encoding_name, &encoding));
    BUFFER(bytes);
    BUFFER(text);
    Channel *input = channel_standard(TCL_STDIN);
    if (input) {
        TRY(channel_set_option(interp, input, "-translation", "lf"));
        if (channel_read_bytes(input, SIZE_MAX, &bytes) < 0)
            return posix_fail(interp, errno, "error reading \"stdin\"");
    }
    script_file_decode(buffer_text(&bytes), encoding, &text);
    if (bytes.overflowed || text.overflowed)
        return interp_fail_memory(interp);
    buffer_free(&bytes);
    HELD Value file = value_retain(value_new_string(name));
    Source *source = source_new_file(&text, file, file);
    Status status = engine_eval_source(interp, source, TRACE_EVERY_COMMAND);
    source_release(source);
    return error_finish_topmost(interp, status);
}

void Pinion_FreeNotes(Pinion_Notes *notes) {
    notes_free(notes);
}

void Pinion_TrackErrors(Tcl_Interp *interp) {
    interp_of(interp)->error.wants_sites = true;
}

Pinion_Notes Pinion_ExplainError(Tcl_Interp *interp) {
    Pinion_Notes notes = {0};
    explain_error(interp_of(interp), &notes);
    return notes;
}

int Pinion_CheckFile(Tcl_Interp *handle, Tcl_Obj *path, const char *encoding,
                     Pinion_Notes *faults) {
    Interp *interp = interp_of(handle);
    Source *source;
    *faults = (Pinion_Notes){0};
    TRY(script_file_read(interp, value_of(path), encoding, &source));
    check_source(interp, source, faults);
    source_release(source);
    return TCL_OK;
}

Tcl_Obj *Pinion_NewPrintableObj(Tcl_Obj *text) {
    return api_fresh(printable_text(TEXT(value_of(text))));
}

Tcl_Obj *Pinion_Complete(Tcl_Interp *interp, Tcl_Obj *typed) {
    return value_object(complete_script(interp_of(interp), TEXT(value_of(typed))));
}

int Pinion_Describe(Tcl_Interp *handle, Tcl_Obj *words) {
    Interp *interp = interp_of(handle);
    HELD_LIST List *list = NULL;
    interp_reset_result(interp);
    TRY(value_to_list(interp, value_of(words), &list));
    if (list->count == 0)
        return interp_fail(interp, NULL, "no command to describe");
    return describe_command(interp, list_items(list));
}

Pinion_Interrupter *Pinion_GetInterrupter(void) {
    return (Pinion_Interrupter *)interrupt_doorbell();
}

void Pinion_Interrupt(Pinion_Interrupter *interrupter) {
    interrupt_stop((Doorbell *)interrupter);
}

int Pinion_Resume(void) {
    return interrupt_resume();
}

int Pinion_WaitForInput(int descriptor) {
    return event_wait_for_input(descriptor, NULL, NULL);
}

static THREAD_LOCAL Pinion_OutputWatcher *output_watcher;

static bool call_output_watcher(void *data, const char *bytes, size_t length) {
    return output_watcher(data, bytes, length) != 0;
}

void Pinion_WatchOutput(Pinion_OutputWatcher *watcher, ClientData data) {
    output_watcher = watcher;
    device_watch_terminal(watcher ? call_output_watcher : NULL, data);
}
