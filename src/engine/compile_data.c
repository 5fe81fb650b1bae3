/* Inlining the commands that read lists, strings and dicts. */
#include "engine/compiler.h"

static bool compile_one_operand(Compiler *compiler, Opcode op, WordNodes words, Operand dest) {
    emit(compiler, op, dest, compile_operand(compiler, words.at[1], LATER_NOTHING), 0);
    return true;
}

/* NULL, having emitted nothing, unless the command has two arguments. */
static Instruction *compile_two_operands(Compiler *compiler, Opcode op, WordNodes words,
                                         Operand dest) {
    if (words.count != 3)
        return NULL;
    Operand first = compile_operand(compiler, words.at[1], later_for(words.at[2]));
    Operand second = compile_operand(compiler, words.at[2], LATER_NOTHING);
    return emit(compiler, op, dest, first, second);
}

/* 1 for `end`, 2 for `end-1` and so on to 10; otherwise 0. */
static uint8_t place_from_end(const Node *word) {
    Text text;
    if (!word_is_plain(word, &text))
        return 0;
    if (text.length == 5 && text_starts_with(text, text_of("end-")) && text.at[4] >= '0' &&
        text.at[4] <= '9')
        return (uint8_t)(text.at[4] - '0' + 1);
    return text_is(text, "end");
}

/* Goes down into the first argument with one `op` for each of the others. */
static bool compile_descent(Compiler *compiler, Opcode op, WordNodes words, Operand dest) {
    enum { MAX_STEPS = 8 };
    if (words.count < 3 || words.count - 1 > MAX_STEPS)
        return false;
    Operand operands[MAX_STEPS];
    for (size_t i = 1; i < words.count; i++) {
        Later later = LATER_NOTHING;
        for (size_t j = i + 1; j < words.count; j++)
            later = later_for(words.at[j]) > later ? later_for(words.at[j]) : later;
        /* A step may fail before a later index is read. */
        if (i > 2 && later == LATER_NOTHING)
            later = LATER_VARIABLES;
        operands[i - 1] = compile_operand(compiler, words.at[i], later);
    }
    for (size_t i = 1; i < words.count - 1; i++) {
        Instruction *step = emit(compiler, op, dest, i == 1 ? operands[0] : dest, operands[i]);
        step->mode = words.count > 3;
        step->count = place_from_end(words.at[i + 1]);
    }
    return true;
}

bool compile_list(Compiler *compiler, WordNodes words, Operand dest) {
    if (words.count == 1)
        emit_empty(compiler, dest);
    else
        emit(compiler, OP_LIST, dest, compile_words(compiler, words, 1), (int32_t)words.count - 1);
    return true;
}

bool compile_llength(Compiler *compiler, WordNodes words, Operand dest) {
    return compile_one_operand(compiler, OP_LIST_LENGTH, words, dest);
}

bool compile_lindex(Compiler *compiler, WordNodes words, Operand dest) {
    return compile_descent(compiler, OP_LIST_INDEX, words, dest);
}

bool compile_string_length(Compiler *compiler, WordNodes words, Operand dest) {
    return compile_one_operand(compiler, OP_STRING_LENGTH, words, dest);
}

bool compile_string_index(Compiler *compiler, WordNodes words, Operand dest) {
    return compile_two_operands(compiler, OP_STRING_INDEX, words, dest);
}

bool compile_string_equal(Compiler *compiler, WordNodes words, Operand dest) {
    Instruction *instruction = compile_two_operands(compiler, OP_BINARY, words, dest);
    if (instruction)
        instruction->mode = OPERATOR_STRING_EQUAL;
    return instruction;
}

bool compile_dict_get(Compiler *compiler, WordNodes words, Operand dest) {
    return compile_descent(compiler, OP_DICT_GET, words, dest);
}

bool compile_dict_exists(Compiler *compiler, WordNodes words, Operand dest) {
    return compile_two_operands(compiler, OP_DICT_EXISTS, words, dest);
}
