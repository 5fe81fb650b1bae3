/* No line editor: the terminal's own erase and kill keys are all there is. */
#include "editor.h"
#include "terminal.h"

#include <errno.h>
#include <unistd.h>

static const char *current_prompt;

const char *editor_name(void) {
    return "none";
}

void editor_open(UNUSED Completer *complete, UNUSED void *data) {}

void editor_close(void) {}

void editor_remember(UNUSED const char *command) {}

static void leave_row(void) {
    terminal_write("\n");
}

static void show_prompt(void) {
    terminal_write(current_prompt);
}

static void ignore_size(void) {}

/* Reads a byte at a time, so as to leave later lines for scripts that read the standard input. */
static ReadOutcome read_row(Tcl_DString *line) {
    while (terminal_wait_for_input()) {
        char byte;
        ssize_t count = read(STDIN_FILENO, &byte, 1);
        if (count < 0 && (errno == EINTR || errno == EAGAIN))
            continue;
        if (count <= 0)
            return READ_END;
        if (byte == '\n')
            return READ_LINE;
        Tcl_DStringAppend(line, &byte, 1);
    }
    return READ_INTERRUPTED;
}

ReadOutcome editor_read(const char *prompt, Tcl_DString *line) {
    static const LineDisplay display = {leave_row, show_prompt, ignore_size, false};
    current_prompt = prompt;
    terminal_begin_editing(&display);
    show_prompt();
    ReadOutcome outcome = read_row(line);
    terminal_end_editing();
    if (outcome != READ_LINE)
        leave_row();
    return outcome;
}
