/* Building Code: instructions, labels, constants, variables and the side tables. */
#include "engine/compiler.h"

#include "base/reserve.h"
#include "value/dict.h"

#include <stdatomic.h>

void compiler_start(Compiler *compiler, Interp *interp, Namespace *ns, Source *source) {
    Code *code = code_new(interp, ns);
    /* What tclsh shows for an error that names no command of this script. */
    interp->error_line = 1;
    *compiler = (Compiler){.interp = interp,
                           .code = code,
                           .inlines = interp->watchers == 0,
                           .source = source,
                           .span = NO_SPAN,
                           .next_temp = FIRST_TEMP,
                           .temp_limit = FIRST_TEMP};
    if (source)
        ARRAY_PUSH(code->sources, code->source_count, source_retain(source));
}

Instruction *emit(Compiler *compiler, Opcode op, int32_t a, int32_t b, int32_t c) {
    Code *code = compiler->code;
    Position position = {.span = compiler->span};
    Text detail = compiler->detail;
    Source *source =
        compiler->span == NO_SPAN ? compiler->source : code->spans[compiler->span].source;
    if (detail.length > 0 && source == compiler->source) {
        position.detail_offset = (uint32_t)(detail.at - source->text.at);
        position.detail_length = (uint32_t)detail.length;
    }
    compiler->detail.length = 0;
    size_t count = code->instruction_count;
    ARRAY_PUSH(code->positions, count, position);
    ARRAY_PUSH(code->instructions, code->instruction_count,
               (Instruction){.op = (uint8_t)op, .a = a, .b = b, .c = c});
    return &code->instructions[count - 1];
}

void emit_clear(Compiler *compiler, Operand first, int32_t count) {
    if (count > 0)
        emit(compiler, OP_CLEAR, 0, first, count);
}

void emit_move(Compiler *compiler, Operand dest, Operand value) {
    if (dest != NO_DEST) {
        emit(compiler, OP_MOVE, dest, value, 0);
    } else if (operand_is_temp(value)) {
        emit_clear(compiler, value, 1);
    } else if (!operand_is_constant(value)) {
        /* Reading a variable may fail, or run a trace. */
        Operand temp = temps_new(compiler, 1);
        emit(compiler, OP_MOVE, temp, value, 0);
        emit_clear(compiler, temp, 1);
        compiler->next_temp = temp;
    }
}

void emit_empty(Compiler *compiler, Operand dest) {
    if (dest != NO_DEST)
        emit_move(compiler, dest, constant_shared(compiler, value_empty()));
}

void emit_failure(Compiler *compiler, bool with_info) {
    Interp *interp = compiler->interp;
    Value options = dict_new();
    dict_put_named(options, "-code", value_new_int(TCL_ERROR));
    dict_put_named(options, "-level", value_new_int(0));
    if (interp->error.code) {
        dict_put_named(options, "-errorcode", interp->error.code);
        compiler->ran_short |= value_is(interp->error.code, "TCL MEMORY");
    }
    if (with_info)
        dict_put_named(options, "-errorinfo",
                       interp->error.info ? interp->error.info : interp_result(interp));
    Operand message = constant_new(compiler, interp_result(interp));
    emit(compiler, OP_FAIL, 0, message, constant_new(compiler, options));
}

bool emit_redirect(Compiler *compiler, Operand temp, Operand local) {
    Code *code = compiler->code;
    size_t end = code->instruction_count;
    if (end == 0 || compiler->last_labelled == end)
        return false;
    Instruction *last = &code->instructions[end - 1];
    if (opcode_info[last->op].fields[0] != FIELD_DEST || last->a != temp)
        return false;
    last->a = local;
    last->flags |= ASSIGNS;
    for (int32_t i = code->positions[end - 1].span; i != compiler->span; i = code->spans[i].parent)
        if (code->spans[i].dest == temp)
            code->spans[i].dest = local;
    code->spans[compiler->span].assigns = true;
    return true;
}

