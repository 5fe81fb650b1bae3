/* Script text to trees.
 *
 * The parser reads one command at a time, so that a long file can run in constant memory. Nodes
 * live in an arena and point into the text, which gives each its source position. Commands in
 * brackets are parsed with the command that holds them; what is in braces is just text. */
#ifndef PINION_PARSE_SCRIPT_H
#define PINION_PARSE_SCRIPT_H

#include "base/arena.h"
#include "value/value.h"

typedef enum {
    NODE_COMMAND,  /* Children: one or more words. The text ends where tclsh's traces end it. */
    NODE_WORD,     /* Children: its parts; none if it is empty. The text has any {*} and quotes. */
    NODE_TEXT,     /* A part that stands for itself. */
    NODE_ESCAPE,   /* A part that is one backslash sequence. */
    NODE_VARIABLE, /* Children: the name, a NODE_TEXT; then for $a(i) the index, a NODE_WORD. */
    NODE_SCRIPT,   /* Children: the commands, if any. The text has the brackets. */
} NodeKind;

enum {
    WORD_EXPANDED = 1 << 0, /* It starts with {*}. */
    WORD_BRACED = 1 << 1,
    WORD_QUOTED = 1 << 2,
    WORD_CONSTANT = 1 << 3,   /* Its parts are all NODE_TEXT and NODE_ESCAPE. */
    WORD_HAS_SCRIPT = 1 << 4, /* A NODE_SCRIPT is somewhere below it. */
};

typedef struct Node {
    Text text;
    struct Node *child; /* The first. */
    struct Node *next;
    uint32_t child_count;
    uint8_t kind;
    uint8_t flags;
} Node;

typedef struct {
    const char *message; /* As tclsh words it. NULL if there was no fault. */
    const char *code;    /* The errorCode, or NULL. */
    Text command;        /* As much of the command as tclsh's trace quotes. */
    const char *place;   /* The fault, or the brace, bracket or quote that is not closed. */
    bool incomplete;     /* More text could mend it. */
} SyntaxError;

/* How deeply brackets and array indices may nest within one command. */
enum { PARSE_MAX_DEPTH = 20000 };

/* Parses the next command of `*rest`, and steps over it. Gives NULL at the end of the text, and on
 * a fault, which it then describes in `*error`. */
Node *parse_command(Arena *arena, Text *rest, SyntaxError *error);

/* What `info complete` says. */
bool parse_is_complete(Text script);

enum { SUBST_BACKSLASHES = 1 << 0, SUBST_VARIABLES = 1 << 1, SUBST_COMMANDS = 1 << 2 };

/* Parses the argument of `subst` as one word. After a fault the word has the parts that tclsh would
 * substitute before it raised the error. */
Node *parse_substitution(Arena *arena, Text text, unsigned kinds, SyntaxError *error);

/* Parses the $variable, [script], "string" or {string} with which `text` starts as one word,
 * whatever follows it. Gives NULL on a fault. */
Node *parse_operand(Arena *arena, Text text, SyntaxError *error);

/* Whether an odd number of backslashes, from `start` on, comes just before `at`. */
bool parse_is_escaped(const char *start, const char *at);

/* The place after the comment that begins at `start`, and after its newline. */
const char *parse_skip_comment(const char *start, const char *end);

/* The value of a word that is WORD_CONSTANT: a new one, or an immediate. */
Value word_constant(const Node *word);

/* The word's text within its braces or quotes, and without any {*}. */
Text word_inside(const Node *word);

#endif
