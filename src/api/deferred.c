/* The "non-recursive" interface, by which a command leaves work to be done after it has returned.
 *
 * tclsh needs that so that a coroutine can yield from inside the command. Here a coroutine has a C
 * stack of its own, so the work is just run, newest first, by the call that ran the command. As in
 * tclsh, a yield from anywhere else in the command is an error, since its code does not expect one.
 */
#include "api/api.h"
#include "value/list.h"

typedef struct {
    Tcl_NRPostProc *proc;
    ClientData data[4];
    bool may_yield;
} Step;

/* The work left by one call of Tcl_NRCallObjProc. */
typedef struct Agenda {
    const Interp *interp;
    const struct Coroutine *coroutine;
    Step *steps;
    size_t count;
    struct Agenda *older;
} Agenda;

/* Those of paused coroutines are among them, so they do not end in order. */
static THREAD_LOCAL Agenda *agendas;

static void add_step(const Interp *interp, Step step) {
    Agenda *agenda = agendas;
    while (agenda && !(agenda->interp == interp && agenda->coroutine == interp->coroutine))
        agenda = agenda->older;
    if (!agenda)
        Tcl_Panic("a Tcl_NR function was called outside Tcl_NRCallObjProc");
    ARRAY_PUSH(agenda->steps, agenda->count, step);
}

void Tcl_NRAddCallback(Tcl_Interp *interp, Tcl_NRPostProc *proc, ClientData first,
                       ClientData second, ClientData third, ClientData fourth) {
    add_step(interp_of(interp), (Step){proc, {first, second, third, fourth}, false});
}

int Tcl_NRCallObjProc(Tcl_Interp *handle, Tcl_ObjCmdProc *proc, ClientData data, int objc,
                      Tcl_Obj *const *objv) {
    Interp *interp = interp_of(handle);
    Agenda agenda = {interp, interp->coroutine, NULL, 0, agendas};
    agendas = &agenda;
    interp_retain(interp);
    interp->yield_barriers++;
    Status status = proc(data, handle, objc, objv);
    while (agenda.count > 0) {
        Step step = agenda.steps[--agenda.count];
        interp->yield_barriers -= step.may_yield;
        status = step.proc(step.data, handle, status);
        interp->yield_barriers += step.may_yield;
    }
    interp->yield_barriers--;
    interp_release(interp);
    mem_free(agenda.steps);
    Agenda **link = &agendas;
    while (*link != &agenda)
        link = &(*link)->older;
    *link = agenda.older;
    return status;
}

/* --- Evaluations as steps. The data are an object, which they own, the flags, and one more. --- */

static Status defer(Tcl_Interp *interp, Tcl_NRPostProc *proc, Value value, int flags, void *more) {
    add_step(interp_of(interp),
             (Step){proc, {value_retain(value), (void *)(intptr_t)flags, more}, true});
    return TCL_OK;
}

static int flags_in(ClientData data[]) {
    return (int)(intptr_t)data[1];
}

static int run_script(ClientData data[], Tcl_Interp *interp, int status) {
    HELD Value script = data[0];
    TRY(status);
    return Tcl_EvalObjEx(interp, value_object(script), flags_in(data));
}

int Tcl_NREvalObj(Tcl_Interp *interp, Tcl_Obj *script, int flags) {
    return defer(interp, run_script, value_of(script), flags, NULL);
}

static int run_words(ClientData data[], Tcl_Interp *interp, int status) {
    HELD Value list = data[0];
    Args words = list_items(value_peek_list(list));
    Command *command = data[2];
    if (status == TCL_OK)
        status = api_eval_words(interp, command && !command->deleted ? command : NULL, words,
                                flags_in(data));
    if (command)
        command_release(command);
    return status;
}

int Tcl_NRCmdSwap(Tcl_Interp *interp, Tcl_Command token, int objc, Tcl_Obj *const *objv,
                  int flags) {
    Command *command = token ? command_retain(command_of(token)) : NULL;
    return defer(interp, run_words, list_new(args_of(objc, objv)), flags, command);
}

int Tcl_NREvalObjv(Tcl_Interp *interp, int objc, Tcl_Obj *const *objv, int flags) {
    return Tcl_NRCmdSwap(interp, NULL, objc, objv, flags);
}

static int run_expression(ClientData data[], Tcl_Interp *interp, int status) {
    HELD Value expression = data[0];
    TRY(status);
    Tcl_Obj *result;
    TRY(Tcl_ExprObj(interp, value_object(expression), &result));
    HELD Value held = value_of(result);
    api_assign(data[2], held, "Tcl_NRExprObj");
    return TCL_OK;
}

int Tcl_NRExprObj(Tcl_Interp *interp, Tcl_Obj *expression, Tcl_Obj *result) {
    return defer(interp, run_expression, value_of(expression), 0, result);
}

static int run_substitution(ClientData data[], Tcl_Interp *interp, int status) {
    HELD Value text = data[0];
    TRY(status);
    return Tcl_SubstObj(interp, value_object(text), flags_in(data)) ? TCL_OK : TCL_ERROR;
}

int Tcl_NRSubstObj(Tcl_Interp *interp, Tcl_Obj *text, int flags) {
    return defer(interp, run_substitution, value_of(text), flags, NULL);
}
