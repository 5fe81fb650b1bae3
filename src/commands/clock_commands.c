#include "base/now.h"
#include "commands/builtins.h"
#include "system/clock.h"
#include "value/keyword.h"

enum { MILLISECONDS_PER_SECOND = 1000 };

static int64_t now_in(int64_t parts_of_second) {
    return now_since_1970() / (MICROSECONDS_PER_SECOND / parts_of_second);
}

static Status seconds_command(Interp *interp, UNUSED Args args) {
    return interp_return_int(interp, now_in(1));
}

static Status milliseconds_command(Interp *interp, UNUSED Args args) {
    return interp_return_int(interp, now_in(MILLISECONDS_PER_SECOND));
}

static Status microseconds_command(Interp *interp, UNUSED Args args) {
    return interp_return_int(interp, now_in(MICROSECONDS_PER_SECOND));
}

static const char *const clicks_options[] = {"-milliseconds", "-microseconds", NULL};

static Status clicks_command(Interp *interp, Args args) {
    int option = 1;
    if (args.count > 1)
        TRY(keyword_find(interp, args.at[1], clicks_options, "option", &option));
    return interp_return_int(
        interp, now_in(option == 0 ? MILLISECONDS_PER_SECOND : MICROSECONDS_PER_SECOND));
}

/* --- Options --- */

/* Each subcommand takes those from some point on. */
enum { OPTION_BASE, OPTION_FORMAT, OPTION_GMT, OPTION_LOCALE, OPTION_ZONE, OPTION_COUNT };
static const char *const option_names[] = {"-base",   "-format",   "-gmt",
                                           "-locale", "-timezone", NULL};

/* The values of the options, or NULL. */
typedef Value Options[OPTION_COUNT];

/* These subcommands have an errorCode of their own, so their rows accept any number of words. */
static Status check_count(Interp *interp, Args args) {
    if (args.count % 2 == 0)
        return TCL_OK;
    builtin_wrong_args(interp, args);
    error_set_code(interp, value_new_string("CLOCK wrongNumArgs"));
    return TCL_ERROR;
}

/* `pair` is an option and its value. `choices` ends the message for an unknown one. */
static Status read_option(Interp *interp, const Value *pair, int first, const char *choices,
                          Options options) {
    int index;
    if (keyword_find(NULL, pair[0], option_names + first, "option", &index) != TCL_OK) {
        const char *word = CSTRING(pair[0]);
        return interp_fail_about(interp, "CLOCK badOption", word, "bad option \"%s\"%s", word,
                                 choices);
    }
    options[first + index] = pair[1];
    return TCL_OK;
}

static Status read_options(Interp *interp, Args args, int first, const char *choices,
                           Options options) {
    TRY(check_count(interp, args));
    for (size_t i = 2; i < args.count; i += 2)
        TRY(read_option(interp, &args.at[i], first, choices, options));
    if (options[OPTION_GMT] && options[OPTION_ZONE])
        return interp_fail(interp, "CLOCK gmtWithTimezone",
                           "cannot use -gmt and -timezone in same call");
    return TCL_OK;
}

static Status open_clock(Interp *interp, Options options, Clock *clock) {
    bool gmt = false;
    if (options[OPTION_GMT])
        TRY(value_to_boolean(interp, options[OPTION_GMT], &gmt));
    HELD Value greenwich = gmt ? value_retain(value_new_string("GMT")) : NULL;
    return clock_open(interp, gmt ? greenwich : options[OPTION_ZONE], options[OPTION_LOCALE],
                      clock);
}

/* Unlike most integers, a time does not wrap around. */
static Status read_time(Interp *interp, Value value, int64_t *time) {
    TRY(value_to_int64(interp, value, time));
    return value_number(value).kind == NUMBER_INT ? TCL_OK : number_fail_too_large(interp);
}

/* --- Dates --- */

static Status format_command(Interp *interp, Args args) {
    Options options = {0};
    TRY(read_options(interp, args, OPTION_FORMAT, ": must be -format, -gmt, -locale, or -timezone",
                     options));
    int64_t time;
    TRY(read_time(interp, args.at[1], &time));
    SCOPED(clock_close) Clock clock = {0};
    TRY(open_clock(interp, options, &clock));
    Text format =
        options[OPTION_FORMAT] ? TEXT(options[OPTION_FORMAT]) : text_of("%a %b %d %H:%M:%S %Z %Y");
    BUFFER(room);
    BUFFER(out);
    TRY(locale_expand(interp, clock.locale, &format, &room));
    clock_format(&clock, time, format, &out);
    return interp_return_buffer(interp, &out);
}

