/* The targets for the small languages that commands read. */
#include "fuzz.h"

static Tcl_Obj *word(const char *text) {
    return Tcl_NewStringObj(text, -1);
}

/* --- Lists --- */

static void require_element_survives(Tcl_Interp *interp, Tcl_Obj *element) {
    HELD Tcl_Obj *pair = CALL(interp, "list", element, element);
    HELD Tcl_Obj *first = CALL(interp, "lindex", text_copy(pair), word("0"));
    HELD Tcl_Obj *last = CALL(interp, "lindex", text_copy(pair), word("end"));
    require_same("a first element reads back", element, first);
    require_same("a later element reads back", element, last);
    HELD Tcl_Obj *script = CALL(interp, "list string cat", element);
    HELD Tcl_Obj *substituted = CALL(interp, "eval", text_copy(script));
    require_same("a list is a command with those words", element, substituted);
}

static void require_list_survives(Tcl_Interp *interp, Tcl_Obj *list) {
    HELD Tcl_Obj *reversed = CALL(interp, "lreverse", list);
    HELD Tcl_Obj *rebuilt = CALL(interp, "lreverse", reversed);
    HELD Tcl_Obj *elements = CALL(interp, "join", list, word("\1"));
    HELD Tcl_Obj *again = CALL(interp, "join", text_copy(rebuilt), word("\1"));
    require_same("a list's text reads back", elements, again);
}

void fuzz_list(Tcl_Interp *interp, Input input) {
    HELD Tcl_Obj *text = hold(text_of_input(input));
    require_element_survives(interp, text);
    HELD Tcl_Obj *verdict = CALL(interp, "string is list -failindex index", text_copy(text));
    HELD Tcl_Obj *length = CALL(interp, "llength", text);
    HELD Tcl_Obj *is_list = hold(Tcl_NewBooleanObj(length != NULL));
    require_same("string is list agrees with llength", verdict, is_list);
    require_list_survives(interp, text);
    HELD Tcl_Obj *dict = CALL(interp, "dict replace", text_copy(text));
    HELD Tcl_Obj *again = CALL(interp, "dict replace", text_copy(dict));
    require_same("a dict's text reads back", dict, again);
    EXERCISE(interp, "lindex", text, text);
    EXERCISE(interp, "lindex", text, word("0 end 0"));
    EXERCISE(interp, "lsort -dictionary -unique", text);
    EXERCISE(interp, "concat", text_copy(text), text);
}

/* --- Regular expressions: a line for the pattern, and then the subject --- */

void fuzz_regexp(Tcl_Interp *interp, Input input) {
    HELD Tcl_Obj *pattern = hold(take_line(&input));
    HELD Tcl_Obj *subject = hold(text_of_input(input));
    HELD Tcl_Obj *about = CALL(interp, "regexp -about --", pattern);
    if (!about)
        return;
    HELD Tcl_Obj *found = CALL(interp, "regexp --", pattern, subject);
    HELD Tcl_Obj *located = CALL(interp, "regexp -indices --", pattern, subject, word("whole"));
    HELD Tcl_Obj *grouped = CALL(interp, "regexp -inline -indices --", pattern, subject);
    if (!found || !located || !grouped)
        return;
    require_same("asking where it matches does not change whether it does", found, located);
    HELD Tcl_Obj *whole = CALL(interp, "lindex", grouped, word("0"));
    HELD Tcl_Obj *expected =
        string_is(Tcl_GetString(found), "1") ? CALL(interp, "set", word("whole")) : hold(word(""));
    require_same("asking for groups does not change the match", expected, whole);
    HELD Tcl_Obj *replaced = CALL(interp, "regsub -all --", pattern, subject, word("&"));
    if (replaced)
        require_same("replacing each match with itself changes nothing", subject, replaced);
    EXERCISE(interp, "regsub -nocase -start 1 --", pattern, subject, subject);
}

/* --- Specifications: a line, and then a list of values to format or the text to scan --- */

void fuzz_format(Tcl_Interp *interp, Input input) {
    HELD Tcl_Obj *specification = hold(take_line(&input));
    HELD Tcl_Obj *text = hold(text_of_input(input));
    HELD Tcl_Obj *values = CALL(interp, "linsert", text, word("0"), specification);
    HELD Tcl_Obj *formatted = CALL(interp, "eval format", values);
    HELD Tcl_Obj *packed = CALL(interp, "eval binary format", values);
    Tcl_Obj *subjects[] = {text, formatted, packed};
    for (size_t i = 0; i < COUNT_OF(subjects); i++) {
        EXERCISE(interp, "scan", subjects[i], specification);
        EXERCISE(interp, "binary scan", subjects[i], specification, word("a"), word("b"), word("c"),
                 word("d"), word("e"), word("f"));
    }
    EXERCISE(interp, "scan", text, specification, word("a"), word("b"));
    static const char *const armors[] = {"base64", "hex", "uuencode"};
    HELD Tcl_Obj *armor = hold(word(armors[input.length % COUNT_OF(armors)]));
    HELD Tcl_Obj *bytes = CALL(interp, "binary decode", armor, text);
    HELD Tcl_Obj *armored = CALL(interp, "binary encode", armor, bytes);
    HELD Tcl_Obj *again = CALL(interp, "binary decode", armor, armored);
    require_same("encoded bytes decode", bytes, again);
}

/* --- Dates: a line each for the text, the format (empty for free form) and the zone --- */

void fuzz_clock(Tcl_Interp *interp, Input input) {
    HELD Tcl_Obj *text = hold(take_line(&input));
    HELD Tcl_Obj *format = hold(take_line(&input));
    HELD Tcl_Obj *zone = hold(input.length ? take_line(&input) : word(":America/New_York"));
    HELD Tcl_Obj *base = hold(word("1000000000"));
    HELD Tcl_Obj *time =
        Tcl_GetCharLength(format) == 0
            ? CALL(interp, "clock scan", text, word("-base"), base, word("-timezone"), zone)
            : CALL(interp, "clock scan", text, word("-base"), base, word("-timezone"), zone,
                   word("-format"), format);
    HELD Tcl_Obj *shown = CALL(interp, "clock format", time ? time : text, word("-timezone"), zone,
                               word("-format"), format);
    EXERCISE(interp, "clock scan", shown, word("-base"), base, word("-format"), format);
    HELD Tcl_Obj *steps = CALL(interp, "linsert", text, word("0"), base);
    HELD Tcl_Obj *options = CALL(interp, "list -timezone", zone);
    EXERCISE(interp, "eval clock add", steps, options);
}
