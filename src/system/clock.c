#include "system/clock.h"

#include "base/unicode.h"
#include "runtime/variable.h"
#include "system/environment.h"
#include "value/dict.h"
#include "value/list.h"

/* Names can come from a script's input, so the caches start afresh when they are this full. */
enum { MAX_CACHED = 1024 };

/* No time is this many days or months from another, and the calendar's sums cannot overflow. */
#define MAX_CALENDAR_STEP (INT64_C(1) << 48)

static const char folders_variable[] = "::tcl::clock::ZoneinfoPaths";
static const char usual_folders[] =
    "/usr/share/zoneinfo /usr/share/lib/zoneinfo /usr/lib/zoneinfo /usr/local/etc/zoneinfo";

/* --- The caches --- */

/* A zone or a locale is owned by an object that no script ever sees, so that dicts can hold it. */
static void *owned(Value owner) {
    return value_object(owner)->internalRep.otherValuePtr;
}

static void free_zone(Tcl_Obj *object) {
    zone_free(object->internalRep.otherValuePtr);
    mem_free(object->internalRep.otherValuePtr);
}

static void free_locale(Tcl_Obj *object) {
    locale_free(object->internalRep.otherValuePtr);
    mem_free(object->internalRep.otherValuePtr);
}

static const Tcl_ObjType zone_type = {"zone", free_zone, NULL, NULL, NULL};
static const Tcl_ObjType locale_type = {"locale", free_locale, NULL, NULL, NULL};

static void *new_owner(const Tcl_ObjType *type, size_t size, Value *owner) {
    Tcl_Obj *object = object_new(type);
    value_store(owner, value_from_object(object));
    return object->internalRep.otherValuePtr = mem_alloc_zeroed(size);
}

/* Dicts from names to owners, or NULL. */
typedef struct {
    Value zones, locales;
} Caches;

static void empty_caches(Caches *caches) {
    value_clear(&caches->zones);
    value_clear(&caches->locales);
}

static void free_caches(void *caches, UNUSED Interp *interp) {
    empty_caches(caches);
    mem_free(caches);
}

static Caches *caches_of(Interp *interp) {
    static const char key[] = "clock";
    Caches *caches = interp_attachment(interp, key);
    if (caches)
        return caches;
    caches = NEW(Caches);
    interp_attach(interp, key, caches, free_caches);
    if (!interp->safe && !var_get_global(interp, folders_variable))
        var_set_global(interp, folders_variable, value_new_string(usual_folders));
    return caches;
}

void clock_forget(Interp *interp) {
    empty_caches(caches_of(interp));
}

static bool recall(Value cache, Value name, Value *owner) {
    Value found = cache ? dict_find(value_peek_dict(cache), name) : NULL;
    if (found)
        value_store(owner, found);
    return found != NULL;
}

static void remember(Value *cache, Value name, Value owner) {
    if (!*cache || value_peek_dict(*cache)->table.count >= MAX_CACHED)
        value_store(cache, dict_new());
    dict_put(*cache, name, owner);
}

/* --- Finding zones --- */

/* A name may come from a script's input, and must not lead out of the folders. */
static bool read_named_file(Interp *interp, const char *name, Zone *zone) {
    if (name[0] == '/' || strstr(name, ".."))
        return false;
    Value chosen = interp->safe ? NULL : var_get_global(interp, folders_variable);
    HELD Value folders = value_retain(chosen ? chosen : value_new_string(usual_folders));
    HELD_LIST List *list = NULL;
    if (value_to_list(NULL, folders, &list) != TCL_OK)
        return false;
    for (size_t i = 0; i < list->count; i++) {
        BUFFER(path);
        buffer_printf(&path, "%s/%s", CSTRING(list->at[i]), name);
        if (!path.overflowed && zone_from_file(buffer_text(&path).at, zone))
            return true;
    }
    return false;
}

static bool read_zone(Interp *interp, Text name, Zone *zone) {
    const char *place = name.at + (name.at[0] == ':');
    if (strcmp(place, "UTC") == 0 || strcmp(place, "GMT") == 0) {
        memcpy(zone->first.name, place, sizeof "UTC");
        return true;
    }
    return zone_from_offset(name, zone) || zone_from_rule(name, zone) ||
           read_named_file(interp, place, zone);
}

static void read_system_zone(Zone *zone) {
    if (!zone_from_file("/etc/localtime", zone))
        zone_from_rule(text_of("UTC0"), zone);
}