static Status scan_command(Interp *interp, Args args) {
    Options options = {0};
    TRY(read_options(interp, args, OPTION_BASE,
                     ", must be -base, -format, -gmt, -locale or -timezone", options));
    int64_t base = now_in(1), time;
    if (options[OPTION_BASE])
        TRY(read_time(interp, options[OPTION_BASE], &base));
    if (options[OPTION_LOCALE] && !options[OPTION_FORMAT])
        return interp_fail(interp, "CLOCK flagWithLegacyFormat",
                           "legacy [clock scan] does not support -locale");
    SCOPED(clock_close) Clock clock = {0};
    TRY(open_clock(interp, options, &clock));
    if (options[OPTION_FORMAT]) {
        Text format = TEXT(options[OPTION_FORMAT]);
        BUFFER(room);
        TRY(locale_expand(interp, clock.locale, &format, &room));
        TRY(clock_scan(interp, &clock, TEXT(args.at[1]), format, base, &time));
    } else {
        TRY(clock_scan_free_form(interp, clock.zone, TEXT(args.at[1]), base, &time));
    }
    return interp_return_int(interp, time);
}

static Status add_units(Interp *interp, const Clock *clock, int64_t count, Text name,
                        int64_t *time) {
    static const struct {
        const char *name;
        Unit unit;
        int size;
    } units[] = {
        {"seconds", UNIT_SECOND, 1},
        {"minutes", UNIT_SECOND, SECONDS_PER_MINUTE},
        {"hours", UNIT_SECOND, SECONDS_PER_HOUR},
        {"days", UNIT_DAY, 1},
        {"weeks", UNIT_DAY, DAYS_PER_WEEK},
        {"months", UNIT_MONTH, 1},
        {"years", UNIT_MONTH, MONTHS_PER_YEAR},
    };
    for (size_t i = 0; i < COUNT_OF(units); i++) {
        Text plural = text_of(units[i].name);
        if (name.length + 1 < plural.length || !text_starts_with(plural, name))
            continue;
        if (__builtin_mul_overflow(count, units[i].size, &count))
            return clock_fail_too_large(interp);
        return clock_add(interp, clock->zone, clock->locale->change, units[i].unit, count, time);
    }
    return interp_fail_about(
        interp, "CLOCK badUnit", name.at,
        "unknown unit \"%s\", must be  years, months, weeks, days, hours, minutes or seconds",
        name.at);
}

static Status add_command(Interp *interp, Args args) {
    TRY(check_count(interp, args));
    Options options = {0};
    for (size_t i = 2; i < args.count; i += 2) {
        if (value_number(args.at[i]).kind != NUMBER_INT)
            TRY(read_option(interp, &args.at[i], OPTION_GMT, ", must be -gmt, -locale or -timezone",
                            options));
    }
    int64_t time;
    TRY(read_time(interp, args.at[1], &time));
    SCOPED(clock_close) Clock clock = {0};
    TRY(open_clock(interp, options, &clock));
    for (size_t i = 2; i < args.count; i += 2) {
        Number count = value_number(args.at[i]);
        if (count.kind == NUMBER_INT)
            TRY(add_units(interp, &clock, count.integer, TEXT(args.at[i + 1]), &time));
    }
    return interp_return_int(interp, time);
}

static Status clear_caches_command(Interp *interp, UNUSED Args args) {
    clock_forget(interp);
    return TCL_OK;
}

#define PLACE_USAGE "?-gmt boolean? ?-locale LOCALE? ?-timezone ZONE?"

static const Builtin cache_builtins[] = {
    {"ClearCaches", "", 0, 0, clear_caches_command, "Read time zones and locales afresh", NULL},
    {0},
};

static const Builtin clock_builtins[] = {
    {"add", "clockval ?number units?... " PLACE_USAGE, 0, MANY, add_command,
     "Move a time by some days, months or other units", option_names + OPTION_GMT},
    {"clicks", "?-switch?", 0, 1, clicks_command, "A fine count of time, for timing",
     clicks_options},
    {"format", "clockval ?-format string? " PLACE_USAGE, 0, MANY, format_command,
     "Write a time as text", option_names + OPTION_FORMAT},
    {"microseconds", "", 0, 0, microseconds_command, "Microseconds since 1970", NULL},
    {"milliseconds", "", 0, 0, milliseconds_command, "Milliseconds since 1970", NULL},
    {"scan", "string ?-base seconds? ?-format string? " PLACE_USAGE, 0, MANY, scan_command,
     "Read a time from text", option_names},
    {"seconds", "", 0, 0, seconds_command, "Seconds since 1970", NULL},
    {0},
};

void clock_commands_install(Interp *interp) {
    builtin_install_ensemble(interp, "clock", "::tcl::clock", "Work with dates and times",
                             clock_builtins);
    builtin_install(interp, "::tcl::clock", cache_builtins);
}