Label label_new(Compiler *compiler) {
    ARRAY_PUSH(compiler->labels, compiler->label_count, NO_TARGET);
    return (Label)compiler->label_count - 1;
}

void label_here(Compiler *compiler, Label label) {
    compiler->labels[label] = emit_position(compiler);
    compiler->last_labelled = compiler->code->instruction_count;
}

Operand temps_new(Compiler *compiler, size_t count) {
    Operand first = compiler->next_temp;
    compiler->next_temp += (Operand)count;
    if (compiler->next_temp > compiler->temp_limit)
        compiler->temp_limit = compiler->next_temp;
    return first;
}

Operand constant_new(Compiler *compiler, Value value) {
    ARRAY_PUSH(compiler->constants, compiler->code->constant_count, value_retain(value));
    return -(Operand)compiler->code->constant_count;
}

Operand constant_shared(Compiler *compiler, Value value) {
    if (value_is_immediate(value))
        return constant_new(compiler, value);
    HELD Value held = value_retain(value);
    Entry *entry = table_insert(&compiler->constant_numbers, value);
    if (entry->number == 0)
        entry->number = (size_t)-constant_new(compiler, value);
    return -(Operand)entry->number;
}

Operand local_new(Compiler *compiler, Value name) {
    Locals *locals = &compiler->code->locals;
    size_t number = locals->count, fact_count = number;
    ARRAY_PUSH(locals->names, locals->count, value_retain(name));
    ARRAY_PUSH(compiler->local_facts, fact_count, 0);
    if (!table_find(&locals->numbers, name))
        table_insert(&locals->numbers, name)->number = number;
    return (Operand)number;
}

int32_t variable_site_new(Compiler *compiler, Value name) {
    Code *code = compiler->code;
    ARRAY_PUSH(
        code->variables, code->variable_count,
        (VariableSite){.name = value_retain(name), .qualified = name_is_qualified(TEXT(name))});
    return -(int32_t)code->variable_count;
}

int32_t variable_named(Compiler *compiler, Text name) {
    if (compiler->has_locals && !name_is_qualified(name)) {
        Entry *entry = table_find_text(&compiler->code->locals.numbers, name);
        return entry ? (int32_t)entry->number : local_new(compiler, value_new_text(name));
    }
    Entry *entry = table_find_text(&compiler->variable_numbers, name);
    if (!entry) {
        Value value = value_new_text(name);
        size_t number = (size_t)-variable_site_new(compiler, value);
        entry = table_insert(&compiler->variable_numbers, value);
        entry->number = number;
    }
    return -(int32_t)entry->number;
}

int32_t call_site_new(Compiler *compiler, Value name, size_t word_count, const Builtin *builtin) {
    Code *code = compiler->code;
    ARRAY_PUSH(
        code->calls, code->call_count,
        (CallSite){.name = value_retain(name), .builtin = builtin, .word_count = word_count});
    return (int32_t)code->call_count - 1;
}

int32_t span_open(Compiler *compiler, SpanKind kind, Text text, Value note) {
    Code *code = compiler->code;
    ARRAY_PUSH(code->spans, code->span_count,
               (CodeSpan){.source = compiler->source,
                          .text = text,
                          .note = note ? value_retain(note) : NULL,
                          .parent = compiler->span,
                          .start = emit_position(compiler),
                          .dest = NO_DEST,
                          .kind = (uint8_t)kind});
    return compiler->span = (int32_t)code->span_count - 1;
}

void span_close(Compiler *compiler) {
    CodeSpan *span = &compiler->code->spans[compiler->span];
    span->end = emit_position(compiler);
    compiler->span = span->parent;
}

void scope_open(Compiler *compiler, Scope *scope, Label on_break, Label on_continue, Label on_any) {
    *scope = (Scope){compiler->scope, emit_position(compiler), on_break, on_continue,
                     on_any,          compiler->next_temp};
    compiler->scope = scope;
}

