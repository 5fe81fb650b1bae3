/* The names that a user might be about to type, found without running any script.
 *
 * Each function appends names to the list `names`, in no order and perhaps more than once. It uses
 * `typed` only for where to look, such as "ns::" or "folder/", with which the names then start. The
 * name of a namespace ends in "::", of an array in "(", and of a folder in "/". */
#ifndef PINION_INSPECT_NAMES_H
#define PINION_INSPECT_NAMES_H

#include "runtime/command.h"

void names_of_namespaces(Namespace *context, Text typed, Value names);
void names_of_commands(Namespace *context, Text typed, Value names);
void names_of_variables(Namespace *context, Text typed, Value names);
void names_of_elements(Namespace *context, Text array, Value names);

/* Without "tcl::mathfunc::", and ending in "(". */
void names_of_functions(Interp *interp, Value names);

void names_of_files(Text typed, Value names);

/* Those that are known, and those that the files on the search paths mention. */
void names_of_packages(Interp *interp, Value names);

/* What a command's first words lead to, through ensembles and tables of subcommands. */
typedef struct {
    Command *command;       /* NULL if there is none, or only a row. */
    const Builtin *builtin; /* NULL if it is not built in. */
    size_t length;          /* How many words name it. */
} Callee;

Callee callee_of(Namespace *context, Args words);

/* The callee's subcommands or methods, if one belongs at this position among the words. */
void names_of_subcommands(Callee callee, size_t position, Value names);

/* The value of a global variable, read without its traces; or NULL. */
Value names_peek_global(Interp *interp, const char *name);

#endif
