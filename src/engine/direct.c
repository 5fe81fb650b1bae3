#include "engine/direct.h"

#include "base/backslash.h"
#include "base/stack.h"
#include "engine/compile.h"
#include "engine/vm.h"
#include "engine/walk.h"
#include "runtime/variable.h"
#include "value/keyword.h"
#include "value/list.h"
#include "value/shortage.h"
#include "value/string.h"

static Status walk_command(Interp *interp, Walk *walk, const Node *command);

static int line_of(const Walk *walk, const char *at) {
    int line = 1;
    for (const char *next = walk->text.at; (next = memchr(next, '\n', (size_t)(at - next))); next++)
        line++;
    return line;
}

/* `detail` may be empty. */
static COLD void trace_error(Interp *interp, Walk *walk, Text command, Text detail) {
    bool is_innermost = !walk->traced;
    walk->traced = true;
    if (is_innermost && interp->error.wants_sites)
        error_add_site(interp, walk_source(interp, walk), walk_in_source(interp, walk, command),
                       detail.length > 0 ? walk_in_source(interp, walk, detail) : detail);
    if (!is_innermost && walk->style == TRACE_INNERMOST_COMMAND)
        return;
    if (error_log_command(interp, command))
        interp->error_line = line_of(walk, command.at);
}

static Status fail_syntax(Interp *interp, const SyntaxError *error) {
    return interp_fail(interp, error->code, "%s", error->message);
}

/* --- Words --- */

static Status walk_brackets(Interp *interp, Walk *walk, const Node *script, Value *value) {
    interp_reset_result(interp);
    for (const Node *command = script->child; command; command = command->next)
        TRY(walk_command(interp, walk, command));
    *value = interp_take_result(interp);
    return TCL_OK;
}

static Status walk_variable(Interp *interp, Walk *walk, const Node *variable, Value *value) {
    HELD Value name = value_retain(value_new_text(variable->child->text));
    HELD Value key = NULL;
    if (variable->child->next) {
        TRY(stack_check(interp));
        TRY(walk_word(interp, walk, variable->child->next, &key));
    }
    TRY(var_get(interp, name, key, 0, value));
    value_retain(*value);
    return TCL_OK;
}

static Status walk_substitution(Interp *interp, Walk *walk, const Node *part, Value *value) {
    return (part->kind == NODE_SCRIPT ? walk_brackets : walk_variable)(interp, walk, part, value);
}

static Status add_part(Interp *interp, Walk *walk, const Node *part, Buffer *out) {
    if (part->kind == NODE_TEXT) {
        buffer_add(out, part->text);
    } else if (part->kind == NODE_ESCAPE) {
        backslash_substitute(out, part->text);
    } else {
        Value value;
        TRY(walk_substitution(interp, walk, part, &value));
        buffer_add_value(out, value);
        value_release(value);
    }
    return TCL_OK;
}

Status walk_word(Interp *interp, Walk *walk, const Node *word, Value *value) {
    Value made;
    if (word->flags & WORD_CONSTANT) {
        made = word_constant(word);
    } else if (word->child_count == 1) {
        TRY(walk_substitution(interp, walk, word->child, &made));
        *value = made;
        return TCL_OK;
    } else {
        BUFFER(text);
        for (const Node *part = word->child; part; part = part->next)
            TRY(add_part(interp, walk, part, &text));
        TRY(value_from_buffer(interp, &text, &made));
    }
    *value = value_retain(made);
    return TCL_OK;
}

/* --- Commands --- */

static Status invoke_words(Interp *interp, Walk *walk, Args words) {
    if (words.count == 0)
        return interp_return_empty(interp);
    walk->words = words;
    /* A name that nothing else holds is about to be freed, so caching in it would be wasted. */
    Value name = words.at[0];
    Command *command = value_is_shared(name) ? command_from_value(interp, name)
                                             : command_find(interp->frame->ns, TEXT(name));
    return command_invoke(interp, command, words);
}

