/* Text to times, by a format.
 *
 * A group can match in several ways, as when %d meets "123", so matching backtracks: the longest
 * way first. The fields are noted on the way back from a success. Then the most exact set of them
 * that is complete decides the date, and likewise the time of day. */
#include "base/stack.h"
#include "base/unicode.h"
#include "system/clock.h"

/* Backtracking is given up after this many tries for each byte of the format. */
enum { TRIES_PER_BYTE = 256 };

enum { LAST_DAY = 5373484 /* 31 December 9999. */, FIRST_SHORT_YEAR = 1938 };

typedef enum {
    FIELD_IGNORED,
    FIELD_TIME,
    FIELD_JULIAN_DAY,
    FIELD_IS_BCE,
    FIELD_CENTURY,
    FIELD_YEAR, /* Of the century, which comes just before. */
    FIELD_ISO_CENTURY,
    FIELD_ISO_YEAR, /* Likewise. */
    FIELD_MONTH,
    FIELD_DAY_OF_MONTH,
    FIELD_DAY_OF_YEAR,
    FIELD_ISO_WEEK,
    FIELD_WEEKDAY,
    FIELD_HOUR,
    FIELD_HOUR_OF_HALF,
    FIELD_IS_PM,
    FIELD_MINUTE,
    FIELD_SECOND,
    FIELD_ZONE,
    FIELD_COUNT,
} Field;

#define HAS(name) (1U << FIELD_##name)

typedef struct {
    const Locale *locale;
    const char *format_end, *input_end;
    size_t tries_left;

    unsigned present; /* A bit for each field. */
    int64_t values[FIELD_COUNT];
    const char *places[FIELD_COUNT]; /* In the format. */
    Text zone;
    bool time_too_large;
} Scanner;

/* --- Matching --- */

static bool match(Scanner *scanner, const char *format, const char *input);

/* Of two groups that give the same field, the later counts, and it was noted first. */
static void note(Scanner *scanner, const char *format, Field field, int64_t value) {
    if (scanner->present & 1U << field)
        return;
    scanner->present |= 1U << field;
    scanner->values[field] = value;
    scanner->places[field] = format;
}

static bool match_rest(Scanner *scanner, const char *format, const char *input, Field field,
                       int64_t value) {
    if (!match(scanner, format, input))
        return false;
    note(scanner, format, field, value);
    return true;
}

static const char *skip_space(const char *at, const char *end) {
    for (const char *next = at; next < end && rune_is(utf8_next(&next, end), CLASS_SPACE);)
        at = next;
    return at;
}

/* Whether `char` has a sign depends on the machine. */
static bool is_ascii_character(char byte) {
    return byte != '\0' && (unsigned char)byte < 0x80;
}

static size_t count_digits(const char *at, size_t limit) {
    size_t count = 0;
    while (count < limit && byte_is_digit(at[count]))
        count++;
    return count;
}

/* Sticks at UINT64_MAX. */
static uint64_t digits_value(const char *at, size_t count) {
    uint64_t value = 0;
    for (size_t i = 0; i < count; i++)
        value = value < UINT64_MAX / 10 ? 10 * value + (uint64_t)(at[i] - '0') : UINT64_MAX;
    return value;
}

typedef struct {
    Field field;
    uint8_t min_digits, max_digits;
} NumberGroup;

static const NumberGroup number_groups[128] = {
    ['C'] = {FIELD_CENTURY, 1, 2},      ['y'] = {FIELD_YEAR, 1, 2},
    ['g'] = {FIELD_ISO_YEAR, 2, 2},     ['m'] = {FIELD_MONTH, 1, 2},
    ['N'] = {FIELD_MONTH, 1, 2},        ['d'] = {FIELD_DAY_OF_MONTH, 1, 2},
    ['e'] = {FIELD_DAY_OF_MONTH, 1, 2}, ['j'] = {FIELD_DAY_OF_YEAR, 1, 3},
    ['V'] = {FIELD_ISO_WEEK, 1, 2},     ['U'] = {FIELD_IGNORED, 1, 2},
    ['W'] = {FIELD_IGNORED, 1, 2},      ['u'] = {FIELD_WEEKDAY, 1, 1},
    ['w'] = {FIELD_WEEKDAY, 1, 1},      ['H'] = {FIELD_HOUR, 1, 2},
    ['k'] = {FIELD_HOUR, 1, 2},         ['I'] = {FIELD_HOUR_OF_HALF, 1, 2},
    ['l'] = {FIELD_HOUR_OF_HALF, 1, 2}, ['M'] = {FIELD_MINUTE, 1, 2},
    ['S'] = {FIELD_SECOND, 1, 2},       ['J'] = {FIELD_JULIAN_DAY, 1, UINT8_MAX},
};

