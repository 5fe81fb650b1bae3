#include "engine/code.h"

#include "value/list.h"

enum { MAX_SHOWN_TEXT = 40 };

const OpcodeInfo opcode_info[] = {
#define OPCODE_INFO(name, a, b, c, summary) {#name, {FIELD_##a, FIELD_##b, FIELD_##c}},
    INSTRUCTIONS(OPCODE_INFO)
#undef OPCODE_INFO
};

/* Shows the start of a text, on one line. */
static void add_excerpt(Buffer *out, Text text) {
    const char *newline = memchr(text.at, '\n', text.length);
    Text shown = text_clip(newline ? text_between(text.at, newline) : text, MAX_SHOWN_TEXT);
    buffer_printf(out, TEXT_FORMAT "%s", TEXT_ARGS(shown), shown.length < text.length ? "..." : "");
}

static void add_register(const Code *code, Buffer *out, int32_t number) {
    if ((size_t)number < code->locals.count)
        buffer_printf(out, " $%s", CSTRING(code->locals.names[number]));
    else
        buffer_printf(out, " t%zu", (size_t)number - code->locals.count);
}

static void add_field(const Code *code, Buffer *out, size_t at, FieldKind kind, int32_t field) {
    if (kind == FIELD_NONE)
        return;
    if (kind == FIELD_NUMBER) {
        buffer_printf(out, " %d", field);
    } else if (kind == FIELD_JUMP) {
        buffer_printf(out, " @%zu", at + (size_t)field);
    } else if (field >= 0) {
        add_register(code, out, field);
    } else if (kind == FIELD_VARIABLE) {
        buffer_printf(out, " $%s", CSTRING(code->variables[~field].name));
    } else if (kind == FIELD_OPERAND) {
        buffer_add_string(out, " \"");
        add_excerpt(out, TEXT(code->constants[field]));
        buffer_add_byte(out, '"');
    } else {
        buffer_add_string(out, " -");
    }
}

void code_disassemble(const Code *code, Buffer *out) {
    for (size_t at = 0; at < code->instruction_count; at++) {
        const Instruction *pc = &code->instructions[at];
        const OpcodeInfo *info = &opcode_info[pc->op];
        buffer_printf(out, "%4zu %s", at, info->name);
        add_field(code, out, at, info->fields[0], pc->a);
        add_field(code, out, at, info->fields[1], pc->b);
        add_field(code, out, at, info->fields[2], pc->c);
        if (pc->mode || pc->count)
            buffer_printf(out, " (mode %d, count %d)", pc->mode, pc->count);
        if (pc->op == OP_INVOKE || pc->op == OP_INVOKE_BUILTIN)
            buffer_printf(out, " (%s)", CSTRING(code->calls[pc->c].name));
        buffer_add_byte(out, '\n');
    }
}
