/* Text to times, with no format.
 *
 * The text is a series of phrases in any order. Each token has a kind, which is one character, so
 * that the shape of a phrase is a short string; at each point the longest shape that fits wins. */
#include "base/unicode.h"
#include "system/clock.h"

#include <stdio.h>

/* Punctuation is its own kind. */
enum {
    TOKEN_END = '\0',
    TOKEN_UNKNOWN = '?',
    TOKEN_NUMBER = 'N',
    TOKEN_LONG_NUMBER = 'L', /* Six digits or more: yyyymmdd or hhmmss. */
    TOKEN_MONTH = 'M',
    TOKEN_WEEKDAY = 'W',
    TOKEN_HALF = 'H', /* The value is the hour at which this half of the day starts. */
    TOKEN_ZONE = 'Z', /* The value of the two kinds of zone is in minutes. */
    TOKEN_SUMMER_ZONE = 'S',
    TOKEN_DST = 'D',
    TOKEN_UNIT = 'U', /* The value is a count of `unit`. */
    TOKEN_NEXT = 'X',
    TOKEN_AGO = 'A',
    TOKEN_EPOCH = 'E',
    TOKEN_STARDATE = 'R',
};

enum { MAX_PHRASE_TOKENS = 11, MAX_WORD_LENGTH = 15 };

/* A number sticks here, where nothing done with it can overflow. */
#define MAX_NUMBER INT64_C(1000000000000)

typedef struct {
    char kind;
    Unit unit;
    int64_t value;
    size_t digit_count;
    bool is_t; /* The zone whose letter also parts a date from a time. */
    const char *end;
} Token;

/* --- Tokens --- */

typedef struct {
    const char *word;
    char kind;
    int value;
    Unit unit;
} Keyword;

static const char *const month_names[] = {"january",  "february", "march",  "april",     "may",
                                          "june",     "july",     "august", "september", "october",
                                          "november", "december", NULL};
static const char *const weekday_names[] = {"sunday",   "monday", "tuesday",  "wednesday",
                                            "thursday", "friday", "saturday", NULL};

#define WORD(word, kind, value) \
    { word, kind, value, UNIT_SECOND }

static const Keyword keywords[] = {
    WORD("am", TOKEN_HALF, 0),
    WORD("pm", TOKEN_HALF, 12),
    WORD("sept", TOKEN_MONTH, 9),
    WORD("tues", TOKEN_WEEKDAY, 2),
    WORD("wednes", TOKEN_WEEKDAY, 3),
    WORD("thur", TOKEN_WEEKDAY, 4),
    WORD("thurs", TOKEN_WEEKDAY, 4),
    WORD("dst", TOKEN_DST, 0),
    WORD("last", TOKEN_NUMBER, -1),
    WORD("next", TOKEN_NEXT, 1),
    WORD("ago", TOKEN_AGO, 0),
    WORD("epoch", TOKEN_EPOCH, 0),
    WORD("stardate", TOKEN_STARDATE, 0),
    {"now", TOKEN_UNIT, 0, UNIT_SECOND},
    {"sec", TOKEN_UNIT, 1, UNIT_SECOND},
    {"second", TOKEN_UNIT, 1, UNIT_SECOND},
    {"min", TOKEN_UNIT, SECONDS_PER_MINUTE, UNIT_SECOND},
    {"minute", TOKEN_UNIT, SECONDS_PER_MINUTE, UNIT_SECOND},
    {"hour", TOKEN_UNIT, SECONDS_PER_HOUR, UNIT_SECOND},
    {"yesterday", TOKEN_UNIT, -1, UNIT_DAY},
    {"today", TOKEN_UNIT, 0, UNIT_DAY},
    {"tomorrow", TOKEN_UNIT, 1, UNIT_DAY},
    {"day", TOKEN_UNIT, 1, UNIT_DAY},
    {"week", TOKEN_UNIT, DAYS_PER_WEEK, UNIT_DAY},
    {"fortnight", TOKEN_UNIT, 2 * DAYS_PER_WEEK, UNIT_DAY},
    {"month", TOKEN_UNIT, 1, UNIT_MONTH},
    {"year", TOKEN_UNIT, MONTHS_PER_YEAR, UNIT_MONTH},
};

/* The index of the name that is the word, or whose first three letters are; or -1. */
static int find_name(const char *const *names, Text word) {
    for (int i = 0; names[i]; i++) {
        if (names[i][0] == word.at[0] &&
            strncmp(names[i], word.at, word.length == 3 ? 3 : MAX_WORD_LENGTH) == 0)
            return i;
    }
    return -1;
}

