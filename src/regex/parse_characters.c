#include "regex/parser.h"

Term *parser_new_set(Parser *parser, RuneSet *set, bool negated) {
    if (negated && parser->flags & REGEX_LINE_STOP)
        set_add_range(set, '\n', '\n', false);
    if (negated)
        set_negate(set);
    Term *term = term_new(parser->syntax, TERM_SET, NULL, 0);
    term->set = set_finish(set, &parser->syntax->arena);
    return term;
}

Term *parser_new_rune(Parser *parser, Rune rune) {
    if (parser->flags & REGEX_NOCASE && rune_to_lower(rune) != rune_to_upper(rune)) {
        SCOPED(set_free) RuneSet cases = {0};
        set_add_range(&cases, rune, rune, true);
        return parser_new_set(parser, &cases, false);
    }
    Term *term = term_new(parser->syntax, TERM_RUNE, NULL, 0);
    term->rune = rune;
    return term;
}

static bool constraint_holds(char symbol, bool by_line, Side before, Side after) {
    switch (symbol) {
    case '^': return before == SIDE_EDGE || (by_line && before == SIDE_NEWLINE);
    case '$': return after == SIDE_EDGE || (by_line && after == SIDE_NEWLINE);
    case 'A': return before == SIDE_EDGE || before == SIDE_INNER_EDGE;
    case 'Z': return after == SIDE_EDGE || after == SIDE_INNER_EDGE;
    case 'm': return before != SIDE_WORD && after == SIDE_WORD;
    case 'M': return before == SIDE_WORD && after != SIDE_WORD;
    case 'y': return (before == SIDE_WORD) != (after == SIDE_WORD);
    default: return (before == SIDE_WORD) == (after == SIDE_WORD);
    }
}

Term *parser_new_constraint(Parser *parser, char symbol) {
    Term *term = term_new(parser->syntax, TERM_CONSTRAINT, NULL, 0);
    for (Side before = 0; before < SIDE_COUNT; before++)
        for (Side after = 0; after < SIDE_COUNT; after++)
            if (constraint_holds(symbol, parser->flags & REGEX_LINE_ANCHOR, before, after))
                term->sides |= sides_bit(before, after);
    if (strchr("mMyY", symbol)) {
        parser_note(parser, NOTE_NONPOSIX);
        parser_note(parser, NOTE_LOCALE);
    }
    return term;
}

/* --- Escapes --- */

/* Reads up to `most` digits, for as long as the number stays within `limit`. False if none. */
static bool read_digits(Parser *parser, unsigned base, size_t most, Rune limit, Rune *number) {
    size_t count = 0;
    for (*number = 0; count < most && parser->at < parser->end; count++, parser->at++) {
        Rune digit = rune_to_lower((unsigned char)*parser->at);
        if (!rune_is(digit, CLASS_XDIGIT))
            break;
        digit -= digit >= 'a' ? 'a' - 10 : '0';
        if (digit >= base || *number * base + digit > limit)
            break;
        *number = *number * base + digit;
    }
    return count > 0;
}

/* A surrogate pair in two escapes is one character, as it is in a script. */
static bool read_utf16(Parser *parser, Rune *rune) {
    if (!read_digits(parser, 16, 4, RUNE_MAX, rune))
        return false;
    const char *after = parser->at;
    Rune low;
    if (*rune >> 10 == 0xD800 >> 10 && parser_takes(parser, "\\u") &&
        read_digits(parser, 16, 4, RUNE_MAX, &low) && low >> 10 == 0xDC00 >> 10)
        *rune = 0x10000 + ((*rune & 0x3FF) << 10 | (low & 0x3FF));
    else
        parser->at = after;
    return true;
}

/* Reads the digits of a back-reference, and gives its number; 0, having read nothing, if they are
 * to be taken as octal. */
static Rune read_group_number(Parser *parser) {
    const char *start = parser->at;
    Rune number;
    if (*start != '0' && read_digits(parser, 10, SIZE_MAX, 10 * MAX_PATTERN_SIZE, &number) &&
        (parser->at == start + 1 || number <= parser->syntax->group_count))
        return number;
    parser->at = start;
    return 0;
}

