/* libedit, through its own interface: its imitation of Readline's has too many gaps. It is given a
 * function that reads characters, so that events run between keys. */
#include "editor.h"
#include "editor_support.h"
#include "terminal.h"

#include <errno.h>
#include <histedit.h>
#include <limits.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <unistd.h>

static struct {
    EditLine *line;
    History *history;
    Completer *complete;
    void *data;
    Tcl_DString *prompt;
    bool was_interrupted;
} editor;

const char *editor_name(void) {
    return "libedit";
}

static char *give_prompt(UNUSED EditLine *line) {
    return Tcl_DStringValue(editor.prompt);
}

static int screen_width(void) {
    struct winsize size;
    return ioctl(STDOUT_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col : 80;
}

/* libedit has no call for this, and does not say which row the cursor is on. */
static void hide_line(void) {
    const LineInfo *info = el_line(editor.line);
    size_t length = (size_t)(info->lastchar - info->buffer);
    bool is_one_row = !memchr(info->buffer, '\n', length) &&
                      (int)length + Tcl_DStringLength(editor.prompt) < screen_width();
    if (is_one_row)
        printf("\r%*s\r", screen_width() - 1, "");
    else
        putchar('\n');
    (void)fflush(stdout);
}

static void show_line(void) {
    el_set(editor.line, EL_REFRESH);
    (void)fflush(stdout);
}

static void move_to_end(void) {
    const LineInfoW *info = el_wline(editor.line);
    if (info->cursor == info->lastchar)
        return;
    hide_line();
    el_cursor(editor.line, (int)(info->lastchar - info->cursor));
    show_line();
}

static int read_character(UNUSED EditLine *line, wchar_t *character) {
    mbstate_t state = {0};
    (void)fflush(stdout);
    while (terminal_wait_for_input()) {
        char byte;
        ssize_t count = read(STDIN_FILENO, &byte, 1);
        if (count < 0 && (errno == EINTR || errno == EAGAIN))
            continue;
        if (count <= 0)
            return 0;
        size_t used = mbrtowc(character, &byte, 1, &state);
        if (used == (size_t)-1)
            state = (mbstate_t){0};
        else if (used != (size_t)-2)
            return 1;
    }
    move_to_end();
    editor.was_interrupted = true;
    return -1;
}

static void list_completions(const LineInfo *line, Completions offered) {
    const char *word = line->cursor;
    while (word > line->buffer && !strchr(EDITOR_WORD_BREAKS, word[-1]))
        word--;
    int typed = (int)(line->cursor - word), widest = 0;
    for (int i = 0; i < offered.count; i++) {
        int width = (int)strlen(offered.endings[i]) + 1;
        widest = width > widest ? width : widest;
    }
    int columns = screen_width() / (typed + widest + 1);
    for (int i = 0; i < offered.count; i++)
        printf("%s%.*s%-*s", columns <= 1 || i % columns == 0 ? "\n" : " ", typed, word, widest,
               offered.endings[i]);
    putchar('\n');
}

/* The endings are sorted, so what the first and the last share, all do. */
static size_t common_length(Completions offered) {
    const char *first = offered.endings[0], *last = offered.endings[offered.count - 1];
    size_t length = 0;
    while (first[length] && first[length] == last[length])
        length++;
    while (length > 0 && (first[length] & 0xC0) == 0x80)
        length--;
    return length;
}

static unsigned char on_tab(EditLine *line, UNUSED int key) {
    const LineInfo *info = el_line(line);
    int length = (int)(info->cursor - info->buffer);
    if (editor_tab_is_text(info->buffer, length))
        return el_insertstr(line, "\t") == 0 ? CC_REFRESH : CC_ERROR;
    Completions offered = editor.complete(editor.data, info->buffer, length);
    unsigned char outcome = CC_ERROR;
    if (offered.count > 0 && common_length(offered) > 0) {
        offered.endings[0][common_length(offered)] = '\0';
        el_insertstr(line, offered.endings[0]);
        outcome = CC_REFRESH;
    } else if (offered.count > 1) {
        list_completions(info, offered);
        outcome = CC_REDISPLAY;
    }
    Tcl_Free((char *)offered.endings);
    return outcome;
}

void editor_open(Completer *complete, void *data) {
    editor.complete = complete;
    editor.data = data;
    editor_choose_locale();
    editor.history = history_init();
    editor.line = el_init("pinion", stdin, stdout, stderr);
    if (!editor.history || !editor.line)
        Tcl_Panic("cannot start the line editor");
    history(editor.history, &(HistEvent){0}, H_SETSIZE, INT_MAX);
    el_set(editor.line, EL_EDITOR, "emacs");
    el_set(editor.line, EL_HIST, history, editor.history);
    el_set(editor.line, EL_PROMPT_ESC, give_prompt, PROMPT_INVISIBLE_START);
    el_set(editor.line, EL_GETCFN, read_character);
    el_set(editor.line, EL_ADDFN, "pinion-complete", "Complete the word", on_tab);
    el_set(editor.line, EL_BIND, "^I", "pinion-complete", NULL);
    el_set(editor.line, EL_BIND, "^R", "em-inc-search-prev", NULL);
    el_set(editor.line, EL_BIND, "^W", "ed-delete-prev-word", NULL);
    el_set(editor.line, EL_BIND, "\033[3~", "ed-delete-next-char", NULL);
    el_source(editor.line, NULL);
}

void editor_close(void) {
    el_end(editor.line);
    history_end(editor.history);
}

void editor_remember(const char *command) {
    history(editor.history, &(HistEvent){0}, H_ENTER, command);
}

static void resize(void) {
    el_resize(editor.line);
}

ReadOutcome editor_read(const char *prompt, Tcl_DString *line) {
    static const LineDisplay display = {hide_line, show_line, resize, false};
    STRING(marked);
    editor_mark_prompt(prompt, &marked);
    /* Here one character marks both ends. */
    for (char *at = Tcl_DStringValue(&marked); (at = strchr(at, PROMPT_INVISIBLE_END));)
        *at = PROMPT_INVISIBLE_START;
    editor.prompt = &marked;
    editor.was_interrupted = false;
    terminal_begin_editing(&display);
    /* Otherwise the prompt is drawn first, and keys typed at once are echoed twice. */
    el_set(editor.line, EL_PREP_TERM, 1);
    int count;
    const char *text = el_gets(editor.line, &count);
    terminal_end_editing();
    editor.prompt = NULL;
    if (editor.was_interrupted || !text) {
        (void)fflush(stdout);
        terminal_write(editor.was_interrupted ? "^C\n" : "\n");
        return editor.was_interrupted ? READ_INTERRUPTED : READ_END;
    }
    size_t length = strlen(text);
    Tcl_DStringAppend(line, text, (int)(length - (length > 0 && text[length - 1] == '\n')));
    return READ_LINE;
}
