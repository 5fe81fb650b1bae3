/* The words and formats of dates in one language. English is built in; the rest comes from the
 * `msgcat` catalogues of the namespace ::tcl::clock, and English fills whatever those lack. */
#ifndef PINION_SYSTEM_CLOCK_LOCALE_H
#define PINION_SYSTEM_CLOCK_LOCALE_H

#include "base/arena.h"
#include "runtime/interp.h"

typedef enum {
    /* Lists of words. */
    MESSAGE_WEEKDAYS, /* From Sunday. */
    MESSAGE_SHORT_WEEKDAYS,
    MESSAGE_MONTHS,
    MESSAGE_SHORT_MONTHS,
    MESSAGE_NUMERALS, /* From zero. Empty if they are the usual digits. */
    MESSAGE_ERAS,     /* Each is a list: its first second, its name, and the year before it. */
    /* Texts. */
    MESSAGE_AM,
    MESSAGE_PM,
    MESSAGE_BCE,
    MESSAGE_CE,
    MESSAGE_DATE_TIME,
    MESSAGE_DATE,
    MESSAGE_TIME,
    MESSAGE_TIME_12,
    MESSAGE_TIME_24,
    MESSAGE_TIME_24_SECONDS,
    MESSAGE_LOCAL_DATE_TIME,
    MESSAGE_LOCAL_DATE,
    MESSAGE_LOCAL_TIME,
    MESSAGE_LOCAL_YEAR,
    MESSAGE_CHANGE,
    MESSAGE_COUNT,
} Message;

typedef struct {
    int64_t start, year_before;
    Text name;
} Era;

typedef struct {
    Text *at;
    size_t count;
} Texts;

typedef struct {
    Texts messages[MESSAGE_COUNT]; /* A text is one word. */
    Era *eras;
    size_t era_count;
    int64_t change; /* To the Gregorian calendar. */
    Arena arena;
} Locale;

/* `name` is in lower case, such as "fr_ca". May run scripts. Free the locale even on failure. */
Status locale_load(Interp *interp, Value name, Locale *locale);
void locale_free(Locale *locale);

/* What `msgcat` has as the user's locale. The result is retained. */
Status locale_current_name(Interp *interp, Value *name);

/* Empty if the message has too few words. */
static inline Text locale_word(const Locale *locale, Message message, size_t index) {
    Texts words = locale->messages[message];
    return index < words.count ? words.at[index] : (Text){"", 0};
}

/* Replaces the groups, such as %c, that stand for other groups. `*format` is followed by a zero
 * byte, and may end up in `room`, which is empty at first. */
Status locale_expand(Interp *interp, const Locale *locale, Text *format, Buffer *room);

#endif
