/* What the files of TclOO's commands share. */
#ifndef PINION_COMMANDS_OBJECT_COMMANDS_H
#define PINION_COMMANDS_OBJECT_COMMANDS_H

#include "oo/object.h"

/* The methods of oo::object and oo::class. */
void object_methods_install(ObjectSystem *system);

/* `oo::define`, `oo::objdefine` and the commands of their scripts, but for the slots. */
void object_define_install(Interp *interp);

void object_slots_install(ObjectSystem *system);

/* `info object` and `info class`. */
void object_info_install(Interp *interp);

/* What the definition script that is running gives its definitions to: the class, or the object
 * itself. Borrowed. */
Status define_target(Interp *interp, bool of_class, Definitions **definitions);

/* Finds a class as the caller of the definition script would. Borrowed. `complaint` is the message
 * for an object that is no class. */
Status define_find_class(Interp *interp, Value name, const char *complaint, Class **class);

#endif
