#include "editor_support.h"

#include "terminal.h"

#include <locale.h>
#include <stdlib.h>

void editor_choose_locale(void) {
    if (!setlocale(LC_CTYPE, "") || MB_CUR_MAX == 1)
        (void)setlocale(LC_CTYPE, string_is(setlocale(LC_CTYPE, NULL), "C") ? "C.UTF-8" : NULL);
}

/* The length of the sequence that starts with ESC: one for colour or the like, or for a title. */
static size_t escape_length(const char *text) {
    size_t length = text[1] ? 2 : 1;
    if (text[1] == '[') {
        length += strspn(text + length, "0123456789;:?");
    } else if (text[1] == ']') {
        length += strcspn(text + length, "\a\\");
    } else {
        return length;
    }
    return text[length] ? length + 1 : length;
}

void editor_mark_prompt(const char *prompt, Tcl_DString *marked) {
    while (*prompt) {
        size_t length = *prompt == '\033' ? escape_length(prompt) : 1;
        if (*prompt == '\033')
            Tcl_DStringAppend(marked, &(char){PROMPT_INVISIBLE_START}, 1);
        if (*prompt != PROMPT_INVISIBLE_START && *prompt != PROMPT_INVISIBLE_END)
            Tcl_DStringAppend(marked, prompt, (int)length);
        if (*prompt == '\033')
            Tcl_DStringAppend(marked, &(char){PROMPT_INVISIBLE_END}, 1);
        prompt += length;
    }
}

bool editor_tab_is_text(const char *line, int length) {
    while (length > 0 && (line[length - 1] == ' ' || line[length - 1] == '\t'))
        length--;
    return length == 0 || line[length - 1] == '\n' || terminal_is_pasting();
}
