#include "inspect/suggest.h"

#include "base/unicode.h"
#include "inspect/names.h"
#include "inspect/note.h"
#include "parse/syntax.h"
#include "runtime/variable.h"
#include "value/list.h"

enum { LONGEST_NAME = 64, MOST_SUGGESTIONS = 3 };

static size_t fold_case(Text text, Rune runes[LONGEST_NAME]) {
    size_t count = 0;
    for (const char *at = text.at; at < text_end(text);)
        runes[count++] = rune_to_lower(utf8_next(&at, text_end(text)));
    return count;
}

/* How many characters must be added, dropped, changed or swapped with a neighbour. */
static size_t edit_distance(Text first, Text second) {
    Rune a[LONGEST_NAME], b[LONGEST_NAME];
    size_t a_count = fold_case(first, a), b_count = fold_case(second, b);
    size_t cost[LONGEST_NAME + 1][LONGEST_NAME + 1];
    for (size_t i = 0; i <= a_count; i++) {
        for (size_t j = 0; j <= b_count; j++) {
            size_t least = i + j;
            if (i > 0 && j > 0)
                least = size_min(size_min(cost[i - 1][j], cost[i][j - 1]) + 1,
                                 cost[i - 1][j - 1] + (a[i - 1] != b[j - 1]));
            if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                least = size_min(least, cost[i - 2][j - 2] + 1);
            cost[i][j] = least;
        }
    }
    return cost[a_count][b_count];
}

typedef struct {
    Text names[MOST_SUGGESTIONS];
    size_t count, distance;
} Nearest;

static void consider(Nearest *nearest, Text wrong, Text name) {
    name.length -= name.length > 0 && name.at[name.length - 1] == '(';
    if (name.length > LONGEST_NAME || text_equal(name, wrong))
        return;
    size_t distance = edit_distance(wrong, name);
    if (distance > nearest->distance)
        return;
    if (distance < nearest->distance)
        *nearest = (Nearest){.distance = distance};
    for (size_t i = 0; i < nearest->count; i++)
        if (text_equal(nearest->names[i], name))
            return;
    if (nearest->count < MOST_SUGGESTIONS)
        nearest->names[nearest->count++] = name;
}

static Value suggest_among(Text wrong, Value names) {
    if (wrong.length > LONGEST_NAME)
        return NULL;
    size_t length = utf8_count(name_tail(wrong));
    Nearest nearest = {.distance = length < 2 ? 0 : length < 6 ? 1 : length < 12 ? 2 : 3};
    Args items = list_items(value_peek_list(names));
    for (size_t i = 0; i < items.count; i++)
        if (!value_is_immediate(items.at[i]))
            consider(&nearest, wrong, value_text(items.at[i], NULL));
    if (nearest.count == 0)
        return NULL;
    BUFFER(out);
    for (size_t i = 0; i < nearest.count; i++)
        buffer_printf(&out, "%s \"" TEXT_FORMAT "\"",
                      i == 0                  ? "did you mean"
                      : i + 1 < nearest.count ? ","
                                              : " or",
                      TEXT_ARGS(nearest.names[i]));
    return value_printf("%s?", buffer_text(&out).at);
}

/* The frame has gone, but its variables are among the words of its body and its parameter list. */
static void add_words_of(Interp *interp, Text text, Value names) {
    const char *end = text_end(text);
    for (const char *at = text.at; (at = syntax_find(at, end, SYNTAX_NAME)) < end;) {
        Text word = text_between(at, syntax_skip(at, end, SYNTAX_NAME));
        const char *before = at;
        while (before > text.at && syntax_is(before[-1], SYNTAX_SPACE))
            before--;
        bool starts_command = before == text.at || strchr("[;\n", before[-1]) ||
                              (before[-1] == '{' && command_find(interp->global, word));
        if (!starts_command && before[-1] != '$' && before[-1] != '-')
            list_push(names, value_new_text(word));
        at = text_end(word);
    }
}

