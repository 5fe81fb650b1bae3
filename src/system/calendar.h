/* The Julian and Gregorian calendars, and ISO 8601's weeks.
 *
 * A day is known by its Julian day number. A calendar is known by its `change`: the first day that
 * is Gregorian. Years are astronomical, so that year 0 is 1 BCE. */
#ifndef PINION_SYSTEM_CALENDAR_H
#define PINION_SYSTEM_CALENDAR_H

#include "base/common.h"

enum {
    SECONDS_PER_MINUTE = 60,
    SECONDS_PER_HOUR = 3600,
    SECONDS_PER_DAY = 86400,
    DAYS_PER_WEEK = 7,
    MONTHS_PER_YEAR = 12,
    EPOCH_DAY = 2440588, /* 1 January 1970. */
    CHANGE_IN_ROME = 2299161,
    CHANGE_IN_BRITAIN = 2361222,
};

#define ALWAYS_GREGORIAN INT64_MIN

typedef struct {
    int64_t year;
    int month, day_of_month, day_of_year; /* From 1. */
    bool in_leap_year;
} Date;

typedef struct {
    int64_t year;
    int week;
} IsoWeek;

/* `divisor` is above zero. */
static inline int64_t floor_divide(int64_t number, int64_t divisor) {
    return number / divisor - (number % divisor < 0);
}

static inline int floor_remainder(int64_t number, int divisor) {
    return (int)(number % divisor) + (number % divisor < 0 ? divisor : 0);
}

/* From 1 for Monday to 7 for Sunday. */
static inline int calendar_weekday(int64_t day) {
    return floor_remainder(day, DAYS_PER_WEEK) + 1;
}

/* Sunday may also be 0. */
static inline int64_t calendar_weekday_on_or_before(int weekday, int64_t day) {
    return day - floor_remainder(day + 1 - weekday, DAYS_PER_WEEK);
}

Date calendar_date(int64_t day, int64_t change);
IsoWeek calendar_iso_week(int64_t day, int64_t change);

/* What is out of range carries over, so that day 0 of month 13 is the last of December. */
int64_t calendar_day(int64_t year, int64_t month, int64_t day_of_month, int64_t change);
int64_t calendar_day_in_week(IsoWeek week, int weekday, int64_t change);

/* The same day of another month, or the last day of one that is too short for it. */
int64_t calendar_add_months(int64_t day, int64_t months, int64_t change);

#endif
