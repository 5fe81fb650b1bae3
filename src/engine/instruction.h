/* The VM's instructions.
 *
 * The machine has registers: first a procedure's local variables, then temporaries. An instruction
 * names its operands directly, so `set c [expr {$a + $b}]` is one ADD. All instructions are the
 * same size, with fields wide enough that no script is too large for them.
 *
 * A temporary owns its value and is read once: the instruction that reads it releases it. One that
 * is not in use holds NULL or an immediate, so a short cut that met only immediates has nothing to
 * tidy, and no list stays shared because a register has forgotten it. */
#ifndef PINION_ENGINE_INSTRUCTION_H
#define PINION_ENGINE_INSTRUCTION_H

#include "base/common.h"

/* What a field of an instruction holds. */
typedef enum {
    FIELD_NONE,
    FIELD_DEST,     /* The register for the result. Where the table says so, it may be NO_DEST. */
    FIELD_OPERAND,  /* A register or, if negative, a constant. */
    FIELD_TEMPS,    /* The first of a run of temporaries. */
    FIELD_VARIABLE, /* A local's register or, if negative, a VariableSite's index, inverted. */
    FIELD_JUMP,     /* A distance, in instructions. */
    FIELD_NUMBER,   /* A number or an index. */
} FieldKind;

enum { NO_DEST = -1 };

/* Each row has the name, the kinds of the fields a, b and c, and what the instruction does. In
 * these, V is the variable, and a test jumps if its outcome equals `mode`. */