static bool match_number(Scanner *scanner, const char *format, const char *input,
                         NumberGroup group) {
    for (size_t count = count_digits(input, group.max_digits); count >= group.min_digits; count--) {
        int64_t value = (int64_t)size_min(digits_value(input, count), INT32_MAX);
        if (match_rest(scanner, format, input + count, group.field, value))
            return true;
    }
    return false;
}

/* Four digits give a century, and the field after it. */
static bool match_year(Scanner *scanner, const char *format, const char *input, Field century) {
    if (count_digits(input, 4) < 4 ||
        !match_rest(scanner, format, input + 4, century + 1, (int64_t)digits_value(input + 2, 2)))
        return false;
    note(scanner, format, century, (int64_t)digits_value(input, 2));
    return true;
}

static bool match_time(Scanner *scanner, const char *format, const char *input) {
    bool negative = *input == '-';
    input += negative || *input == '+';
    for (size_t count = count_digits(input, UINT8_MAX); count > 0; count--) {
        uint64_t size = digits_value(input, count);
        if (match_rest(scanner, format, input + count, FIELD_TIME,
                       (int64_t)(negative ? -size : size))) {
            scanner->time_too_large |= size > (uint64_t)INT64_MAX + negative;
            return true;
        }
    }
    return false;
}

/* An offset, or up to four letters and digits. */
static bool match_zone(Scanner *scanner, const char *format, const char *input) {
    bool is_offset = *input == '+' || *input == '-';
    size_t length = is_offset ? 1 + strspn(input + 1, "0123456789:") : 0;
    while (!is_offset && length < 4 && is_ascii_character(input[length]) &&
           rune_is((Rune)input[length], CLASS_ALNUM))
        length++;
    for (length = size_min(length, strlen("+00:00:00")); length > 0; length--) {
        Text text = {input, length};
        if ((!is_offset || zone_from_offset(text, &(Zone){0})) &&
            match_rest(scanner, format, input + length, FIELD_ZONE, 0)) {
            scanner->zone = scanner->zone.at ? scanner->zone : text;
            return true;
        }
    }
    return false;
}

/* The words that a group accepts. A word stands for its index, modulo `period`, plus `first`. */
typedef struct {
    Texts lists[2];
    size_t period;
    int first;
    bool whole_only; /* Otherwise any start of a word will do, if no other value's starts so. */
} Vocabulary;

/* How many bytes of the input, at most `limit`, agree with the start of the word in any case. */
static size_t agreement(Text word, const char *input, size_t limit, bool *whole) {
    const char *at = word.at, *agreed = input, *end = input + limit;
    for (const char *next = at, *ahead = input; next < text_end(word) && ahead < end;) {
        if (rune_to_lower(utf8_next(&next, text_end(word))) !=
            rune_to_lower(utf8_next(&ahead, end)))
            break;
        at = next;
        agreed = ahead;
    }
    *whole = at == text_end(word);
    return (size_t)(agreed - input);
}

/* Finds the words that agree furthest, up to `*length`, and sets that. Gives the index that they
 * stand for, or -1 if they do not settle it. */
static int64_t find_word(const Vocabulary *vocabulary, const char *input, size_t *length) {
    size_t limit = *length;
    int64_t index = -1;
    bool settled = false;
    *length = 0;
    for (size_t list = 0; list < COUNT_OF(vocabulary->lists); list++) {
        for (size_t i = 0; i < vocabulary->lists[list].count; i++) {
            bool whole;
            size_t agreed = agreement(vocabulary->lists[list].at[i], input, limit, &whole);
            if (agreed == 0 || agreed < *length || (vocabulary->whole_only && !whole))
                continue;
            int64_t own = (int64_t)(i % vocabulary->period);
            if (agreed > *length || (whole && !settled)) {
                *length = agreed;
                index = own;
                settled = whole;
            } else if (own != index && !settled) {
                index = -1;
            }
        }
    }
    return index;
}

static bool match_word(Scanner *scanner, const char *format, const char *input, Field field,
                       Vocabulary vocabulary) {
    for (size_t length = (size_t)(scanner->input_end - input); length > 0; length--) {
        int64_t index = find_word(&vocabulary, input, &length);
        if (length == 0)
            return false;
        if (index >= 0 &&
            match_rest(scanner, format, input + length, field, index + vocabulary.first))
            return true;
    }
    return false;
}

