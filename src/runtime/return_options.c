/* The options of `return` and `catch`: how what is in flight becomes a dict, and back. */
#include "runtime/error.h"

#include "runtime/interp.h"
#include "value/dict.h"
#include "value/keyword.h"
#include "value/list.h"
#include "value/string.h"

#include <stdio.h>

static Value copy_of_options(const ErrorState *error) {
    Value copy = dict_new();
    if (!error->options)
        return copy;
    HELD_DICT Dict *options = NULL;
    value_to_dict(NULL, error->options, &options);
    TABLE_FOR_EACH (entry, &options->table)
        dict_put(copy, entry->key, entry->value);
    return copy;
}

Value error_options(Interp *interp, Status status) {
    ErrorState *error = &interp->error;
    if (status == TCL_ERROR)
        error_add_text(interp, text_of(""));
    Value options = copy_of_options(error);
    bool returning = status == TCL_RETURN;
    Status code = !returning ? status : error->in_flight ? error->return_code : TCL_OK;
    int level = !returning ? 0 : error->in_flight ? error->return_level : 1;
    dict_put_named(options, "-code", value_new_int(code));
    dict_put_named(options, "-level", value_new_int(level));
    if (status == TCL_ERROR)
        dict_put_named(options, "-errorstack", error->stack ? error->stack : value_empty());
    if (error->code || error->info)
        dict_put_named(options, "-errorcode", error->code ? error->code : value_new_string("NONE"));
    if (error->info) {
        dict_put_named(options, "-errorinfo", error->info);
        dict_put_named(options, "-errorline", value_new_int(interp->error_line));
    }
    return options;
}

Status error_parse_code(Interp *interp, Value word, Status *code) {
    static const char *const names[] = {"ok", "error", "return", "break", "continue", NULL};
    if (keyword_find_row(NULL, word, names, sizeof *names, "", KEYWORD_EXACT, code) == TCL_OK ||
        value_to_int(NULL, word, code) == TCL_OK)
        return TCL_OK;
    return interp_fail(interp, "TCL RESULT ILLEGAL_CODE",
                       "bad completion code \"%s\": must be ok, error, return, break, continue, "
                       "or an integer",
                       CSTRING(word));
}

/* `return`'s options, sorted out. */
typedef struct {
    Value code, level;
    Value others; /* A dict, or NULL. */
} Merged;

static void merged_free(Merged *merged) {
    value_clear(&merged->code);
    value_clear(&merged->level);
    value_clear(&merged->others);
}

static void merge_one(Merged *merged, Value name, Value value) {
    if (value_is(name, "-code")) {
        value_store(&merged->code, value);
    } else if (value_is(name, "-level")) {
        value_store(&merged->level, value);
    } else {
        if (!merged->others)
            value_store(&merged->others, dict_new());
        dict_put(merged->others, name, value);
    }
}

/* The value of -options may have a -options of its own, and so on. */
static Status merge_nested(Interp *interp, Merged *merged, Value given) {
    HELD Value nested = value_retain(given);
    while (nested) {
        HELD_DICT Dict *dict = NULL;
        if (value_to_dict(NULL, nested, &dict) != TCL_OK)
            return interp_fail(interp, "TCL RESULT ILLEGAL_OPTIONS",
                               "bad -options value: expected dictionary but got \"%s\"",
                               CSTRING(given));
        value_clear(&nested);
        TABLE_FOR_EACH (entry, &dict->table) {
            if (value_is(entry->key, "-options"))
                value_store(&nested, entry->value);
            else
                merge_one(merged, entry->key, entry->value);
        }
    }
    return TCL_OK;
}

static Value other_option(const Merged *merged, const char *name) {
    return merged->others ? dict_find_named(value_peek_dict(merged->others), name) : NULL;
}

static Status check_error_options(Interp *interp, const Merged *merged) {
    Value code = other_option(merged, "-errorcode");
    Value stack = other_option(merged, "-errorstack");
    size_t length = 0;
    if (code && list_length(NULL, code, &length) != TCL_OK)
        return interp_fail(interp, "TCL RESULT ILLEGAL_ERRORCODE",
                           "bad -errorcode value: expected a list but got \"%s\"", CSTRING(code));
    if (stack && list_length(NULL, stack, &length) != TCL_OK)
        return interp_fail(interp, "TCL RESULT NONLIST_ERRORSTACK",
                           "bad -errorstack value: expected a list but got \"%s\"", CSTRING(stack));
    if (stack && length % 2 != 0)
        return interp_fail(interp, "TCL RESULT ODDSIZEDLIST_ERRORSTACK",
                           "forbidden odd-sized list for -errorstack: \"%s\"", CSTRING(stack));
    return TCL_OK;
}

