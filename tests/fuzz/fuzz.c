#include "fuzz.h"

#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/time.h>

/* Of processor time, so that a busy machine changes nothing. */
enum { MICROSECONDS_PER_INPUT = 250000 };

static const struct {
    const char *name;
    Target *target;
} targets[] = {
    {"script", fuzz_script}, {"expression", fuzz_expression}, {"list", fuzz_list},
    {"regexp", fuzz_regexp}, {"format", fuzz_format},         {"clock", fuzz_clock},
    {"file", fuzz_file},
};

static Tcl_Interp *shared_interp;
static Pinion_Interrupter *interrupter;
static volatile sig_atomic_t is_late;

Target *target_named(const char *name) {
    for (size_t i = 0; i < COUNT_OF(targets); i++)
        if (string_is(targets[i].name, name))
            return targets[i].target;
    return NULL;
}

static void interrupt_target(UNUSED int signal_number) {
    is_late = true;
    Pinion_Interrupt(interrupter); // NOLINT(bugprone-signal-handler): it is made for handlers.
}

static void set_timer(int microseconds) {
    setitimer(ITIMER_VIRTUAL, &(struct itimerval){.it_value.tv_usec = microseconds}, NULL);
}

void target_run(Target *target, Input input) {
    if (!shared_interp) {
        Tcl_FindExecutable(NULL);
        shared_interp = Tcl_CreateInterp();
        interrupter = Pinion_GetInterrupter();
        (void)signal(SIGVTALRM, interrupt_target);
    }
    set_timer(MICROSECONDS_PER_INPUT);
    target(shared_interp, input);
    set_timer(0);
    is_late = false;
    Pinion_Resume();
    require_usable(shared_interp);
}

bool target_is_late(void) {
    return is_late;
}

void fail(const char *property, Tcl_Obj *one, Tcl_Obj *other) {
    (void)fprintf(stderr, "FALSE: %s\n", property);
    Tcl_Obj *objects[] = {one, other};
    for (size_t i = 0; i < COUNT_OF(objects); i++) {
        HELD Tcl_Obj *shown = objects[i] ? hold(Pinion_NewPrintableObj(objects[i])) : NULL;
        (void)fprintf(stderr, "  %.2000s\n", shown ? Tcl_GetString(shown) : "(nothing)");
    }
    abort();
}

void require_same(const char *property, Tcl_Obj *one, Tcl_Obj *other) {
    bool same = one && other ? string_is(Tcl_GetString(one), Tcl_GetString(other)) : one == other;
    if (!same && !is_late)
        fail(property, one, other);
}

/* This needs no command, since a script may have deleted any. */
void require_usable(Tcl_Interp *interp) {
    long product = 0;
    if ((Tcl_ExprLong(interp, "6 * 7", &product) != TCL_OK || product != 42) && !is_late)
        fail("the interpreter is usable", Tcl_GetObjResult(interp), NULL);
}

Tcl_Obj *text_of_input(Input input) {
    Tcl_Encoding utf8 = Tcl_GetEncoding(NULL, "utf-8");
    STRING(text);
    Tcl_ExternalToUtfDString(utf8, input.at, (int)input.length, &text);
    Tcl_FreeEncoding(utf8);
    return Tcl_NewStringObj(Tcl_DStringValue(&text), Tcl_DStringLength(&text));
}

Tcl_Obj *take_line(Input *rest) {
    const char *newline = memchr(rest->at, '\n', rest->length);
    Input line = {rest->at, newline ? (size_t)(newline - rest->at) : rest->length};
    size_t taken = line.length + (newline != NULL);
    *rest = (Input){rest->at + taken, rest->length - taken};
    return text_of_input(line);
}

Tcl_Obj *text_copy(Tcl_Obj *object) {
    return object ? Tcl_NewStringObj(Tcl_GetString(object), -1) : NULL;
}

Tcl_Obj *call(Tcl_Interp *interp, const char *start, Tcl_Obj **words, size_t count) {
    HELD Tcl_Obj *command = hold(Tcl_NewStringObj(start, -1));
    bool is_whole = true;
    for (size_t i = 0; i < count; i++)
        if (!words[i] || Tcl_ListObjAppendElement(NULL, command, words[i]) != TCL_OK)
            is_whole = false;
    bool succeeded = is_whole && Tcl_EvalObjEx(interp, command, TCL_EVAL_DIRECT) == TCL_OK;
    return succeeded ? hold(Tcl_GetObjResult(interp)) : NULL;
}
