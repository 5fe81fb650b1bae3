/* The command line. */
#ifndef PINION_SHELL_OPTIONS_H
#define PINION_SHELL_OPTIONS_H

#include <stdbool.h>

typedef enum {
    TASK_READ_COMMANDS,
    TASK_RUN_FILE,
    TASK_RUN_INPUT,
    TASK_RUN_SCRIPT,
    TASK_EVALUATE,
    TASK_CHECK,
    TASK_SHOW_HELP,
    TASK_SHOW_VERSION,
} Task;

typedef struct {
    Task task;
    const char *subject;  /* The file, the script or the expression. */
    const char *encoding; /* Or NULL. */
    bool stays;           /* The prompt follows the task. */
    bool reports_codes;
    bool rich_errors;
    char **arguments; /* The words that are left, for the script or to be checked. */
    int argument_count;
} Options;

enum { EXIT_USAGE = 2 };

extern const char options_help[];

/* False, after a message, if the command line is wrong. */
bool options_parse(int argc, char **argv, Options *options);

#endif
