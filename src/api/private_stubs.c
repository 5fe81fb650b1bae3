/* The tables through which extensions reach tclsh's private functions.
 *
 * Pinion has only the five that Expect uses. A call of any other fails the `load` that is under
 * way, if there is one, and is otherwise a panic. */
#include "api/api.h"
#include "base/panic.h"
#include "commands/load.h"
#include "parse/script.h"
#include "value/list.h"

#include <setjmp.h>

#define PRIVATE_MESSAGE \
    "the extension calls a private function of tclsh, which Pinion does not have"

/* An extension's initialiser that is running. */
typedef struct Attempt {
    jmp_buf give_up;
    const Interp *interp;
    int depth;
} Attempt;

static THREAD_LOCAL Attempt *attempt;

Status load_call_init(Interp *interp, Tcl_PackageInitProc *init) {
    Attempt own = {.interp = interp, .depth = interp->depth}, *outer = attempt;
    attempt = &own;
    interp->yield_barriers++;
    Status status;
    if (setjmp(own.give_up) == 0)
        status = init(interp_handle(interp));
    else
        status = interp_fail(interp, "TCL OPERATION LOAD PRIVATE", PRIVATE_MESSAGE);
    interp->yield_barriers--;
    attempt = outer;
    api_adopt_shown_result(interp);
    return status;
}

static void absent_slot(void) {
    /* A jump from within a command would leave that command's work half done. */
    if (attempt && attempt->depth == attempt->interp->depth)
        longjmp(attempt->give_up, 1);
    panic(PRIVATE_MESSAGE);
}

/* --- What Expect uses --- */

static int rename_command(Tcl_Interp *interp, const char *old_name, const char *new_name) {
    HELD Value from = value_retain(value_new_string(old_name));
    HELD Value to = value_retain(value_new_string(new_name ? new_name : ""));
    return command_rename(interp_of(interp), from, to);
}

static int is_complete(Tcl_Obj *script) {
    return parse_is_complete(TEXT(value_of(script)));
}

static int find_element(Tcl_Interp *interp, const char *list, int length, const char **start,
                        const char **next, int *size, int *is_literal) {
    Text rest = text_counted(list, length);
    ListElement element;
    TRY(list_text_next(interp_of(interp), &rest, &element));
    *next = element.text.at ? rest.at : text_end(rest);
    *start = element.text.at ? element.text.at : *next;
    GIVE(size, element.text.at ? (int)element.text.length : 0);
    GIVE(is_literal, !element.text.at || element.literal);
    return TCL_OK;
}

/* Expect asks whether a command exists by searching a table inside tclsh's namespace. */
enum { COMMAND_TABLE_OFFSET = 160 };

typedef struct {
    Tcl_Namespace head;
    char unknown[COMMAND_TABLE_OFFSET - sizeof(Tcl_Namespace)];
    Tcl_HashTable commands;
    Namespace *ns;
    Tcl_HashEntry found;
} NamespaceView;

static Tcl_HashEntry *find_in_view(Tcl_HashTable *commands, const char *name) {
    NamespaceView *view = (NamespaceView *)((char *)commands - COMMAND_TABLE_OFFSET);
    return table_find_text(&view->ns->commands, text_of(name)) ? &view->found : NULL;
}

static void free_view(void *view, UNUSED Interp *interp) {
    mem_free(view);
}

static NamespaceView *view_of(Tcl_Interp *interp, const char *key, Namespace *ns) {
    NamespaceView *view = interp_attachment(interp_of(interp), key);
    if (!view)
        interp_attach(interp_of(interp), key, view = NEW(NamespaceView), free_view);
    view->head = *api_namespace_handle(ns);
    view->commands.findProc = find_in_view;
    view->ns = ns;
    return view;
}

static NamespaceView *view_current_namespace(Tcl_Interp *interp) {
    return view_of(interp, "current namespace view", interp_of(interp)->frame->ns);
}

static NamespaceView *view_global_namespace(Tcl_Interp *interp) {
    return view_of(interp, "global namespace view", interp_of(interp)->global);
}

/* --- The tables --- */

typedef void Slot(void);

/* Longer than any of tclsh's. */
enum { SLOT_COUNT = 300 };

typedef struct {
    int magic;
    const void *hooks;
    Slot *slots[SLOT_COUNT];
} PrivateStubs;

#pragma GCC diagnostic ignored "-Woverride-init"

static const PrivateStubs empty_stubs = {
    TCL_STUB_MAGIC, NULL, {[0 ... SLOT_COUNT - 1] = absent_slot}};

static const PrivateStubs internal_stubs = {
    TCL_STUB_MAGIC,
    NULL,
    {
        [0 ... SLOT_COUNT - 1] = absent_slot,
        [22] = (Slot *)find_element,
        [62] = (Slot *)is_complete,
        [96] = (Slot *)rename_command,
        [124] = (Slot *)view_current_namespace,
        [125] = (Slot *)view_global_namespace,
    },
};

const TclStubHooks api_private_stubs = {(const void *)&empty_stubs, (const void *)&internal_stubs,
                                        (const void *)&empty_stubs};
