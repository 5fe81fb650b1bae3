/* Times to text. */
#include "base/unicode.h"
#include "system/clock.h"

/* A time, with all that most formats want to know about it. */
typedef struct {
    const Locale *locale;
    int64_t time;
    LocalTime local;
    Date date;
} Moment;

/* The value of a group that is a number, and how it is padded. */
typedef struct {
    int64_t value;
    int width;
    char fill;
} Numeric;

static void add_numeric(Buffer *out, Numeric numeric) {
    NumberText room;
    Text digits = number_format_int(numeric.value, &room);
    for (size_t i = digits.length; i < (size_t)numeric.width; i++)
        buffer_add_byte(out, numeric.fill);
    buffer_add(out, digits);
}

static void add_two_digits(Buffer *out, int64_t value) {
    add_numeric(out, (Numeric){value, 2, '0'});
}

static void add_in_local_numerals(Buffer *out, const Locale *locale, int64_t value) {
    if (value >= 0 && value < 100 && locale->messages[MESSAGE_NUMERALS].count > 0)
        buffer_add(out, locale_word(locale, MESSAGE_NUMERALS, (size_t)value));
    else
        add_two_digits(out, value);
}

/* Years before the Common Era count backwards. */
static int64_t year_of_era(int64_t year) {
    return year > 0 ? year : 1 - year;
}

/* Week 1 starts on the first day of the year that is `first_weekday`. */
static int week_of_year(const Moment *moment, int first_weekday) {
    int into_week =
        floor_remainder(calendar_weekday(moment->local.day) - first_weekday, DAYS_PER_WEEK);
    return (moment->date.day_of_year - into_week + DAYS_PER_WEEK - 1) / DAYS_PER_WEEK;
}

static IsoWeek iso_week(const Moment *moment) {
    return calendar_iso_week(moment->local.day, moment->locale->change);
}

/* The width is zero if the letter is not that of a number. */
static inline Numeric numeric_group(const Moment *moment, char letter) {
    int64_t second = moment->local.second;
    switch (letter) {
    case 'C': return (Numeric){year_of_era(moment->date.year) / 100, 2, '0'};
    case 'd': return (Numeric){moment->date.day_of_month, 2, '0'};
    case 'e': return (Numeric){moment->date.day_of_month, 2, ' '};
    case 'g': return (Numeric){year_of_era(iso_week(moment).year) % 100, 2, '0'};
    case 'G': return (Numeric){year_of_era(iso_week(moment).year), 2, '0'};
    case 'H': return (Numeric){second / SECONDS_PER_HOUR, 2, '0'};
    case 'I': return (Numeric){(second / SECONDS_PER_HOUR + 11) % 12 + 1, 2, '0'};
    case 'j': return (Numeric){moment->date.day_of_year, 3, '0'};
    case 'J': return (Numeric){moment->local.day, moment->local.day < 0 ? 1 : 7, '0'};
    case 'k': return (Numeric){second / SECONDS_PER_HOUR, 2, ' '};
    case 'l': return (Numeric){(second / SECONDS_PER_HOUR + 11) % 12 + 1, 2, ' '};
    case 'm': return (Numeric){moment->date.month, 2, '0'};
    case 'M': return (Numeric){second / SECONDS_PER_MINUTE % 60, 2, '0'};
    case 'N': return (Numeric){moment->date.month, 2, ' '};
    case 's': return (Numeric){moment->time, 1, '0'};
    case 'S': return (Numeric){second % SECONDS_PER_MINUTE, 2, '0'};
    case 'u': return (Numeric){calendar_weekday(moment->local.day), 1, '0'};
    case 'U': return (Numeric){week_of_year(moment, DAYS_PER_WEEK), 2, '0'};
    case 'V': return (Numeric){iso_week(moment).week, 2, '0'};
    case 'w': return (Numeric){calendar_weekday(moment->local.day) % DAYS_PER_WEEK, 1, '0'};
    case 'W': return (Numeric){week_of_year(moment, 1), 2, '0'};
    case 'y': return (Numeric){year_of_era(moment->date.year) % 100, 2, '0'};
    case 'Y': return (Numeric){year_of_era(moment->date.year), 4, '0'};
    default: return (Numeric){0};
    }
}

static void add_upper_case(Buffer *out, Text text) {
    for (const char *at = text.at; at < text_end(text);)
        utf8_add(out, rune_to_upper(utf8_next(&at, text_end(text))));
}