// clang-format off
#define INSTRUCTIONS(X) \
    X(NOP,              NONE,     NONE,     NONE,    "Does nothing.") \
    X(MOVE,             DEST,     OPERAND,  NONE,    "a = b.") \
    X(COPY,             DEST,     TEMPS,    NONE,    "a = the temporary b, which stays.") \
    X(CLEAR,            NONE,     TEMPS,    NUMBER,  "Releases c temporaries.") \
    \
    X(GET,              DEST,     VARIABLE, NONE,    "a = V.") \
    X(SET,              DEST,     VARIABLE, OPERAND, "V = c. Optional a.") \
    X(INCR,             DEST,     VARIABLE, OPERAND, "V += c. Optional a.") \
    X(INCR_LOCAL,       NONE,     VARIABLE, NUMBER,  "The local V += c.") \
    X(APPEND,           DEST,     VARIABLE, OPERAND, "Appends c to the string V. Optional a.") \
    X(LAPPEND,          DEST,     VARIABLE, OPERAND, "Appends c to the list V. Optional a.") \
    X(LSET,             VARIABLE, OPERAND,  OPERAND, "Item b of the list V = c.") \
    X(GET_ELEMENT,      DEST,     VARIABLE, OPERAND, "a = V(c).") \
    X(SET_ELEMENT,      VARIABLE, OPERAND,  OPERAND, "V(b) = c.") \
    X(UPDATE,           DEST,     VARIABLE, TEMPS,   "Applies update `mode` to V, with `count` operands. Optional a.") \
    X(UPDATE_ELEMENT,   DEST,     VARIABLE, TEMPS,   "The same for the element that the first operand names.") \
    X(UNSET,            NONE,     VARIABLE, NONE,    "Unsets V. If `mode`, it need not be set.") \
    X(UNSET_ELEMENT,    NONE,     VARIABLE, OPERAND, "The same for V(c).") \
    X(EXISTS,           DEST,     VARIABLE, NONE,    "a = whether V is set.") \
    X(EXISTS_ELEMENT,   DEST,     VARIABLE, OPERAND, "a = whether V(c) is set.") \
    X(LINK,             VARIABLE, VARIABLE, NONE,    "Makes the local a stand for b, as `global` does if `mode`, else as `variable`.") \
    X(UPVAR,            VARIABLE, OPERAND,  NUMBER,  "Makes the local a stand for the variable named b, c levels up or, if negative, global.") \
    X(NAMESPACE_UPVAR,  NONE,     OPERAND,  OPERAND, "Links to the namespace b, by the constant list c of its variables and locals' numbers.") \
    \
    X(ADD,              DEST,     OPERAND,  OPERAND, "a = b + c.") \
    X(SUBTRACT,         DEST,     OPERAND,  OPERAND, "a = b - c.") \
    X(MULTIPLY,         DEST,     OPERAND,  OPERAND, "a = b * c.") \
    X(DIVIDE,           DEST,     OPERAND,  OPERAND, "a = b / c.") \
    X(MODULO,           DEST,     OPERAND,  OPERAND, "a = b % c.") \
    X(SHIFT_LEFT,       DEST,     OPERAND,  OPERAND, "a = b << c.") \
    X(SHIFT_RIGHT,      DEST,     OPERAND,  OPERAND, "a = b >> c.") \
    X(BIT_AND,          DEST,     OPERAND,  OPERAND, "a = b & c.") \
    X(BIT_OR,           DEST,     OPERAND,  OPERAND, "a = b | c.") \
    X(BIT_XOR,          DEST,     OPERAND,  OPERAND, "a = b ^ c.") \
    X(BINARY,           DEST,     OPERAND,  OPERAND, "a = b and c under the Operator `mode`, which the ten above have too.") \
    X(UNARY,            DEST,     OPERAND,  NONE,    "a = b under the Operator `mode`.") \
    X(NORMALIZE,        DEST,     OPERAND,  NONE,    "a = b, in canonical form if it is a number.") \
    X(MATH,             DEST,     OPERAND,  NUMBER,  "a = math function c of b.") \
    X(MATH_MANY,        DEST,     TEMPS,    NUMBER,  "a = math function c of `count` operands.") \
    \
    X(CONCAT,           DEST,     TEMPS,    NUMBER,  "a = c strings, joined.") \
    X(STRING_LENGTH,    DEST,     OPERAND,  NONE,    "a = the length of b.") \
    X(STRING_INDEX,     DEST,     OPERAND,  OPERAND, "a = character c of b.") \
    X(LIST,             DEST,     TEMPS,    NUMBER,  "a = a list of c items.") \
    X(LIST_PUSH,        TEMPS,    OPERAND,  NONE,    "Appends b to the list a; if `mode`, the items of b.") \
    X(LIST_LENGTH,      DEST,     OPERAND,  NONE,    "a = the number of items in b.") \
    X(LIST_INDEX,       DEST,     OPERAND,  OPERAND, "a = item c of b. Unless `mode`, c may be a list of indices. A `count` says that c is end+1-`count`.") \
    X(DICT_GET,         DEST,     OPERAND,  OPERAND, "a = what c maps to in b.") \
    X(DICT_PUT,         TEMPS,    OPERAND,  OPERAND, "Maps b to c in the dict a.") \
    X(DICT_BIND,        DEST,     TEMPS,    NUMBER,  "a = a binding of the BindingKind `mode`, made from c words.") \
    X(DICT_UNBIND,      NONE,     OPERAND,  NONE,    "Writes the binding b back.") \
    X(DICT_EXISTS,      DEST,     OPERAND,  OPERAND, "a = whether c is a key of b.") \
    \
    X(JUMP,             JUMP,     NONE,     NONE,    "Jumps.") \
    X(IF_TRUE,          JUMP,     OPERAND,  NONE,    "Tests b as a boolean.") \
    X(IF_LESS,          JUMP,     OPERAND,  OPERAND, "Tests b < c. This and the next five have their Operator in `count`.") \
    X(IF_LESS_EQUAL,    JUMP,     OPERAND,  OPERAND, "Tests b <= c.") \
    X(IF_GREATER,       JUMP,     OPERAND,  OPERAND, "Tests b > c.") \
    X(IF_GREATER_EQUAL, JUMP,     OPERAND,  OPERAND, "Tests b >= c.") \
    X(IF_EQUAL,         JUMP,     OPERAND,  OPERAND, "Tests b == c.") \
    X(IF_SAME_TEXT,     JUMP,     OPERAND,  OPERAND, "Tests b eq c.") \
    X(IF_MATCH,         JUMP,     TEMPS,    OPERAND, "Tests b, which stays, against the pattern c of the SwitchMode `count`.") \
    X(SWITCH,           JUMP,     OPERAND,  NUMBER,  "Jumps to where table c maps b, or else by a.") \
    \
    X(LIST_OPEN,        TEMPS,    OPERAND,  NONE,    "Makes a and the next temporary a cursor over the list b.") \
    X(LIST_NEXT,        JUMP,     TEMPS,    DEST,    "If cursor b has another item, c = that, and jumps.") \
    X(IF_MORE,          JUMP,     TEMPS,    NUMBER,  "Jumps if any of c cursors has another item.") \
    X(LIST_TAKE,        DEST,     TEMPS,    NONE,    "a = the next item of cursor b, or the empty string.") \
    X(DICT_OPEN,        TEMPS,    OPERAND,  NONE,    "Makes a and the next temporary a cursor over the dict b.") \
    X(DICT_NEXT,        JUMP,     TEMPS,    NONE,    "If cursor b has another key, puts it and its value after the cursor, and jumps.") \
    \
    X(CAUGHT,           TEMPS,    NONE,     NONE,    "Starts a handler: a and the next two = status, result and options.") \
    X(COMPLETED,        TEMPS,    NONE,     NONE,    "The same after a body that ended well, and left its result after a.") \
    X(SUBST_CAUGHT,     JUMP,     TEMPS,    NONE,    "A handler for `subst`: b = what the part stands for. Jumps after a break.") \
    X(IF_HANDLES,       JUMP,     TEMPS,    OPERAND, "Tests whether the error caught in b has an errorCode that starts with c.") \
    X(DURING,           TEMPS,    TEMPS,    NONE,    "Notes in the options caught in a that they replace those in b, and moves all to b.") \
    X(RETHROW,          DEST,     TEMPS,    NONE,    "Goes on with what was caught in b; if that is TCL_OK, a = its result. Optional a.") \
    X(RAISE,            NONE,     OPERAND,  NUMBER,  "Ends with status c and the result b.") \
    X(FAIL,             NONE,     OPERAND,  OPERAND, "Raises an error that the compiler found: message b, options c.") \
    \
    X(INVOKE,           DEST,     TEMPS,    NUMBER,  "Invokes CallSite c, which supplies the first word. Optional a.") \
    X(INVOKE_BUILTIN,   DEST,     TEMPS,    NUMBER,  "The same, where the site's built-in is known.") \
    X(INVOKE_DYNAMIC,   DEST,     TEMPS,    NUMBER,  "Invokes c words. Optional a.") \
    X(INVOKE_LIST,      DEST,     TEMPS,    NONE,    "Invokes the items of the list b. Optional a.") \
    X(EVAL,             DEST,     OPERAND,  NONE,    "a = the result of the script b.") \
    X(YIELD,            DEST,     OPERAND,  NONE,    "Yields b; a = what comes back. Optional a.") \
    X(RETURN,           NONE,     OPERAND,  NUMBER,  "Ends this code with the result b; c temporaries may be in use.") \
    X(WITHDRAWN,        NONE,     NONE,     NONE,    "Has replaced the start of an inlined command: runs its text instead.")
