/* Time zones: a list of the changes of the past, from a zoneinfo file, and a POSIX rule for the
 * time after the last. A fixed offset is the case with no changes and no summer time. The C
 * library's zone is never used, as a process has only one. */
#ifndef PINION_SYSTEM_ZONE_H
#define PINION_SYSTEM_ZONE_H

#include "base/text.h"

enum { ZONE_NAME_SIZE = 28 };

/* What the clocks show for a while. */
typedef struct {
    int32_t offset; /* Seconds east of Greenwich. */
    char name[ZONE_NAME_SIZE];
} Period;

/* When in each year the clocks change. */
typedef struct {
    enum { YEARLY_WEEKDAY, YEARLY_DAY, YEARLY_DAY_WITHOUT_LEAP } kind;
    int month, week, day; /* Week 5 is the last. `day` is of the week or of the year. */
    int32_t time;         /* Seconds from midnight, on the clocks before they change. */
} YearlyChange;

typedef struct {
    int64_t time;
    Period period;
} ZoneChange;

/* All zero is Greenwich, with no name. */
typedef struct {
    Period first; /* Before the first change. */
    ZoneChange *changes;
    size_t change_count;

    bool has_summer; /* Otherwise the last change lasts, or `first` if there is none. */
    Period standard, summer;
    YearlyChange summer_start, summer_end;
} Zone;

/* These fill in a zone that is all zero. On failure it is still good for another attempt. */
bool zone_from_offset(Text text, Zone *zone); /* +hh, +hhmm or +hhmmss; colons are allowed. */
bool zone_from_rule(Text text, Zone *zone);   /* As in POSIX's TZ. */
bool zone_from_data(Text data, Zone *zone);   /* The contents of a zoneinfo file. */
bool zone_from_file(const char *path, Zone *zone);

void zone_free(Zone *zone);

const Period *zone_period(const Zone *zone, int64_t time);

/* The offset that goes with a reading of the zone's clocks, in seconds since they showed 1970. */
int32_t zone_offset_for_local(const Zone *zone, int64_t local);

/* A name such as "est" that may stand in a date. */
typedef struct {
    char name[6];
    int16_t minutes;
    bool is_summer;
} ZoneAbbreviation;

/* `name` is in lower case. */
bool zone_find_abbreviation(const char *name, ZoneAbbreviation *found);

#endif
