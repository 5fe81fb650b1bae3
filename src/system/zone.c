#include "system/zone.h"

#include "base/unicode.h"
#include "system/calendar.h"
#include "system/posix.h"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

enum { MAX_FILE_SIZE = 1 << 20, MAX_RULE_HOURS = 167 };

void zone_free(Zone *zone) {
    mem_free(zone->changes);
    *zone = (Zone){0};
}

static void set_name(Period *period, Text name) {
    name = text_clip(name, ZONE_NAME_SIZE - 1);
    memcpy(period->name, name.at, name.length);
    period->name[name.length] = '\0';
}

/* --- Looking up --- */

/* On the clocks before they change, in seconds from the start of `new_year`. */
static int64_t time_of_change(const YearlyChange *change, Date date, int64_t new_year) {
    int64_t day = new_year + change->day;
    if (change->kind == YEARLY_DAY_WITHOUT_LEAP) {
        day -= !date.in_leap_year || change->day < 60;
    } else if (change->kind == YEARLY_WEEKDAY) {
        bool last = change->week == 5;
        day = calendar_day(date.year, change->month + last, last ? 0 : DAYS_PER_WEEK * change->week,
                           ALWAYS_GREGORIAN);
        day = calendar_weekday_on_or_before(change->day, day);
    }
    return (day - new_year) * SECONDS_PER_DAY + change->time;
}

static const Period *period_by_rule(const Zone *zone, int64_t time) {
    int64_t day = EPOCH_DAY + floor_divide(time, SECONDS_PER_DAY);
    Date date = calendar_date(day, ALWAYS_GREGORIAN);
    int64_t new_year = day - date.day_of_year + 1;
    int64_t now = (day - new_year) * SECONDS_PER_DAY + floor_remainder(time, SECONDS_PER_DAY);
    int64_t start = time_of_change(&zone->summer_start, date, new_year) - zone->standard.offset;
    int64_t end = time_of_change(&zone->summer_end, date, new_year) - zone->summer.offset;
    bool summer = start < end ? now >= start && now < end : now >= start || now < end;
    return summer ? &zone->summer : &zone->standard;
}

const Period *zone_period(const Zone *zone, int64_t time) {
    size_t passed = 0;
    for (size_t limit = zone->change_count; passed < limit;) {
        size_t middle = (passed + limit) / 2;
        if (zone->changes[middle].time <= time)
            passed = middle + 1;
        else
            limit = middle;
    }
    if (passed == zone->change_count && zone->has_summer)
        return period_by_rule(zone, time);
    return passed > 0 ? &zone->changes[passed - 1].period : &zone->first;
}

static int32_t offset_after_guess(const Zone *zone, int64_t local, int32_t guess) {
    int64_t time;
    return zone_period(zone, __builtin_sub_overflow(local, guess, &time) ? local : time)->offset;
}

/* A reading that the clocks skip, or show twice, goes with the offset that they have when those in
 * Greenwich show it. */
int32_t zone_offset_for_local(const Zone *zone, int64_t local) {
    int32_t first = offset_after_guess(zone, local, 0);
    int32_t second = offset_after_guess(zone, local, first);
    return second == first ? first : offset_after_guess(zone, local, second);
}

/* --- Offsets and rules --- */

static bool accept(Text *rest, char byte) {
    if (rest->length == 0 || rest->at[0] != byte)
        return false;
    *rest = (Text){rest->at + 1, rest->length - 1};
    return true;
}

static bool read_digits(Text *rest, size_t min_count, size_t max_count, int *number) {
    size_t count = 0;
    for (*number = 0; count < size_min(max_count, rest->length) && byte_is_digit(rest->at[count]);
         count++)
        *number = 10 * *number + rest->at[count] - '0';
    *rest = (Text){rest->at + count, rest->length - count};
    return count >= min_count;
}

static bool read_in_range(Text *rest, int min, int max, int *number) {
    return read_digits(rest, 1, 3, number) && *number >= min && *number <= max;
}

