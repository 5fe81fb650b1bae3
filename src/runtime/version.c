#include "runtime/version.h"

#include "base/unicode.h"

/* A version is a row of parts, in which "a" and "b" come before every number. */
typedef struct {
    enum { ALPHA, BETA, NUMBER } rank;
    Text digits; /* With no leading zero, so numbers may be of any size. */
} Part;

typedef struct {
    Text rest;
    bool earliest; /* An "a" follows: a bound of 2 takes in the test releases of 2. */
} Version;

static bool has_more(const Version *version) {
    return version->rest.length > 0 || version->earliest;
}

/* After the end, every part is zero. */
static Part next_part(Version *version) {
    const char *at = version->rest.at, *end = text_end(version->rest);
    Part part = {NUMBER, {at, 0}};
    if (at == end) {
        part.rank = version->earliest ? ALPHA : NUMBER;
        version->earliest = false;
    } else if (*at == 'a' || *at == 'b') {
        part.rank = *at++ == 'a' ? ALPHA : BETA;
    } else {
        at += *at == '.';
        while (at < end && *at == '0')
            at++;
        part.digits.at = at;
        while (at < end && byte_is_digit(*at))
            at++;
        part.digits = text_between(part.digits.at, at);
    }
    version->rest = text_between(at, end);
    return part;
}

static int compare_parts(Part a, Part b) {
    if (a.rank != b.rank)
        return a.rank < b.rank ? -1 : 1;
    if (a.digits.length != b.digits.length)
        return a.digits.length < b.digits.length ? -1 : 1;
    int order = memcmp(a.digits.at, b.digits.at, a.digits.length);
    return (order > 0) - (order < 0);
}

static int compare(Version a, Version b) {
    int order = 0;
    while (order == 0 && (has_more(&a) || has_more(&b)))
        order = compare_parts(next_part(&a), next_part(&b));
    return order;
}

int version_compare(Text a, Text b) {
    return compare((Version){a, false}, (Version){b, false});
}

bool version_is_stable(Text version) {
    return !memchr(version.at, 'a', version.length) && !memchr(version.at, 'b', version.length);
}

static bool is_well_formed(Text version) {
    bool after_digit = false, stable = true;
    for (size_t i = 0; i < version.length; i++) {
        char byte = version.at[i];
        bool letter = byte == 'a' || byte == 'b';
        if (!byte_is_digit(byte) && !(after_digit && (byte == '.' || (letter && stable))))
            return false;
        stable &= !letter;
        after_digit = byte_is_digit(byte);
    }
    return after_digit;
}

Status version_check(Interp *interp, Text version) {
    if (is_well_formed(version))
        return TCL_OK;
    return interp_fail(interp, "TCL VALUE VERSION",
                       "expected version number but got \"" TEXT_FORMAT "\"", TEXT_ARGS(version));
}

/* `max.at` is NULL if there is no dash. */
typedef struct {
    Text min, max;
} Range;

static Range read_range(Text requirement) {
    const char *dash = memchr(requirement.at, '-', requirement.length);
    if (!dash)
        return (Range){requirement, {NULL, 0}};
    return (Range){text_between(requirement.at, dash),
                   text_between(dash + 1, text_end(requirement))};
}

Status version_check_requirements(Interp *interp, Args requirements) {
    for (size_t i = 0; i < requirements.count; i++) {
        Text text = TEXT(requirements.at[i]);
        Range range = read_range(text);
        if (range.max.at && memchr(range.max.at, '-', range.max.length))
            return interp_fail(interp, "TCL VALUE VERSIONRANGE",
                               "expected versionMin-versionMax but got \"%s\"", text.at);
        TRY(version_check(interp, range.min));
        if (range.max.length > 0)
            TRY(version_check(interp, range.max));
    }
    return TCL_OK;
}

static bool is_in_range(Text text, Range range) {
    Version version = {text, false}, min = {range.min, true}, max = {range.max, true};
    if (range.max.length > 0 && version_compare(range.min, range.max) == 0)
        return version_compare(text, range.min) == 0;
    if (compare(version, min) < 0)
        return false;
    if (!range.max.at)
        return compare_parts(next_part(&version), next_part(&min)) == 0;
    return range.max.length == 0 || compare(version, max) < 0;
}

bool version_satisfies(Text version, Args requirements) {
    for (size_t i = 0; i < requirements.count; i++)
        if (is_in_range(version, read_range(TEXT(requirements.at[i]))))
            return true;
    return requirements.count == 0;
}

void version_describe_requirements(Buffer *out, Args requirements) {
    for (size_t i = 0; i < requirements.count; i++) {
        Text text = TEXT(requirements.at[i]);
        Range range = read_range(text);
        bool exact = range.max.at && text_equal(range.min, range.max);
        buffer_add_string(out, exact ? " exactly " : " ");
        buffer_add(out, exact ? range.min : text);
    }
}

Value version_exactly(Text version) {
    return value_printf(TEXT_FORMAT "-" TEXT_FORMAT, TEXT_ARGS(version), TEXT_ARGS(version));
}