static Status invoke_expanded(Interp *interp, Walk *walk, const Node *command) {
    HELD Value words = value_retain(list_new_empty());
    int number = 0;
    for (const Node *word = command->child; word; word = word->next, number++) {
        HELD Value value = NULL;
        HELD_LIST List *items = NULL;
        TRY(walk_word(interp, walk, word, &value));
        if ((word->flags & WORD_EXPANDED) && value_to_list(interp, value, &items) != TCL_OK) {
            if (walk->style == TRACE_EVERY_COMMAND)
                error_add_info(interp, "\n    (expanding word %d)", number);
            return TCL_ERROR;
        }
        TRY(shortage_foresee_words(interp, items ? items->count : 1));
        TRY(list_append(interp, &words, items ? list_items(items) : ARGS(value)));
    }
    return invoke_words(interp, walk, list_items(value_peek_list(words)));
}

static Status invoke(Interp *interp, Walk *walk, const Node *command) {
    for (const Node *word = command->child; word; word = word->next)
        if (word->flags & WORD_EXPANDED)
            return invoke_expanded(interp, walk, command);
    WORDS(words, command->child_count);
    for (const Node *word = command->child; word; word = word->next) {
        TRY(walk_word(interp, walk, word, &words.args.at[words.args.count]));
        words.args.count++;
    }
    return invoke_words(interp, walk, words.args);
}

/* Where tclsh would have compiled the whole script, its traces do not name a loop or a conditional
 * that an error passed through. Compiling just that command gives the same, and its speed. */
static bool is_better_compiled(const Interp *interp, const Walk *walk, const Node *command) {
    const Node *name = command->child, *last = name;
    if (!walk->may_compile || interp->watchers > 0 || name->child_count != 1 ||
        name->child->kind != NODE_TEXT)
        return false;
    /* Nor does what is inlined count against the recursion limit. */
    if (UNLIKELY(interp->depth >= interp->max_depth))
        return compile_may_inline(name->child->text);
    if (!compile_inlines_scripts(name->child->text))
        return false;
    while (last->next)
        last = last->next;
    return (last->flags & WORD_CONSTANT) || text_is(name->child->text, "catch");
}

static Status run_compiled(Interp *interp, Walk *walk, const Node *command) {
    Code *code = compile_script(interp, walk_source(interp, walk),
                                walk_in_source(interp, walk, command->text));
    /* The Run takes the place of the Walk, for `info frame`. */
    const Node *outer_command = walk->command;
    walk->command = NULL;
    interp_reset_result(interp);
    Status status = vm_run_code(interp, code);
    walk->command = outer_command;
    code_release(code);
    walk->traced |= status == TCL_ERROR;
    return status;
}

/* Makes an error now of what nothing will receive, so that the trace can name the command. */
static Status settle_at_top(Interp *interp, Status status) {
    status = error_finish_topmost(interp, status);
    return status == TCL_OK ? TCL_RETURN : status;
}

typedef struct {
    Interp *interp;
    Walk *walk;
    const Node *command;
    Status status;
} Job;

static void walk_command_job(void *data) {
    Job *job = data;
    job->status = walk_command(job->interp, job->walk, job->command);
}

static Status walk_command(Interp *interp, Walk *walk, const Node *command) {
    if (stack_is_low()) {
        Job job = {interp, walk, command, TCL_OK};
        return stack_extend(walk_command_job, &job) ? job.status : stack_fail(interp);
    }
    if (is_better_compiled(interp, walk, command))
        return run_compiled(interp, walk, command);
    const Node *outer_command = walk->command;
    walk->command = command;
    Status status = invoke(interp, walk, command);
    walk->command = outer_command;
    walk->words.count = 0;
    if (UNLIKELY(status != TCL_OK) && walk->is_topmost)
        status = settle_at_top(interp, status);
    if (UNLIKELY(status == TCL_ERROR))
        trace_error(interp, walk, command->text, (Text){0});
    return status;
}

/* --- Scripts --- */