static void adopt_error_options(Interp *interp, const Merged *merged, int level) {
    ErrorState *error = &interp->error;
    Value info = other_option(merged, "-errorinfo");
    Value stack = other_option(merged, "-errorstack");
    Value code = other_option(merged, "-errorcode");
    Value line = other_option(merged, "-errorline");
    if (info && !string_is_empty(info)) {
        value_store(&error->info, info);
        error->logged = level == 0;
    }
    /* The sites are still good if this is the latest error, raised again. */
    if (!stack || stack != error->stack)
        error_forget_sites(error);
    if (stack) {
        value_store(&error->stack, stack);
        error->stack_is_stale = false;
    }
    value_store(&error->code, code ? code : value_new_string("NONE"));
    if (line)
        value_to_int(NULL, line, &interp->error_line);
}

Status error_take_options(Interp *interp, Args options, Status *status) {
    SCOPED(merged_free) Merged merged = {0};
    for (size_t i = 0; i + 1 < options.count; i += 2) {
        if (value_is(options.at[i], "-options"))
            TRY(merge_nested(interp, &merged, options.at[i + 1]));
        else
            merge_one(&merged, options.at[i], options.at[i + 1]);
    }
    Status code = TCL_OK;
    int level = 1;
    if (merged.code)
        TRY(error_parse_code(interp, merged.code, &code));
    if (merged.level && (value_to_int(NULL, merged.level, &level) != TCL_OK || level < 0))
        return interp_fail(interp, "TCL RESULT ILLEGAL_LEVEL",
                           "bad -level value: expected non-negative integer but got \"%s\"",
                           CSTRING(merged.level));
    TRY(check_error_options(interp, &merged));
    if (code == TCL_RETURN && level < INT32_MAX) {
        code = TCL_OK;
        level++;
    }

    ErrorState *error = &interp->error;
    error_forget(error);
    error->in_flight = true;
    if (code == TCL_ERROR)
        adopt_error_options(interp, &merged, level);
    if (merged.others)
        value_store(&error->options, merged.others);
    if (level > 0) {
        error->return_code = code;
        error->return_level = level;
    }
    *status = level > 0 ? TCL_RETURN : code;
    return TCL_OK;
}

Status error_apply_options(Interp *interp, Args options) {
    Status status;
    TRY(error_take_options(interp, options, &status));
    return status;
}

Status error_apply_dict(Interp *interp, Value options, Value result) {
    HELD Value name = value_retain(value_new_string("-options"));
    HELD Value held_options = value_retain(options);
    HELD Value held_result = value_retain(result);
    Status status;
    TRY(error_take_options(interp, ARGS(name, options), &status));
    interp_return(interp, result);
    return status;
}

Status error_finish_return(Interp *interp) {
    ErrorState *error = &interp->error;
    if (!error->in_flight)
        return TCL_OK;
    if (--error->return_level > 0)
        return TCL_RETURN;
    Status code = error->return_code;
    error->return_code = TCL_OK;
    error->return_level = 1;
    return code;
}

static Status fail_unreceived(Interp *interp, Status status) {
    char number[16];
    snprintf(number, sizeof number, "%d", status);
    if (status == TCL_BREAK || status == TCL_CONTINUE)
        return interp_fail_about(interp, "TCL UNEXPECTED_RESULT_CODE", number,
                                 "invoked \"%s\" outside of a loop",
                                 status == TCL_BREAK ? "break" : "continue");
    return interp_fail_about(interp, "TCL UNEXPECTED_RESULT_CODE", number,
                             "command returned bad code: %d", status);
}

Status error_finish_topmost(Interp *interp, Status status) {
    if (status == TCL_RETURN)
        status = error_finish_return(interp);
    if (status == TCL_OK || status == TCL_ERROR)
        return status;
    return fail_unreceived(interp, status);
}

Status error_transfer(Interp *from, Status status, Interp *to) {
    if (from == to)
        return status;
    if (status != TCL_OK || from->error.options) {
        error_apply_dict(to, error_options(from, status), interp_result(from));
        to->error.logged = false;
    } else {
        interp_reset_result(to);
        interp_return(to, interp_result(from));
    }
    interp_reset_result(from);
    return status;
}