bool zone_from_offset(Text text, Zone *zone) {
    Text rest = text;
    bool west = accept(&rest, '-');
    if (!west && !accept(&rest, '+'))
        return false;
    int offset = 0, part;
    for (int unit = SECONDS_PER_HOUR; unit > 0 && rest.length > 0; unit /= 60) {
        if (unit < SECONDS_PER_HOUR)
            accept(&rest, ':');
        if (!read_digits(&rest, 2, 2, &part))
            return false;
        offset += part * unit;
    }
    if (rest.length > 0 || text.length == 1)
        return false;
    zone->first.offset = west ? -offset : offset;
    set_name(&zone->first, text);
    return true;
}

/* Hours, and perhaps minutes and seconds after colons, with an optional sign. */
static bool read_duration(Text *rest, int32_t *seconds) {
    bool negative = accept(rest, '-');
    if (!negative)
        accept(rest, '+');
    int part;
    if (!read_in_range(rest, 0, MAX_RULE_HOURS, &part))
        return false;
    int total = part * SECONDS_PER_HOUR;
    for (int unit = SECONDS_PER_MINUTE; unit > 0 && accept(rest, ':'); unit /= 60) {
        if (!read_digits(rest, 1, 2, &part))
            return false;
        total += part * unit;
    }
    *seconds = negative ? -total : total;
    return true;
}

static bool read_name(Text *rest, Period *period) {
    bool quoted = accept(rest, '<');
    const char *start = rest->at;
    while (rest->length > 0 && (unsigned char)rest->at[0] < 0x80 &&
           (rune_is((Rune)rest->at[0], quoted ? CLASS_ALNUM : CLASS_ALPHA) ||
            (quoted && (rest->at[0] == '+' || rest->at[0] == '-'))))
        accept(rest, rest->at[0]);
    set_name(period, text_between(start, rest->at));
    return rest->at > start && (!quoted || accept(rest, '>'));
}

/* POSIX counts west of Greenwich. */
static bool read_offset(Text *rest, Period *period) {
    if (!read_duration(rest, &period->offset))
        return false;
    period->offset = -period->offset;
    return true;
}

static bool read_change(Text *rest, YearlyChange *change) {
    *change = (YearlyChange){.time = 2 * SECONDS_PER_HOUR};
    if (!accept(rest, ','))
        return false;
    bool good;
    if (accept(rest, 'M')) {
        good = read_in_range(rest, 1, MONTHS_PER_YEAR, &change->month) && accept(rest, '.') &&
               read_in_range(rest, 1, 5, &change->week) && accept(rest, '.') &&
               read_in_range(rest, 0, DAYS_PER_WEEK, &change->day);
    } else {
        change->kind = accept(rest, 'J') ? YEARLY_DAY_WITHOUT_LEAP : YEARLY_DAY;
        good = read_in_range(rest, 0, 365, &change->day);
    }
    return good && (!accept(rest, '/') || read_duration(rest, &change->time));
}

/* Europe's rules, then Russia's, for the hours east of Greenwich; elsewhere the United States'. */
static void assume_changes(Zone *zone) {
    int32_t hour = SECONDS_PER_HOUR, offset = zone->standard.offset;
    if (offset >= 0 && offset <= 12 * hour) {
        int32_t time = offset <= 2 * hour ? hour + offset : 2 * hour;
        zone->summer_start = (YearlyChange){YEARLY_WEEKDAY, 3, 5, 0, time};
        zone->summer_end = (YearlyChange){YEARLY_WEEKDAY, 10, 5, 0, time + hour};
    } else {
        zone->summer_start = (YearlyChange){YEARLY_WEEKDAY, 3, 2, 0, 2 * hour};
        zone->summer_end = (YearlyChange){YEARLY_WEEKDAY, 11, 1, 0, 2 * hour};
    }
}

