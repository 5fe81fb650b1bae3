#include "engine/switch.h"

#include "base/glob.h"
#include "regex/pattern.h"
#include "value/string.h"

Status switch_matches(Interp *interp, unsigned mode, Value pattern, Value subject, bool *matched) {
    bool nocase = mode & SWITCH_NOCASE;
    if (mode & SWITCH_REGEXP)
        return pattern_matches(interp, pattern, REGEX_ADVANCED | (nocase ? REGEX_NOCASE : 0),
                               TEXT(subject), matched);
    if (mode & SWITCH_GLOB)
        return glob_match_polling(interp, TEXT(pattern), TEXT(subject), nocase, matched);
    *matched = nocase ? unicode_compare_nocase(TEXT(pattern), TEXT(subject)) == 0
                      : string_equal(pattern, subject);
    return TCL_OK;
}

Value switch_arm_note(Text pattern) {
    enum { MAX_QUOTED_PATTERN = 50 };
    return value_printf("\"" CLIPPED_FORMAT "\" arm", CLIPPED_ARGS(pattern, MAX_QUOTED_PATTERN));
}
