#include "inspect/complete.h"

#include "base/unicode.h"
#include "inspect/names.h"
#include "inspect/outline.h"
#include "parse/syntax.h"
#include "runtime/variable.h"
#include "value/list.h"

#include <stdlib.h>

enum { DEEPEST_NESTING = 100 };

typedef struct {
    Interp *interp;
    Namespace *ns;
    Arena *arena;
    const char *cursor; /* The added letter, in the text that is being searched. */
    unsigned depth;
    Value declared; /* Variables that the text itself sets. */
    Value endings;
} Completion;

typedef enum { IN_BARE_WORD, IN_QUOTES, IN_BRACES, IN_VARIABLE_NAME } Quoting;

static bool can_stand_in(Quoting quoting, Rune rune) {
    if (quoting == IN_VARIABLE_NAME)
        return rune == ':' || rune == '(' || (rune < 0x80 && syntax_is((char)rune, SYNTAX_NAME));
    if (rune_is(rune, CLASS_CONTROL))
        return false;
    const char *special = quoting == IN_BRACES   ? "\\{}"
                          : quoting == IN_QUOTES ? "\\{}$[]\""
                                                 : "\\{}$[]\"; ";
    return rune >= 0x80 || !strchr(special, (int)rune);
}

/* False if the text cannot be written there. */
static bool add_quoted(Buffer *out, Text text, Quoting quoting, bool is_index) {
    for (const char *at = text.at; at < text_end(text);) {
        Rune rune = utf8_next(&at, text_end(text));
        if (can_stand_in(quoting, rune) && !(is_index && rune == ')'))
            utf8_add(out, rune);
        else if (quoting == IN_BRACES || quoting == IN_VARIABLE_NAME)
            return false;
        else if (rune_is(rune, CLASS_CONTROL))
            buffer_printf(out, rune <= 0xFFFF ? "\\u%04x" : "\\U%08x", rune);
        else
            buffer_printf(out, "\\%c", (char)rune);
    }
    return true;
}

static bool invites_more(Text name) {
    return name.length > 0 && strchr(":(/", name.at[name.length - 1]);
}

/* Offers the rest of each name that starts with `typed`, and then `closer`. */
static void offer(Completion *completion, Value names, Text typed, Quoting quoting,
                  const char *closer) {
    Args items = list_items(value_peek_list(names));
    bool is_index = closer[0] == ')';
    for (size_t i = 0; i < items.count; i++) {
        Text name = TEXT(items.at[i]);
        BUFFER(ending);
        if (!text_starts_with(name, typed) ||
            !add_quoted(&ending, text_between(name.at + typed.length, text_end(name)), quoting,
                        is_index))
            continue;
        buffer_add_string(&ending, is_index || !invites_more(name) ? closer : "");
        list_push(completion->endings, value_new_text(buffer_text(&ending)));
    }
}

static bool holds_cursor(const Completion *completion, const Node *node) {
    return node->text.at <= completion->cursor && completion->cursor < text_end(node->text);
}

static const Node *child_at_cursor(const Completion *completion, const Node *node) {
    const Node *child = node->child;
    while (child && !holds_cursor(completion, child))
        child = child->next;
    return child;
}

/* What a word that has no substitutions says before the cursor. */
static Value typed_of(const Node *word) {
    HELD Value whole = value_retain(word_constant(word));
    Text text = TEXT(whole);
    return value_retain(value_new_text((Text){text.at, text.length - (text.length > 0)}));
}

static void add_variables(Completion *completion, Text typed, Value names) {
    names_of_variables(completion->ns, typed, names);
    names_of_namespaces(completion->ns, typed, names);
    Args declared = list_items(value_peek_list(completion->declared));
    for (size_t i = 0; i < declared.count; i++)
        if (!var_find_in_namespace(completion->ns, declared.at[i], 0))
            list_push(names, declared.at[i]);
}

static void complete_element(Completion *completion, Text array, Text typed, Quoting quoting) {
    HELD Value names = value_retain(list_new_empty());
    names_of_elements(completion->ns, array, names);
    offer(completion, names, typed, quoting, ")");
}

static void search_command(Completion *completion, const Node *command, Role within);
static bool search_parts(Completion *completion, const Node *word);

static void search_variable(Completion *completion, const Node *variable) {
    const Node *name = variable->child, *index = name->next;
    if (index && (index->flags & WORD_CONSTANT)) {
        HELD Value typed = typed_of(index);
        complete_element(completion, name->text, TEXT(typed), IN_BARE_WORD);
    } else if (index) {
        search_parts(completion, index);
    } else {
        HELD Value names = value_retain(list_new_empty());
        Text typed = text_between(name->text.at, completion->cursor);
        bool is_braced = name->text.at[-1] == '{';
        add_variables(completion, typed, names);
        offer(completion, names, typed, is_braced ? IN_BRACES : IN_VARIABLE_NAME,
              is_braced ? "}" : "");
    }
}