static bool read_summer(Text rest, Zone *zone) {
    zone->summer.offset = zone->standard.offset + SECONDS_PER_HOUR;
    if (!read_name(&rest, &zone->summer))
        return false;
    if (rest.length > 0 && rest.at[0] != ',' && !read_offset(&rest, &zone->summer))
        return false;
    if (rest.length == 0) {
        assume_changes(zone);
        return true;
    }
    return read_change(&rest, &zone->summer_start) && read_change(&rest, &zone->summer_end) &&
           rest.length == 0;
}

bool zone_from_rule(Text text, Zone *zone) {
    if (!read_name(&text, &zone->standard) || !read_offset(&text, &zone->standard))
        return false;
    if (text.length > 0 && !read_summer(text, zone))
        return false;
    zone->has_summer = text.length > 0;
    if (zone->change_count == 0)
        zone->first = zone->standard;
    return true;
}

/* --- Zoneinfo files, as in RFC 8536 --- */

enum { HEADER_SIZE = 44, COUNTS_AT = 20, TYPE_SIZE = 6 };

/* A header and the data that it describes. */
typedef struct {
    size_t time_size, change_count, type_count, names_size;
    const uint8_t *times, *type_indices, *types;
    const char *names;
} Block;

static int64_t read_big_endian(const uint8_t *bytes, size_t size) {
    uint64_t number = bytes[0] & 0x80 ? UINT64_MAX : 0;
    for (size_t i = 0; i < size; i++)
        number = number << 8 | bytes[i];
    return (int64_t)number;
}

static bool read_block(Text *rest, size_t time_size, Block *block) {
    enum { UNIVERSAL_FLAGS, STANDARD_FLAGS, LEAPS, CHANGES, TYPES, NAME_BYTES, COUNT_COUNT };
    if (rest->length < HEADER_SIZE || !text_starts_with(*rest, text_of("TZif")))
        return false;
    const uint8_t *bytes = (const uint8_t *)rest->at;
    size_t counts[COUNT_COUNT];
    for (size_t i = 0; i < COUNT_COUNT; i++)
        counts[i] = (uint32_t)read_big_endian(bytes + COUNTS_AT + 4 * i, 4);
    size_t size = HEADER_SIZE + counts[CHANGES] * (time_size + 1) + counts[TYPES] * TYPE_SIZE +
                  counts[NAME_BYTES] + counts[LEAPS] * (time_size + 4) + counts[STANDARD_FLAGS] +
                  counts[UNIVERSAL_FLAGS];
    if (size > rest->length)
        return false;
    *block = (Block){time_size, counts[CHANGES], counts[TYPES], counts[NAME_BYTES],
                     .times = bytes + HEADER_SIZE};
    block->type_indices = block->times + block->change_count * time_size;
    block->types = block->type_indices + block->change_count;
    block->names = (const char *)block->types + block->type_count * TYPE_SIZE;
    *rest = (Text){rest->at + size, rest->length - size};
    return true;
}

static bool read_period(const Block *block, size_t index, Period *period) {
    if (index >= block->type_count)
        return false;
    const uint8_t *type = block->types + index * TYPE_SIZE;
    size_t name_at = type[TYPE_SIZE - 1];
    if (name_at >= block->names_size)
        return false;
    const char *name = block->names + name_at;
    Text text = {name, strnlen(name, block->names_size - name_at)};
    period->offset = (int32_t)read_big_endian(type, 4);
    set_name(period, text);
    return utf8_is_ascii(text);
}

static bool read_changes(const Block *block, Zone *zone) {
    if (!read_period(block, 0, &zone->first))
        return false;
    if (block->change_count == 0)
        return true;
    zone->changes = mem_try_alloc(block->change_count * sizeof(ZoneChange));
    if (!zone->changes)
        return false;
    zone->change_count = block->change_count;
    for (size_t i = 0; i < block->change_count; i++) {
        zone->changes[i].time =
            read_big_endian(block->times + i * block->time_size, block->time_size);
        if (!read_period(block, block->type_indices[i], &zone->changes[i].period))
            return false;
    }
    return true;
}

