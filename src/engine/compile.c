/* Compiling scripts, commands and words. */
#include "engine/compiler.h"

#include "base/backslash.h"
#include "base/stack.h"

/* Bodies nested deeper than this are left to their commands, which count against the recursion
 * limit. Each level scans the same braces again, so a long command is refused at that depth. */
enum { MAX_INLINED_NESTING = 300, MAX_DEEP_COMMAND = 64 << 10 };

static void compile_commands(Compiler *compiler, const Node *script, Operand dest);

/* --- Words --- */

bool word_is_plain(const Node *word, Text *text) {
    if (!word_is_constant(word) || word->child_count > 1 ||
        (word->child && word->child->kind != NODE_TEXT))
        return false;
    *text = word->child ? word->child->text : (Text){word->text.at, 0};
    return true;
}

bool word_is(const Node *word, const char *text) {
    Text plain;
    return word_is_plain(word, &plain) && text_is(plain, text);
}

static Operand constant_of_word(Compiler *compiler, const Node *word) {
    Value value = word_constant(word);
    /* What may be a script gets an object of its own, to cache its own code and origin. */
    bool may_be_script = (word->flags & WORD_BRACED) && word->text.length > 2;
    return may_be_script ? constant_new(compiler, value) : constant_shared(compiler, value);
}

static VariableName name_of_part(Compiler *compiler, const Node *variable) {
    const Node *name = variable->child;
    /* A name without an index may still have one inside it, as in ${a(b)}. */
    return name->next ? (VariableName){name->text, name->next}
                      : variable_name_of_text(compiler, name->text);
}

static void compile_part(Compiler *compiler, const Node *part, Operand dest) {
    if (part->kind == NODE_SCRIPT) {
        compile_commands(compiler, part, dest);
    } else {
        VariableName name = name_of_part(compiler, part);
        compiler->detail = name.key ? (Text){0} : part->text;
        compile_read(compiler, name, dest);
    }
}

static bool part_is_constant(const Node *part) {
    return part && (part->kind == NODE_TEXT || part->kind == NODE_ESCAPE);
}

/* Makes one constant of the run of constant parts at `*part`, and steps over them. */
static Operand constant_of_parts(Compiler *compiler, const Node **part) {
    BUFFER(text);
    for (; part_is_constant(*part); *part = (*part)->next) {
        if ((*part)->kind == NODE_TEXT)
            buffer_add(&text, (*part)->text);
        else
            backslash_substitute(&text, (*part)->text);
    }
    return constant_shared(compiler, value_new_text(buffer_text(&text)));
}

Operand compile_next_part(Compiler *compiler, const Node **part) {
    Operand temp = temps_new(compiler, 1);
    if (part_is_constant(*part)) {
        emit_move(compiler, temp, constant_of_parts(compiler, part));
    } else {
        compile_part(compiler, *part, temp);
        *part = (*part)->next;
    }
    return temp;
}

static void compile_concatenation(Compiler *compiler, const Node *word, Operand dest) {
    Operand first = compiler->next_temp;
    for (const Node *part = word->child; part;)
        compile_next_part(compiler, &part);
    emit(compiler, OP_CONCAT, dest, first, compiler->next_temp - first);
    compiler->next_temp = first;
}

typedef struct {
    Compiler *compiler;
    const Node *word;
    Operand dest;
} WordJob;

static void compile_word_job(void *data) {
    WordJob *job = data;
    compile_word(job->compiler, job->word, job->dest);
}

void compile_word(Compiler *compiler, const Node *word, Operand dest) {
    if (word_is_constant(word))
        emit_move(compiler, dest, constant_of_word(compiler, word));
    else if (stack_is_low())
        compile_on_new_stack(compiler, compile_word_job, &(WordJob){compiler, word, dest});
    else if (word->child_count == 1)
        compile_part(compiler, word->child, dest);
    else
        compile_concatenation(compiler, word, dest);
}

static COLD void compile_too_deep(Compiler *compiler) {
    Outcome outcome = outcome_save(compiler->interp, TCL_OK);
    error_raise(compiler->interp, "TCL LIMIT STACK", NULL, "scripts are nested too deeply");
    emit_failure(compiler, false);
    outcome_restore(compiler->interp, &outcome);
}

void compile_on_new_stack(Compiler *compiler, void (*work)(void *data), void *data) {
    if (stack_extend(work, data))
        return;
    compile_too_deep(compiler);
    compiler->ran_short = true;
}

Operand word_as_operand(Compiler *compiler, const Node *word, Later later) {
    if (word_is_constant(word))
        return constant_of_word(compiler, word);
    if (later == LATER_SCRIPTS || word->child_count != 1 || word->child->kind != NODE_VARIABLE)
        return NO_OPERAND;
    VariableName name = name_of_part(compiler, word->child);
    int32_t variable = name.key ? -1 : variable_named(compiler, name.name);
    if (variable < 0)
        return NO_OPERAND;
    unsigned facts = compiler->local_facts[variable];
    /* If both this read and a later one would fail, it is this one that must. */
    if ((facts & LOCAL_LINKED) || (later == LATER_VARIABLES && !(facts & LOCAL_ASSIGNED)))
        return NO_OPERAND;
    return variable;
}

