/* Characters as C code for Tcl 8.6 knows them: UTF-16 code units.
 *
 * A character beyond U+FFFF is therefore two here, though it is one to a script. In its four bytes
 * of UTF-8, the first byte stands for the first unit, and the other three for the second. */
#include "api/api.h"
#include "base/backslash.h"
#include "base/glob.h"
#include "value/string.h"

enum { HIGH_SURROGATE = 0xD800, LOW_SURROGATE = 0xDC00, SURROGATE_MASK = 0x3FF, UNIT_MAX = 0xFFFF };

static bool is_surrogate(Rune unit, Rune kind) {
    return (unit & ~(Rune)SURROGATE_MASK) == kind;
}

static bool is_continuation(char byte) {
    return (byte & 0xC0) == 0x80;
}

static bool starts_second_unit(const char *at, const char *end) {
    return end - at >= 3 && is_continuation(at[0]) && is_continuation(at[1]) &&
           is_continuation(at[2]);
}

/* Reads the unit at `*cursor`, given the one before it, and steps over it. */
static Tcl_UniChar next_unit(const char **cursor, const char *end, Tcl_UniChar previous) {
    const char *start = *cursor;
    if (is_surrogate(previous, HIGH_SURROGATE) && starts_second_unit(start, end)) {
        *cursor += 3;
        return LOW_SURROGATE | (start[1] & 0xF) << 6 | (start[2] & 0x3F);
    }
    Rune rune = utf8_next(cursor, end);
    if (rune <= UNIT_MAX)
        return (Tcl_UniChar)rune;
    *cursor = start + 1;
    return (Tcl_UniChar)(HIGH_SURROGATE + ((rune - UNIT_MAX - 1) >> 10));
}

/* An end for reading one character of a zero-terminated string, or the zero itself. */
static const char *end_for_one(const char *text) {
    return text + size_max(strnlen(text, UTF8_MAX), 1);
}

static void add_units_as_text(Buffer *out, const Tcl_UniChar *units, int count) {
    if (units && count < 0)
        count = Tcl_UniCharLen(units);
    for (int i = 0; units && i < count; i++) {
        Rune rune = units[i];
        if (is_surrogate(rune, HIGH_SURROGATE) && i + 1 < count &&
            is_surrogate(units[i + 1], LOW_SURROGATE))
            rune = UNIT_MAX + 1 + ((rune & SURROGATE_MASK) << 10 | (units[++i] & SURROGATE_MASK));
        utf8_add(out, rune);
    }
}

/* Also appends a zero unit, which is not counted. */
static void add_text_as_units(Buffer *out, Text text) {
    Tcl_UniChar unit = 0;
    for (const char *at = text.at; at < text_end(text);) {
        unit = next_unit(&at, text_end(text), unit);
        buffer_add(out, (Text){(const char *)&unit, sizeof unit});
    }
    buffer_add_repeated(out, 0, sizeof unit);
    api_require_memory(out->overflowed ? TCL_ERROR : TCL_OK);
    out->length -= sizeof unit;
}

/* --- Stepping through UTF-8 --- */

int Tcl_UtfToUniChar(const char *text, Tcl_UniChar *unit) {
    const char *cursor = text;
    /* `*unit` need not be set, unless this is the second of a pair. */
    *unit = next_unit(&cursor, end_for_one(text), is_continuation(*text) ? *unit : 0);
    return (int)(cursor - text);
}

/* Callers that were compiled for tclsh have room for only three bytes. */
int Tcl_UniCharToUtf(int character, char *out) {
    return (int)utf8_encode((Rune)character <= UNIT_MAX ? (Rune)character : RUNE_REPLACEMENT, out);
}

int Tcl_NumUtfChars(const char *text, int length) {
    const char *end = text_end(text_counted(text, length));
    int count = 0;
    for (Tcl_UniChar unit = 0; text && text < end; count++)
        unit = next_unit(&text, end, unit);
    return count;
}

int Tcl_UtfCharComplete(const char *text, int length) {
    unsigned char first = length > 0 ? (unsigned char)*text : 0;
    return length >= (first < 0xC0 || first > 0xF4 ? 1 : first < 0xE0 ? 2 : first < 0xF0 ? 3 : 4);
}

const char *Tcl_UtfNext(const char *text) {
    next_unit(&text, end_for_one(text), HIGH_SURROGATE);
    return text;
}

const char *Tcl_UtfPrev(const char *text, const char *start) {
    if (text <= start)
        return start;
    const char *previous = utf8_previous(start, text);
    return text - previous == UTF8_MAX ? previous + 1 : previous;
}

const char *Tcl_UtfAtIndex(const char *text, int index) {
    for (Tcl_UniChar unit = 0; index > 0; index--)
        text += Tcl_UtfToUniChar(text, &unit);
    return text;
}

Tcl_UniChar Tcl_UniCharAtIndex(const char *text, int index) {
    Tcl_UniChar unit = 0;
    for (; index >= 0; index--)
        text += Tcl_UtfToUniChar(text, &unit);
    return unit;
}

