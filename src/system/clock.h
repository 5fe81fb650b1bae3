/* Dates and times, for the `clock` command. A time is a count of seconds since 1970 began in
 * Greenwich. Zones and locales are loaded when first named, and then kept with the interpreter. */
#ifndef PINION_SYSTEM_CLOCK_H
#define PINION_SYSTEM_CLOCK_H

#include "system/calendar.h"
#include "system/clock_locale.h"
#include "system/zone.h"

/* Where and in what language times are read and written. */
typedef struct {
    const Zone *zone;
    const Locale *locale;
    Value zone_owner, locale_owner; /* These keep the two alive. */
} Clock;

/* `clock` is all zero at first. With `zone` NULL or empty, it is the environment's or the system's;
 * with `locale` NULL, English. May run scripts. Close the clock even on failure. */
Status clock_open(Interp *interp, Value zone, Value locale, Clock *clock);
void clock_close(Clock *clock);

/* Drops what has been loaded, so that changes to files and catalogues are seen. */
void clock_forget(Interp *interp);

/* What a zone's clocks show. */
typedef struct {
    int64_t day;          /* A Julian day number. */
    int64_t second;       /* From midnight. For clock_time(), it may lie outside the day. */
    const Period *period; /* From clock_local_time(). */
} LocalTime;

LocalTime clock_local_time(const Zone *zone, int64_t time);
Status clock_time(Interp *interp, const Zone *zone, LocalTime local, int64_t *time);

Status clock_fail_too_large(Interp *interp);

/* Days and months follow the calendar, and keep the time of day. */
typedef enum { UNIT_SECOND, UNIT_DAY, UNIT_MONTH, UNIT_COUNT } Unit;

Status clock_add(Interp *interp, const Zone *zone, int64_t change, Unit unit, int64_t count,
                 int64_t *time);

enum { STARDATE_FIRST_YEAR = 1946 };

/* Whether %O and the letter make a group: the letter's number in the locale's numerals. */
static inline bool clock_has_numeral_form(char letter) {
    return letter != '\0' && strchr("deHIklmMSuwy", letter);
}

/* `format` is followed by a zero byte, and has been through locale_expand(). */
void clock_format(const Clock *clock, int64_t time, Text format, Buffer *out);

/* The same holds for `format`; `input` too is followed by a zero byte. What the input leaves unsaid
 * comes from the time `base`. */
Status clock_scan(Interp *interp, const Clock *clock, Text input, Text format, int64_t base,
                  int64_t *time);

/* Without a format: "next monday 10:00", "2 days ago", and the usual ways to write a date. */
Status clock_scan_free_form(Interp *interp, const Zone *zone, Text input, int64_t base,
                            int64_t *time);

#endif