static Value suggest_variable(Interp *interp, Namespace *ns, Text name, const ErrorSite *site) {
    HELD Value names = value_retain(list_new_empty());
    if (!site || !site->caller || name_is_qualified(name)) {
        names_of_variables(ns, name, names);
        return suggest_among(name, names);
    }
    HELD Value wanted = value_retain(value_new_text(name));
    const Var *outer = var_find_in_namespace(ns, wanted, 0);
    if (outer && (outer->value || (outer->flags & VAR_ARRAY))) {
        bool is_global = outer == var_find_in_namespace(interp->global, wanted, 0);
        return value_printf("\"%s\" is set outside the procedure: declare it with \"%s %s\"",
                            CSTRING(wanted), is_global ? "global" : "variable", CSTRING(wanted));
    }
    const Source *body = site->place.source;
    add_words_of(interp, body->text, names);
    if (body->parent) {
        Text outside = {body->parent->text.at, size_min(body->offset, body->parent->text.length)};
        add_words_of(interp, lines_around(outside, (Text){text_end(outside), 0}), names);
    }
    return suggest_among(name, names);
}

/* Reads the choices from a message that ends in "must be a, b, or c". */
static Value suggest_choice(Text wrong, const char *message) {
    const char *at = strstr(message, ": must be ");
    HELD Value names = value_retain(list_new_empty());
    for (at = at ? at + strlen(": must be ") : ""; *at; at += strspn(at, ", ")) {
        Text choice = {at, strcspn(at, ", ")};
        if (!text_is(choice, "or"))
            list_push(names, value_new_text(choice));
        at = text_end(choice);
    }
    return suggest_among(wrong, names);
}

/* What the message has in quotes, if it goes on with `ending`; otherwise no text. */
static Text quoted_before(const char *message, const char *ending) {
    const char *start = strchr(message, '"'), *end = start ? strstr(start + 1, ending) : NULL;
    return end ? text_between(start + 1, end) : (Text){0};
}

static Value suggest_in_variable_error(Interp *interp, Namespace *ns, const char *message,
                                       const ErrorSite *site) {
    Text name = quoted_before(message, "\": no such ");
    if (!name.at)
        return NULL;
    const char *paren = memchr(name.at, '(', name.length);
    Text array = paren ? text_between(name.at, paren) : name;
    if (strstr(text_end(name), "no such variable"))
        return suggest_variable(interp, ns, array, site);
    if (!paren || text_end(name)[-1] != ')' || !strstr(text_end(name), "no such element"))
        return NULL;
    HELD Value keys = value_retain(list_new_empty());
    names_of_elements(ns, array, keys);
    return suggest_among(text_between(paren + 1, text_end(name) - 1), keys);
}

Value suggest_name(Interp *interp, Value message, Value code, const ErrorSite *site) {
    Command *caller =
        site && site->caller ? command_find(interp->global, TEXT(site->caller)) : NULL;
    Namespace *ns = caller ? command_original(caller)->ns : interp->global;
    HELD_LIST List *words = NULL;
    if (value_to_list(NULL, code, &words) != TCL_OK || words->count < 3 ||
        !value_is(words->at[0], "TCL"))
        return NULL;
    Text wrong = TEXT(words->at[words->count - 1]);
    if (value_is(words->at[2], "COMMAND")) {
        if (text_is(wrong, "else") || text_is(wrong, "elseif") || text_is(wrong, "finally"))
            return value_printf("\"%s\" must be on the same line as the brace before it", wrong.at);
        HELD Value names = value_retain(list_new_empty());
        Text functions = text_of("tcl::mathfunc::");
        bool is_function = text_starts_with(wrong, functions);
        if (is_function)
            names_of_functions(interp, names);
        else
            names_of_commands(ns, wrong, names);
        return suggest_among(is_function ? name_tail(wrong) : wrong, names);
    }
    if (strstr(CSTRING(message), ": must be "))
        return value_is(words->at[1], "LOOKUP") ? suggest_choice(wrong, CSTRING(message)) : NULL;
    return suggest_in_variable_error(interp, ns, CSTRING(message), site);
}
