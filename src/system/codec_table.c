/* Encodings of one or two bytes a character. Their tables are filled once, by asking iconv about
 * every code or from an .enc file, and after that any thread may use them. */
#include "system/codec.h"

#include "value/dict.h"

#include <ctype.h>
#include <errno.h>
#include <iconv.h>
#include <stdlib.h>

/* The letters are those of .enc files. */
enum { SINGLE = 'S', DOUBLE = 'D', MIXED = 'M' };

/* From one 16-bit number to another, where zero stands for none. */
typedef struct {
    uint16_t *pages[256];
} Map;

typedef struct {
    Encoding encoding;
    char kind;
    uint16_t stand_in;
    Map to_rune, to_code;
} TableEncoding;

static uint16_t map_get(const Map *map, uint32_t key) {
    const uint16_t *page = key <= 0xFFFF ? map->pages[key >> 8] : NULL;
    return page ? page[key & 0xFF] : 0;
}

static void map_put(Map *map, uint32_t key, uint32_t value) {
    uint16_t **page = &map->pages[key >> 8];
    if (!*page)
        *page = mem_alloc_zeroed(256 * sizeof **page);
    (*page)[key & 0xFF] = (uint16_t)value;
}

static void add_pair(TableEncoding *table, uint32_t code, Rune rune) {
    if (rune == 0 || rune > 0xFFFF)
        return;
    map_put(&table->to_rune, code, rune);
    if (!map_get(&table->to_code, rune))
        map_put(&table->to_code, rune, code);
}

static Decoded decode(const Encoding *encoding, UNUSED uintptr_t *state, const uint8_t *at,
                      size_t left) {
    const TableEncoding *table = (const TableEncoding *)encoding;
    bool is_pair = table->kind == DOUBLE || (*at != 0 && table->to_rune.pages[*at]);
    if (is_pair && left < 2)
        return (Decoded){0};
    uint32_t code = is_pair ? (uint32_t)at[0] << 8 | at[1] : *at;
    Rune rune = map_get(&table->to_rune, code);
    if (rune == 0 && code != 0)
        return (Decoded){*at, 1, true};
    return (Decoded){rune, is_pair ? 2 : 1, false};
}

static void encode(const Encoding *encoding, UNUSED uintptr_t *state, Rune rune, Encoded *out) {
    const TableEncoding *table = (const TableEncoding *)encoding;
    uint16_t code = map_get(&table->to_code, rune);
    out->substituted = code == 0 && rune != 0;
    if (out->substituted)
        code = table->stand_in;
    if (code > 0xFF || table->kind == DOUBLE)
        out->bytes[out->length++] = (uint8_t)(code >> 8);
    out->bytes[out->length++] = (uint8_t)code;
}

static Encoding *finish_table(TableEncoding *table, const char *name) {
    static const Codec codec = {decode, encode, NULL};
    codec_set_up(&table->encoding, name, &codec, table->kind == DOUBLE ? 2 : 1);
    table->encoding.keeps_ascii = true;
    for (uint32_t code = 1; code < 0x80; code++)
        if (map_get(&table->to_rune, code) != code)
            table->encoding.keeps_ascii = false;
    return &table->encoding;
}

/* A double-byte set is read through the EUC encoding that holds it: after `shift`, if that is not
 * zero, and with the high bits set. */
typedef struct {
    char name[12], system_name[20];
    char kind;
    uint8_t shift;
} SystemTable;