static bool read_letter_escape(Parser *parser, Rune letter, Rune *rune) {
    static const char letters[] = "abBefnrtv", meanings[] = "\a\b\\\033\f\n\r\t\v";
    if (letter == 'c' || letter == 'e' || letter == 'x')
        parser_note(parser, NOTE_UNPORT);
    if (letter == 'a' || letter == 'e')
        parser_note(parser, NOTE_LOCALE);
    switch (letter) {
    case 'u': return read_utf16(parser, rune);
    case 'U': return read_digits(parser, 16, 8, RUNE_MAX, rune);
    case 'x': return read_digits(parser, 16, 2, UINT8_MAX, rune);
    case 'c':
        if (parser->at == parser->end)
            return false;
        *rune = utf8_next(&parser->at, parser->end) & 0x1F;
        return true;
    default: break;
    }
    const char *found = letter < 0x80 ? strchr(letters, (int)letter) : NULL;
    *rune = found ? (Rune)meanings[found - letters] : 0;
    return found;
}

/* Reads an advanced escape that stands for one character. */
static Status read_character_escape(Parser *parser, Rune *rune) {
    bool valid;
    if (byte_is_digit(*parser->at)) {
        parser_note(parser, NOTE_UNPORT);
        valid = read_digits(parser, 8, 3, UINT8_MAX, rune);
    } else {
        *rune = utf8_next(&parser->at, parser->end);
        if (!rune_is(*rune, CLASS_ALNUM))
            return TCL_OK;
        valid = read_letter_escape(parser, *rune, rune);
    }
    parser_note(parser, NOTE_NONPOSIX);
    return valid ? TCL_OK : parser_fail(parser, FAULT_ESCAPE);
}

static bool sees_one_of(const Parser *parser, const char *characters) {
    return parser->at < parser->end && *parser->at && strchr(characters, *parser->at);
}

/* Adds the class of \d, \s or \w, whose letter comes next, in either case. */
static void add_shorthand(Parser *parser, RuneSet *set) {
    Rune letter = rune_to_lower((Rune)*parser->at++);
    parser_note(parser, NOTE_NONPOSIX);
    parser_note(parser, NOTE_LOCALE);
    set_add_class(set, letter == 'd' ? CLASS_DIGIT : letter == 's' ? CLASS_SPACE : CLASS_WORD);
}

static Status new_backreference(Parser *parser, Rune number, Term **term) {
    if (parser->lookahead_depth > 0 || number > parser->syntax->group_count ||
        !parser->groups[number - 1])
        return parser_fail(parser, FAULT_BACKREFERENCE);
    parser_note(parser, NOTE_BACKREF);
    *term = term_new_backreference(parser->syntax, parser->groups[number - 1]);
    return TCL_OK;
}

static Status parse_advanced_escape(Parser *parser, Term **term) {
    Rune number = read_group_number(parser), rune;
    if (number > 0) {
        parser_note(parser, NOTE_NONPOSIX);
        return new_backreference(parser, number, term);
    }
    if (sees_one_of(parser, "AZmMyY")) {
        parser_note(parser, NOTE_NONPOSIX);
        *term = parser_new_constraint(parser, *parser->at++);
    } else if (sees_one_of(parser, "dswDSW")) {
        bool negated = sees_one_of(parser, "DSW");
        SCOPED(set_free) RuneSet set = {0};
        add_shorthand(parser, &set);
        *term = parser_new_set(parser, &set, negated);
    } else {
        TRY(read_character_escape(parser, &rune));
        *term = parser_new_rune(parser, rune);
    }
    return TCL_OK;
}

