/* What the files of the C API share: the passage between the public types and ours.
 *
 * Every Tcl_Obj * is a Value, so arguments come in for free. Going out takes care, because C code
 * expects an object with an address that lasts: an immediate is boxed in the slot that owns it.
 * C code also changes an object in place, where our own operations may put another in its slot. */
#ifndef PINION_API_API_H
#define PINION_API_API_H

#include "runtime/command.h"

static inline Interp *interp_of(Tcl_Interp *handle) {
    return (Interp *)handle;
}

static inline Tcl_Interp *interp_handle(Interp *interp) {
    return (Tcl_Interp *)interp;
}

static inline Command *command_of(Tcl_Command token) {
    return (Command *)token;
}

static inline Tcl_Command command_token(Command *command) {
    return (Tcl_Command)command;
}

/* Makes sure of the public fields first. NULL stays NULL. */
Tcl_Namespace *api_namespace_handle(Namespace *ns);

/* Where a name starts from: the global namespace if `flags` says so, or `given`, or the current. */
Namespace *api_context(Interp *interp, Tcl_Namespace *given, int flags);

/* NULL stays NULL. */
static inline Value value_of(Tcl_Obj *object) {
    return value_from_object(object);
}

static inline Args args_of(int count, Tcl_Obj *const *objects) {
    return (Args){(Value *)objects, count > 0 ? (size_t)count : 0};
}

/* A negative length stands for all up to the zero byte, and NULL for no text. */
static inline Text text_counted(const char *bytes, int length) {
    if (!bytes)
        return (Text){"", 0};
    return length < 0 ? text_of(bytes) : (Text){bytes, (size_t)length};
}

static inline int64_t api_microseconds(const Tcl_Time *time) {
    return time->sec * INT64_C(1000000) + time->usec;
}

/* Stores through a pointer that the caller may have left NULL. */
#define GIVE(pointer, value)      \
    do {                          \
        if (pointer)              \
            *(pointer) = (value); \
    } while (0)

/* --- Objects --- */

/* The object in a slot that is not empty, once any immediate there has been boxed. */
static inline Tcl_Obj *api_box_slot(Value *slot) {
    if (value_is_immediate(*slot))
        *slot = value_retain(value_of(value_box(*slot)));
    return value_object(*slot);
}

/* The value as an object that has no owner: itself if it has none, and otherwise a copy. */
Tcl_Obj *api_fresh(Value value);

/* Panics, naming `function`, if the object is shared. */
void api_require_unshared(const Tcl_Obj *object, const char *function);

/* Panics unless the status is TCL_OK: for a function that cannot report a lack of memory. */
void api_require_memory(Status status);

/* Makes an unshared object the same as `value`, which it keeps meanwhile. */
void api_assign(Tcl_Obj *object, Value value, const char *function);

/* Applies an updater to an unshared object, in place. */
Status api_update(Interp *interp, Tcl_Obj *object, Updater *updater, Args operands,
                  const char *function);

static inline Value api_pin(Tcl_Obj *object) {
    return object ? value_retain(value_of(object)) : NULL;
}

static inline void api_unpin(Value *pinned) {
    if (*pinned)
        value_object(*pinned)->refCount--;
}

/* Declares a Value for an object, or NULL, that must outlive the call even if it has no owner. */
#define PINNED(name, object) SCOPED(api_unpin) Value name = api_pin(object)

/* The same for some objects, in a copy of their array. They count as shared meanwhile. */
#define PINNED_WORDS(name, given)       \
    SCOPED(api_unpin_words) Words name; \
    api_pin_words(&(name), given)

void api_pin_words(Words *pinned, Args objects);
void api_unpin_words(Words *pinned);

/* A new list of the strings. */
Value api_list_of_strings(int count, const char *const *strings);

/* The texts of the items, in one block for Tcl_Free that starts with NULL-terminated pointers. */
const char **api_strings_of(Args items);

/* Appends the strings up to a NULL. */
void api_add_strings(Buffer *out, va_list strings);

/* The words of a call as objects, which are held until the end of the block. */
#define BOXED_WORDS(name, given) \
    WORDS(name, (given).count);  \
    api_box_words(&(name), given)

void api_box_words(Words *boxed, Args words);

static inline Tcl_Obj **words_objects(const Words *boxed) {
    return (Tcl_Obj **)boxed->args.at;
}

/* Starts `dynamic` afresh with the text, and gives its contents. */
char *api_dstring_start(Tcl_DString *dynamic, Text text);

/* Whether a list element that follows `text` needs a space before it. */
bool api_needs_space(Text text);

/* Appends `element` quoted for following `text`, after a space if it needs one. */
void api_quote_element(Buffer *out, Text text, Text element);

/* --- Results --- */

/* Puts a copy of the result's text in the old `result` field, or empties that field. */
void api_show_result(Interp *interp);
void api_hide_result(Interp *interp);

/* Makes the result of any text that an old command has left in that field. */
void api_adopt_shown_result(Interp *interp);

/* --- Interpreters --- */

extern const TclStubs api_stubs;
extern const TclStubHooks api_private_stubs;

/* Tcl_EvalObjv, but of `command`, whatever the first word says, unless that is NULL. */
Status api_eval_words(Tcl_Interp *interp, Command *command, Args words, int flags);

/* While it is enrolled, Tcl_Preserve on an interpreter retains it. */
void api_enrol_interp(Interp *interp);
void api_withdraw_interp(Interp *interp);

#endif
