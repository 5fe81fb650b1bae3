/* `switch`, and the older `case`. */
#include "commands/builtins.h"

#include "base/glob.h"
#include "commands/support.h"
#include "engine/switch.h"
#include "regex/pattern.h"
#include "runtime/eval.h"
#include "runtime/variable.h"
#include "value/keyword.h"
#include "value/list.h"

static const char *const switch_options[] = {"-exact",  "-glob",   "-indexvar", "-matchvar",
                                             "-nocase", "-regexp", "--",        NULL};
enum {
    OPTION_EXACT,
    OPTION_GLOB,
    OPTION_INDEXVAR,
    OPTION_MATCHVAR,
    OPTION_NOCASE,
    OPTION_REGEXP,
    OPTION_END
};

typedef struct {
    unsigned mode;
    Value index_variable, match_variable; /* Either may be NULL. */
    size_t subject;                       /* The number of its word. */
} Options;

static Status read_options(Interp *interp, Args args, Options *options) {
    int kind = -1, option = -1;
    size_t i = 1;
    for (; option != OPTION_END && i + 2 < args.count && word_is_option(args.at[i]); i++) {
        TRY(keyword_find(interp, args.at[i], switch_options, "option", &option));
        if (option == OPTION_INDEXVAR || option == OPTION_MATCHVAR) {
            if (++i + 2 >= args.count)
                return interp_fail(interp, "TCL OPERATION SWITCH NOVAR",
                                   "missing variable name argument to %s option",
                                   switch_options[option]);
            *(option == OPTION_INDEXVAR ? &options->index_variable : &options->match_variable) =
                args.at[i];
        } else if (option == OPTION_NOCASE) {
            options->mode |= SWITCH_NOCASE;
        } else if (option != OPTION_END) {
            if (kind >= 0)
                return interp_fail(interp, "TCL OPERATION SWITCH DOUBLEOPT",
                                   "bad option \"%s\": %s option already found",
                                   CSTRING(args.at[i]), switch_options[kind]);
            kind = option;
        }
    }
    options->mode |= kind == OPTION_GLOB ? SWITCH_GLOB : kind == OPTION_REGEXP ? SWITCH_REGEXP : 0;
    options->subject = i;
    if (i + 2 > args.count)
        return builtin_wrong_args(interp, args);
    if ((options->index_variable || options->match_variable) && kind != OPTION_REGEXP)
        return interp_fail(interp, "TCL OPERATION SWITCH MODERESTRICTION",
                           "%s option requires -regexp option",
                           options->index_variable ? "-indexvar" : "-matchvar");
    return TCL_OK;
}

static Status check_arms(Interp *interp, Args arms, bool in_one_word) {
    if (arms.count % 2 != 0) {
        for (size_t i = 0; in_one_word && i < arms.count; i += 2)
            if (CSTRING(arms.at[i])[0] == '#')
                return interp_fail(interp, "TCL OPERATION SWITCH BADARM COMMENT?",
                                   "extra switch pattern with no body, this may be due to a "
                                   "comment incorrectly placed "
                                   "outside of a switch body - see the \"switch\" documentation");
        return interp_fail(interp, "TCL OPERATION SWITCH BADARM",
                           "extra switch pattern with no body");
    }
    if (value_is(arms.at[arms.count - 1], "-"))
        return interp_fail(interp, "TCL OPERATION SWITCH BADARM FALLTHROUGH",
                           "no body specified for pattern \"%s\"",
                           CSTRING(arms.at[arms.count - 2]));
    return TCL_OK;
}

static Status store_groups(Interp *interp, const Options *options, Value subject, const Span *spans,
                           size_t count) {
    HELD Value indices = value_retain(list_new_empty());
    HELD Value matches = value_retain(list_new_empty());
    for (size_t i = 0; i < count; i++) {
        list_push(indices, span_indices(spans[i].end > 0 ? spans[i] : (Span){-1, -1}, subject));
        list_push(matches, value_new_text(span_text(spans[i], TEXT(subject))));
    }
    if (options->index_variable)
        TRY(var_assign(interp, options->index_variable, indices));
    return options->match_variable ? var_assign(interp, options->match_variable, matches) : TCL_OK;
}

