/* Ensembles: commands whose first argument selects another command to run.
 *
 * The table of subcommands is worked out from the options at the first call after a change, so an
 * ensemble that is never called, as most built-in ones are not, costs next to nothing. */
#ifndef PINION_RUNTIME_ENSEMBLE_H
#define PINION_RUNTIME_ENSEMBLE_H

#include "runtime/command.h"

typedef struct Ensemble Ensemble;

/* The options of `namespace ensemble`. Those that are empty are NULL. */
typedef struct {
    Value map;                              /* A dict, whose values are lists that are not empty. */
    Value parameters, subcommands, unknown; /* Lists. */
    bool prefixes;
} EnsembleOptions;

/* Makes an ensemble of what `ns` exports. A relative `name` starts from `ns`. NULL if the
 * interpreter or the command's namespace has been deleted. */
Ensemble *ensemble_create(Namespace *ns, Text name);

/* The same, but a relative `name` starts from `context`. */
Ensemble *ensemble_create_from(Namespace *context, Text name, Namespace *ns);

/* Adds to the map the commands that these rows have made in the ensemble's namespace. */
void ensemble_add_builtins(Ensemble *ensemble, const Builtin *rows, const char *summary);

/* Adds one entry to the map. Keeps both values. */
void ensemble_map_subcommand(Ensemble *ensemble, Value name, Value prefix);

/* The command's ensemble, after any imports; NULL if it is of another kind. */
Ensemble *command_ensemble(Command *command);

/* Finds an ensemble by name, or fails. */
Status ensemble_from_value(Interp *interp, Value name, Ensemble **ensemble);

Command *ensemble_command(const Ensemble *ensemble);
Namespace *ensemble_namespace(const Ensemble *ensemble);

/* NULL unless the ensemble is built in. */
const char *ensemble_summary(const Ensemble *ensemble);

/* The values are borrowed. */
EnsembleOptions ensemble_options(Ensemble *ensemble);

/* Keeps the values, which must be well formed, but may be empty. */
void ensemble_configure(Ensemble *ensemble, EnsembleOptions options);

/* A new list, in order. */
Value ensemble_subcommand_names(Ensemble *ensemble);

/* The command that a subcommand or its abbreviation runs, or NULL. */
Command *ensemble_target(Ensemble *ensemble, Value subcommand);

/* If `command` is one of the built-in ensembles, in which `subcommand` selects a command that is
 * given the remaining words and nothing else: that command. Otherwise NULL. */
Command *command_builtin_subcommand(Command *command, Value subcommand);

/* Deletes the ensembles of a namespace that is being deleted. */
void ensembles_delete(Namespace *ns);

#endif