Operand compile_operand(Compiler *compiler, const Node *word, Later later) {
    Operand operand = word_as_operand(compiler, word, later);
    if (operand == NO_OPERAND) {
        operand = temps_new(compiler, 1);
        compile_word(compiler, word, operand);
    }
    return operand;
}

/* As compile_operand(), but remembers where a constant is written. */
static Operand compile_argument(Compiler *compiler, const Node *word) {
    Operand operand = compile_operand(compiler, word, LATER_NOTHING);
    if (operand_is_constant(operand) && !value_is_immediate(constant_value(compiler, operand))) {
        Code *code = compiler->code;
        uint32_t offset = (uint32_t)(word_inside(word).at - compiler->source->text.at);
        ARRAY_PUSH(code->literals, code->literal_count,
                   (Literal){constant_value(compiler, operand), compiler->span, offset});
    }
    return operand;
}

Operand compile_words(Compiler *compiler, WordNodes words, size_t first) {
    Operand start = compiler->next_temp;
    for (size_t i = first; i < words.count; i++) {
        Operand operand = compile_argument(compiler, words.at[i]);
        if (!operand_is_temp(operand)) {
            compiler->detail = words.at[i]->text;
            emit_move(compiler, temps_new(compiler, 1), operand);
        }
    }
    return start;
}

/* --- Commands --- */

static void compile_expanded_call(Compiler *compiler, WordNodes words, Operand dest) {
    size_t plain = 0;
    while (!(words.at[plain]->flags & WORD_EXPANDED))
        plain++;
    Operand list = compile_words(compiler, (WordNodes){words.at, plain}, 0);
    compiler->next_temp = list;
    temps_new(compiler, 1);
    emit(compiler, OP_LIST, list, list, (int32_t)plain);
    for (size_t i = plain; i < words.count; i++) {
        Operand operand = compile_argument(compiler, words.at[i]);
        emit(compiler, OP_LIST_PUSH, list, operand, 0)->mode = words.at[i]->flags & WORD_EXPANDED;
        compiler->next_temp = list + 1;
    }
    emit(compiler, OP_INVOKE_LIST, dest, list, 0);
}

void compile_call(Compiler *compiler, Value name, const Builtin *builtin, WordNodes words,
                  Operand dest) {
    int32_t site = call_site_new(compiler, name, words.count, builtin);
    Operand first = temps_new(compiler, 1);
    compile_words(compiler, words, 1);
    emit(compiler, builtin ? OP_INVOKE_BUILTIN : OP_INVOKE, dest, first, site);
}

bool words_of_command(Compiler *compiler, const Node *command, WordNodes *words) {
    *words = (WordNodes){arena_alloc(&compiler->arena, command->child_count * sizeof(Node *)), 0};
    bool expands = false;
    for (Node *word = command->child; word; word = word->next) {
        words->at[words->count++] = word;
        expands |= word->flags & WORD_EXPANDED;
    }
    return !expands;
}

static void compile_command(Compiler *compiler, const Node *command, Operand dest) {
    WordNodes words;
    bool expands = !words_of_command(compiler, command, &words);
    Operand first_temp = compiler->next_temp;
    int32_t span = span_open(compiler, SPAN_COMMAND, command->text, NULL);
    compiler->code->spans[span].dest = dest;
    if (compiler->nesting >= MAX_INLINED_NESTING && command->text.length > MAX_DEEP_COMMAND) {
        compile_too_deep(compiler);
    } else if (expands) {
        compile_expanded_call(compiler, words, dest);
    } else if (!word_is_constant(command->child)) {
        emit(compiler, OP_INVOKE_DYNAMIC, dest, compile_words(compiler, words, 0),
             (int32_t)words.count);
    } else if (compiler->inlines && compiler->nesting < MAX_INLINED_NESTING &&
               compile_builtin(compiler, words, dest)) {
        compiler->code->spans[span].inlined = true;
        /* Withdrawing the code needs an instruction to overwrite. */
        if (compiler->code->spans[span].start == emit_position(compiler))
            emit(compiler, OP_NOP, 0, 0, 0);
    } else {
        compile_call(compiler, word_constant(command->child), NULL, words, dest);
    }
    span_close(compiler);
    compiler->next_temp = first_temp;
}

/* --- Scripts --- */

static void compile_commands(Compiler *compiler, const Node *script, Operand dest) {
    if (!script->child)
        emit_empty(compiler, dest);
    for (const Node *command = script->child; command; command = command->next)
        compile_command(compiler, command, command->next ? NO_DEST : dest);
}

