/* Fuzz targets.
 *
 * A target takes any bytes, and aborts if a property does not hold of them. Targets use only the
 * public API, so the same code runs under libFuzzer (fuzzer.c) and in the tests (replay.c). */
#ifndef PINION_TESTS_FUZZ_H
#define PINION_TESTS_FUZZ_H

#include "../../shell/objects.h"

typedef struct {
    const char *at;
    size_t length;
} Input;

/* `interp` serves one input after another. */
typedef void Target(Tcl_Interp *interp, Input input);

Target fuzz_script, fuzz_expression, fuzz_list, fuzz_regexp, fuzz_format, fuzz_clock, fuzz_file;

/* NULL if there is none. */
Target *target_named(const char *name);

/* Under libFuzzer, the one that is being run. */
Target *chosen_target(void);

/* Interrupts the target if it takes too long, and then checks that the interpreter still works. */
void target_run(Target *target, Input input);

/* Whether the target is past its time, so that its commands fail and prove nothing. */
bool target_is_late(void);

/* --- For targets --- */

/* Aborts, showing the objects. */
_Noreturn void fail(const char *property, Tcl_Obj *one, Tcl_Obj *other);

void require_same(const char *property, Tcl_Obj *one, Tcl_Obj *other);
void require_usable(Tcl_Interp *interp);

/* The input read as UTF-8, in a new object. */
Tcl_Obj *text_of_input(Input input);

/* The same for the first line, which is removed from `rest`. */
Tcl_Obj *take_line(Input *rest);

/* A new object with the same text, and no internal form. */
Tcl_Obj *text_copy(Tcl_Obj *object);

/* Runs the command in the list `start` with more words. Gives its result, held; or NULL if it
 * fails, as it does if a word is NULL. */
#define CALL(interp, start, ...)                    \
    call(interp, start, (Tcl_Obj *[]){__VA_ARGS__}, \
         sizeof((Tcl_Obj *[]){__VA_ARGS__}) / sizeof(Tcl_Obj *))
Tcl_Obj *call(Tcl_Interp *interp, const char *start, Tcl_Obj **words, size_t count);

/* The same for a command that need only end, well or not. */
#define EXERCISE(interp, start, ...) let_go(&(Tcl_Obj *){CALL(interp, start, __VA_ARGS__)})

#endif
