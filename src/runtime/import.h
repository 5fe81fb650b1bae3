/* Exporting and importing commands.
 *
 * An import is a command that passes its calls on to its origin. It is deleted with its origin, but
 * follows it through a rename, and through being defined again. */
#ifndef PINION_RUNTIME_IMPORT_H
#define PINION_RUNTIME_IMPORT_H

#include "runtime/command.h"

/* A link in the list of a command's imports. */
typedef struct Import {
    Command *command;
    struct Import *next, **link;
} Import;

/* One pattern of `namespace export`, `namespace import` or `namespace forget`, for `ns`. */
Status namespace_export(Namespace *ns, Value pattern);
Status namespace_import(Namespace *ns, Value pattern, bool force);
Status namespace_forget(Namespace *ns, Value pattern);

void namespace_clear_exports(Namespace *ns);
Args namespace_export_patterns(const Namespace *ns);

/* Whether the name matches one of the namespace's export patterns. */
bool namespace_exports(const Namespace *ns, Value name);

/* Makes the imports of `from` those of `to`, which has none. */
void imports_move(Command *from, Command *to);

void imports_delete(Command *origin);

#endif