static bool match_numeral(Scanner *scanner, const char *format, const char *input, Field field) {
    Texts numerals = scanner->locale->messages[MESSAGE_NUMERALS];
    if (numerals.count == 0)
        return match_number(scanner, format, input, (NumberGroup){field, 2, 2});
    return match_word(scanner, format, input, field, (Vocabulary){{numerals}, 100, 0, true});
}

static bool match_era_group(Scanner *scanner, const char *group, const char *input) {
    const Locale *locale = scanner->locale;
    if (*group == 'y')
        return match_numeral(scanner, group + 1, input, FIELD_IGNORED);
    if (*group == 'E') {
        Text words[] = {locale_word(locale, MESSAGE_CE, 0),
                        locale_word(locale, MESSAGE_BCE, 0),
                        text_of("c.e."),
                        text_of("b.c.e."),
                        text_of("a.d."),
                        text_of("b.c.")};
        return match_word(scanner, group + 1, input, FIELD_IS_BCE,
                          (Vocabulary){{{words, COUNT_OF(words)}}, 2, 0, false});
    }
    for (size_t i = 0; i < locale->era_count; i++) {
        Vocabulary name = {{{&locale->eras[i].name, 1}}, 1, 0, false};
        if (match_word(scanner, group + 1, input, FIELD_IGNORED, name))
            return true;
    }
    return false;
}

static bool match_name_group(Scanner *scanner, const char *group, const char *input) {
    const Texts *messages = scanner->locale->messages;
    if (*group == 'a' || *group == 'A') {
        Vocabulary weekdays = {{messages[MESSAGE_WEEKDAYS], messages[MESSAGE_SHORT_WEEKDAYS]},
                               .period = DAYS_PER_WEEK};
        return match_word(scanner, group + 1, input, FIELD_WEEKDAY, weekdays);
    }
    if (*group == 'p' || *group == 'P') {
        Text words[] = {messages[MESSAGE_AM].at[0], messages[MESSAGE_PM].at[0]};
        Vocabulary halves = {{{words, COUNT_OF(words)}}, .period = 2};
        return match_word(scanner, group + 1, input, FIELD_IS_PM, halves);
    }
    Vocabulary months = {{messages[MESSAGE_MONTHS], messages[MESSAGE_SHORT_MONTHS]},
                         .period = MONTHS_PER_YEAR,
                         .first = 1};
    return match_word(scanner, group + 1, input, FIELD_MONTH, months);
}

/* Whether what follows a percent sign gives a field, rather than standing for itself. */
static bool is_group(const char *group) {
    if (*group == 'E')
        return group[1] == 'C' || group[1] == 'E' || group[1] == 'y';
    if (*group == 'O')
        return clock_has_numeral_form(group[1]);
    return is_ascii_character(*group) &&
           (number_groups[(int)*group].max_digits > 0 || strchr("YGsaAbBhpPzZ", *group));
}

/* Matches the group and all that follows it. */
static bool match_group(Scanner *scanner, const char *group, const char *input) {
    const char *unspaced = byte_is_digit(*input) ? input : skip_space(input, scanner->input_end);
    if (number_groups[(int)*group].max_digits > 0)
        return match_number(scanner, group + 1, unspaced, number_groups[(int)*group]);
    switch (*group) {
    case 'Y': return match_year(scanner, group + 1, unspaced, FIELD_CENTURY);
    case 'G': return match_year(scanner, group + 1, unspaced, FIELD_ISO_CENTURY);
    case 's': return match_time(scanner, group + 1, unspaced);
    case 'z':
    case 'Z': return match_zone(scanner, group + 1, input);
    case 'E': return match_era_group(scanner, group + 1, input);
    case 'O': return match_numeral(scanner, group + 2, input, number_groups[(int)group[1]].field);
    default: return match_name_group(scanner, group, input);
    }
}

/* The character that the format stands for here, where it has no group. */
static Rune next_literal(const char **format, const char *end) {
    const char *at = *format;
    if (at[0] != '%' || (at[1] != '%' && at[1] != 'n' && at[1] != 't'))
        return utf8_next(format, end);
    *format += 2;
    if (at[1] == '%')
        return '%';
    return at[1] == 'n' ? '\n' : '\t';
}