/* `word` is in lower case, without its dots. */
static Token classify(Text word) {
    int index = find_name(month_names, word);
    if (index >= 0)
        return (Token){TOKEN_MONTH, .value = index + 1};
    index = find_name(weekday_names, word);
    if (index >= 0)
        return (Token){TOKEN_WEEKDAY, .value = index};
    ZoneAbbreviation zone;
    if (zone_find_abbreviation(word.at, &zone)) {
        return (Token){zone.is_summer ? TOKEN_SUMMER_ZONE : TOKEN_ZONE, .value = zone.minutes,
                       .is_t = text_is(word, "t")};
    }
    Text singular = {word.at, word.length - (word.at[word.length - 1] == 's')};
    for (const Keyword *keyword = keywords; keyword < keywords + COUNT_OF(keywords); keyword++) {
        if (keyword->word[0] == word.at[0] &&
            text_is(keyword->kind == TOKEN_UNIT ? singular : word, keyword->word))
            return (Token){keyword->kind, keyword->unit, .value = keyword->value};
    }
    return (Token){.kind = TOKEN_UNKNOWN};
}

static bool is_letter(char byte) {
    return (byte | 0x20) >= 'a' && (byte | 0x20) <= 'z';
}

static Token read_word(const char *at) {
    char word[MAX_WORD_LENGTH + 1] = {0};
    size_t length = 0;
    for (; is_letter(*at) || *at == '.'; at++) {
        if (*at != '.' && length < MAX_WORD_LENGTH)
            word[length++] = (char)(*at | 0x20);
    }
    Token token = classify((Text){word, length});
    token.end = at;
    return token;
}

static Token read_number(const char *at) {
    Token token = {.end = at};
    for (; byte_is_digit(*token.end); token.end++, token.digit_count++)
        token.value =
            token.value < MAX_NUMBER / 10 ? 10 * token.value + *token.end - '0' : MAX_NUMBER;
    token.kind = token.digit_count >= 6 ? TOKEN_LONG_NUMBER : TOKEN_NUMBER;
    return token;
}

/* Skips white space, and comments in parentheses, which nest. */
static Token read_token(const char *at) {
    for (size_t depth = 0; *at != '\0' && (depth > 0 || *at == '(' || byte_is_space(*at)); at++)
        depth += (size_t)((*at == '(') - (*at == ')'));
    if (byte_is_digit(*at))
        return read_number(at);
    if (is_letter(*at))
        return read_word(at);
    return (Token){strchr("+-:/,.", *at) ? *at : TOKEN_UNKNOWN, .end = at + (*at != '\0')};
}

/* --- Phrases --- */

/* The things that may be said only once, in the order in which repetition is reported. */
typedef enum { PART_DATE, PART_TIME, PART_ZONE, PART_WEEKDAY, PART_MONTH, PART_COUNT } Part;

typedef struct {
    size_t times_said[PART_COUNT];
    int64_t year, month, day_of_month;
    int64_t second; /* Of the day. */
    int32_t offset;
    int64_t weekday, weekday_ordinal;   /* As in "next monday". */
    int64_t named_month, month_ordinal; /* As in "next january". */
    bool is_relative, too_large;
    int64_t steps[UNIT_COUNT];
} Meaning;

/* A time that no clock shows is the last second of the day before, as in tclsh. */
static void set_time(Meaning *meaning, int64_t hour, int64_t minute, int64_t second,
                     const Token *half) {
    bool valid = half ? hour >= 1 && hour <= 12 : hour >= 0 && hour < 24;
    if (half)
        hour = hour % 12 + half->value;
    meaning->second = valid && minute >= 0 && minute < 60 && second >= 0 && second < 60
                          ? hour * SECONDS_PER_HOUR + minute * SECONDS_PER_MINUTE + second
                          : -1;
    meaning->times_said[PART_TIME]++;
}

static void add_step(Meaning *meaning, Unit unit, int64_t count) {
    meaning->is_relative = true;
    meaning->too_large |=
        __builtin_add_overflow(meaning->steps[unit], count, &meaning->steps[unit]);
}

