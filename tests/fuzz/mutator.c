/* Mutations that keep a script's syntax. Most changes of bytes give an error at the first word, so
 * these move whole words and commands, and add commands that disturb what the script is using. */
#include "fuzz.h"

#include <stdint.h>
#include <stdlib.h>

size_t LLVMFuzzerMutate(uint8_t *data, size_t size, size_t room);

enum { TRIES = 20, MAX_NESTING = 3 };

/* In these, %n is a name from the script, %w any word of it, %c a command of it, and %d another
 * disturbance. */
static const char *const disturbances[] = {
    "%c",
    "%c",
    "%c %w",
    "%n",
    "%n %w",
    "%d;%d",
    "unset %n",
    "set %n %w",
    "set %n(%n) %w",
    "array unset %n",
    "lappend %n $%n",
    "incr %n",
    "append %n %w",
    "lset %n 0 $%n",
    "dict set %n %n $%n",
    "upvar 0 %n %n",
    "upvar 1 %n %n",
    "global %n",
    "variable %n",
    "llength $%n",
    "dict size $%n",
    "string index $%n 1",
    "eval $%n",
    "regexp $%n $%n",
    "binary scan $%n a %n",
    "rename %n {}",
    "rename %n %n",
    "proc %n args {%d}",
    "namespace delete [namespace current]",
    "namespace delete %n",
    "namespace path %n",
    "namespace eval %n {%d}",
    "namespace unknown {apply {args {%d}}}",
    "%n destroy",
    "my destroy",
    "oo::objdefine [self] {class %n}",
    "oo::define %n {mixin %n}",
    "oo::define %n {filter %n}",
    "oo::define %n {method %n args {%d}}",
    "oo::define %n {destructor {%d}}",
    "oo::copy %n",
    "next",
    "interp delete %n",
    "interp alias {} %n {} %n",
    "interp hide {} %n",
    "close $%n",
    "update",
    "after 0 {%d}",
    "yield",
    "yieldto %n",
    "coroutine %n eval {%d;yield;%d}",
    "tailcall %n",
    "uplevel 1 {%d}",
    "uplevel #0 {%d}",
    "info frame 0",
    "info level 0",
    "trace add variable %n {read write unset array} {%d;#}",
    "trace add variable %n unset {%d;#}",
    "trace add command %n {rename delete} {%d;#}",
    "trace add execution %n {enter leave} {%d;#}",
    "trace add execution %n {enterstep leavestep} {%d;#}",
};

/* What takes the place of a command, which is %s. */
static const char *const command_changes[] = {
    "catch {%d};%s",
    "catch {%d};%s",
    "%s;catch {%d}",
    "%s;catch {%d}",
    "%s;%d",
    "%c",
    "%s;%s",
    "catch {%s}",
    "try {%s} finally {%d}",
    "try {%s} on error %n {%d}",
    "foreach %n {1 2} {%s}",
    "while 1 {%s;break}",
    "dict for {%n %n} {1 2 3 4} {%s}",
    "dict with %n {%s}",
    "apply {{} {%s}}",
    "switch %w %w {%s} default {%c}",
    "%s;break",
    "%s;continue",
    "return [%s]",
    "list [%s] [%c]",
};

/* And of a word. */
static const char *const word_changes[] = {
    "%w",
    "%w",
    "%n",
    "$%n",
    "%s %w",
    "",
    "{*}%s",
    "[%c]",
    "[catch {%d};set %n %s]",
    "[list %s]",
    "%s[catch {%d};list]",
    "{}",
    "0",
    "-1",
    "end",
    "end+1",
    "2147483647",
    "9223372036854775807",
    "-9223372036854775808",
    "1e308",
    "\\U1F600",
    "\\0",
};

#define ONE_OF(choices) ((choices)[below(COUNT_OF(choices))])

static unsigned random_state;

static size_t below(size_t limit) {
    return (size_t)rand_r(&random_state) % limit;
}

static bool is_among(char byte, const char *set) {
    return byte && strchr(set, byte);
}

/* A run that starts after one of `openers`, and goes on to one of `closers` outside brackets. */
static Input pick(Input script, const char *openers, const char *closers) {
    const char *limit = script.at + script.length, *start = script.at, *end = start;
    for (int tries = 0; tries < TRIES && end == start; tries++) {
        start = script.at + below(script.length);
        while (start > script.at && !is_among(start[-1], openers))
            start--;
        int depth = 0;
        for (end = start; end < limit && (depth > 0 || !is_among(*end, closers)); end++)
            depth += is_among(*end, "{[") - is_among(*end, "}]");
    }
    return (Input){start, (size_t)(end - start)};
}

static Input pick_command(Input script) {
    return pick(script, below(4) ? "\n;[" : "\n;[{", "\n;]}");
}

static Input pick_word(Input script) {
    return pick(script, " \n;[{", " \n;]}");
}

static Input pick_name(Input script) {
    return pick(script, " \n;[{$\"(", " \n;[]{}$\"()");
}

static void append(Tcl_DString *text, Input input) {
    Tcl_DStringAppend(text, input.at, (int)input.length);
}

static void expand(Tcl_DString *text, const char *form, Input script, Input old, int nesting) {
    for (; *form; form++) {
        if (*form != '%')
            append(text, (Input){form, 1});
        else if (*++form == 'd' && nesting < MAX_NESTING)
            expand(text, ONE_OF(disturbances), script, old, nesting + 1);
        else if (*form == 's')
            append(text, old);
        else
            append(text, (*form == 'n'   ? pick_name
                          : *form == 'w' ? pick_word
                                         : pick_command)(script));
    }
}

/* Changes one word or command of `script` with parts of `donor`. Gives 0 if there is no room. */
static size_t change(Input script, Input donor, uint8_t *output, size_t room) {
    bool whole_command = below(3);
    Input old = whole_command ? pick_command(script) : pick_word(script);
    size_t start = (size_t)(old.at - script.at), end = start + old.length;
    STRING(text);
    append(&text, (Input){script.at, start});
    expand(&text, whole_command ? ONE_OF(command_changes) : ONE_OF(word_changes), donor, old, 0);
    append(&text, (Input){script.at + end, script.length - end});
    size_t length = (size_t)Tcl_DStringLength(&text);
    if (length > room)
        return 0;
    memcpy(output, Tcl_DStringValue(&text), length);
    return length;
}

static bool is_for_scripts(void) {
    return chosen_target() == fuzz_script;
}

size_t LLVMFuzzerCustomMutator(uint8_t *data, size_t size, size_t room, unsigned seed) {
    random_state = seed;
    Input script = {(const char *)data, size};
    size_t length = size && is_for_scripts() && below(8) ? change(script, script, data, room) : 0;
    return length ? length : LLVMFuzzerMutate(data, size, room);
}

size_t LLVMFuzzerCustomCrossOver(const uint8_t *data, size_t size, const uint8_t *other,
                                 size_t other_size, uint8_t *output, size_t room, unsigned seed) {
    random_state = seed;
    if (!size || !other_size || !is_for_scripts() || below(2))
        return 0;
    return change((Input){(const char *)data, size}, (Input){(const char *)other, other_size},
                  output, room);
}