static bool match(Scanner *scanner, const char *format, const char *input) {
    const char *format_end = scanner->format_end, *input_end = scanner->input_end;
    if (stack_is_low())
        scanner->tries_left = 0;
    if (scanner->tries_left == 0)
        return false;
    scanner->tries_left--;
    while (format < format_end) {
        if (*format == '%' && is_group(format + 1))
            return match_group(scanner, format + 1, input);
        const char *after_space = skip_space(format, format_end);
        if (after_space > format) {
            const char *start = input;
            input = skip_space(input, input_end);
            if (input == start)
                return false;
            format = after_space;
        } else if (input == input_end || rune_to_lower(next_literal(&format, format_end)) !=
                                             rune_to_lower(utf8_next(&input, input_end))) {
            return false;
        }
    }
    return skip_space(input, input_end) == input_end;
}

/* --- From the fields to a time --- */

/* Fields that are enough for a date, or for a time of day. A table is in order of rank, and ends
 * with the empty set. */
typedef struct {
    int rank;
    unsigned fields;
} FieldSet;

static const FieldSet date_sets[] = {
    {0, HAS(JULIAN_DAY)},
    {1, HAS(IS_BCE) | HAS(CENTURY) | HAS(YEAR) | HAS(MONTH) | HAS(DAY_OF_MONTH)},
    {1, HAS(IS_BCE) | HAS(CENTURY) | HAS(YEAR) | HAS(DAY_OF_YEAR)},
    {2, HAS(CENTURY) | HAS(YEAR) | HAS(MONTH) | HAS(DAY_OF_MONTH)},
    {2, HAS(CENTURY) | HAS(YEAR) | HAS(DAY_OF_YEAR)},
    {2, HAS(ISO_CENTURY) | HAS(ISO_YEAR) | HAS(ISO_WEEK) | HAS(WEEKDAY)},
    {3, HAS(YEAR) | HAS(MONTH) | HAS(DAY_OF_MONTH)},
    {3, HAS(YEAR) | HAS(DAY_OF_YEAR)},
    {3, HAS(ISO_YEAR) | HAS(ISO_WEEK) | HAS(WEEKDAY)},
    {4, HAS(MONTH) | HAS(DAY_OF_MONTH)},
    {4, HAS(DAY_OF_YEAR)},
    {4, HAS(ISO_WEEK) | HAS(WEEKDAY)},
    {5, HAS(DAY_OF_MONTH)},
    {6, HAS(WEEKDAY)},
    {7, 0},
};

static const FieldSet time_sets[] = {
    {0, HAS(HOUR) | HAS(MINUTE) | HAS(SECOND)},
    {0, HAS(HOUR_OF_HALF) | HAS(IS_PM) | HAS(MINUTE) | HAS(SECOND)},
    {1, HAS(HOUR) | HAS(MINUTE)},
    {1, HAS(HOUR_OF_HALF) | HAS(IS_PM) | HAS(MINUTE)},
    {2, HAS(HOUR)},
    {2, HAS(HOUR_OF_HALF) | HAS(IS_PM)},
    {3, 0},
};

/* `fields` is not empty. */
static const char *last_place(const Scanner *scanner, unsigned fields) {
    const char *last = scanner->places[__builtin_ctz(fields)];
    for (Field field = 0; field < FIELD_COUNT; field++) {
        if (fields & 1U << field && scanner->places[field] > last)
            last = scanner->places[field];
    }
    return last;
}

/* Of the complete sets of the first rank that has any: the one that is furthest to the right. */
static unsigned choose_fields(const Scanner *scanner, const FieldSet *sets) {
    while (sets->fields & ~scanner->present)
        sets++;
    unsigned best = sets->fields;
    for (const FieldSet *rival = sets + 1; best != 0 && rival->rank == sets->rank; rival++) {
        if (!(rival->fields & ~scanner->present) &&
            last_place(scanner, rival->fields & ~best) > last_place(scanner, best & ~rival->fields))
            best = rival->fields;
    }
    return best;
}

static int64_t scanned_year(const Scanner *scanner, unsigned fields, Field century) {
    int64_t year = scanner->values[century + 1];
    if (!(fields & 1U << century))
        return FIRST_SHORT_YEAR + floor_remainder(year - FIRST_SHORT_YEAR, 100);
    year += 100 * scanner->values[century];
    return fields & HAS(IS_BCE) && scanner->values[FIELD_IS_BCE] ? 1 - year : year;
}

