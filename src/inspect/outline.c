#include "inspect/outline.h"

/* A pattern has a role for each argument, and may be cut short. A role followed by "*" is for as
 * many arguments as the others leave. The first row that fits is used. */
typedef struct {
    const char *command, *subcommand, *pattern;
} Shape;

static const Shape command_shapes[] = {
    {"after", NULL, ".s"},
    {"append", NULL, "v.*"},
    {"apply", NULL, "l?*"},
    {"array", NULL, ".v.*"},
    {"catch", NULL, "svv"},
    {"cd", NULL, "f"},
    {"chan", "event", "..s"},
    {"coroutine", NULL, ".c?*"},
    {"dict", "append", "v.*"},
    {"dict", "for", "w.s"},
    {"dict", "incr", "v.*"},
    {"dict", "lappend", "v.*"},
    {"dict", "map", "w.s"},
    {"dict", "set", "v.*"},
    {"dict", "unset", "v.*"},
    {"dict", "update", "v.*s"},
    {"dict", "with", "v.*s"},
    {"eval", NULL, "s"},
    {"exec", NULL, "f*"},
    {"expr", NULL, "e"},
    {"expr", NULL, "x*"},
    {"file", NULL, ".f*"},
    {"fileevent", NULL, "..s"},
    {"for", NULL, "sess"},
    {"foreach", NULL, "w..*s"},
    {"gets", NULL, ".v"},
    {"glob", NULL, "f*"},
    {"global", NULL, "v*"},
    {"incr", NULL, "v."},
    {"info", "args", "c"},
    {"info", "body", "c"},
    {"info", "commands", "c"},
    {"info", "default", "c.v"},
    {"info", "exists", "v"},
    {"info", "procs", "c"},
    {"info", "vars", "v"},
    {"interp", "eval", ".s"},
    {"lappend", NULL, "v.*"},
    {"lassign", NULL, ".v*"},
    {"lmap", NULL, "w..*s"},
    {"load", NULL, "f.*"},
    {"lset", NULL, "v.*"},
    {"namespace", "children", "n."},
    {"namespace", "delete", "n*"},
    {"namespace", "eval", "ns"},
    {"namespace", "exists", "n"},
    {"namespace", "import", "c*"},
    {"namespace", "origin", "c"},
    {"namespace", "parent", "n"},
    {"namespace", "which", "c*"},
    {"oo::class", "create", ".d"},
    {"oo::define", NULL, "cd"},
    {"oo::objdefine", NULL, "cd"},
    {"open", NULL, "f.."},
    {"package", NULL, ".p*"},
    {"parray", NULL, "v."},
    {"proc", NULL, ".ws"},
    {"rename", NULL, "c."},
    {"set", NULL, "v."},
    {"source", NULL, "f*"},
    {"tailcall", NULL, "c?*"},
    {"time", NULL, "s."},
    {"unset", NULL, "v*"},
    {"uplevel", NULL, "s"},
    {"uplevel", NULL, ".s"},
    {"variable", NULL, "v.*"},
    {"vwait", NULL, "v"},
    {"while", NULL, "es"},
    {0},
};

static const Shape definition_shapes[] = {
    {"constructor", NULL, "ws"}, {"destructor", NULL, "s"},
    {"method", NULL, ".ws"},     {"mixin", NULL, "c*"},
    {"self", "method", ".ws"},   {"self", NULL, "d"},
    {"superclass", NULL, "c*"},  {0},
};

static Outline outline_from(Outline words, size_t first) {
    first = size_min(first, words.count);
    return (Outline){words.at + first, words.count - first};
}

static bool word_is(Outline words, size_t index, const char *text) {
    return index < words.count && text_is(words.at[index].text, text);
}

static void assign(Outline words, size_t index, Role role) {
    if (index < words.count)
        words.at[index].role = role;
}

