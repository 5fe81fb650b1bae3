/* What the words of a command are for, as far as its text tells.
 *
 * In Tcl a body is only a string until some command runs it. To look inside bodies without running
 * anything, we take the names of built-in commands at their word. */
#ifndef PINION_INSPECT_OUTLINE_H
#define PINION_INSPECT_OUTLINE_H

#include "parse/script.h"

/* The values are the letters of the patterns in outline.c. */
typedef enum {
    ROLE_UNKNOWN = '?',
    ROLE_DATA = '.',
    ROLE_SCRIPT = 's',
    ROLE_DEFINITIONS = 'd', /* A script for oo::define. */
    ROLE_EXPRESSION = 'e',
    ROLE_FRAGMENT = 'x', /* Of an expression. */
    ROLE_LAMBDA = 'l',
    ROLE_CASES = 'k', /* The patterns and bodies of a `switch`. */
    ROLE_VARIABLE = 'v',
    ROLE_VARIABLES = 'w', /* A list of names, or of parameters. */
    ROLE_COMMAND = 'c',
    ROLE_NAMESPACE = 'n',
    ROLE_PACKAGE = 'p',
    ROLE_FILE = 'f',
} Role;

typedef struct {
    const Node *node;
    Text text; /* As written inside its braces or quotes; empty if it has substitutions. */
    Role role;
} OutlineWord;

typedef struct {
    OutlineWord *at;
    size_t count;
} Outline;

/* `within` is the role of the script that holds the command. The words live in the arena. */
Outline outline_command(Arena *arena, const Node *command, Role within);

#endif