static void compile_syntax_error(Compiler *compiler, const SyntaxError *error) {
    Outcome outcome = outcome_save(compiler->interp, TCL_OK);
    interp_fail(compiler->interp, error->code, "%s", error->message);
    compiler->ran_short |= error->code != NULL;
    span_open(compiler, SPAN_SYNTAX_ERROR, error->command, NULL);
    compiler->detail = (Text){error->place, error->place < text_end(compiler->source->text)};
    emit_failure(compiler, false);
    span_close(compiler);
    outcome_restore(compiler->interp, &outcome);
}

typedef struct {
    Compiler *compiler;
    Script script;
    Operand dest;
} BodyJob;

static void compile_body_job(void *data) {
    BodyJob *job = data;
    compile_body(job->compiler, job->script, job->dest);
}

void compile_body(Compiler *compiler, Script script, Operand dest) {
    if (stack_is_low()) {
        compile_on_new_stack(compiler, compile_body_job, &(BodyJob){compiler, script, dest});
        return;
    }
    Source *outer_source = compiler->source;
    compiler->source = script.source;
    compiler->nesting++;
    SyntaxError error = {0};
    Node *command = parse_command(&compiler->arena, &script.text, &error);
    if (!command && !error.message)
        emit_empty(compiler, dest);
    while (command) {
        Node *next = parse_command(&compiler->arena, &script.text, &error);
        compile_command(compiler, command, next || error.message ? NO_DEST : dest);
        command = next;
    }
    if (error.message)
        compile_syntax_error(compiler, &error);
    compiler->nesting--;
    compiler->source = outer_source;
}

void compile_noted_body(Compiler *compiler, Script script, Value note, Operand dest) {
    if (!note) {
        compile_body(compiler, script, dest);
        return;
    }
    int32_t span = span_open(compiler, SPAN_BODY, script.text, note);
    compiler->code->spans[span].source = script.source;
    bool like_procedure = compiler->like_procedure;
    compiler->like_procedure = false;
    compile_body(compiler, script, dest);
    compiler->like_procedure = like_procedure;
    span_close(compiler);
}

/* Gives text that is not written out as it is, but from `written` on, a Source of its own. */
static Script derived_script(Compiler *compiler, Text text, Source *parent, const char *written) {
    Code *code = compiler->code;
    Source *source = source_new(text, (Place){parent, (size_t)(written - parent->text.at)});
    ARRAY_PUSH(code->sources, code->source_count, source);
    return (Script){source, source->text};
}

Script script_of_word(Compiler *compiler, const Node *word) {
    Text text;
    if (word_is_plain(word, &text))
        return (Script){compiler->source, text};
    HELD Value value = value_retain(word_constant(word));
    return derived_script(compiler, TEXT(value), compiler->source, word_inside(word).at);
}

Script script_of_element(Compiler *compiler, Script list, ListElement element) {
    if (element.literal)
        return (Script){list.source, element.text};
    BUFFER(text);
    backslash_substitute(&text, element.text);
    return derived_script(compiler, buffer_text(&text), list.source, element.text.at);
}

/* --- Whole units --- */

static Code *finish_with_result(Compiler *compiler, Operand result) {
    emit(compiler, OP_RETURN, 0, result, 0);
    return compiler_finish(compiler);
}

Code *compile_script(Interp *interp, Source *source, Text script) {
    Compiler compiler;
    compiler_start(&compiler, interp, interp->frame->ns, source);
    Operand result = temps_new(&compiler, 1);
    compile_body(&compiler, (Script){source, script}, result);
    return finish_with_result(&compiler, result);
}

Code *compile_expression(Interp *interp, Source *source) {
    Compiler compiler;
    compiler_start(&compiler, interp, interp->frame->ns, source);
    Operand result = temps_new(&compiler, 1);
    compile_expression_value(&compiler, (Script){source, source->text}, result);
    return finish_with_result(&compiler, result);
}

Code *compile_procedure(Interp *interp, const Procedure *procedure, Namespace *ns) {
    Compiler compiler;
    compiler_start(&compiler, interp, ns, procedure->body);
    compiler.has_locals = compiler.like_procedure = true;
    for (size_t i = 0; i < procedure->parameter_count; i++) {
        Operand local = local_new(&compiler, procedure->parameters[i].name);
        compiler.local_facts[local] = LOCAL_ASSIGNED;
    }
    Operand result = temps_new(&compiler, 1);
    compile_body(&compiler, (Script){procedure->body, procedure->body->text}, result);
    return finish_with_result(&compiler, result);
}

Code *compile_list_call(Interp *interp) {
    Compiler compiler;
    compiler_start(&compiler, interp, interp->global, NULL);
    Operand list = temps_new(&compiler, 1);
    emit(&compiler, OP_INVOKE_LIST, list, list, 0);
    return finish_with_result(&compiler, list);
}