static bool apply_pattern(Outline words, const char *pattern) {
    const char *star = strchr(pattern, '*');
    size_t leading = star ? (size_t)(star - pattern) - 1 : strlen(pattern);
    size_t trailing = star ? strlen(star + 1) : 0;
    if (!star && words.count > leading)
        return false;
    for (size_t i = 0; i < words.count; i++) {
        size_t left = words.count - i;
        words.at[i].role = (Role)(i < leading        ? pattern[i]
                                  : left <= trailing ? star[1 + trailing - left]
                                                     : pattern[leading]);
    }
    return true;
}

static bool apply_shape(Outline words, const Shape *shape) {
    for (; shape->command; shape++) {
        if (word_is(words, 0, shape->command) &&
            (!shape->subcommand || word_is(words, 1, shape->subcommand)) &&
            apply_pattern(outline_from(words, shape->subcommand ? 2 : 1), shape->pattern))
            return true;
    }
    return false;
}

static void outline_if(Outline words) {
    size_t at = 0;
    do {
        assign(words, ++at, ROLE_EXPRESSION);
        at += word_is(words, at + 1, "then") ? 2 : 1;
        assign(words, at++, ROLE_SCRIPT);
    } while (word_is(words, at, "elseif"));
    assign(words, word_is(words, at, "else") ? at + 1 : at, ROLE_SCRIPT);
}

static void outline_try(Outline words) {
    assign(words, 1, ROLE_SCRIPT);
    size_t at = 2;
    for (; word_is(words, at, "on") || word_is(words, at, "trap"); at += 4) {
        assign(words, at + 2, ROLE_VARIABLES);
        assign(words, at + 3, ROLE_SCRIPT);
    }
    if (word_is(words, at, "finally"))
        assign(words, at + 1, ROLE_SCRIPT);
}

static void outline_switch(Outline words) {
    size_t at = 1;
    while (at + 2 < words.count && text_starts_with(words.at[at].text, text_of("-"))) {
        bool is_last = word_is(words, at, "--");
        at += word_is(words, at, "-matchvar") || word_is(words, at, "-indexvar") ? 2 : 1;
        if (is_last)
            break;
    }
    /* An option that is computed would look like the string, and throw the count out. */
    Outline cases = outline_from(words, at + 1);
    if (cases.count == 1)
        assign(cases, 0, ROLE_CASES);
    else if (cases.count > 2 && cases.count % 2 == 0)
        for (size_t i = 1; i < cases.count; i += 2)
            assign(cases, i, ROLE_SCRIPT);
}

static void assign_roles(Outline words, Role within) {
    if (within == ROLE_DEFINITIONS && apply_shape(words, definition_shapes))
        return;
    if (apply_shape(words, command_shapes))
        return;
    if (word_is(words, 0, "if"))
        outline_if(words);
    else if (word_is(words, 0, "try"))
        outline_try(words);
    else if (word_is(words, 0, "switch"))
        outline_switch(words);
    else if (word_is(words, 0, "oo::define") || word_is(words, 0, "oo::objdefine"))
        apply_shape(outline_from(words, 2), definition_shapes);
}

Outline outline_command(Arena *arena, const Node *command, Role within) {
    Outline words = {arena_alloc(arena, command->child_count * sizeof *words.at), 0};
    bool has_expansion = false;
    for (const Node *word = command->child; word; word = word->next) {
        Text text = word->flags & WORD_CONSTANT ? word_inside(word) : text_of("");
        words.at[words.count++] = (OutlineWord){word, text, ROLE_UNKNOWN};
        has_expansion |= word->flags & WORD_EXPANDED;
    }
    Text name = words.at[0].text;
    if (text_starts_with(name, text_of("::")))
        words.at[0].text = text_between(name.at + 2, text_end(name));
    if (!has_expansion)
        assign_roles(words, within);
    words.at[0] = (OutlineWord){command->child, name, ROLE_COMMAND};
    return words;
}
