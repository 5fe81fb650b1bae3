/* Mutations that keep a script's syntax. Most changes of bytes give an error at the first word, so
 * these move whole words and commands, and add commands that disturb what the script is using. */
#include "fuzz.h"

#include <stdint.h>
#include <stdlib.h>

size_t LLVMFuzzerMutate(uint8_t *data, size_t size, size_t room);

enum { TRIES = 20, MAX_NESTING = 3, MAX_CHANGES = 4 };

/* In these, %v is a variable of the script, %n the name of something else that it makes, %w any of
 * its words, %c one of its commands, and %d another disturbance. */
// clang-format off
static const char *const disturbances[] = {
    "%c", "%c", "%c", "%c %w", "%n", "%n %w", "%n %n", "%d;%d", "%d;%d", "error x", "return",
    "unset %v", "unset ::%v", "set %v %w", "set %v(%v) %w", "array unset %v", "lappend %v $%v",
    "incr %v", "append %v %w", "lset %v 0 $%v", "dict set %v %v $%v", "upvar 0 %v %v",
    "upvar 1 %v %v", "global %v", "variable %v", "llength $%v", "dict size $%v", "eval $%v",
    "string index $%v 1", "regexp $%v $%v", "binary scan $%v a %v", "close $%v", "$%v %n",
    "rename %n {}", "rename %n %n", "proc %n args {%d}", "interp alias {} %n {} %n",
    "namespace delete [namespace current]", "namespace delete %n", "namespace path %n",
    "namespace eval %n {%d}", "namespace unknown {apply {args {%d}}}", "interp delete %n",
    "%n destroy", "my destroy", "next", "oo::copy %n", "oo::objdefine [self] {class %n}",
    "oo::define %n {mixin %n}", "oo::define %n {filter %n}", "oo::define %n {superclass %n}",
    "oo::define %n {method %n args {%d}}", "oo::define %n {destructor {%d}}",
    "update", "after 0 {%d}", "yield", "yieldto %n", "coroutine %n eval {%d;yield;%d}",
    "tailcall %n", "uplevel 1 {%d}", "uplevel #0 {%d}", "info frame 0", "info level 0",
    "trace add variable %v {read write unset array} {%d;#}", "trace add variable %v read {%d;#}",
    "trace add variable %v unset {%d;#}", "trace add command %n {rename delete} {%d;#}",
    "trace add execution %n {enter leave} {%d;#}", "trace add execution %n enterstep {%d;#}",
};

/* What takes the place of a command, which is %s. */
static const char *const command_changes[] = {
    "catch {%d};%s", "catch {%d};%s", "catch {%d};%s", "%s;catch {%d}", "%s;catch {%d}", "%s;%d",
    "%c", "%s;%s", "catch {%s}", "try {%s} finally {%d}", "try {%s} on error %v {%d}",
    "foreach %v {1 2} {%s}", "while 1 {%s;break}", "dict for {%v %v} {1 2 3 4} {%s}",
    "dict with %v {%s}", "apply {{} {%s}}", "switch %w %w {%s} default {%c}", "%s;continue",
    "list [%s] [%c]", "coroutine c eval {%s}",
};

/* And of a word. */
static const char *const word_changes[] = {
    "%w", "%w", "%n", "$%v", "%s %w", "", "{*}%s", "[%c]", "[catch {%d};set %v %s]", "[list %s]",
    "[catch {%d};string cat %s]", "{}", "0", "-1", "end", "end+1", "2147483647", "1e308",
    "9223372036854775807", "-9223372036854775808", "\\U1F600", "\\0",
};
// clang-format on

/* What comes before the names of variables, and of other things. */
static const char *const variable_signs[] = {"$", "set ", "variable "};
static const char *const name_signs[] = {"proc ", "create ", "coroutine ", "eval ", "method "};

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

static const char name_ends[] = " \n;[]{}$\"()";

/* A name that follows one of the signs; failing that, any. */
static Input pick_name(Input script, const char *const *signs, size_t count) {
    const char *limit = script.at + script.length;
    for (int tries = 0; tries < TRIES; tries++) {
        const char *sign = signs[below(count)];
        const char *from = script.at + below(script.length) * below(2);
        const char *found = memmem(from, (size_t)(limit - from), sign, strlen(sign));
        if (!found)
            continue;
        const char *start = found + strlen(sign), *end = start;
        while (end < limit && !is_among(*end, name_ends))
            end++;
        if (end > start && below(4))
            return (Input){start, (size_t)(end - start)};
    }
    return pick(script, name_ends, name_ends);
}

static Input pick_part(Input script, char kind) {
    switch (kind) {
    case 'v': return pick_name(script, variable_signs, COUNT_OF(variable_signs));
    case 'n': return pick_name(script, name_signs, COUNT_OF(name_signs));
    case 'w': return pick_word(script);
    default: return pick_command(script);
    }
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
            append(text, pick_part(script, *form));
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
    if (size == 0 || !is_for_scripts() || below(8) == 0)
        return LLVMFuzzerMutate(data, size, room);
    /* Making an interpreter costs more than running a script, so each is changed in several places.
     */
    for (size_t left = 1 + below(MAX_CHANGES); left > 0; left--) {
        Input script = {(const char *)data, size};
        size_t length = change(script, script, data, room);
        size = length ? length : size;
    }
    return size;
}

size_t LLVMFuzzerCustomCrossOver(const uint8_t *data, size_t size, const uint8_t *other,
                                 size_t other_size, uint8_t *output, size_t room, unsigned seed) {
    random_state = seed;
    if (!size || !other_size || !is_for_scripts() || below(2))
        return 0;
    return change((Input){(const char *)data, size}, (Input){(const char *)other, other_size},
                  output, room);
}