static Status match_arm(Interp *interp, const Options *options, Value pattern, Value subject,
                        bool *matched) {
    if (!options->index_variable && !options->match_variable)
        return switch_matches(interp, options->mode, pattern, subject, matched);
    HELD_REGEX Regex *regex = NULL;
    TRY(value_to_regex(interp, pattern,
                       REGEX_ADVANCED | (options->mode & SWITCH_NOCASE ? REGEX_NOCASE : 0),
                       &regex));
    size_t count = regex_span_count(regex);
    SCOPED(mem_cleanup) Span *spans = mem_alloc(count * sizeof *spans);
    TRY(regex_match(interp, regex, TEXT(subject), 0, spans, count, matched));
    return *matched ? store_groups(interp, options, subject, spans, count) : TCL_OK;
}

static Status run_arm(Interp *interp, Value pattern, Value body) {
    Status status = interp_eval(interp, body);
    if (status == TCL_ERROR) {
        HELD Value note = value_retain(switch_arm_note(TEXT(pattern)));
        error_add_info(interp, "\n    (%s line %d)", CSTRING(note), interp->error_line);
    }
    return status;
}

static Status switch_command(Interp *interp, Args args) {
    Options options = {0};
    TRY(read_options(interp, args, &options));
    Value subject = args.at[options.subject];
    Args arms = args_from(args, options.subject + 1);
    HELD_LIST List *list = NULL;
    if (arms.count == 1) {
        TRY(value_to_list(interp, arms.at[0], &list));
        arms = list_items(list);
    }
    if (arms.count == 0)
        return interp_wrong_args(interp, args, 1,
                                 "?-option ...? string {?pattern body ...? ?default body?}");
    TRY(check_arms(interp, arms, list != NULL));

    for (size_t i = 0; i < arms.count; i += 2) {
        bool matched = i + 2 == arms.count && value_is(arms.at[i], "default");
        TRY(matched ? store_groups(interp, &options, subject, NULL, 0)
                    : match_arm(interp, &options, arms.at[i], subject, &matched));
        if (!matched)
            continue;
        size_t body = i + 1;
        while (value_is(arms.at[body], "-"))
            body += 2;
        return run_arm(interp, arms.at[i], arms.at[body]);
    }
    return TCL_OK;
}

/* A pattern of `case` is a list of patterns, if it looks like one. */
static Status case_matches(Interp *interp, Value patterns, Text subject, bool *matched) {
    HELD_LIST List *list = NULL;
    if (strpbrk(CSTRING(patterns), " \t\n\v\f\r\\"))
        TRY(value_to_list(interp, patterns, &list));
    Args each = list ? list_items(list) : (Args){&patterns, 1};
    *matched = false;
    for (size_t i = 0; i < each.count && !*matched; i++)
        *matched = glob_match(TEXT(each.at[i]), subject, false);
    return TCL_OK;
}

static Status case_command(Interp *interp, Args args) {
    Args arms = args_from(args, value_is(args.at[2], "in") ? 3 : 2);
    HELD_LIST List *list = NULL;
    if (arms.count == 1) {
        TRY(value_to_list(interp, arms.at[0], &list));
        arms = list_items(list);
    }
    const Value *chosen = NULL;
    for (size_t i = 0; i < arms.count; i += 2) {
        if (i + 1 == arms.count)
            return interp_fail(interp, NULL, "extra case pattern with no body");
        bool matched = false;
        TRY(case_matches(interp, arms.at[i], TEXT(args.at[1]), &matched));
        if (matched || value_is(arms.at[i], "default"))
            chosen = &arms.at[i];
        if (matched)
            break;
    }
    return chosen ? run_arm(interp, chosen[0], chosen[1]) : TCL_OK;
}

static const Builtin switch_builtins[] = {
    {"case", "string ?in? ?pattern body ...? ?default body?", 2, MANY, case_command,
     "Run the script whose glob pattern matches (an old form of switch)", NULL},
    {"switch", "?-option ...? string ?pattern body ...? ?default body?", 2, MANY, switch_command,
     "Run the script whose pattern matches a string", switch_options},
    {0},
};

void switch_commands_install(Interp *interp) {
    builtin_install(interp, "::", switch_builtins);
}