static int64_t scanned_day(const Scanner *scanner, int64_t base_day) {
    unsigned fields = choose_fields(scanner, date_sets);
    const int64_t *values = scanner->values;
    int64_t change = scanner->locale->change;
    if (fields == 0 || fields == HAS(JULIAN_DAY))
        return fields == 0 ? base_day : values[FIELD_JULIAN_DAY];
    if (fields & HAS(WEEKDAY)) {
        IsoWeek week = calendar_iso_week(base_day, change);
        if (fields & HAS(ISO_YEAR))
            week.year = scanned_year(scanner, fields, FIELD_ISO_CENTURY);
        if (fields & HAS(ISO_WEEK))
            week.week = (int)values[FIELD_ISO_WEEK];
        int weekday = (int)values[FIELD_WEEKDAY];
        return calendar_day_in_week(week, weekday == 0 ? DAYS_PER_WEEK : weekday, change);
    }
    Date base = calendar_date(base_day, change);
    int64_t year = fields & HAS(YEAR) ? scanned_year(scanner, fields, FIELD_CENTURY) : base.year;
    if (fields & HAS(DAY_OF_YEAR))
        return calendar_day(year, 1, values[FIELD_DAY_OF_YEAR], change);
    return calendar_day(year, fields & HAS(MONTH) ? values[FIELD_MONTH] : base.month,
                        values[FIELD_DAY_OF_MONTH], change);
}

static int64_t scanned_second(const Scanner *scanner) {
    unsigned fields = choose_fields(scanner, time_sets);
    const int64_t *values = scanner->values;
    int64_t hour = values[FIELD_HOUR], of_half = values[FIELD_HOUR_OF_HALF];
    if (fields & HAS(HOUR_OF_HALF))
        hour = (of_half == 12 ? 0 : of_half) + 12 * values[FIELD_IS_PM];
    return hour * SECONDS_PER_HOUR +
           (fields & HAS(MINUTE) ? values[FIELD_MINUTE] * SECONDS_PER_MINUTE : 0) +
           (fields & HAS(SECOND) ? values[FIELD_SECOND] : 0);
}

static Status scanned_zone(Interp *interp, Text text, Zone *zone) {
    if (zone_from_offset(text, zone))
        return TCL_OK;
    ZoneAbbreviation found = {0};
    char name[sizeof found.name] = {0};
    for (size_t i = 0; i < text.length; i++)
        name[i] = (char)rune_to_lower((Rune)text.at[i]);
    if (!zone_find_abbreviation(name, &found))
        return interp_fail_about(interp, "CLOCK badTZName", name, "time zone \"%s\" not found",
                                 name);
    zone->first.offset = found.minutes * SECONDS_PER_MINUTE;
    return TCL_OK;
}

static COLD Status fail_to_match(Interp *interp, const Scanner *scanner) {
    if (scanner->tries_left > 0)
        return interp_fail(interp, "CLOCK badInputString",
                           "input string does not match supplied format");
    return interp_fail(interp, "CLOCK badInputString",
                       "format has too many groups: matching reached the limit of backtracking");
}

static Status check_fields(Interp *interp, const Scanner *scanner) {
    if (scanner->time_too_large)
        return interp_fail(interp, "CLOCK integervalueTooLarge",
                           "integer value too large to represent");
    if (scanner->values[FIELD_WEEKDAY] > DAYS_PER_WEEK)
        return interp_fail(interp, "CLOCK badDayOfWeek", "day of week is greater than 7");
    return TCL_OK;
}

Status clock_scan(Interp *interp, const Clock *clock, Text input, Text format, int64_t base,
                  int64_t *time) {
    Scanner scanner = {clock->locale, text_end(format), text_end(input),
                       .tries_left = TRIES_PER_BYTE * (format.length + 1)};
    if (!match(&scanner, format.at, input.at) &&
        !match(&scanner, format.at, skip_space(input.at, text_end(input))))
        return fail_to_match(interp, &scanner);
    TRY(check_fields(interp, &scanner));
    const Zone *zone = clock->zone;
    Zone named = {0};
    if (scanner.zone.at) {
        TRY(scanned_zone(interp, scanner.zone, &named));
        zone = &named;
    }
    if (scanner.present & HAS(TIME)) {
        *time = scanner.values[FIELD_TIME];
        return TCL_OK;
    }
    LocalTime local = clock_local_time(zone, base);
    local.day = scanned_day(&scanner, local.day);
    local.second = scanned_second(&scanner);
    return local.day > LAST_DAY ? clock_fail_too_large(interp)
                                : clock_time(interp, zone, local, time);
}
