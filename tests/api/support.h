/* What the tests of the C API share.
 *
 * They are built twice: against Pinion, and with REFERENCE defined against Tcl 8.6's own library,
 * which proves that they expect what that does. Each runs in a process of its own, with a fresh
 * `interp` that is deleted afterwards. A file's tests make the suite of its name. */
#ifndef PINION_TESTS_API_SUPPORT_H
#define PINION_TESTS_API_SUPPORT_H

#define USE_INTERP_RESULT
#include <tcl.h>

#include <check.h>
#include <setjmp.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#define UNUSED __attribute__((unused))

void test_register(const char *file, const TTest *test);

#define TEST(name)                                                   \
    static void name##_body(void);                                   \
    START_TEST(name) {                                               \
        name##_body();                                               \
    }                                                                \
    END_TEST                                                         \
    __attribute__((constructor)) static void name##_register(void) { \
        test_register(__FILE__, name);                               \
    }                                                                \
    static void name##_body(void)

/* The head of a command's procedure. */
#define COMMAND(name)                                                                   \
    static int name(UNUSED ClientData data, UNUSED Tcl_Interp *caller, UNUSED int objc, \
                    UNUSED Tcl_Obj *const *objv)

extern Tcl_Interp *interp;

/* These give an object with one reference, which is released when the test ends. */
Tcl_Obj *keep(Tcl_Obj *object);
Tcl_Obj *string(const char *text);

/* A record of callbacks, separated by spaces. Reading it empties it. */
void note(const char *format, ...) __attribute__((format(printf, 1, 2)));
const char *notes(void);

/* A callback that notes its data, a string. */
void note_data(ClientData text);

/* The value of one of the return options, such as "-errorcode", of the error in `interp`. */
const char *error_option(const char *name);

#define ASSERT_OK(status) ck_assert_msg((status) == TCL_OK, "%s", Tcl_GetStringResult(interp))
#define ASSERT_TEXT(object, text) ck_assert_str_eq(Tcl_GetString(object), text)
#define ASSERT_RESULT(text) ck_assert_str_eq(Tcl_GetStringResult(interp), text)

#define ASSERT_GIVES(status, text) \
    do {                           \
        ASSERT_OK(status);         \
        ASSERT_RESULT(text);       \
    } while (0)

#define ASSERT_FAILS(status, message)        \
    do {                                     \
        ck_assert_int_eq(status, TCL_ERROR); \
        ASSERT_RESULT(message);              \
    } while (0)

#define RUN(script) ASSERT_OK(Tcl_EvalEx(interp, script, -1, 0))
#define ASSERT_SCRIPT(script, text) ASSERT_GIVES(Tcl_EvalEx(interp, script, -1, 0), text)
#define ASSERT_SCRIPT_FAILS(script, message) \
    ASSERT_FAILS(Tcl_EvalEx(interp, script, -1, 0), message)

/* Has a panic note its message and jump to `after_panic`. */
void catch_panics(void);
extern jmp_buf after_panic;

#define ASSERT_PANICS(statement, message)   \
    do {                                    \
        catch_panics();                     \
        if (!setjmp(after_panic))           \
            statement;                      \
        ck_assert_str_eq(notes(), message); \
    } while (0)

#endif
