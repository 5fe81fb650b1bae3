/* Indices into lists and strings. */
#include "base/unicode.h"
#include "value/numeral.h"

#include <limits.h>

/* An index such as end-1, whose offset is in `wideValue`. It always keeps its text. */
static const Tcl_ObjType end_offset_type = {"end-offset", NULL, NULL, NULL, NULL};

static bool is_index_part(const Numeral *numeral) {
    return numeral->kind == NUMBER_INT && numeral->integer <= UINT_MAX &&
           numeral->integer >= -(int64_t)UINT_MAX;
}

/* Reads the rest of an index: a plus or a minus and, right after it, an integer. */
static bool parse_offset(Text text, int64_t *offset) {
    if (text.length < 2 || (text.at[0] != '+' && text.at[0] != '-') || byte_is_space(text.at[1]))
        return false;
    Numeral numeral =
        numeral_read(text_between(text.at + 1, text_end(text)), NUMBER_SYNTAX_INTEGER);
    if (!is_index_part(&numeral))
        return false;
    *offset = text.at[0] == '-' ? -(int64_t)(int)numeral.integer : (int)numeral.integer;
    return true;
}

static bool parse_end_offset(Text text, int64_t *offset) {
    Text word = text_of("end");
    *offset = 0;
    if (text.length <= word.length)
        return text.length > 0 && text_starts_with(word, text);
    return text_starts_with(text, word) &&
           parse_offset(text_between(text.at + word.length, text_end(text)), offset);
}

static bool parse_sum(Text text, int64_t *sum) {
    const char *end = text_end(text), *at = skip_white_space(text.at, end);
    Numeral first = numeral_scan(text_between(at, end), NUMBER_SYNTAX_INTEGER);
    if (!is_index_part(&first) || !parse_offset(text_between(first.end, end), sum))
        return false;
    *sum += (int)first.integer;
    return true;
}

static COLD Status fail_bad_index(Interp *interp, Text text) {
    Text prefix = text_of("end-"), number = text;
    if (text_starts_with(text, prefix))
        number = text_between(text.at + prefix.length, text_end(text));
    return interp_fail(interp, "TCL VALUE INDEX",
                       "bad index \"%s\": must be integer?[+-]integer? or end?[+-]integer?%s",
                       text.at,
                       numeral_is_bad_octal(number) ? " (looks like invalid octal number)" : "");
}

static NOINLINE Status parse_index(Interp *interp, Value value, int64_t end, int64_t *index) {
    int plain;
    if (value_to_int(NULL, value, &plain) == TCL_OK) {
        *index = plain;
        return TCL_OK;
    }
    NumberText room;
    Text text = value_text(value, &room);
    int64_t offset;
    if (!parse_end_offset(text, &offset))
        return parse_sum(text, index) ? TCL_OK : fail_bad_index(interp, text);
    object_set_type(value_object(value), &end_offset_type);
    value_object(value)->internalRep.wideValue = offset;
    *index = end + offset;
    return TCL_OK;
}

Status value_to_index_slowly(Interp *interp, Value value, int64_t end, int64_t *index) {
    if (!value_has_type(value, &end_offset_type))
        return parse_index(interp, value, end, index);
    *index = end + value_object(value)->internalRep.wideValue;
    return TCL_OK;
}
