#include "system/clock_locale.h"

#include "runtime/command.h"
#include "system/calendar.h"
#include "value/dict.h"
#include "value/list.h"

/* The key of each message in a catalogue, and its English text. */
static const struct {
    const char *key, *english;
} messages[MESSAGE_COUNT] = {
    [MESSAGE_WEEKDAYS] = {"DAYS_OF_WEEK_FULL",
                          "Sunday Monday Tuesday Wednesday Thursday Friday Saturday"},
    [MESSAGE_SHORT_WEEKDAYS] = {"DAYS_OF_WEEK_ABBREV", "Sun Mon Tue Wed Thu Fri Sat"},
    [MESSAGE_MONTHS] = {"MONTHS_FULL", "January February March April May June July August "
                                       "September October November December"},
    [MESSAGE_SHORT_MONTHS] = {"MONTHS_ABBREV", "Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec"},
    [MESSAGE_NUMERALS] = {"LOCALE_NUMERALS", ""},
    [MESSAGE_ERAS] = {"LOCALE_ERAS", ""},
    [MESSAGE_AM] = {"AM", "am"},
    [MESSAGE_PM] = {"PM", "pm"},
    [MESSAGE_BCE] = {"BCE", "B.C.E."},
    [MESSAGE_CE] = {"CE", "C.E."},
    [MESSAGE_DATE_TIME] = {"DATE_TIME_FORMAT", "%a %b %e %H:%M:%S %Y"},
    [MESSAGE_DATE] = {"DATE_FORMAT", "%m/%d/%Y"},
    [MESSAGE_TIME] = {"TIME_FORMAT", "%H:%M:%S"},
    [MESSAGE_TIME_12] = {"TIME_FORMAT_12", "%I:%M:%S %P"},
    [MESSAGE_TIME_24] = {"TIME_FORMAT_24", "%H:%M"},
    [MESSAGE_TIME_24_SECONDS] = {"TIME_FORMAT_24_SECS", "%H:%M:%S"},
    [MESSAGE_LOCAL_DATE_TIME] = {"LOCALE_DATE_TIME_FORMAT", "%a %b %e %H:%M:%S %Y"},
    [MESSAGE_LOCAL_DATE] = {"LOCALE_DATE_FORMAT", "%m/%d/%Y"},
    [MESSAGE_LOCAL_TIME] = {"LOCALE_TIME_FORMAT", "%H:%M:%S"},
    [MESSAGE_LOCAL_YEAR] = {"LOCALE_YEAR_FORMAT", "%EC%Ey"},
    [MESSAGE_CHANGE] = {"GREGORIAN_CHANGE_DATE", ""},
};

/* --- Loading --- */

static int64_t usual_change(Text name) {
    /* A country comes before its language. */
    static const struct {
        const char *locale;
        int32_t day;
    } changes[] = {
        {"de_at", 2299527},        {"de_ch", 2361342}, {"fr_be", 2299238}, {"fr_ch", 2361342},
        {"it_ch", 2361342},        {"nl_be", 2299238}, {"da", 2342032},    {"el", 2423480},
        {"en", CHANGE_IN_BRITAIN}, {"fr", 2299227},    {"hu", 2301004},    {"nb", 2342032},
        {"nl", 2342165},           {"nn", 2342032},    {"no", 2342032},    {"ro", 2422063},
        {"ru", 2421639},           {"sv", 2361390},
    };
    for (size_t i = 0; i < COUNT_OF(changes); i++) {
        Text start = text_of(changes[i].locale);
        if (text_starts_with(name, start) &&
            (name.length == start.length || name.at[start.length] == '_'))
            return changes[i].day;
    }
    return CHANGE_IN_ROME;
}

/* Gives the result of a lambda, retained. */
static Status apply(Interp *interp, const char *lambda, Args arguments, Value *result) {
    Value prefix = list_new(ARGS(value_new_string("::apply"), value_new_string(lambda)));
    TRY(interp_invoke_prefix(interp, prefix, arguments));
    *result = interp_take_result(interp);
    return TCL_OK;
}

Status locale_current_name(Interp *interp, Value *name) {
    static const char lambda[] = "{} {\n"
                                 "    if {[catch {package require msgcat}]} return\n"
                                 "    ::msgcat::mclocale\n"
                                 "}";
    return apply(interp, lambda, (Args){NULL, 0}, name);
}

/* `msgcat` makes the name of a file from that of a locale. */
static bool may_have_catalogue(Text name) {
    return name.length > 0 && !memchr(name.at, '/', name.length) && name.at[0] != '~' &&
           !text_is(name, "c") && !text_is(name, "en") && !text_is(name, "en_us");
}

/* Gives a dict by key, retained. */
static Status read_catalogue(Interp *interp, Value name, Value *catalogue) {
    static const char lambda[] =
        "{locale keys} {\n"
        "    if {[catch {package require msgcat 1.6}]} return\n"
        "    ::msgcat::mcpackagelocale set $locale\n"
        "    if {![::msgcat::mcpackageconfig isset mcfolder] && ![interp issafe]\n"
        "            && [info exists ::auto_path]} {\n"
        "        foreach folder $::auto_path {\n"
        "            if {[file exists $folder/msgs/en_gb.msg]} {\n"
        "                ::msgcat::mcpackageconfig set mcfolder $folder/msgs\n"
        "                break\n"
        "            }\n"
        "        }\n"
        "    }\n"
        "    set found {}\n"
        "    foreach key $keys {\n"
        "        if {[::msgcat::mcexists -exactnamespace $key]} {\n"
        "            dict set found $key [::msgcat::mc $key]\n"
        "        }\n"
        "    }\n"
        "    return $found\n"
        "} ::tcl::clock";
    if (!may_have_catalogue(TEXT(name))) {
        *catalogue = value_retain(value_empty());
        return TCL_OK;
    }
    Value keys = list_new_empty();
    for (size_t i = 0; i < MESSAGE_COUNT; i++)
        list_push(keys, value_new_string(messages[i].key));
    return apply(interp, lambda, ARGS(name, keys), catalogue);
}

