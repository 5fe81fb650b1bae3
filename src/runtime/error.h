/* What travels with a status other than TCL_OK: errorInfo, errorCode, and the options of `return`.
 *
 * An error starts in interp_fail() (base/status.h) and gathers its trace as it unwinds. Whoever
 * deals with it instead of passing it on calls interp_reset_result(), which publishes ::errorInfo
 * and ::errorCode and clears the rest. */
#ifndef PINION_RUNTIME_ERROR_H
#define PINION_RUNTIME_ERROR_H

#include "parse/source.h"

/* A command that an error passed through, for reports that point into the source. */
typedef struct {
    Place place; /* Retains its Source. */
    size_t length;
    Value caller; /* The procedure, or the object and method, that it ran in; or NULL. */
    /* The very text at fault, such as an operator or an unclosed brace, if `detail_length` > 0. */
    size_t detail_offset, detail_length;
} ErrorSite;

typedef struct {
    bool in_flight; /* Otherwise the next seven are as error_forget() leaves them. */
    bool logged;    /* The failing command has put its own text in `info`. */
    bool uncatchable;
    Status return_code;
    int return_level;
    Value options; /* A dict of the other options of `return`, or NULL. */
    Value info;    /* NULL until the trace is begun. */
    Value code;    /* NULL stands for NONE. */

    Value stack;         /* `info errorstack`, or NULL. */
    bool stack_is_stale; /* It belongs to an earlier error. */

    bool wants_sites; /* The next two are kept only if this is set. */
    ErrorSite *sites; /* Innermost first, for the latest error. */
    size_t site_count;
} ErrorState;

/* Starts a new error, as interp_fail() does. Keeps both values; `code` may be NULL. */
Status interp_fail_with(Interp *interp, Value code, Value message);

/* Keeps `code` as the errorCode of the error in flight. */
void error_set_code(Interp *interp, Value code);

/* Adds to errorInfo, which starts as the message. */
void error_add_text(Interp *interp, Text text);

/* Adds the "while executing" or "invoked from within" lines for a command, and gives true; or, if
 * the command has `logged` itself, only clears that. */
bool error_log_command(Interp *interp, Text command);

/* Records a site, for an interpreter that `wants_sites`. Both texts lie in `source`. */
void error_add_site(Interp *interp, Source *source, Text command, Text detail);
void error_forget_sites(ErrorState *error);

/* Sets ::errorInfo and ::errorCode from the error in flight, if there is one. */
void error_publish(Interp *interp);

/* Publishes, and forgets what was in flight. */
void error_settle(Interp *interp);

/* Forgets it unpublished. */
void error_forget(ErrorState *error);

/* The options that `catch` gives for `status`: a new dict. */
Value error_options(Interp *interp, Status status);

/* Does what `return` does with these options and values, and gives the status that it would. */
Status error_apply_options(Interp *interp, Args options);

/* The same, for a caller that must tell a bad option from a good request for an error. */
Status error_take_options(Interp *interp, Args options, Status *status);

/* Does what `return -options $options $result` does. Keeps both. */
Status error_apply_dict(Interp *interp, Value options, Value result);

/* Reads a completion code, such as `break` or 3. */
Status error_parse_code(Interp *interp, Value word, Status *code);

/* TCL_RETURN has reached the end of a procedure or a file: gives the status to go on with. */
Status error_finish_return(Interp *interp);

/* Where nothing is left to receive it, turns any status but TCL_OK into TCL_ERROR or TCL_OK. */
Status error_finish_topmost(Interp *interp, Status status);

/* Moves the result, and what goes with `status`, to another interpreter. Gives `status`. */
Status error_transfer(Interp *from, Status status, Interp *to);

/* The result and what is in flight, put aside while a trace or the like runs. */
typedef struct {
    Status status;
    Value result;
    int line;
    ErrorState error;
} Outcome;

/* Leaves the interpreter with an empty result and nothing in flight. */
Outcome outcome_save(Interp *interp, Status status);

/* Each saved outcome goes to one of these. */
Status outcome_restore(Interp *interp, Outcome *outcome);
void outcome_discard(Outcome *outcome);

/* Frees what the state holds. */
void error_state_free(ErrorState *error);

#endif