void scope_close(Compiler *compiler) {
    Code *code = compiler->code;
    Scope *scope = compiler->scope;
    ARRAY_PUSH(code->handlers, code->handler_count,
               (Handler){scope->start, emit_position(compiler), scope->on_break, scope->on_continue,
                         scope->on_any, scope->first_temp});
    compiler->scope = scope->outer;
}

/* --- Finishing: temporaries get their registers, and labels their places --- */

static int32_t final_register(const Compiler *compiler, Operand operand) {
    if (!operand_is_temp(operand))
        return operand;
    return operand - FIRST_TEMP + (int32_t)compiler->code->locals.count;
}

static int32_t final_target(const Compiler *compiler, Label label) {
    return label == NO_TARGET ? NO_TARGET : compiler->labels[label];
}

static int32_t final_field(const Compiler *compiler, FieldKind kind, int32_t field, int32_t at) {
    switch (kind) {
    case FIELD_DEST:
    case FIELD_OPERAND:
    case FIELD_TEMPS: return final_register(compiler, field);
    case FIELD_JUMP: return final_target(compiler, field) - at;
    default: return field;
    }
}

static void finish_instructions(const Compiler *compiler) {
    for (int32_t at = 0; at < emit_position(compiler); at++) {
        Instruction *pc = &compiler->code->instructions[at];
        const FieldKind *kinds = opcode_info[pc->op].fields;
        if (kinds[1] == FIELD_OPERAND && operand_is_temp(pc->b))
            pc->flags |= B_IS_TEMP;
        if (kinds[2] == FIELD_OPERAND && operand_is_temp(pc->c))
            pc->flags |= C_IS_TEMP;
        pc->a = final_field(compiler, kinds[0], pc->a, at);
        pc->b = final_field(compiler, kinds[1], pc->b, at);
        pc->c = final_field(compiler, kinds[2], pc->c, at);
    }
}

static void finish_side_tables(const Compiler *compiler) {
    Code *code = compiler->code;
    for (size_t i = 0; i < code->span_count; i++)
        code->spans[i].dest = final_register(compiler, code->spans[i].dest);
    for (size_t i = 0; i < code->handler_count; i++) {
        Handler *handler = &code->handlers[i];
        handler->on_break = final_target(compiler, handler->on_break);
        handler->on_continue = final_target(compiler, handler->on_continue);
        handler->on_any = final_target(compiler, handler->on_any);
        handler->first_temp = final_register(compiler, handler->first_temp);
    }
    for (size_t i = 0; i < code->jump_table_count; i++)
        TABLE_FOR_EACH (entry, &code->jump_tables[i])
            entry->number = (size_t)final_target(compiler, (Label)entry->number);
}

static void finish_constants(const Compiler *compiler) {
    size_t count = compiler->code->constant_count;
    if (count == 0)
        return;
    /* One to spare, or a leak checker would see no pointer into the array. */
    Value *constants = mem_resize(compiler->constants, (count + 1) * sizeof(Value));
    for (size_t i = 0; i < count / 2; i++) {
        Value swapped = constants[i];
        constants[i] = constants[count - 1 - i];
        constants[count - 1 - i] = swapped;
    }
    compiler->code->constants = constants + count;
}

Code *compiler_finish(Compiler *compiler) {
    /* From the top half, so as never to equal a namespace's id. */
    static atomic_uint_fast64_t next_locals_id = UINT64_C(1) << 63;
    Code *code = compiler->code;
    if (compiler->has_locals)
        code->locals.id = next_locals_id++;
    code->register_count = (size_t)final_register(compiler, compiler->temp_limit);
    finish_instructions(compiler);
    finish_side_tables(compiler);
    finish_constants(compiler);
    arena_free(&compiler->arena);
    table_free(&compiler->constant_numbers);
    table_free(&compiler->variable_numbers);
    mem_free(compiler->labels);
    mem_free(compiler->local_facts);
    if (compiler->ran_short || shortage)
        code_withdraw(code);
    return code;
}