/* False if the cursor is in the word's own text, and not in a substitution. */
static bool search_parts(Completion *completion, const Node *word) {
    const Node *part = child_at_cursor(completion, word);
    if (!part || part->kind == NODE_TEXT)
        return false;
    if (part->kind == NODE_VARIABLE)
        search_variable(completion, part);
    const Node *command = part->kind == NODE_SCRIPT ? child_at_cursor(completion, part) : NULL;
    if (command)
        search_command(completion, command, ROLE_SCRIPT);
    return true;
}

static void complete_function(Completion *completion, const char *limit) {
    const char *start = completion->cursor;
    while (start > limit && syntax_is(start[-1], SYNTAX_NAME))
        start--;
    HELD Value names = value_retain(list_new_empty());
    names_of_functions(completion->interp, names);
    offer(completion, names, text_between(start, completion->cursor), IN_BARE_WORD, "");
}

static void search_text(Completion *completion, Text typed, Role role);

static void add_arguments(Completion *completion, Outline words, Text typed, Value names) {
    WORDS(before, words.count);
    for (size_t i = 0; i + 1 < words.count; i++)
        words_add(&before, ARGS(value_new_text(words.at[i].text)));
    Callee callee = callee_of(completion->ns, before.args);
    if (!callee.command && text_is(words.at[0].text, "help")) {
        if (before.args.count > 1)
            names_of_subcommands(callee_of(completion->ns, args_from(before.args, 1)),
                                 before.args.count - 1, names);
        else
            names_of_commands(completion->ns, typed, names);
        return;
    }
    names_of_subcommands(callee, before.args.count, names);
    bool has_subcommands = value_peek_list(names)->count > 0;
    const char *const *option = callee.builtin && !has_subcommands ? callee.builtin->options : NULL;
    Role role = words.at[words.count - 1].role;
    bool is_option = text_starts_with(typed, text_of("-"));
    for (; option && *option; option++)
        if (is_option || role == ROLE_UNKNOWN || role == ROLE_DATA)
            list_push(names, value_new_string(*option));
    bool is_path = memchr(typed.at, '/', typed.length) != NULL;
    if (role == ROLE_FILE || is_path ||
        (role == ROLE_UNKNOWN && !callee.builtin && !has_subcommands))
        names_of_files(typed, names);
}

static void add_names_for_role(Completion *completion, Role role, Text typed, Value names) {
    if (role == ROLE_COMMAND || role == ROLE_SCRIPT)
        names_of_commands(completion->ns, typed, names);
    if (role == ROLE_COMMAND || role == ROLE_NAMESPACE)
        names_of_namespaces(completion->ns, typed, names);
    if (role == ROLE_COMMAND && memchr(typed.at, '/', typed.length))
        names_of_files(typed, names);
    if (role == ROLE_VARIABLE)
        add_variables(completion, typed, names);
    if (role == ROLE_PACKAGE)
        names_of_packages(completion->interp, names);
}

/* Most commands that take the name of a variable want a whole array, not an element. */
static Value without_parens(Value names) {
    Value plain = list_new_empty();
    Args items = list_items(value_peek_list(names));
    for (size_t i = 0; i < items.count; i++) {
        Text name = TEXT(items.at[i]);
        name.length -= name.length > 0 && name.at[name.length - 1] == '(';
        list_push(plain, value_new_text(name));
    }
    return plain;
}

static void complete_word(Completion *completion, Outline words) {
    const OutlineWord *word = &words.at[words.count - 1];
    HELD Value value = typed_of(word->node);
    Text typed = TEXT(value);
    Quoting quoting = word->node->flags & WORD_BRACED   ? IN_BRACES
                      : word->node->flags & WORD_QUOTED ? IN_QUOTES
                                                        : IN_BARE_WORD;
    const char *paren = memchr(typed.at, '(', typed.length);
    if (word->role == ROLE_VARIABLE && paren) {
        complete_element(completion, text_between(typed.at, paren),
                         text_between(paren + 1, text_end(typed)), quoting);
        return;
    }
    HELD Value names = value_retain(list_new_empty());
    if (words.count > 1)
        add_arguments(completion, words, typed, names);
    add_names_for_role(completion, word->role, typed, names);
    if (word->role == ROLE_VARIABLE && !text_is(words.at[0].text, "set"))
        value_store(&names, without_parens(names));
    offer(completion, names, typed, quoting,
          quoting == IN_BRACES   ? "} "
          : quoting == IN_QUOTES ? "\" "
                                 : " ");
}