/* A number alone is the year, if only that is missing, and otherwise hh or hhmm. */
static void add_lone_number(Meaning *meaning, const Token *token) {
    if (meaning->times_said[PART_TIME] && meaning->times_said[PART_DATE] && !meaning->is_relative)
        meaning->year = token->value;
    else if (token->digit_count <= 2)
        set_time(meaning, token->value, 0, 0, NULL);
    else
        set_time(meaning, token->value / 100, token->value % 100, 0, NULL);
}

static void add_stardate(Meaning *meaning, int64_t whole, int64_t tenths) {
    meaning->year = STARDATE_FIRST_YEAR + whole / 1000;
    meaning->month = meaning->day_of_month = 1;
    int64_t length = calendar_day(meaning->year + 1, 1, 1, ALWAYS_GREGORIAN) -
                     calendar_day(meaning->year, 1, 1, ALWAYS_GREGORIAN);
    add_step(meaning, UNIT_DAY, whole % 1000 * length / 1000);
    add_step(meaning, UNIT_SECOND, tenths * (SECONDS_PER_DAY / 10));
    set_time(meaning, 0, 0, 0, NULL);
}

/* For each kind of token in `shape`, `roles` says what it gives:
 *
 *     y m d   the year, month, day      D e r   a whole date: yyyymmdd, the epoch, a stardate
 *     h i s   the hour, minute, second  T p     a whole time as hhmmss; the half of the day
 *     z o u   a zone, one as hhmm, and an hour more
 *     w n ^   the nth weekday, the nth month of that name, n steps of a unit
 *     * - 2   multiply n by the token, by -1, by 2
 *     #       see add_lone_number()     t       nothing, but it must be the letter T */
typedef struct {
    char shape[MAX_PHRASE_TOKENS + 1];
    const char *roles;
} Phrase;

static const Phrase phrases[] = {
    {"N", "#"},
    /* Times of day. */
    {"NH", "hp"},
    {"N:N", "h i"},
    {"N:NH", "h ip"},
    {"N:N:N", "h i s"},
    {"N:N:NH", "h i sp"},
    /* Zones. */
    {"Z", "z"},
    {"S", "z"},
    {"ZD", "zu"},
    {"+N", " o"},
    {"-N", "-o"},
    /* Days of the week, and months. */
    {"W", "w"},
    {"W,", "w "},
    {"NW", "*w"},
    {"+NW", " *w"},
    {"-NW", "-*w"},
    {"XW", "2w"},
    {"XM", " n"},
    {"XNM", " *n"},
    /* Dates. */
    {"N/N", "m d"},
    {"N/N/N", "m d y"},
    {"N-N-N", "y m d"},
    {"N-M-N", "d m y"},
    {"MN", "md"},
    {"MN,N", "md y"},
    {"NM", "dm"},
    {"NMN", "dmy"},
    {"L", "D"},
    {"E", "e"},
    /* Dates with times. */
    {"LL", "DT"},
    {"LZL", "DtT"},
    {"LZN:N:N", "Dth i s"},
    {"N-N-NZN:N:N", "y m dth i s"},
    {"RN.N", " * r"},
    /* Steps from the rest. */
    {"U", "^"},
    {"NU", "*^"},
    {"+NU", " *^"},
    {"-NU", "-*^"},
    {"XU", " ^"},
    {"XNU", " *^"},
};

/* What the tokens of one phrase have said so far. */
typedef struct {
    int64_t factor;
    int64_t hour, minute, second;
    const Token *half;
    bool has_date, has_time;
} Clause;

static void play_date_role(Meaning *meaning, Clause *clause, char role, int64_t value) {
    clause->has_date = true;
    switch (role) {
    case 'y': meaning->year = value; break;
    case 'm': meaning->month = value; break;
    case 'd': meaning->day_of_month = value; break;
    case 'r': add_stardate(meaning, clause->factor, value); break;
    default:
        value = role == 'e' ? 19700101 : value;
        meaning->year = value / 10000;
        meaning->month = value / 100 % 100;
        meaning->day_of_month = value % 100;
    }
}

static void play_time_role(Clause *clause, char role, const Token *token) {
    clause->has_time = true;
    switch (role) {
    case 'h': clause->hour = token->value; break;
    case 'i': clause->minute = token->value; break;
    case 's': clause->second = token->value; break;
    case 'p': clause->half = token; break;
    default:
        clause->hour = token->value / 10000;
        clause->minute = token->value / 100 % 100;
        clause->second = token->value % 100;
    }
}

