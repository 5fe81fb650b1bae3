/* The target whose input is a file, which is read both as a time zone and as a history. */
#include "../../shell/history_file.h"
#include "fuzz.h"

#include <stdlib.h>
#include <unistd.h>

/* --- Time zones --- */

static void use_zone(Tcl_Interp *interp, Tcl_Obj *zone) {
    static const char *const times[] = {"0",           "1000000000",   "-2147483649",
                                        "41024448000", "-99999999999", "4611686018427387903"};
    HELD Tcl_Obj *option = hold(Tcl_NewStringObj("-timezone", -1));
    for (size_t i = 0; i < COUNT_OF(times); i++) {
        HELD Tcl_Obj *time = hold(Tcl_NewStringObj(times[i], -1));
        HELD Tcl_Obj *shown =
            CALL(interp, "clock format", time, option, zone, Tcl_NewStringObj("-format", -1),
                 Tcl_NewStringObj("%D %T %z %Z", -1));
        if (!shown)
            return;
        EXERCISE(interp, "clock scan {next month}", option, zone, Tcl_NewStringObj("-base", -1),
                 time);
    }
}

/* Each file has a new name, since zones are cached by name. */
static void read_as_zone(Tcl_Interp *interp, const char *path) {
    Tcl_Eval(interp, "namespace eval ::tcl::clock {variable ZoneinfoPaths /tmp}");
    HELD Tcl_Obj *name = hold(Tcl_ObjPrintf(":%s", path + strlen("/tmp/")));
    use_zone(interp, name);
}

/* --- History --- */

static Tcl_Obj *entries;

static void collect_entry(const char *entry) {
    Tcl_Obj *bytes = Tcl_NewByteArrayObj((const unsigned char *)entry, (int)strlen(entry));
    Tcl_ListObjAppendElement(NULL, entries, bytes);
}

static Tcl_Obj *load_entries(const char *path) {
    entries = hold(Tcl_NewObj());
    history_file_load(path, collect_entry);
    return entries;
}

static void read_as_history(Tcl_Interp *interp, const char *path, Input input) {
    HELD Tcl_Obj *before = load_entries(path);
    STRING(entry);
    Tcl_DStringAppend(&entry, "x", 1);
    Tcl_DStringAppend(&entry, input.at, (int)strnlen(input.at, input.length));
    bool appended = history_file_append(path, Tcl_DStringValue(&entry));
    HELD Tcl_Obj *after = load_entries(path);

    HELD Tcl_Obj *written = hold(Tcl_NewByteArrayObj(
        (const unsigned char *)Tcl_DStringValue(&entry), Tcl_DStringLength(&entry)));
    HELD Tcl_Obj *last =
        appended ? CALL(interp, "lindex", after, Tcl_NewStringObj("end", -1)) : NULL;
    require_same("an entry reads back, whatever is before it", written, last);
    int count;
    Tcl_ListObjLength(NULL, before, &count);
    HELD Tcl_Obj *kept = CALL(interp, "lrange", after, Tcl_NewIntObj(0), Tcl_NewIntObj(count - 1));
    if (count < HISTORY_ENTRIES)
        require_same("appending keeps the earlier entries", before, kept);
}

void fuzz_file(Tcl_Interp *interp, Input input) {
    char path[] = "/tmp/pinion-fuzz-XXXXXX";
    int file = mkstemp(path);
    if (file < 0 || write(file, input.at, input.length) != (ssize_t)input.length)
        fail("a temporary file can be written", NULL, NULL);
    close(file);
    read_as_zone(interp, path);
    read_as_history(interp, path, input);
    unlink(path);
}