#define CODE_PAGE(number, kind) \
    { "cp" #number, "CP" #number, kind, 0 }
#define ISO_8859(part) \
    { "iso8859-" #part, "ISO-8859-" #part, SINGLE, 0 }

// clang-format off
static const SystemTable system_tables[] = {
    CODE_PAGE(437, SINGLE),  CODE_PAGE(737, SINGLE),  CODE_PAGE(775, SINGLE),
    CODE_PAGE(850, SINGLE),  CODE_PAGE(852, SINGLE),  CODE_PAGE(855, SINGLE),
    CODE_PAGE(857, SINGLE),  CODE_PAGE(860, SINGLE),  CODE_PAGE(861, SINGLE),
    CODE_PAGE(862, SINGLE),  CODE_PAGE(863, SINGLE),  CODE_PAGE(864, SINGLE),
    CODE_PAGE(865, SINGLE),  CODE_PAGE(866, SINGLE),  CODE_PAGE(869, SINGLE),
    CODE_PAGE(874, SINGLE),  CODE_PAGE(932, MIXED),   CODE_PAGE(936, MIXED),
    CODE_PAGE(949, MIXED),   CODE_PAGE(950, MIXED),   CODE_PAGE(1250, SINGLE),
    CODE_PAGE(1251, SINGLE), CODE_PAGE(1252, SINGLE), CODE_PAGE(1253, SINGLE),
    CODE_PAGE(1254, SINGLE), CODE_PAGE(1255, SINGLE), CODE_PAGE(1256, SINGLE),
    CODE_PAGE(1257, SINGLE), CODE_PAGE(1258, SINGLE),
    ISO_8859(2),  ISO_8859(3),  ISO_8859(4),  ISO_8859(5),  ISO_8859(6),  ISO_8859(7),
    ISO_8859(8),  ISO_8859(9),  ISO_8859(10), ISO_8859(11), ISO_8859(13), ISO_8859(14),
    ISO_8859(15), ISO_8859(16),
    {"ascii", "ASCII", SINGLE, 0},
    {"big5", "BIG5", MIXED, 0},
    {"ebcdic", "IBM037", SINGLE, 0},
    {"euc-cn", "EUC-CN", MIXED, 0},
    {"euc-jp", "EUC-JP", MIXED, 0},
    {"euc-kr", "EUC-KR", MIXED, 0},
    {"gb1988", "GB_1988-80", SINGLE, 0},
    {"gb2312", "EUC-CN", MIXED, 0},
    {"gb2312-raw", "EUC-CN", DOUBLE, 0},
    {"jis0201", "SHIFT_JIS", SINGLE, 0},
    {"jis0208", "EUC-JP", DOUBLE, 0},
    {"jis0212", "EUC-JP", DOUBLE, 0x8F},
    {"koi8-r", "KOI8-R", SINGLE, 0},
    {"koi8-u", "KOI8-U", SINGLE, 0},
    {"ksc5601", "EUC-KR", DOUBLE, 0},
    {"macCentEuro", "MAC-CENTRALEUROPE", SINGLE, 0},
    {"macCyrillic", "MAC-CYRILLIC", SINGLE, 0},
    {"macIceland", "MAC-IS", SINGLE, 0},
    {"macRoman", "MACINTOSH", SINGLE, 0},
    {"macUkraine", "MAC-UK", SINGLE, 0},
    {"shiftjis", "SHIFT_JIS", MIXED, 0},
    {"tis-620", "TIS-620", SINGLE, 0},
};
// clang-format on

/* The one character that the bytes stand for; otherwise zero, with the cause in errno. */
static Rune ask_system(iconv_t converter, uint8_t *bytes, size_t length) {
    uint8_t answer[16];
    char *in = (char *)bytes, *out = (char *)answer;
    size_t room = sizeof answer;
    errno = 0;
    iconv(converter, NULL, NULL, NULL, NULL);
    if (iconv(converter, &in, &length, &out, &room) == (size_t)-1)
        return 0;
    iconv(converter, NULL, NULL, &out, &room);
    return sizeof answer - room == 2 ? (Rune)answer[0] << 8 | answer[1] : 0;
}

static void fill_from_bytes(TableEncoding *table, iconv_t converter, bool is_ascii) {
    for (uint32_t first = 1; first <= 0xFF; first++) {
        uint8_t bytes[2] = {(uint8_t)first};
        Rune rune = ask_system(converter, bytes, 1);
        bool is_lead = rune == 0 && errno == EINVAL && table->kind == MIXED;
        for (uint32_t second = 0x21; is_lead && second <= 0xFF; second++) {
            bytes[1] = (uint8_t)second;
            add_pair(table, first << 8 | second, ask_system(converter, bytes, 2));
        }
        /* Programs count on the backslash, and on unassigned controls passing through. */
        if ((first < 0x80 && table->kind == MIXED) || (!rune && first < 0xA0 && !is_ascii))
            rune = first;
        if (!is_lead)
            add_pair(table, first, rune);
    }
}

static void fill_from_euc(TableEncoding *table, iconv_t converter, uint8_t shift) {
    for (uint32_t row = 0x21; row < 0x7F; row++) {
        for (uint32_t cell = 0x21; cell < 0x7F; cell++) {
            uint8_t bytes[] = {shift, (uint8_t)(row | 0x80), (uint8_t)(cell | 0x80)};
            Rune rune =
                shift ? ask_system(converter, bytes, 3) : ask_system(converter, bytes + 1, 2);
            add_pair(table, row << 8 | cell, rune);
        }
    }
}

/* Microsoft and the JIS standard disagree on which characters six codes stand for. */
static void accept_japanese_twins(TableEncoding *table) {
    static const uint16_t twins[][2] = {{0x301C, 0xFF5E}, {0x2016, 0x2225}, {0x2212, 0xFF0D},
                                        {0x00A2, 0xFFE0}, {0x00A3, 0xFFE1}, {0x00AC, 0xFFE2}};
    for (size_t i = 0; i < COUNT_OF(twins); i++)
        for (size_t side = 0; side < 2; side++)
            if (!map_get(&table->to_code, twins[i][side]))
                map_put(&table->to_code, twins[i][side], map_get(&table->to_code, twins[i][!side]));
}

Encoding *table_encoding_from_system(const char *name) {
    const SystemTable *row = system_tables, *end = row + COUNT_OF(system_tables);
    while (row < end && strcmp(row->name, name) != 0)
        row++;
    if (row == end)
        return NULL;
    iconv_t converter = iconv_open("UTF-16BE", row->system_name);
    if ((intptr_t)converter == -1)
        return NULL;

    TableEncoding *table = NEW(TableEncoding);
    table->kind = row->kind;
    if (row->kind == DOUBLE)
        fill_from_euc(table, converter, row->shift);
    else
        fill_from_bytes(table, converter, strcmp(name, "ascii") == 0);
    iconv_close(converter);
    if (strstr(row->system_name, "JP") || strstr(row->system_name, "JIS") || strstr(name, "932"))
        accept_japanese_twins(table);

    enum { FULL_WIDTH_QUESTION_MARK = 0xFF1F };
    table->stand_in =
        map_get(&table->to_code, row->kind == DOUBLE ? FULL_WIDTH_QUESTION_MARK : '?');
    return finish_table(table, name);
}

void table_encoding_add_names(Value names) {
    for (size_t i = 0; i < COUNT_OF(system_tables); i++)
        dict_put_named(names, system_tables[i].name, value_empty());
}

/* Reads exactly `digits` hexadecimal digits, after any white space. */
static bool read_hex(const char **cursor, int digits, uint32_t *number) {
    while (isspace((unsigned char)**cursor))
        ++*cursor;
    for (*number = 0; digits > 0; digits--) {
        int digit = (unsigned char)*(*cursor)++;
        if (!isxdigit(digit))
            return false;
        *number =
            *number << 4 | (uint32_t)(isdigit(digit) ? digit - '0' : tolower(digit) - 'a' + 10);
    }
    return true;
}

/* With `table` NULL, only checks the text. */
static bool read_pages(TableEncoding *table, const char *text, uint32_t count, bool is_symbol) {
    for (uint32_t page, rune; count > 0; count--) {
        if (!read_hex(&text, 2, &page))
            return false;
        for (uint32_t cell = 0; cell <= 0xFF; cell++) {
            if (!read_hex(&text, 4, &rune))
                return false;
            if (table)
                add_pair(table, page << 8 | cell, rune);
            /* In a symbol font, a character with the number of a code selects that code too. */
            if (table && is_symbol && page == 0 && rune != 0)
                map_put(&table->to_code, cell, cell);
        }
    }
    return true;
}

Encoding *table_encoding_from_text(const char *name, char kind, const char *text) {
    uint32_t stand_in, is_symbol;
    if ((kind != SINGLE && kind != DOUBLE && kind != MIXED) || !read_hex(&text, 4, &stand_in) ||
        !read_hex(&text, 1, &is_symbol))
        return NULL;
    char *pages;
    uint32_t count = (uint32_t)strtoul(text, &pages, 10);
    if (!read_pages(NULL, pages, count, false))
        return NULL;

    TableEncoding *table = NEW(TableEncoding);
    table->kind = kind;
    table->stand_in = (uint16_t)stand_in;
    read_pages(table, pages, count, is_symbol);
    return finish_table(table, name);
}
