#include "parse/syntax.h"

const uint16_t syntax_classes[256] = {
    [' '] = SYNTAX_SPACE,          ['\t'] = SYNTAX_SPACE,         ['\v'] = SYNTAX_SPACE,
    ['\f'] = SYNTAX_SPACE,         ['\r'] = SYNTAX_SPACE,         ['\n'] = SYNTAX_TERMINATOR,
    [';'] = SYNTAX_TERMINATOR,     ['\\'] = SYNTAX_BACKSLASH,     ['$'] = SYNTAX_DOLLAR,
    ['['] = SYNTAX_OPEN_BRACKET,   [']'] = SYNTAX_CLOSE_BRACKET,  [')'] = SYNTAX_CLOSE_PAREN,
    ['"'] = SYNTAX_QUOTE,          ['{'] = SYNTAX_BRACE,          ['}'] = SYNTAX_BRACE,
    ['a' ... 'z'] = SYNTAX_LETTER, ['A' ... 'Z'] = SYNTAX_LETTER, ['0' ... '9'] = SYNTAX_DIGIT,
    ['_'] = SYNTAX_UNDERSCORE,
};