// clang-format on

typedef enum {
#define OPCODE_NAME(name, a, b, c, summary) OP_##name,
    INSTRUCTIONS(OPCODE_NAME)
#undef OPCODE_NAME
} Opcode;

enum {
    B_IS_TEMP = 1 << 0, /* The operand b is a temporary. */
    C_IS_TEMP = 1 << 1,
    ASSIGNS = 1 << 2, /* Storing the result is the work of an enclosing `set`. */
};

typedef struct {
    uint8_t op;
    uint8_t flags;
    uint8_t mode;
    uint8_t count;
    int32_t a, b, c;
} Instruction;

/* The three temporaries that CAUGHT fills. */
enum { CAUGHT_STATUS, CAUGHT_RESULT, CAUGHT_OPTIONS, CAUGHT_SIZE };

/* The `mode` of CAUGHT. When options would say no more than the status does, the last of these
 * leaves them out, and that temporary empty. */
typedef enum { OPTIONS_NONE, OPTIONS_ALWAYS, OPTIONS_IF_TELLING } OptionsWanted;

/* The `mode` of UPDATE, and of SET, INCR, APPEND and LAPPEND. */
typedef enum {
    UPDATE_SET,
    UPDATE_INCR,
    UPDATE_APPEND,
    UPDATE_LAPPEND,
    UPDATE_LSET,
    UPDATE_DICT_SET,
    UPDATE_DICT_UNSET,
    UPDATE_DICT_INCR,
    UPDATE_DICT_APPEND,
    UPDATE_DICT_LAPPEND,
    /* These two set the variable to something made from the operands, of which one is probably its
     * value. It lets go of that first, so that it can be changed in place. */
    UPDATE_EXTEND,  /* The operands, joined. */
    UPDATE_REBUILD, /* A built-in's result, given its CallSite's number and its arguments. */
} UpdateKind;

typedef struct {
    const char *name;
    FieldKind fields[3];
} OpcodeInfo;

extern const OpcodeInfo opcode_info[];

#endif
