#include "inspect/check.h"

#include "base/stack.h"
#include "inspect/culprit.h"
#include "inspect/outline.h"
#include "parse/expression.h"
#include "parse/syntax.h"
#include "runtime/interp.h"
#include "value/list.h"

/* Each level of bodies reads its text again, so their depth needs a limit. */
enum { DEEPEST_BODY = 1000, MOST_NOTES = 200 };

typedef struct {
    Interp *interp;
    Source *source;
    /* What is parsed: the source with each backslash-newline as two spaces. Bodies then read as
     * they will when they run, and every offset is still right. */
    const char *flattened;
    Pinion_Notes *faults;
    unsigned depth;
} Checker;

static SourceSpan span_of(const Checker *checker, Text text) {
    const char *written = checker->source->text.at + (text.at - checker->flattened);
    return (SourceSpan){checker->source, {written, text.length}};
}

static bool add_fault(Checker *checker, Text text, Value message) {
    bool has_room = checker->faults->count < MOST_NOTES;
    if (has_room)
        note_add(checker->faults, span_of(checker, text), message);
    else
        value_discard(message);
    return has_room;
}

/* Takes the first line of the interpreter's message: the note's place stands for the rest. */
static bool add_error_as_fault(Checker *checker, Text text) {
    HELD Value error = interp_take_result(checker->interp);
    interp_reset_result(checker->interp);
    Text message = TEXT(error);
    message.length = strcspn(message.at, "\n");
    const char *mark = strstr(message.at, " at _@_\n");
    return add_fault(checker, text,
                     value_new_text(mark ? text_between(message.at, mark) : message));
}

static void check_command(Checker *checker, Arena *arena, const Node *command, Role within);

/* Checks the commands in brackets below a word, or below a part of one. */
static void check_parts(Checker *checker, Arena *arena, const Node *node) {
    if (stack_is_low()) {
        add_fault(checker, node->text, value_new_string("nested too deeply to check"));
        return;
    }
    for (const Node *child = node->child; child; child = child->next) {
        if (child->kind == NODE_COMMAND)
            check_command(checker, arena, child, ROLE_SCRIPT);
        else if (child->child)
            check_parts(checker, arena, child);
    }
}

static void check_script(Checker *checker, Text script, Role role) {
    ARENA(arena);
    SyntaxError error;
    const Node *command;
    for (Text rest = script; (command = parse_command(&arena, &rest, &error)); arena_reset(&arena))
        check_command(checker, &arena, command, role);
    if (error.message &&
        add_fault(checker, (Text){error.place, 1}, value_new_string(error.message)))
        culprit_of_syntax_error(span_of(checker, text_between(error.command.at, text_end(script))),
                                checker->faults);
}

static void check_expression(Checker *checker, Text text) {
    ARENA(arena);
    Expr *tree;
    Text fault;
    if (parse_expression(checker->interp, &arena, text, &tree, &fault) != TCL_OK) {
        if (add_error_as_fault(checker, fault))
            culprit_in_typography(span_of(checker, fault), checker->faults);
        return;
    }
    /* Operands go to the head of the chain that is still to visit, so no recursion is needed. */
    for (Expr *node = tree; node; node = node->next) {
        if (node->word)
            check_parts(checker, &arena, node->word);
        if (!node->operand)
            continue;
        Expr *last = node->operand;
        while (last->next)
            last = last->next;
        last->next = node->next;
        node->next = node->operand;
    }
}

/* The bodies are the second element and, `step` apart, those after it. */
static void check_list_of_bodies(Checker *checker, Text list, size_t step) {
    Text rest = list;
    for (size_t index = 0;; index++) {
        Text next = text_between(syntax_skip_lines(rest.at, text_end(rest)), text_end(rest));
        ListElement element;
        if (list_text_next(checker->interp, &rest, &element) != TCL_OK) {
            add_error_as_fault(checker, text_clip(next, 1));
            return;
        }
        if (!element.text.at)
            return;
        if (index % step == 1 && next.at[0] == '{')
            check_script(checker, element.text, ROLE_SCRIPT);
    }
}

static void check_braced(Checker *checker, const OutlineWord *word) {
    switch (word->role) {
    case ROLE_SCRIPT:
    case ROLE_DEFINITIONS: check_script(checker, word->text, word->role); break;
    case ROLE_EXPRESSION: check_expression(checker, word->text); break;
    case ROLE_CASES: check_list_of_bodies(checker, word->text, 2); break;
    case ROLE_LAMBDA: check_list_of_bodies(checker, word->text, SIZE_MAX); break;
    default: break;
    }
}

/* A body that is never run need not be Tcl, and `if 0 {...}` is a common way to write prose. */
static bool is_prose(Outline words, size_t index) {
    return index == 2 && text_is(words.at[0].text, "if") &&
           (text_is(words.at[1].text, "0") || text_is(words.at[1].text, "false"));
}

static void check_command(Checker *checker, Arena *arena, const Node *command, Role within) {
    if (checker->depth >= DEEPEST_BODY || stack_is_low()) {
        add_fault(checker, command->text, value_new_string("nested too deeply to check"));
        return;
    }
    checker->depth++;
    Outline words = outline_command(arena, command, within);
    for (size_t i = 0; i < words.count; i++) {
        const Node *word = words.at[i].node;
        if (word->flags & WORD_HAS_SCRIPT)
            check_parts(checker, arena, word);
        else if ((word->flags & WORD_BRACED) && !is_prose(words, i))
            check_braced(checker, &words.at[i]);
    }
    checker->depth--;
}

void check_source(Interp *interp, Source *source, Pinion_Notes *faults) {
    size_t length = source->text.length;
    SCOPED(mem_cleanup) char *flattened = mem_alloc(length + 1);
    memcpy(flattened, source->text.at, length + 1);
    for (size_t i = 0; i + 1 < length; i++) {
        if (flattened[i] == '\\' && flattened[++i] == '\n')
            flattened[i - 1] = flattened[i] = ' ';
    }
    Checker checker = {interp, source, flattened, faults, 0};
    check_script(&checker, (Text){flattened, length}, ROLE_SCRIPT);
}
