/* GNU Readline, through its callback interface, so that events run between keys. */
#include "editor.h"
#include "editor_support.h"
#include "terminal.h"

#include <readline/history.h>
#include <readline/readline.h>
#include <stdlib.h>

static struct {
    Completer *complete;
    void *data;
    Completions offered;
    int next_offer;
    bool has_line;
    char *line; /* NULL at the end of the input. */
} editor;

const char *editor_name(void) {
    return "GNU Readline";
}

/* Readline frees what this gives. */
static char *next_match(const char *word, UNUSED int state) {
    char *match;
    if (editor.next_offer == editor.offered.count ||
        asprintf(&match, "%s%s", word, editor.offered.endings[editor.next_offer++]) < 0)
        return NULL;
    return match;
}

static char **find_matches(const char *word, UNUSED int start, int end) {
    rl_attempted_completion_over = 1;
    rl_completion_suppress_append = 1;
    editor.offered = editor.complete(editor.data, rl_line_buffer, end);
    editor.next_offer = 0;
    char **matches = rl_completion_matches(word, next_match);
    Tcl_Free((char *)editor.offered.endings);
    return matches;
}

static int on_tab(int count, int key) {
    if (editor_tab_is_text(rl_line_buffer, rl_point))
        return rl_insert(count, key);
    /* Readline lists the matches only when it sees itself called twice in a row. */
    if (rl_last_func == on_tab)
        return rl_complete_internal('!');
    return rl_complete(count, key);
}

static int row_start(int position) {
    while (position > 0 && rl_line_buffer[position - 1] != '\n')
        position--;
    return position;
}

static int row_end(int position) {
    return position + (int)strcspn(rl_line_buffer + position, "\n");
}

static int move_to_row(int start) {
    int wanted = start + rl_point - row_start(rl_point);
    rl_point = wanted < row_end(start) ? wanted : row_end(start);
    while (rl_point > start && (rl_line_buffer[rl_point] & 0xC0) == 0x80)
        rl_point--;
    return 0;
}

/* Once the cursor has left the end of an entry of several lines, the arrows move within it. */
static int on_up(int count, int key) {
    int start = row_start(rl_point);
    if (rl_point == rl_end || start == 0)
        return rl_get_previous_history(count, key);
    return move_to_row(row_start(start - 1));
}

static int on_down(int count, int key) {
    int end = row_end(rl_point);
    return end == rl_end ? rl_get_next_history(count, key) : move_to_row(end + 1);
}

/* Takes over a key only if ~/.inputrc has left it alone. */
static void refine_key(const char *keys, rl_command_func_t *usual, rl_command_func_t *ours) {
    if (rl_function_of_keyseq(keys, NULL, NULL) == usual)
        rl_bind_keyseq(keys, ours);
}

void editor_open(Completer *complete, void *data) {
    editor.complete = complete;
    editor.data = data;
    editor_choose_locale();
    rl_readline_name = "pinion";
    rl_catch_signals = rl_catch_sigwinch = 0;
    rl_change_environment = 0;
    rl_attempted_completion_function = find_matches;
    rl_completer_word_break_characters = EDITOR_WORD_BREAKS;
    rl_basic_quote_characters = ""; /* The endings close their own quotes. */
    rl_initialize();
    refine_key("\t", rl_complete, on_tab);
    refine_key("\033[A", rl_get_previous_history, on_up);
    refine_key("\033OA", rl_get_previous_history, on_up);
    refine_key("\033[B", rl_get_next_history, on_down);
    refine_key("\033OB", rl_get_next_history, on_down);
}

void editor_close(void) {
    clear_history();
}

void editor_remember(const char *command) {
    add_history(command);
}

static void hide_line(void) {
    rl_clear_visible_line();
    (void)fflush(rl_outstream);
}

static void show_line(void) {
    rl_forced_update_display();
}

static void accept_line(char *line) {
    editor.line = line;
    editor.has_line = true;
    rl_callback_handler_remove();
}

static void abandon_line(void) {
    rl_callback_sigcleanup();
    rl_free_line_state();
    rl_clear_message();
    rl_point = rl_end;
    rl_redisplay();
    (void)fputs("^C", rl_outstream);
    rl_crlf();
    rl_callback_handler_remove();
    (void)fflush(rl_outstream);
}

ReadOutcome editor_read(const char *prompt, Tcl_DString *line) {
    STRING(marked);
    editor_mark_prompt(prompt, &marked);
    LineDisplay display = {hide_line, show_line, rl_resize_terminal,
                           string_is(rl_variable_value("enable-bracketed-paste"), "on")};
    editor.has_line = false;
    terminal_begin_editing(&display);
    rl_callback_handler_install(Tcl_DStringValue(&marked), accept_line);
    while (!editor.has_line && terminal_wait_for_input())
        rl_callback_read_char();
    if (!editor.has_line)
        abandon_line();
    terminal_end_editing();
    if (!editor.has_line)
        return READ_INTERRUPTED;
    if (!editor.line) {
        /* Readline ends the row itself only when it brackets pastes. */
        terminal_write(display.brackets_pastes ? "" : "\n");
        return READ_END;
    }
    Tcl_DStringAppend(line, editor.line, -1);
    free(editor.line);
    return READ_LINE;
}