/* The empty name stands for the system's zone. */
static bool find_zone(Interp *interp, Caches *caches, Value name, Value *owner) {
    if (recall(caches->zones, name, owner))
        return true;
    Zone *zone = new_owner(&zone_type, sizeof(Zone), owner);
    Text text = TEXT(name);
    if (text.length == 0)
        read_system_zone(zone);
    else if (!read_zone(interp, text, zone))
        return false;
    remember(&caches->zones, name, *owner);
    return true;
}

static Value name_in_environment(bool for_tcl) {
    Value name = for_tcl ? environment_get("TCL_TZ") : NULL;
    if (!name)
        name = environment_get("TZ");
    return name ? name : value_empty();
}

static Status open_zone(Interp *interp, Caches *caches, Value name, Value *owner) {
    Text text = name ? TEXT(name) : text_of("");
    if (text.length == 0 || text_is(text, ":localtime")) {
        HELD Value usual = value_retain(name_in_environment(text.length == 0));
        if (!find_zone(interp, caches, usual, owner))
            find_zone(interp, caches, value_empty(), owner);
        return TCL_OK;
    }
    if (find_zone(interp, caches, name, owner))
        return TCL_OK;
    const char *quote = text.at[0] == ':' ? "\"" : "";
    return interp_fail_about(interp, "CLOCK badTimeZone", text.at, "time zone %s%s%s not found",
                             quote, text.at, quote);
}

/* --- Finding locales --- */

static Value in_lower_case(Text text) {
    BUFFER(lower);
    for (const char *at = text.at; at < text_end(text);)
        utf8_add(&lower, rune_to_lower(utf8_next(&at, text_end(text))));
    return value_new_text(buffer_text(&lower));
}

static Status open_locale(Interp *interp, Caches *caches, Value name, Value *owner) {
    if (recall(caches->locales, name, owner))
        return TCL_OK;
    HELD Value lower = value_retain(in_lower_case(TEXT(name)));
    HELD Value current = NULL;
    if (value_is(lower, "current") || value_is(lower, "system")) {
        TRY(locale_current_name(interp, &current));
        if (recall(caches->locales, current, owner))
            return TCL_OK;
    }
    Locale *locale = new_owner(&locale_type, sizeof(Locale), owner);
    TRY(locale_load(interp, current ? current : lower, locale));
    remember(&caches->locales, current ? current : name, *owner);
    return TCL_OK;
}

Status clock_open(Interp *interp, Value zone, Value locale, Clock *clock) {
    Caches *caches = caches_of(interp);
    TRY(open_zone(interp, caches, zone, &clock->zone_owner));
    TRY(open_locale(interp, caches, locale ? locale : value_empty(), &clock->locale_owner));
    clock->zone = owned(clock->zone_owner);
    clock->locale = owned(clock->locale_owner);
    return TCL_OK;
}

void clock_close(Clock *clock) {
    value_clear(&clock->zone_owner);
    value_clear(&clock->locale_owner);
}

/* --- Arithmetic --- */

Status clock_fail_too_large(Interp *interp) {
    return interp_fail(interp, "CLOCK dateTooLarge", "requested date too large to represent");
}

LocalTime clock_local_time(const Zone *zone, int64_t time) {
    const Period *period = zone_period(zone, time);
    int64_t second = (int64_t)floor_remainder(time, SECONDS_PER_DAY) + period->offset;
    int64_t days = floor_divide(time, SECONDS_PER_DAY) + floor_divide(second, SECONDS_PER_DAY);
    return (LocalTime){EPOCH_DAY + days, floor_remainder(second, SECONDS_PER_DAY), period};
}

Status clock_time(Interp *interp, const Zone *zone, LocalTime local, int64_t *time) {
    int64_t reading;
    if (__builtin_mul_overflow(local.day - EPOCH_DAY, SECONDS_PER_DAY, &reading) ||
        __builtin_add_overflow(reading, local.second, &reading) ||
        __builtin_sub_overflow(reading, zone_offset_for_local(zone, reading), time))
        return clock_fail_too_large(interp);
    return TCL_OK;
}

Status clock_add(Interp *interp, const Zone *zone, int64_t change, Unit unit, int64_t count,
                 int64_t *time) {
    if (unit == UNIT_SECOND)
        return __builtin_add_overflow(*time, count, time) ? clock_fail_too_large(interp) : TCL_OK;
    if (count > MAX_CALENDAR_STEP || count < -MAX_CALENDAR_STEP)
        return clock_fail_too_large(interp);
    LocalTime local = clock_local_time(zone, *time);
    local.day =
        unit == UNIT_DAY ? local.day + count : calendar_add_months(local.day, count, change);
    return clock_time(interp, zone, local, time);
}