Status parse_escape(Parser *parser, Term **term) {
    if (parser->at == parser->end)
        return parser_fail(parser, FAULT_ESCAPE);
    if (parser_is_advanced(parser))
        return parse_advanced_escape(parser, term);
    Rune rune = utf8_next(&parser->at, parser->end);
    bool basic = !(parser->flags & REGEX_EXTENDED);
    if (basic && rune >= '1' && rune <= '9')
        return new_backreference(parser, rune - '0', term);
    if (basic && (rune == '<' || rune == '>')) {
        *term = parser_new_constraint(parser, rune == '<' ? 'm' : 'M');
        return TCL_OK;
    }
    if (rune_is(rune, CLASS_ALNUM)) {
        parser_note(parser, NOTE_BSALNUM);
        parser_note(parser, NOTE_UNSPEC);
    }
    *term = parser_new_rune(parser, rune);
    return TCL_OK;
}

/* --- Bracket expressions --- */

/* POSIX's names for ASCII characters, by code. Where there are two, a space separates them. */
// clang-format off
static const char *const character_names[128] = {
    "NUL", "SOH", "STX", "ETX", "EOT", "ENQ", "ACK", "BEL alert", "BS backspace", "HT tab",
    "LF newline", "VT vertical-tab", "FF form-feed", "CR carriage-return", "SO", "SI", "DLE",
    "DC1", "DC2", "DC3", "DC4", "NAK", "SYN", "ETB", "CAN", "EM", "SUB", "ESC", "IS4 FS", "IS3 GS",
    "IS2 RS", "IS1 US", "space", "exclamation-mark", "quotation-mark", "number-sign",
    "dollar-sign", "percent-sign", "ampersand", "apostrophe", "left-parenthesis",
    "right-parenthesis", "asterisk", "plus-sign", "comma", "hyphen hyphen-minus",
    "period full-stop", "slash solidus", "zero", "one", "two", "three", "four", "five", "six",
    "seven", "eight", "nine", "colon", "semicolon", "less-than-sign", "equals-sign",
    "greater-than-sign", "question-mark", "commercial-at",
    ['['] = "left-square-bracket", "backslash reverse-solidus", "right-square-bracket",
    "circumflex circumflex-accent", "underscore low-line", "grave-accent",
    ['{'] = "left-brace left-curly-bracket", "vertical-line", "right-brace right-curly-bracket",
    "tilde", "DEL",
};
// clang-format on

static Status find_character(Parser *parser, Text name, Rune *rune) {
    if (utf8_count(name) == 1) {
        *rune = utf8_next(&name.at, text_end(name));
        return TCL_OK;
    }
    parser_note(parser, NOTE_LOCALE);
    for (*rune = 0; *rune < COUNT_OF(character_names); ++*rune) {
        const char *names = character_names[*rune];
        const char *gap = names ? strchrnul(names, ' ') : NULL;
        if (names &&
            (text_equal(name, text_between(names, gap)) || (*gap && text_is(name, gap + 1))))
            return TCL_OK;
    }
    return parser_fail(parser, FAULT_COLLATING_ELEMENT);
}

static Status add_named_class(Parser *parser, RuneSet *set, Text name) {
    static const char *const names[] = {
        [CLASS_ALNUM] = "alnum",   [CLASS_ALPHA] = "alpha", [CLASS_ASCII] = "ascii",
        [CLASS_CONTROL] = "cntrl", [CLASS_DIGIT] = "digit", [CLASS_GRAPH] = "graph",
        [CLASS_LOWER] = "lower",   [CLASS_PRINT] = "print", [CLASS_PUNCT] = "punct",
        [CLASS_SPACE] = "space",   [CLASS_UPPER] = "upper", [CLASS_XDIGIT] = "xdigit",
    };
    parser_note(parser, NOTE_LOCALE);
    if (text_is(name, "blank")) {
        set->ascii |= (AsciiMask)1 << ' ' | 1 << '\t';
        return TCL_OK;
    }
    for (RuneClass class = 0; class < COUNT_OF(names); class ++) {
        if (!names[class] || !text_is(name, names[class]))
            continue;
        /* Both of these are odd, and both are what tclsh does. */
        bool has_case = class == CLASS_LOWER || class == CLASS_UPPER;
        set_add_class(set, has_case && parser->flags & REGEX_NOCASE ? CLASS_ALNUM : class);
        if (class == CLASS_PRINT)
            set->classes |= 1 << CLASS_SPACE;
        return TCL_OK;
    }
    return parser_fail(parser, FAULT_CLASS);
}

