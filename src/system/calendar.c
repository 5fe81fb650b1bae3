/* The sums count years from March, which puts the leap day last. */
#include "system/calendar.h"

enum {
    DAYS_PER_4_YEARS = 1461,
    DAYS_PER_400_YEARS = 146097,
    DAYS_FROM_MARCH_TO_JANUARY = 306,
    /* 1 March of year 0, in each calendar. */
    JULIAN_ORIGIN = 1721118,
    GREGORIAN_ORIGIN = 1721120,
};

static bool is_leap_year(int64_t year, bool gregorian) {
    return year % 4 == 0 && (!gregorian || year % 100 != 0 || year % 400 == 0);
}

static int days_before_month(int months_from_march) {
    return (153 * months_from_march + 2) / 5;
}

Date calendar_date(int64_t day, int64_t change) {
    bool gregorian = day >= change;
    int64_t days = day - (gregorian ? GREGORIAN_ORIGIN : JULIAN_ORIGIN), centuries = 0;
    if (gregorian) {
        centuries = floor_divide(4 * days + 3, DAYS_PER_400_YEARS);
        days -= floor_divide(centuries * DAYS_PER_400_YEARS, 4);
    }
    int64_t years = floor_divide(4 * days + 3, DAYS_PER_4_YEARS);
    int from_march = (int)(days - floor_divide(years * DAYS_PER_4_YEARS, 4));
    int months = (5 * from_march + 2) / 153;
    bool next_year = from_march >= DAYS_FROM_MARCH_TO_JANUARY;

    Date date = {
        .year = 100 * centuries + years + next_year,
        .month = (months + 2) % MONTHS_PER_YEAR + 1,
        .day_of_month = from_march - days_before_month(months) + 1,
    };
    date.in_leap_year = is_leap_year(date.year, gregorian);
    date.day_of_year =
        from_march - DAYS_FROM_MARCH_TO_JANUARY + 1 + (next_year ? 0 : 365 + date.in_leap_year);
    return date;
}

int64_t calendar_day(int64_t year, int64_t month, int64_t day_of_month, int64_t change) {
    year += floor_divide(month - 3, MONTHS_PER_YEAR);
    int64_t days = floor_divide(year * DAYS_PER_4_YEARS, 4) +
                   days_before_month(floor_remainder(month - 3, MONTHS_PER_YEAR)) + day_of_month -
                   1;
    int64_t gregorian = GREGORIAN_ORIGIN + days - floor_divide(year, 100) + floor_divide(year, 400);
    return gregorian >= change ? gregorian : JULIAN_ORIGIN + days;
}

int64_t calendar_day_in_week(IsoWeek week, int weekday, int64_t change) {
    int64_t first_monday = calendar_weekday_on_or_before(1, calendar_day(week.year, 1, 4, change));
    return first_monday + (int64_t)DAYS_PER_WEEK * (week.week - 1) + weekday - 1;
}

IsoWeek calendar_iso_week(int64_t day, int64_t change) {
    /* A week belongs to the year of its Thursday. */
    IsoWeek week = {calendar_date(day - calendar_weekday(day) + 4, change).year, 1};
    week.week += (int)((day - calendar_day_in_week(week, 1, change)) / DAYS_PER_WEEK);
    return week;
}

int64_t calendar_add_months(int64_t day, int64_t months, int64_t change) {
    static const uint8_t lengths[] = {31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31};
    Date date = calendar_date(day, change);
    int64_t year = date.year + floor_divide(date.month - 1 + months, MONTHS_PER_YEAR);
    int month = floor_remainder(date.month - 1 + months, MONTHS_PER_YEAR) + 1;
    int length = lengths[month - 1];
    if (month == 2)
        length += is_leap_year(year, calendar_day(year, 2, length, change) >= change);
    return calendar_day(year, month, date.day_of_month < length ? date.day_of_month : length,
                        change);
}