const char *Tcl_UtfFindFirst(const char *text, int character) {
    for (const char *next = text;; text = next) {
        if (utf8_next(&next, end_for_one(next)) == (Rune)character)
            return text;
        if (!*text)
            return NULL;
    }
}

const char *Tcl_UtfFindLast(const char *text, int character) {
    const char *last = NULL;
    while ((text = Tcl_UtfFindFirst(text, character)) && *(last = text))
        text = Tcl_UtfNext(text);
    return last;
}

/* The white space after a backslash and a newline has no limit, but the search for an end must. */
enum { LONGEST_ESCAPE = 4096 };

static Rune read_backslash(const char *text, int *read) {
    const char *cursor = text;
    Rune rune = backslash_next(&cursor, text + strnlen(text, LONGEST_ESCAPE));
    GIVE(read, (int)(cursor - text));
    return rune;
}

int Tcl_UtfBackslash(const char *text, int *read, char *out) {
    char ignored[UTF8_MAX];
    return Tcl_UniCharToUtf((int)read_backslash(text, read), out ? out : ignored);
}

char Tcl_Backslash(const char *text, int *read) {
    return (char)read_backslash(text, read);
}

/* --- Classes and case --- */

#define DEFINE_CLASS_TEST(Name, class)                                         \
    int Tcl_UniCharIs##Name(int character) {                                   \
        return (Rune)character <= RUNE_MAX && rune_is((Rune)character, class); \
    }

DEFINE_CLASS_TEST(Alnum, CLASS_ALNUM)
DEFINE_CLASS_TEST(Alpha, CLASS_ALPHA)
DEFINE_CLASS_TEST(Control, CLASS_CONTROL)
DEFINE_CLASS_TEST(Digit, CLASS_DIGIT)
DEFINE_CLASS_TEST(Graph, CLASS_GRAPH)
DEFINE_CLASS_TEST(Lower, CLASS_LOWER)
DEFINE_CLASS_TEST(Print, CLASS_PRINT)
DEFINE_CLASS_TEST(Punct, CLASS_PUNCT)
DEFINE_CLASS_TEST(Space, CLASS_SPACE)
DEFINE_CLASS_TEST(Upper, CLASS_UPPER)
DEFINE_CLASS_TEST(WordChar, CLASS_WORD)

Tcl_UniChar Tcl_UniCharToLower(int character) {
    return (Tcl_UniChar)rune_to_lower((Tcl_UniChar)character);
}

Tcl_UniChar Tcl_UniCharToUpper(int character) {
    return (Tcl_UniChar)rune_to_upper((Tcl_UniChar)character);
}

Tcl_UniChar Tcl_UniCharToTitle(int character) {
    return (Tcl_UniChar)rune_to_title((Tcl_UniChar)character);
}

/* In place, so a character is left alone if its other case takes more bytes. */
static int change_case(char *text, Rune (*first)(Rune), Rune (*others)(Rune)) {
    char *out = text;
    for (const char *in = text, *end = text + strlen(text); in < end;) {
        const char *start = in;
        char changed[UTF8_MAX];
        size_t length = utf8_encode((start == text ? first : others)(utf8_next(&in, end)), changed);
        Text kept =
            length <= (size_t)(in - start) ? (Text){changed, length} : text_between(start, in);
        memmove(out, kept.at, kept.length);
        out += kept.length;
    }
    *out = '\0';
    return (int)(out - text);
}

int Tcl_UtfToLower(char *text) {
    return change_case(text, rune_to_lower, rune_to_lower);
}

int Tcl_UtfToUpper(char *text) {
    return change_case(text, rune_to_upper, rune_to_upper);
}

int Tcl_UtfToTitle(char *text) {
    return change_case(text, rune_to_title, rune_to_lower);
}

/* --- Comparing and matching --- */

static int compare_units(Tcl_UniChar a, Tcl_UniChar b, bool nocase) {
    return nocase ? Tcl_UniCharToLower(a) - Tcl_UniCharToLower(b) : a - b;
}

static int compare_texts(const char *a, const char *b, unsigned long count, bool nocase) {
    int order = 0;
    for (Tcl_UniChar of_a = 0, of_b = 0; order == 0 && count > 0; count--) {
        a += Tcl_UtfToUniChar(a, &of_a);
        b += Tcl_UtfToUniChar(b, &of_b);
        order = compare_units(of_a, of_b, nocase);
    }
    return order;
}

static int compare_arrays(const Tcl_UniChar *a, const Tcl_UniChar *b, unsigned long count,
                          bool nocase) {
    int order = 0;
    for (unsigned long i = 0; order == 0 && i < count; i++)
        order = compare_units(a[i], b[i], nocase);
    return order;
}

int Tcl_UtfNcmp(const char *a, const char *b, unsigned long count) {
    return compare_texts(a, b, count, false);
}

int Tcl_UtfNcasecmp(const char *a, const char *b, unsigned long count) {
    return compare_texts(a, b, count, true);
}