/* What read_member() gives for a class, which it adds to the set itself. */
enum { NOT_A_CHARACTER = RUNE_MAX + 1 };

/* Reads [.name.], [=name=] or [:name:] from after the bracket. */
static Status read_named_member(Parser *parser, RuneSet *set, Rune *rune) {
    char closer[] = {*parser->at++, ']'};
    const char *end = memmem(parser->at, (size_t)(parser->end - parser->at), closer, sizeof closer);
    if (!end)
        return parser_fail(parser, FAULT_BRACKETS);
    Text name = text_between(parser->at, end);
    parser->at = end + sizeof closer;
    if (closer[0] == ':')
        return add_named_class(parser, set, name);
    TRY(find_character(parser, name, rune));
    if (closer[0] == '=') {
        parser_note(parser, NOTE_LOCALE);
        set_add_range(set, *rune, *rune, parser->flags & REGEX_NOCASE);
        *rune = NOT_A_CHARACTER;
    }
    return TCL_OK;
}

static Status read_member(Parser *parser, RuneSet *set, Rune *rune) {
    if (parser->at == parser->end)
        return parser_fail(parser, FAULT_BRACKETS);
    Rune first = utf8_next(&parser->at, parser->end);
    *rune = NOT_A_CHARACTER;
    if (first == '[' && sees_one_of(parser, ".=:"))
        return read_named_member(parser, set, rune);
    if (first == '\\')
        parser_note(parser, NOTE_BBS);
    if (first != '\\' || !parser_is_advanced(parser)) {
        *rune = first;
        return TCL_OK;
    }
    parser_note(parser, NOTE_NONPOSIX);
    if (parser->at == parser->end || read_group_number(parser) > 0)
        return parser_fail(parser, FAULT_ESCAPE);
    if (!sees_one_of(parser, "dsw"))
        return read_character_escape(parser, rune);
    add_shorthand(parser, set);
    return TCL_OK;
}

static bool sees_range_dash(const Parser *parser) {
    return parser_sees(parser, "-") && !parser_sees(parser, "-]");
}

static Status parse_member_or_range(Parser *parser, RuneSet *set) {
    Rune first, last;
    TRY(read_member(parser, set, &first));
    if (first == NOT_A_CHARACTER)
        return TCL_OK;
    last = first;
    if (sees_range_dash(parser)) {
        parser->at++;
        TRY(read_member(parser, set, &last));
        if (parser->at == parser->end)
            return parser_fail(parser, FAULT_BRACKETS);
        if (last == NOT_A_CHARACTER || last < first)
            return parser_fail(parser, FAULT_RANGE);
        if (last != first)
            parser_note(parser, NOTE_UNPORT);
    }
    set_add_range(set, first, last, parser->flags & REGEX_NOCASE);
    return TCL_OK;
}

Status parse_bracket(Parser *parser, Term **term) {
    bool starts_word = parser_takes(parser, "[:<:]]");
    if (starts_word || parser_takes(parser, "[:>:]]")) {
        *term = parser_new_constraint(parser, starts_word ? 'm' : 'M');
        return TCL_OK;
    }
    bool negated = parser_takes(parser, "^");
    SCOPED(set_free) RuneSet set = {0};
    do {
        TRY(parse_member_or_range(parser, &set));
        if (sees_range_dash(parser))
            return parser_fail(parser, FAULT_RANGE);
        if (set.range_count >= MAX_PATTERN_SIZE)
            return parser_fail(parser, FAULT_TOO_LARGE);
    } while (!parser_takes(parser, "]"));
    *term = parser_new_set(parser, &set, negated);
    return TCL_OK;
}