bool zone_from_data(Text data, Zone *zone) {
    Text rest = data;
    Block block;
    if (!read_block(&rest, 4, &block))
        return false;
    /* Later versions say it all again with 64-bit times, and end with a rule on a line. */
    bool has_more = data.at[strlen("TZif")] != '\0';
    if ((has_more && !read_block(&rest, 8, &block)) || !read_changes(&block, zone)) {
        zone_free(zone);
        return false;
    }
    if (has_more && accept(&rest, '\n') && rest.length > 1)
        zone_from_rule((Text){rest.at, rest.length - 1}, zone);
    return true;
}

bool zone_from_file(const char *path, Zone *zone) {
    SCOPED(descriptor_close) int descriptor = open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK);
    struct stat facts;
    if (descriptor < 0 || fstat(descriptor, &facts) != 0 || !S_ISREG(facts.st_mode) ||
        facts.st_size > MAX_FILE_SIZE)
        return false;
    SCOPED(mem_cleanup) char *data = mem_try_alloc((size_t)facts.st_size);
    ssize_t size = data ? read(descriptor, data, (size_t)facts.st_size) : -1;
    return size > 0 && zone_from_data((Text){data, (size_t)size}, zone);
}

/* --- Abbreviations --- */

/* In order of offset. Several have other meanings elsewhere; these are the ones that Tcl knows. */
static const ZoneAbbreviation abbreviations[] = {
    {"idlw", -720, false}, {"nt", -660, false},  {"ahst", -600, false}, {"cat", -600, false},
    {"hst", -600, false},  {"hdt", -540, true},  {"yst", -540, false},  {"pst", -480, false},
    {"ydt", -480, true},   {"mst", -420, false}, {"pdt", -420, true},   {"cst", -360, false},
    {"mdt", -360, true},   {"cdt", -300, true},  {"est", -300, false},  {"ast", -240, false},
    {"edt", -240, true},   {"nft", -210, false}, {"nst", -210, false},  {"adt", -180, true},
    {"ndt", -150, true},   {"at", -120, false},  {"wat", -60, false},   {"gmt", 0, false},
    {"uct", 0, false},     {"ut", 0, false},     {"utc", 0, false},     {"wet", 0, false},
    {"bst", 60, true},     {"cet", 60, false},   {"fwt", 60, false},    {"met", 60, false},
    {"mewt", 60, false},   {"swt", 60, false},   {"cest", 120, true},   {"eet", 120, false},
    {"fst", 120, true},    {"mest", 120, true},  {"sst", 120, true},    {"bt", 180, false},
    {"eest", 180, true},   {"it", 210, false},   {"zp4", 240, false},   {"zp5", 300, false},
    {"ist", 330, false},   {"zp6", 360, false},  {"wast", 420, false},  {"jt", 450, false},
    {"cct", 480, false},   {"wadt", 480, true},  {"jst", 540, false},   {"kst", 540, false},
    {"cast", 570, false},  {"east", 600, false}, {"gst", 600, false},   {"kdt", 600, true},
    {"cadt", 630, true},   {"eadt", 660, true},  {"idle", 720, false},  {"nzst", 720, false},
    {"nzt", 720, false},   {"nzdt", 780, true},
};

/* The military letters: A to M go east, without J; N to Y go west; Z is Greenwich. */
static bool find_letter(char letter, ZoneAbbreviation *found) {
    static const char letters[] = "yxwvutsrqponzabcdefghiklm";
    const char *place = strchr(letters, letter);
    if (place)
        *found =
            (ZoneAbbreviation){{letter}, (int16_t)(60 * (place - strchr(letters, 'z'))), false};
    return place != NULL;
}

bool zone_find_abbreviation(const char *name, ZoneAbbreviation *found) {
    if (name[0] != '\0' && name[1] == '\0')
        return find_letter(name[0], found);
    for (size_t i = 0; i < COUNT_OF(abbreviations); i++) {
        if (abbreviations[i].name[0] == name[0] && strcmp(abbreviations[i].name, name) == 0) {
            *found = abbreviations[i];
            return true;
        }
    }
    return false;
}