int Tcl_UniCharNcmp(const Tcl_UniChar *a, const Tcl_UniChar *b, unsigned long count) {
    return compare_arrays(a, b, count, false);
}

int Tcl_UniCharNcasecmp(const Tcl_UniChar *a, const Tcl_UniChar *b, unsigned long count) {
    return compare_arrays(a, b, count, true);
}

int Tcl_StringCaseMatch(const char *text, const char *pattern, int nocase) {
    return glob_match(text_of(pattern), text_of(text), nocase);
}

int Tcl_StringMatch(const char *text, const char *pattern) {
    return Tcl_StringCaseMatch(text, pattern, false);
}

int Tcl_UniCharCaseMatch(const Tcl_UniChar *units, const Tcl_UniChar *pattern_units, int nocase) {
    BUFFER(text);
    BUFFER(pattern);
    add_units_as_text(&text, units, -1);
    add_units_as_text(&pattern, pattern_units, -1);
    return glob_match(buffer_text(&pattern), buffer_text(&text), nocase);
}

/* --- Arrays of units --- */

int Tcl_UniCharLen(const Tcl_UniChar *units) {
    int count = 0;
    while (units[count])
        count++;
    return count;
}

char *Tcl_UniCharToUtfDString(const Tcl_UniChar *units, int count, Tcl_DString *out) {
    BUFFER(text);
    add_units_as_text(&text, units, count);
    int start = out->length;
    return Tcl_DStringAppend(out, text.at, (int)text.length) + start;
}

Tcl_UniChar *Tcl_UtfToUniCharDString(const char *text, int length, Tcl_DString *out) {
    BUFFER(units);
    add_text_as_units(&units, text_counted(text, length));
    int start = out->length;
    Tcl_DStringAppend(out, units.at, (int)units.length + 1);
    Tcl_DStringSetLength(out, out->length - 1);
    return (Tcl_UniChar *)(out->string + start);
}

/* --- Objects. One that has been asked for its units keeps them, beside its text. --- */

static void free_units(Tcl_Obj *object) {
    mem_free(object->internalRep.ptrAndLongRep.ptr);
}

static const Tcl_ObjType units_type = {"utf16string", free_units, object_copy_only_text, NULL,
                                       NULL};

Tcl_UniChar *Tcl_GetUnicodeFromObj(Tcl_Obj *object, int *count) {
    if (object->typePtr != &units_type) {
        Buffer units = {0};
        add_text_as_units(&units, TEXT(value_of(object)));
        object_set_type(object, &units_type);
        object->internalRep.ptrAndLongRep.ptr = units.at;
        object->internalRep.ptrAndLongRep.value = units.length / sizeof(Tcl_UniChar);
    }
    GIVE(count, (int)object->internalRep.ptrAndLongRep.value);
    return object->internalRep.ptrAndLongRep.ptr;
}

Tcl_UniChar *Tcl_GetUnicode(Tcl_Obj *object) {
    return Tcl_GetUnicodeFromObj(object, NULL);
}

Tcl_Obj *Tcl_NewUnicodeObj(const Tcl_UniChar *units, int count) {
    Buffer text = {0};
    add_units_as_text(&text, units, count);
    Value value;
    api_require_memory(value_from_buffer(NULL, &text, &value));
    return api_fresh(value);
}

void Tcl_SetUnicodeObj(Tcl_Obj *object, const Tcl_UniChar *units, int count) {
    api_assign(object, value_of(Tcl_NewUnicodeObj(units, count)), __func__);
}

void Tcl_AppendUnicodeToObj(Tcl_Obj *object, const Tcl_UniChar *units, int count) {
    BUFFER(text);
    add_units_as_text(&text, units, count);
    Tcl_AppendToObj(object, text.at, (int)text.length);
}

int Tcl_GetCharLength(Tcl_Obj *object) {
    if (string_fits_bytes(value_of(object)))
        return (int)string_narrow_text(value_of(object), NULL).length;
    int count = 0;
    Tcl_GetUnicodeFromObj(object, &count);
    return count;
}

Tcl_UniChar Tcl_GetUniChar(Tcl_Obj *object, int index) {
    if (index < 0 || index >= Tcl_GetCharLength(object))
        return RUNE_REPLACEMENT;
    if (string_fits_bytes(value_of(object)))
        return (unsigned char)string_narrow_text(value_of(object), NULL).at[index];
    return Tcl_GetUnicode(object)[index];
}

Tcl_Obj *Tcl_GetRange(Tcl_Obj *object, int first, int last) {
    PINNED(string, object);
    int length = Tcl_GetCharLength(object);
    first = first > 0 ? first : 0;
    last = last >= 0 && last < length ? last : length - 1;
    if (last < first)
        return Tcl_NewObj();
    if (string_fits_bytes(string))
        return api_fresh(string_range(string, first, last));
    return Tcl_NewUnicodeObj(Tcl_GetUnicode(object) + first, last - first + 1);
}