static Status walk_commands(Interp *interp, Walk *walk, Text rest) {
    ARENA(arena);
    SyntaxError error = {0};
    interp_reset_result(interp);
    for (Node *command; (command = parse_command(&arena, &rest, &error)); arena_reset(&arena))
        TRY(walk_command(interp, walk, command));
    if (!error.message)
        return TCL_OK;
    fail_syntax(interp, &error);
    trace_error(interp, walk, error.command,
                (Text){error.place, error.place < text_end(walk->text)});
    return TCL_ERROR;
}

static Status walk_script(Interp *interp, Walk *walk) {
    interp->error_line = 1;
    walk->may_compile = walk->style == TRACE_INNERMOST_COMMAND;
    walk->is_topmost =
        walk->style == TRACE_EVERY_COMMAND && interp->depth == 0 && !interp->allows_exceptions;
    walk_push(interp, walk);
    return walk_pop(interp, walk, walk_commands(interp, walk, walk->text));
}

Status direct_eval(Interp *interp, Value script, Text text, TraceStyle style) {
    TRY(shortage_foresee(interp, text.length)); /* For its Source. */
    return walk_script(interp, &(Walk){.text = text, .script = script, .style = style});
}

Status direct_eval_source(Interp *interp, Source *source, TraceStyle style) {
    return walk_script(
        interp, &(Walk){.text = source->text, .source = source_retain(source), .style = style});
}

Status direct_eval_within(Interp *interp, Source *source, Text command) {
    Walk walk = {
        .text = source->text, .source = source_retain(source), .style = TRACE_INNERMOST_COMMAND};
    walk_push(interp, &walk);
    return walk_pop(interp, &walk, walk_commands(interp, &walk, command));
}

Status direct_eval_list(Interp *interp, Value list) {
    Args items = list_items(value_peek_list(list));
    TRY(shortage_foresee_words(interp, items.count));
    WORDS(words, items.count);
    words_add(&words, items);
    Walk walk = {.script = list};
    walk_push(interp, &walk);
    Status status = invoke_words(interp, &walk, words.args);
    if (status == TCL_ERROR) {
        walk.text = value_text(list, NULL);
        trace_error(interp, &walk, walk.text, (Text){0});
    }
    return walk_pop(interp, &walk, status);
}

/* --- subst --- */

const char *const subst_options[] = {"-nobackslashes", "-nocommands", "-novariables", NULL};

Status subst_read_option(Interp *interp, Value option, unsigned *kinds) {
    static const unsigned turned_off[] = {SUBST_BACKSLASHES, SUBST_COMMANDS, SUBST_VARIABLES};
    int index;
    TRY(keyword_find(interp, option, subst_options, "option", &index));
    *kinds &= ~turned_off[index];
    return TCL_OK;
}

/* `break` ends the text, `continue` adds nothing, and any other code but an error its result. */
static Status substitute_parts(Interp *interp, Walk *walk, const Node *word, Buffer *out) {
    for (const Node *part = word->child; part; part = part->next) {
        Status status = add_part(interp, walk, part, out);
        if (status == TCL_OK)
            continue;
        if (status == TCL_ERROR || status == TCL_BREAK)
            return status;
        if (status != TCL_CONTINUE)
            buffer_add_value(out, interp_result(interp));
        interp_reset_result(interp);
    }
    return TCL_OK;
}

Status engine_subst(Interp *interp, Value text, unsigned kinds) {
    HELD Value held = value_retain(text);
    ARENA(arena);
    BUFFER(out);
    SyntaxError error = {0};
    Walk walk = {.text = TEXT(text), .script = text, .style = TRACE_INNERMOST_COMMAND};
    TRY(shortage_foresee(interp, walk.text.length));
    const Node *word = parse_substitution(&arena, walk.text, kinds, &error);
    walk_push(interp, &walk);
    Status status = walk_pop(interp, &walk, substitute_parts(interp, &walk, word, &out));
    if (status == TCL_ERROR)
        return status;
    if (status == TCL_OK && error.message)
        return fail_syntax(interp, &error);
    interp_reset_result(interp);
    return interp_return_buffer(interp, &out);
}