static void add_offset(Buffer *out, int64_t offset) {
    buffer_add_byte(out, offset < 0 ? '-' : '+');
    int64_t size = offset < 0 ? -offset : offset;
    add_two_digits(out, size / SECONDS_PER_HOUR);
    add_two_digits(out, size / SECONDS_PER_MINUTE % 60);
    if (size % SECONDS_PER_MINUTE != 0)
        add_two_digits(out, size % SECONDS_PER_MINUTE);
}

static void add_stardate(Buffer *out, const Moment *moment) {
    Date date = moment->date;
    buffer_printf(out, "Stardate %02lld%03d.%d", (long long)date.year - STARDATE_FIRST_YEAR,
                  1000 * (date.day_of_year - 1) / (365 + date.in_leap_year),
                  (int)moment->local.second / (SECONDS_PER_DAY / 10));
}

/* These three give false if there is no such group. */
static bool add_text_group(Buffer *out, const Moment *moment, char letter) {
    const Locale *locale = moment->locale;
    size_t weekday = (size_t)calendar_weekday(moment->local.day) % DAYS_PER_WEEK;
    size_t month = (size_t)moment->date.month - 1;
    Message half = moment->local.second < SECONDS_PER_DAY / 2 ? MESSAGE_AM : MESSAGE_PM;
    switch (letter) {
    case 'a': buffer_add(out, locale_word(locale, MESSAGE_SHORT_WEEKDAYS, weekday)); break;
    case 'A': buffer_add(out, locale_word(locale, MESSAGE_WEEKDAYS, weekday)); break;
    case 'b':
    case 'h': buffer_add(out, locale_word(locale, MESSAGE_SHORT_MONTHS, month)); break;
    case 'B': buffer_add(out, locale_word(locale, MESSAGE_MONTHS, month)); break;
    case 'p': add_upper_case(out, locale_word(locale, half, 0)); break;
    case 'P': buffer_add(out, locale_word(locale, half, 0)); break;
    case 'Q': add_stardate(out, moment); break;
    case 'z': add_offset(out, moment->local.period->offset); break;
    case 'Z': buffer_add_string(out, moment->local.period->name); break;
    case 'n': buffer_add_byte(out, '\n'); break;
    case 't': buffer_add_byte(out, '\t'); break;
    case '%': buffer_add_byte(out, '%'); break;
    default: return false;
    }
    return true;
}

static bool add_era_group(Buffer *out, const Moment *moment, char letter) {
    const Locale *locale = moment->locale;
    const Era *era = NULL;
    for (size_t i = 0; i < locale->era_count; i++) {
        if (locale->eras[i].start <= (__int128)moment->time + moment->local.period->offset)
            era = &locale->eras[i];
    }
    int64_t year = year_of_era(moment->date.year);
    if (letter == 'E')
        buffer_add(out, locale_word(locale, moment->date.year > 0 ? MESSAGE_CE : MESSAGE_BCE, 0));
    else if (letter == 'y')
        add_in_local_numerals(out, locale, era ? year - era->year_before : year % 100);
    else if (letter != 'C')
        return false;
    else if (era)
        buffer_add(out, era->name);
    else
        add_two_digits(out, year / 100);
    return true;
}

static bool add_numeral_group(Buffer *out, const Moment *moment, char letter) {
    if (!clock_has_numeral_form(letter))
        return false;
    add_in_local_numerals(out, moment->locale, numeric_group(moment, letter).value);
    return true;
}

/* Says how many bytes after the percent sign it used: none if they are no group. */
static size_t add_group(Buffer *out, const Moment *moment, const char *group) {
    Numeric numeric = numeric_group(moment, *group);
    if (numeric.width > 0) {
        add_numeric(out, numeric);
        return 1;
    }
    if (*group == 'E')
        return add_era_group(out, moment, group[1]) ? 2 : 0;
    if (*group == 'O')
        return add_numeral_group(out, moment, group[1]) ? 2 : 0;
    return add_text_group(out, moment, *group);
}

void clock_format(const Clock *clock, int64_t time, Text format, Buffer *out) {
    Moment moment = {clock->locale, time, .local = clock_local_time(clock->zone, time)};
    moment.date = calendar_date(moment.local.day, clock->locale->change);
    for (const char *at = format.at; at < text_end(format) && !out->overflowed; at++) {
        size_t used = *at == '%' ? add_group(out, &moment, at + 1) : 0;
        if (used == 0)
            buffer_add_byte(out, *at);
        at += used;
    }
}