static Text keep_text(Locale *locale, Value value) {
    Text text = TEXT(value);
    return (Text){memcpy(arena_alloc(&locale->arena, text.length + 1), text.at, text.length + 1),
                  text.length};
}

static void keep_words(Locale *locale, Message message, Args values) {
    Texts words = {arena_alloc(&locale->arena, values.count * sizeof(Text)), values.count};
    for (size_t i = 0; i < values.count; i++)
        words.at[i] = keep_text(locale, values.at[i]);
    locale->messages[message] = words;
}

static Status keep_eras(Interp *interp, Locale *locale, Args eras) {
    locale->eras = arena_alloc(&locale->arena, eras.count * sizeof(Era));
    for (size_t i = 0; i < eras.count; i++) {
        HELD_LIST List *parts = NULL;
        TRY(value_to_list(interp, eras.at[i], &parts));
        if (parts->count != 3) {
            return interp_fail(interp, "CLOCK badEra", "bad era \"%s\": must be {start name year}",
                               CSTRING(eras.at[i]));
        }
        int year;
        Era era = {.name = keep_text(locale, parts->at[1])};
        TRY(value_to_int64(interp, parts->at[0], &era.start));
        TRY(value_to_int(interp, parts->at[2], &year));
        era.year_before = year;
        locale->eras[locale->era_count++] = era;
    }
    return TCL_OK;
}

static Status keep_message(Interp *interp, Locale *locale, Message message, Value value) {
    if (message == MESSAGE_CHANGE)
        return value_is(value, "") ? TCL_OK : value_to_int64(interp, value, &locale->change);
    if (message > MESSAGE_ERAS) {
        keep_words(locale, message, ARGS(value));
        return TCL_OK;
    }
    HELD_LIST List *list = NULL;
    TRY(value_to_list(interp, value, &list));
    if (message == MESSAGE_ERAS)
        return keep_eras(interp, locale, list_items(list));
    keep_words(locale, message, list_items(list));
    return TCL_OK;
}

Status locale_load(Interp *interp, Value name, Locale *locale) {
    *locale = (Locale){.change = usual_change(TEXT(name))};
    HELD Value catalogue = NULL;
    HELD_DICT Dict *found = NULL;
    TRY(read_catalogue(interp, name, &catalogue));
    TRY(value_to_dict(interp, catalogue, &found));
    for (Message message = 0; message < MESSAGE_COUNT; message++) {
        Value own = dict_find_named(found, messages[message].key);
        HELD Value value = value_retain(own ? own : value_new_string(messages[message].english));
        TRY(keep_message(interp, locale, message, value));
    }
    return TCL_OK;
}

void locale_free(Locale *locale) {
    arena_free(&locale->arena);
}

/* --- Groups that stand for others --- */

/* Of the group that follows a percent sign. NULL if it stands for no others. */
static inline const char *expansion(const Locale *locale, const char *group) {
    Message message;
    bool local = group[0] == 'E';
    switch (group[local]) {
    case 'c': message = local ? MESSAGE_LOCAL_DATE_TIME : MESSAGE_DATE_TIME; break;
    case 'x': message = local ? MESSAGE_LOCAL_DATE : MESSAGE_DATE; break;
    case 'X': message = local ? MESSAGE_LOCAL_TIME : MESSAGE_TIME; break;
    case 'Y': return local ? locale_word(locale, MESSAGE_LOCAL_YEAR, 0).at : NULL;
    case 'r': message = MESSAGE_TIME_12; break;
    case 'R': message = MESSAGE_TIME_24; break;
    case 'T': message = MESSAGE_TIME_24_SECONDS; break;
    case 'D': return "%m/%d/%Y";
    case '+': return "%a %b %e %H:%M:%S %Z %Y";
    default: return NULL;
    }
    return locale_word(locale, message, 0).at;
}

/* The first group that stands for others, or NULL. */
static const char *find_group(const Locale *locale, const char *at) {
    for (; *at != '\0'; at++) {
        if (*at == '%' && expansion(locale, at + 1))
            return at;
        at += at[0] == '%' && at[1] == '%';
    }
    return NULL;
}

/* The depth is limited, in case a catalogue defines a group by itself. */
static void expand(const Locale *locale, const char *format, int depth_left, Buffer *out) {
    for (const char *group;
         depth_left > 0 && !out->overflowed && (group = find_group(locale, format));) {
        buffer_add(out, text_between(format, group));
        expand(locale, expansion(locale, group + 1), depth_left - 1, out);
        format = group + (group[1] == 'E' ? 3 : 2);
    }
    buffer_add_string(out, format);
}

Status locale_expand(Interp *interp, const Locale *locale, Text *format, Buffer *room) {
    enum { MAX_DEPTH = 4 };
    if (!find_group(locale, format->at))
        return TCL_OK;
    expand(locale, format->at, MAX_DEPTH, room);
    *format = buffer_text(room);
    return room->overflowed ? interp_fail_memory(interp) : TCL_OK;
}
