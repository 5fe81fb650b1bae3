/* `string is`. Each test gives the index at which the string fails, or PASSES. */
#include "commands/string_commands.h"
#include "runtime/variable.h"
#include "value/keyword.h"
#include "value/list.h"
#include "value/string.h"

enum { PASSES = -2, TOO_LARGE = -1 };

/* The classes that are not about single characters go on from the last RuneClass. */
enum {
    IS_BOOLEAN = CLASS_XDIGIT + 1,
    IS_TRUE,
    IS_FALSE,
    IS_DOUBLE,
    IS_ENTIER,
    IS_WIDE_INTEGER,
    IS_INTEGER,
    IS_LIST,
};

// clang-format off
#define CLASSES(X)                                                                    \
    X("alnum", CLASS_ALNUM)     X("alpha", CLASS_ALPHA)    X("ascii", CLASS_ASCII)    \
    X("control", CLASS_CONTROL) X("boolean", IS_BOOLEAN)   X("digit", CLASS_DIGIT)    \
    X("double", IS_DOUBLE)      X("entier", IS_ENTIER)     X("false", IS_FALSE)       \
    X("graph", CLASS_GRAPH)     X("integer", IS_INTEGER)   X("list", IS_LIST)         \
    X("lower", CLASS_LOWER)     X("print", CLASS_PRINT)    X("punct", CLASS_PUNCT)    \
    X("space", CLASS_SPACE)     X("true", IS_TRUE)         X("upper", CLASS_UPPER)    \
    X("wideinteger", IS_WIDE_INTEGER) X("wordchar", CLASS_WORD) X("xdigit", CLASS_XDIGIT)
// clang-format on

#define CLASS_NAME(name, class) name,
#define CLASS_NUMBER(name, class) class,
const char *const string_is_classes[] = {CLASSES(CLASS_NAME) NULL};
static const uint8_t class_numbers[] = {CLASSES(CLASS_NUMBER)};

static int64_t test_characters(Value string, RuneClass class, bool strict) {
    NumberText room;
    Text text = value_text(string, &room);
    if (text.length == 0 && strict)
        return 0;
    int64_t index = 0;
    for (const char *at = text.at, *end = text_end(text); at < end; index++)
        if (!rune_is(utf8_next(&at, end), class))
            return index;
    return PASSES;
}

static NOINLINE int64_t test_boolean(Value string, int class) {
    bool truth;
    if (!boolean_parse(TEXT(string), &truth))
        return 0;
    return class == IS_BOOLEAN || truth == (class == IS_TRUE) ? PASSES : 0;
}

static int64_t test_number(Value string, int class) {
    NumberKind kind = value_number(string).kind;
    if (kind == NUMBER_NONE || (kind == NUMBER_DOUBLE && class != IS_DOUBLE))
        return (int64_t)number_valid_length(
            TEXT(string), class == IS_DOUBLE ? NUMBER_SYNTAX_ANY : NUMBER_SYNTAX_INTEGER);
    int integer;
    int64_t wide;
    if (class == IS_INTEGER)
        return value_to_int(NULL, string, &integer) == TCL_OK ? PASSES : TOO_LARGE;
    if (class == IS_WIDE_INTEGER)
        return value_to_int64(NULL, string, &wide) == TCL_OK ? PASSES : TOO_LARGE;
    return PASSES;
}

static NOINLINE int64_t test_list(Value string) {
    size_t length;
    if (list_length(NULL, string, &length) == TCL_OK)
        return PASSES;
    Text text = TEXT(string), rest = text;
    ListElement element;
    const char *start;
    do
        start = rest.at;
    while (list_text_next(NULL, &rest, &element) == TCL_OK && element.text.at);
    while (byte_is_space(*start))
        start++;
    return (int64_t)utf8_count(text_between(text.at, start));
}

static int64_t test_class(Value string, int class, bool strict) {
    if (class < IS_BOOLEAN)
        return test_characters(string, (RuneClass) class, strict);
    if (class == IS_LIST)
        return test_list(string);
    if (string_is_empty(string))
        return strict ? 0 : PASSES;
    return class < IS_DOUBLE ? test_boolean(string, class) : test_number(string, class);
}

static COLD Status fail_for_lack_of_variable(Interp *interp, Args args, const char *class) {
    HELD Value usage = value_retain(value_printf("%s ?-strict? ?-failindex var? str", class));
    return interp_wrong_args(interp, args, 1, CSTRING(usage));
}

Status string_is_command(Interp *interp, Args args) {
    static const char *const options[] = {"-strict", "-failindex", NULL};
    enum { STRICT, FAIL_INDEX };
    int row;
    TRY(keyword_find(interp, args.at[1], string_is_classes, "class", &row));
    bool strict = false;
    Value variable = NULL;
    for (size_t i = 2; i < args.count - 1; i++) {
        int option;
        TRY(keyword_find(interp, args.at[i], options, "option", &option));
        if (option == STRICT)
            strict = true;
        else if (++i < args.count - 1)
            variable = args.at[i];
        else
            return fail_for_lack_of_variable(interp, args, string_is_classes[row]);
    }
    int64_t index = test_class(args.at[args.count - 1], class_numbers[row], strict);
    if (index != PASSES && variable)
        TRY(var_assign(interp, variable, value_new_int(index)));
    return interp_return_bool(interp, index == PASSES);
}
