/* Compiled code.
 *
 * Code has the built-in commands of its day inlined, and checks nothing about them as it runs.
 * Instead, when one is renamed, shadowed or traced, the Code that relied on it is *withdrawn*: it
 * is not entered again, and in case it is running, the first instruction of each inlined command is
 * overwritten with one that evaluates the command's text.
 *
 * Likewise nothing is done to enter a loop or a `catch`, or to keep track of lines. Side tables say
 * where each instruction came from and which handlers cover it, and are read only when needed. */
#ifndef PINION_ENGINE_CODE_H
#define PINION_ENGINE_CODE_H

#include "engine/instruction.h"
#include "runtime/command.h"

/* A variable that is not one of the code's own locals, with the latest look-up of it. */
typedef struct {
    Value name;
    bool qualified;
    uint64_t scope_id;       /* Of the Locals or the Namespace in which it was looked up. */
    size_t slot_number;      /* In those Locals. */
    Value slot;              /* For a Namespace: refers to the Var, but does not retain it. */
    const uint64_t *counter; /* As in a CommandCache. */
    uint64_t version;
} VariableSite;

/* A command with a fixed name. */
typedef struct {
    CommandCache cache;
    Value name;
    const Builtin *builtin; /* For INVOKE_BUILTIN. */
    size_t word_count;
} CallSite;

enum { NO_SPAN = -1, NO_TARGET = -1 };

typedef enum {
    SPAN_COMMAND,
    /* Where tclsh would have run the enclosing command rather than inline it, a trace goes on to
     * name that command. These spans say what comes between. */
    SPAN_BODY,         /* The note, and the line within the span. */
    SPAN_STEP,         /* Just the note. */
    SPAN_SYNTAX_ERROR, /* A command that could not be parsed, and no note. */
} SpanKind;

/* A piece of source and the instructions that it became. */
typedef struct {
    Source *source;
    Text text;
    Value note;
    int32_t parent;
    int32_t start, end;
    int32_t dest;
    uint8_t kind;
    bool inlined;
    bool assigns; /* It is a `set` whose work the last instruction does. */
} CodeSpan;

/* Where one instruction came from. */
typedef struct {
    int32_t span;
    uint32_t detail_offset, detail_length; /* Its operator or variable, in the span's Source. */
} Position;

/* A constant word of an invoked command, which may turn out to be a script. */
typedef struct {
    Value value;
    int32_t span;
    uint32_t offset;
} Literal;

/* What catches a status raised from `start` to before `end`. Inner handlers come first. */
typedef struct {
    int32_t start, end;
    int32_t on_break, on_continue, on_any; /* Instructions, or NO_TARGET. */
    int32_t first_temp;                    /* From here up, temporaries are released. */
} Handler;

typedef struct Code {
    size_t references;
    Instruction *instructions;
    Value *constants; /* The end of the array, since operands count back from it. */
    CallSite *calls;
    VariableSite *variables;
    size_t register_count;
    Locals locals;
    Table *jump_tables; /* To the number of an instruction. */
    const struct MathFunction **functions;

    Interp *interp;            /* NULL once it is withdrawn. */
    Namespace *ns;             /* Retained until it is withdrawn. */
    uint64_t visited;          /* The id of the latest other namespace that it has run in, or 0. */
    uint64_t bound;            /* A bit for the hash of each name whose meaning it relies on. */
    struct Code *next, **link; /* In the interpreter's list. */

    Source **sources; /* The first is its own text. */
    Position *positions;
    CodeSpan *spans;
    Literal *literals;
    Handler *handlers;
    size_t instruction_count, constant_count, call_count, variable_count, jump_table_count,
        function_count, source_count, span_count, literal_count, handler_count;
} Code;

/* Empty code for `ns`, with one reference. */
Code *code_new(Interp *interp, Namespace *ns);

void code_free(Code *code);

static inline void code_release(Code *code) {
    if (--code->references == 0)
        code_free(code);
}

/* Whether code compiled for another namespace means the same in `ns`. Remembers it if so. */
bool code_may_roam(Code *code, Namespace *ns);

/* Whether the code may be entered in `ns`. */
static inline bool code_suits(Code *code, Namespace *ns) {
    return LIKELY(code->ns == ns) || code->visited == ns->id || code_may_roam(code, ns);
}

/* Records that the code relies on `command` staying as it is. */
void code_bind(Code *code, const Command *command);

/* Makes the code suit no namespace, and no longer rely on any command while it still runs. */
void code_withdraw(Code *code);

/* The innermost span of an instruction, or NULL. */
static inline const CodeSpan *code_span_at(const Code *code, const Instruction *pc) {
    int32_t span = code->positions[pc - code->instructions].span;
    return span == NO_SPAN ? NULL : &code->spans[span];
}

static inline const CodeSpan *code_parent_span(const Code *code, const CodeSpan *span) {
    return span->parent == NO_SPAN ? NULL : &code->spans[span->parent];
}

static inline Place span_place(const CodeSpan *span) {
    return (Place){span->source, (size_t)(span->text.at - span->source->text.at)};
}

/* The line on which the span starts, within the code's own text. */
static inline int code_span_line(const Code *code, const CodeSpan *span) {
    return place_line(place_within(span_place(span), code->sources[0]));
}

/* A listing of the instructions, one a line. */
void code_disassemble(const Code *code, Buffer *out);

#endif
