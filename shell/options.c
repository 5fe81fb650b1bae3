#include "options.h"

#include "objects.h"

#include <unistd.h>

const char options_help[] =
    "Usage: pinion [OPTION]... [FILE [ARG]...]\n"
    "Run a Tcl 8.6 script. With no FILE, give a prompt, or run the commands that are piped in.\n"
    "\n"
    "  -e SCRIPT         run SCRIPT and print its result\n"
    "  -x EXPR           print the value of an expression\n"
    "  -                 run standard input as a script file: stop at the first error\n"
    "  -i                go on to the prompt afterwards\n"
    "  -encoding NAME    read the script in this encoding\n"
    "  --check FILE...   report syntax errors without running anything\n"
    "  --report          print each completion code and result on standard error\n"
    "  --errors=rich     point errors out in the source (the default at a terminal)\n"
    "  --errors=classic  print errors as tclsh does\n"
    "  --help            print this\n"
    "  --version         print the version and the line editor\n"
    "  --                take the next word as FILE, even if it starts with -\n"
    "\n"
    "Words after FILE belong to the script. See also: man pinion";

typedef enum { WORD_TAKEN, WORD_UNKNOWN, WORD_WRONG } Verdict;

static Verdict complain(const char *problem, const char *word) {
    HELD Tcl_Obj *native = hold(Pinion_NewNativeObj(word, -1));
    HELD Tcl_Obj *shown = hold(Pinion_NewPrintableObj(native));
    Pinion_PrintLine(TCL_STDERR, Tcl_ObjPrintf("pinion: %s \"%s\"\n"
                                               "Usage: pinion [OPTION]... [FILE [ARG]...]\n"
                                               "Try \"pinion --help\" for the options.",
                                               problem, Tcl_GetString(shown)));
    return WORD_WRONG;
}

static const char *take_word(Options *options) {
    options->argument_count--;
    return *options->arguments++;
}

static Verdict take_value(Options *options, const char *option, const char **value) {
    if (options->argument_count == 0)
        return complain("a value must follow", option);
    *value = take_word(options);
    return WORD_TAKEN;
}

static Verdict take_setting(Options *options, const char *word) {
    if (string_is(word, "-i"))
        options->stays = true;
    else if (string_is(word, "--report"))
        options->reports_codes = true;
    else if (string_is(word, "--errors=rich") || string_is(word, "--errors=classic"))
        options->rich_errors = string_is(word, "--errors=rich");
    else if (strncmp(word, "--errors=", strlen("--errors=")) == 0)
        return complain("--errors takes rich or classic, not", word + strlen("--errors="));
    else if (string_is(word, "-encoding") && options->argument_count > 0)
        options->encoding = take_word(options);
    else
        return WORD_UNKNOWN;
    return WORD_TAKEN;
}

static Verdict take_task(Options *options, const char *word) {
    static const struct {
        const char *option;
        Task task;
        bool has_subject;
    } tasks[] = {
        {"-e", TASK_RUN_SCRIPT, true},
        {"-x", TASK_EVALUATE, true},
        {"--", TASK_RUN_FILE, true},
        {"-", TASK_RUN_INPUT, false},
        {"--check", TASK_CHECK, false},
        {"--help", TASK_SHOW_HELP, false},
        {"--version", TASK_SHOW_VERSION, false},
    };
    options->subject = word;
    if (word[0] != '-') {
        options->task = TASK_RUN_FILE;
        return WORD_TAKEN;
    }
    for (size_t i = 0; i < COUNT_OF(tasks); i++) {
        if (string_is(word, tasks[i].option)) {
            options->task = tasks[i].task;
            return tasks[i].has_subject ? take_value(options, word, &options->subject) : WORD_TAKEN;
        }
    }
    return WORD_UNKNOWN;
}

/* These tasks name no script, so settings may follow them too, up to any "--". */
static Verdict take_later_settings(Options *options) {
    while (options->argument_count > 0) {
        Options before = *options;
        const char *word = take_word(options);
        if (string_is(word, "--"))
            break;
        Verdict verdict = take_setting(options, word);
        if (verdict == WORD_WRONG)
            return verdict;
        if (verdict == WORD_UNKNOWN) {
            *options = before;
            break;
        }
    }
    if (options->task == TASK_CHECK && options->argument_count == 0)
        return complain("a file must follow", "--check");
    return WORD_TAKEN;
}

bool options_parse(int argc, char **argv, Options *options) {
    *options = (Options){
        .rich_errors = isatty(STDERR_FILENO), .arguments = argv + 1, .argument_count = argc - 1};
    while (options->task == TASK_READ_COMMANDS && options->argument_count > 0) {
        const char *word = take_word(options);
        Verdict verdict = take_setting(options, word);
        if (verdict == WORD_UNKNOWN)
            verdict = take_task(options, word);
        if (verdict == WORD_UNKNOWN && !isatty(STDIN_FILENO)) {
            /* As in tclsh, it is an argument for the commands that are piped in. */
            options->arguments--;
            options->argument_count++;
            return true;
        }
        if (verdict == WORD_UNKNOWN)
            verdict = complain(
                string_is(word, "-encoding") ? "a value must follow" : "unknown option", word);
        if (verdict == WORD_WRONG)
            return false;
    }
    Task task = options->task;
    if (task == TASK_RUN_SCRIPT || task == TASK_EVALUATE || task == TASK_CHECK)
        return take_later_settings(options) == WORD_TAKEN;
    return true;
}