static void set_offset(Meaning *meaning, int64_t minutes) {
    meaning->offset = (int32_t)minutes * SECONDS_PER_MINUTE;
    meaning->times_said[PART_ZONE]++;
}

static void play_role(Meaning *meaning, Clause *clause, char role, const Token *token) {
    int64_t value = token->value;
    switch (role) {
    case ' ':
    case 't': break;
    case '-': clause->factor = -1; break;
    case '2': clause->factor = 2; break;
    case '*': clause->factor *= value; break;
    case '#': add_lone_number(meaning, token); break;
    case '^': add_step(meaning, token->unit, clause->factor * value); break;
    case 'z': set_offset(meaning, value); break;
    case 'o': set_offset(meaning, clause->factor * (value / 100 * 60 + value % 100)); break;
    case 'u': meaning->offset += SECONDS_PER_HOUR; break;
    case 'w':
        meaning->weekday = value;
        meaning->weekday_ordinal = clause->factor;
        meaning->times_said[PART_WEEKDAY]++;
        break;
    case 'n':
        meaning->named_month = value;
        meaning->month_ordinal = clause->factor;
        meaning->times_said[PART_MONTH]++;
        break;
    default:
        if (strchr("hispT", role))
            play_time_role(clause, role, token);
        else
            play_date_role(meaning, clause, role, value);
    }
}

static void add_phrase(Meaning *meaning, const Phrase *phrase, const Token *tokens) {
    Clause clause = {.factor = 1};
    for (size_t i = 0; phrase->roles[i] != '\0'; i++) {
        meaning->too_large |= tokens[i].value == MAX_NUMBER;
        play_role(meaning, &clause, phrase->roles[i], &tokens[i]);
    }
    meaning->times_said[PART_DATE] += clause.has_date;
    if (clause.has_time)
        set_time(meaning, clause.hour, clause.minute, clause.second, clause.half);
}

/* --- Parsing --- */

/* The tokens ahead. Past the end of the text, they are all TOKEN_END. */
typedef struct {
    Text text;
    const char *start; /* Where the token before them ended. */
    Token ahead[MAX_PHRASE_TOKENS + 1];
    size_t count;
} Parser;

static inline const Token *peek(Parser *parser, size_t index) {
    for (; parser->count <= index; parser->count++) {
        const char *at = parser->count > 0 ? parser->ahead[parser->count - 1].end : parser->start;
        parser->ahead[parser->count] = read_token(at);
    }
    return &parser->ahead[index];
}

static void advance(Parser *parser, size_t count) {
    parser->start = parser->ahead[count - 1].end;
    parser->count -= count;
    memmove(parser->ahead, parser->ahead + count, parser->count * sizeof(Token));
}

static Status fail_to_convert(Interp *interp, Text text, const char *reason) {
    return interp_fail(interp, NULL, "unable to convert date-time string \"%s\": %s", text.at,
                       reason);
}

/* The range takes in the white space before the token. */
static COLD Status fail_at_token(Interp *interp, Parser *parser, size_t index) {
    const Token *token = peek(parser, index);
    const char *first = index > 0 ? token[-1].end : parser->start;
    char reason[80];
    (void)snprintf(reason, sizeof reason, "syntax error (characters %td-%td)",
                   first - parser->text.at,
                   token->end - parser->text.at - (token->kind != TOKEN_END));
    return fail_to_convert(interp, parser->text, reason);
}

/* A phrase that is begun must be finished, even if a shorter one is complete. */
static Status find_phrase(Interp *interp, Parser *parser, const Phrase **found) {
    char first = peek(parser, 0)->kind;
    size_t furthest = 0;
    *found = NULL;
    for (const Phrase *phrase = phrases; phrase < phrases + COUNT_OF(phrases); phrase++) {
        if (phrase->shape[0] != first)
            continue;
        size_t fitting = 1;
        while (phrase->shape[fitting] != '\0' &&
               phrase->shape[fitting] == peek(parser, fitting)->kind)
            fitting++;
        if (fitting > furthest)
            *found = NULL;
        if (fitting >= furthest && phrase->shape[fitting] == '\0')
            *found = phrase;
        furthest = size_max(furthest, fitting);
    }
    if (!*found)
        return fail_at_token(interp, parser, furthest);
    size_t t = strcspn((*found)->roles, "t");
    return t == furthest || peek(parser, t)->is_t ? TCL_OK : fail_at_token(interp, parser, t);
}