static void note_declarations(Completion *completion, Outline words) {
    for (size_t i = 0; i < words.count; i++) {
        const OutlineWord *word = &words.at[i];
        if ((word->role != ROLE_VARIABLE && word->role != ROLE_VARIABLES) ||
            holds_cursor(completion, word->node))
            continue;
        ListElement element;
        for (Text rest = word->text;
             list_text_next(NULL, &rest, &element) == TCL_OK && element.text.at;) {
            const char *end = syntax_skip(element.text.at, text_end(element.text), SYNTAX_NAME);
            if (end > element.text.at)
                list_push(completion->declared, value_new_text(text_between(element.text.at, end)));
        }
    }
}

static void enter_namespace(Completion *completion, Outline words) {
    if (words.count == 4 && words.at[2].role == ROLE_NAMESPACE) {
        Namespace *ns = namespace_find(completion->ns, words.at[2].text);
        completion->ns = ns ? ns : completion->ns;
    }
}

static void search_command(Completion *completion, const Node *command, Role within) {
    if (++completion->depth > DEEPEST_NESTING)
        return;
    Outline words = outline_command(completion->arena, command, within);
    const OutlineWord *word = &words.at[words.count - 1];
    note_declarations(completion, words);
    if (!holds_cursor(completion, word->node))
        return;
    bool is_braced = word->node->flags & WORD_BRACED;
    Text inside = text_between(word_inside(word->node).at, completion->cursor);
    bool is_formula = words.count > 1 && text_is(words.at[0].text, "=");
    if (is_braced && word->role != ROLE_FILE && word->role != ROLE_VARIABLE) {
        enter_namespace(completion, words);
        search_text(completion, inside, word->role);
    } else if (search_parts(completion, word->node)) {
        return;
    } else if (is_formula || word->role == ROLE_EXPRESSION || word->role == ROLE_FRAGMENT) {
        complete_function(completion, inside.at);
    } else if (word->node->flags & WORD_CONSTANT) {
        complete_word(completion, words);
    }
}

/* The tree of the command, or for an expression of the word, that reaches the end of the text. */
static const Node *parse_last(Completion *completion, Text text, Role role, SyntaxError *error) {
    if (role == ROLE_EXPRESSION || role == ROLE_FRAGMENT)
        return parse_substitution(completion->arena, text,
                                  SUBST_BACKSLASHES | SUBST_VARIABLES | SUBST_COMMANDS, error);
    const Node *command;
    while ((command = parse_command(completion->arena, &text, error)) && text.length > 0)
        note_declarations(completion, outline_command(completion->arena, command, role));
    return command;
}

static char closer_of(char opener) {
    return (char)(opener == '{' ? '}' : opener == '[' ? ']' : opener == '(' ? ')' : opener);
}

/* Any braced word that is no expression is taken for a script: it may be one for a procedure. */
static void search_text(Completion *completion, Text typed, Role role) {
    char *copy = arena_alloc(completion->arena, typed.length + 1 + DEEPEST_NESTING);
    memcpy(copy, typed.at, typed.length);
    size_t length = typed.length;
    completion->cursor = &copy[length];
    copy[length++] = 'z';
    SyntaxError error;
    const Node *tree = parse_last(completion, (Text){copy, length}, role, &error);
    while (error.incomplete && length <= typed.length + DEEPEST_NESTING) {
        copy[length++] = closer_of(*error.place);
        Text rest = text_between(error.command.at, copy + length);
        tree = parse_last(completion, rest, role, &error);
    }
    if (!tree || error.message)
        return;
    if (tree->kind == NODE_COMMAND)
        search_command(completion, tree, role);
    else if (!search_parts(completion, tree))
        complete_function(completion, copy);
}

static int compare_endings(const void *a, const void *b) {
    return strcmp(CSTRING(*(const Value *)a), CSTRING(*(const Value *)b));
}

Value complete_script(Interp *interp, Text typed) {
    ARENA(arena);
    HELD Value declared = value_retain(list_new_empty());
    HELD Value endings = value_retain(list_new_empty());
    Completion completion = {interp, interp->global, &arena, .declared = declared,
                             .endings = endings};
    search_text(&completion, typed, ROLE_SCRIPT);
    Args found = list_items(value_peek_list(endings));
    if (found.count > 1)
        qsort(found.at, found.count, sizeof *found.at, compare_endings);
    Value distinct = list_new_empty();
    for (size_t i = 0; i < found.count; i++)
        if (i == 0 || !value_equal(found.at[i - 1], found.at[i]))
            list_push(distinct, found.at[i]);
    return distinct;
}
