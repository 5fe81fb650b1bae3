/* Running what the user asks for, and printing how it went. */
#ifndef PINION_SHELL_SESSION_H
#define PINION_SHELL_SESSION_H

#include "objects.h"

typedef struct {
    Tcl_Interp *interp;
    bool reports_codes;
    bool rich_errors;
} Session;

/* tclsh prints the whole trace of a script's error, but only the message of a typed command's. */
typedef enum { FROM_SCRIPT, FROM_TYPING } Origin;

/* Prints the error, if `status` is one, and the code, if that is wanted. Exits quietly if the error
 * is that nothing reads the standard output any more. */
void session_conclude(const Session *session, int status, Origin origin);

/* Prints the result, unless it is empty, and says whether it did. */
bool session_print_result(const Session *session);

/* A new command that evaluates `expression`, a new object, as if it were in braces. */
Tcl_Obj *session_expr_command(Tcl_Obj *expression);

/* Runs a typed command. `data` is the Session. */
Pinion_CommandHandler session_run_command;

/* Reads and runs commands until the input ends, with the line editor if that is a terminal. */
void session_interact(Session *session);

#endif
