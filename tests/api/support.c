#include "support.h"

enum { MAX_KEPT = 256, MAX_NOTES = 4096, SECONDS_PER_TEST = 120 };

Tcl_Interp *interp;
jmp_buf after_panic;

static Tcl_Obj *kept[MAX_KEPT];
static int kept_count;
static char record[MAX_NOTES];
static SRunner *runner;

Tcl_Obj *keep(Tcl_Obj *object) {
    ck_assert_ptr_nonnull(object);
    ck_assert_int_lt(kept_count, MAX_KEPT);
    Tcl_IncrRefCount(object);
    return kept[kept_count++] = object;
}

Tcl_Obj *string(const char *text) {
    return keep(Tcl_NewStringObj(text, -1));
}

static void add_note(const char *format, va_list values) {
    size_t length = strlen(record);
    if (length > 0 && length + 1 < sizeof record)
        record[length++] = ' ';
    vsnprintf(record + length, sizeof record - length, format, values);
}

void note(const char *format, ...) {
    va_list values;
    va_start(values, format);
    add_note(format, values);
    va_end(values);
}

void note_data(ClientData text) {
    note("%s", (const char *)text);
}

const char *notes(void) {
    static char copy[MAX_NOTES];
    memcpy(copy, record, sizeof copy);
    record[0] = '\0';
    return copy;
}

const char *error_option(const char *name) {
    Tcl_Obj *value;
    Tcl_DictObjGet(NULL, keep(Tcl_GetReturnOptions(interp, TCL_ERROR)), string(name), &value);
    ck_assert_ptr_nonnull(value);
    return Tcl_GetString(value);
}

static void escape_panic(const char *format, ...) {
    va_list values;
    va_start(values, format);
    add_note(format, values);
    va_end(values);
    longjmp(after_panic, 1);
}

void catch_panics(void) {
    Tcl_SetPanicProc(escape_panic);
}

static void set_up(void) {
    Tcl_FindExecutable("check");
    interp = Tcl_CreateInterp();
}

static void tear_down(void) {
    if (interp)
        Tcl_DeleteInterp(interp);
    while (kept_count > 0) {
        Tcl_DecrRefCount(kept[--kept_count]);
        kept[kept_count] = NULL;
    }
}

/* The tests of one file are registered one after another. */
void test_register(const char *file, const TTest *test) {
    static char name[64];
    static TCase *group;
    const char *start = strrchr(file, '/') ? strrchr(file, '/') + 1 : file;
    int length = (int)strcspn(start, ".");
    if (!group || strncmp(name, start, (size_t)length) != 0 || name[length]) {
        snprintf(name, sizeof name, "%.*s", length, start);
        Suite *suite = suite_create(strdup(name));
        group = tcase_create("all");
        tcase_add_checked_fixture(group, set_up, tear_down);
        tcase_set_timeout(group, SECONDS_PER_TEST);
        suite_add_tcase(suite, group);
        if (!runner)
            runner = srunner_create(NULL);
        srunner_add_suite(runner, suite);
    }
    tcase_add_test(group, test);
}

int main(void) {
    srunner_run_all(runner, CK_NORMAL);
    return srunner_ntests_failed(runner) > 0;
}