static Status parse(Interp *interp, Text text, Meaning *meaning) {
    static const char *const repetitions[PART_COUNT] = {
        "more than one date in string",          "more than one time of day in string",
        "more than one time zone in string",     "more than one weekday in string",
        "more than one ordinal month in string",
    };
    Parser parser = {text, text.at, .count = 0};
    while (peek(&parser, 0)->kind != TOKEN_END) {
        const Phrase *phrase;
        TRY(find_phrase(interp, &parser, &phrase));
        add_phrase(meaning, phrase, parser.ahead);
        advance(&parser, strlen(phrase->shape));
        if (strchr(phrase->shape, TOKEN_UNIT) && peek(&parser, 0)->kind == TOKEN_AGO) {
            advance(&parser, 1);
            for (Unit unit = 0; unit < UNIT_COUNT; unit++)
                meaning->too_large |=
                    __builtin_sub_overflow(0, meaning->steps[unit], &meaning->steps[unit]);
        }
    }
    for (Part part = 0; part < PART_COUNT; part++) {
        if (meaning->times_said[part] > 1)
            return fail_to_convert(interp, text, repetitions[part]);
    }
    return meaning->too_large ? clock_fail_too_large(interp) : TCL_OK;
}

/* --- From the meaning to a time --- */

enum { FIRST_SHORT_YEAR = 1939 };

static LocalTime starting_point(const Meaning *meaning, LocalTime base) {
    const size_t *said = meaning->times_said;
    if (said[PART_DATE]) {
        int64_t year = meaning->year;
        if (year < 100)
            year = FIRST_SHORT_YEAR + floor_remainder(year - FIRST_SHORT_YEAR, 100);
        base.day = calendar_day(year, meaning->month, meaning->day_of_month, CHANGE_IN_BRITAIN);
    }
    if (said[PART_TIME])
        base.second = meaning->second;
    else if (said[PART_DATE] || said[PART_WEEKDAY] || said[PART_MONTH] ||
             meaning->steps[UNIT_DAY] != 0 || meaning->steps[UNIT_MONTH] != 0)
        base.second = 0;
    return base;
}

/* The first such weekday may be the day itself. */
static int64_t days_to_weekday(const Meaning *meaning, int64_t day) {
    int64_t ordinal = meaning->weekday_ordinal;
    return floor_remainder(meaning->weekday - calendar_weekday(day), DAYS_PER_WEEK) +
           DAYS_PER_WEEK * (ordinal > 0 ? ordinal - 1 : ordinal);
}

/* The first such month is never the month itself. */
static int64_t months_to_named_month(const Meaning *meaning, int month) {
    return floor_remainder(meaning->named_month - month - 1, MONTHS_PER_YEAR) + 1 +
           MONTHS_PER_YEAR * (meaning->month_ordinal - 1);
}

static Status take_steps(Interp *interp, const Zone *zone, const Meaning *meaning, int month,
                         int64_t *time) {
    for (int unit = UNIT_MONTH; unit >= UNIT_SECOND; unit--) {
        if (meaning->steps[unit] != 0)
            TRY(clock_add(interp, zone, CHANGE_IN_BRITAIN, (Unit)unit, meaning->steps[unit], time));
    }
    if (meaning->times_said[PART_WEEKDAY] && !meaning->times_said[PART_DATE]) {
        int64_t days = days_to_weekday(meaning, clock_local_time(zone, *time).day);
        TRY(clock_add(interp, zone, CHANGE_IN_BRITAIN, UNIT_DAY, days, time));
    }
    if (!meaning->times_said[PART_MONTH])
        return TCL_OK;
    int64_t months = months_to_named_month(meaning, month);
    return clock_add(interp, zone, CHANGE_IN_BRITAIN, UNIT_MONTH, months, time);
}

Status clock_scan_free_form(Interp *interp, const Zone *zone, Text input, int64_t base,
                            int64_t *time) {
    LocalTime local = clock_local_time(zone, base);
    Date date = calendar_date(local.day, CHANGE_IN_BRITAIN);
    Meaning meaning = {.year = date.year, .month = date.month};
    TRY(parse(interp, input, &meaning));
    Zone named = {.first.offset = meaning.offset};
    if (meaning.times_said[PART_ZONE])
        zone = &named;
    TRY(clock_time(interp, zone, starting_point(&meaning, local), time));
    return take_steps(interp, zone, &meaning, (int)(meaning.month % MONTHS_PER_YEAR), time);
}
