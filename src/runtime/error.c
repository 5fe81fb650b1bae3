/* Raising errors and building their traces. The options of `return` are in return_options.c. */
#include "runtime/error.h"

#include "runtime/variable.h"
#include "value/list.h"
#include "value/string.h"

/* How much of a command a trace quotes. */
enum { MAX_QUOTED_COMMAND = 150 };

/* An error that passes through millions of calls is followed only this far. */
enum { MAX_TRACE_LENGTH = 1 << 20, MAX_SITES = 10000 };

void error_forget_sites(ErrorState *error) {
    for (size_t i = 0; i < error->site_count; i++) {
        source_release(error->sites[i].place.source);
        value_clear(&error->sites[i].caller);
    }
    error->site_count = 0;
}

void error_forget(ErrorState *error) {
    value_clear(&error->options);
    value_clear(&error->info);
    value_clear(&error->code);
    error->in_flight = error->logged = error->uncatchable = false;
    error->return_code = TCL_OK;
    error->return_level = 1;
    error->stack_is_stale = true;
}

void error_state_free(ErrorState *error) {
    error_forget(error);
    error_forget_sites(error);
    mem_free(error->sites);
    error->sites = NULL;
    value_clear(&error->stack);
}

/* Whatever is about to be stored belongs to something in flight. */
static ErrorState *in_flight(Interp *interp) {
    if (!interp->error.in_flight) {
        error_forget(&interp->error);
        error_forget_sites(&interp->error);
        interp->error.in_flight = true;
    }
    return &interp->error;
}

Status interp_fail_with(Interp *interp, Value code, Value message) {
    HELD Value held_code = code ? value_retain(code) : NULL;
    HELD Value held_message = value_retain(message);
    if (!interp)
        return TCL_ERROR;
    interp->error.in_flight = false;
    ErrorState *error = in_flight(interp);
    if (code)
        value_store(&error->code, code);
    interp_return(interp, message);
    return TCL_ERROR;
}

void error_raise(Interp *interp, const char *code, const char *subject, const char *format, ...) {
    if (!interp)
        return;
    BUFFER(message);
    va_list values;
    va_start(values, format);
    buffer_vprintf(&message, format, values);
    va_end(values);

    /* Both are built before anything is freed: the arguments may point into the old result. */
    BUFFER(full_code);
    buffer_add_string(&full_code, code ? code : "");
    if (subject)
        list_text_add(&full_code, text_of(subject));
    Value message_value, code_value = NULL;
    if (value_from_buffer(interp, &message, &message_value) != TCL_OK)
        return;
    if (full_code.length > 0)
        code_value = value_new_text(buffer_text(&full_code));
    interp_fail_with(interp, code_value, message_value);
}

void error_set_code(Interp *interp, Value code) {
    value_store(&in_flight(interp)->code, code);
}

void error_forbid_catch(Interp *interp) {
    in_flight(interp)->uncatchable = true;
}

void error_extend_code(Interp *interp, const char *element) {
    if (!interp)
        return;
    BUFFER(code);
    if (interp->error.code)
        buffer_add_value(&code, interp->error.code);
    list_text_add(&code, text_of(element));
    error_set_code(interp, value_new_text(buffer_text(&code)));
}

static size_t known_length(Value value) {
    bool has_text = value && !value_is_immediate(value) && value_object(value)->bytes;
    return has_text ? (size_t)value_object(value)->length : 0;
}

static bool trace_is_full(const Interp *interp) {
    return known_length(interp->error.info) > known_length(interp->result) + MAX_TRACE_LENGTH;
}

void error_add_text(Interp *interp, Text text) {
    ErrorState *error = in_flight(interp);
    if (!error->info)
        value_store(&error->info, interp_result(interp));
    if (text.length == 0 || trace_is_full(interp))
        return;
    /* If there is no room for more, the trace ends here. */
    string_append_text(NULL, &error->info, text);
    if (trace_is_full(interp))
        string_append_text(NULL, &error->info, text_of("\n    (the trace is cut short here)"));
}

void error_add_info(Interp *interp, const char *format, ...) {
    if (!interp || trace_is_full(interp))
        return;
    BUFFER(line);
    va_list values;
    va_start(values, format);
    buffer_vprintf(&line, format, values);
    va_end(values);
    error_add_text(interp, buffer_text(&line));
}

static void push_on_stack(ErrorState *error, const char *token, Value detail) {
    HELD Value held_token = value_retain(value_new_string(token));
    HELD Value held_detail = value_retain(detail);
    list_append(NULL, &error->stack, ARGS(held_token, held_detail));
}

static void extend_stack(Interp *interp, Text command) {
    ErrorState *error = &interp->error;
    if (error->stack_is_stale) {
        error->stack_is_stale = false;
        value_clear(&error->stack);
        push_on_stack(error, "INNER", value_new_text(command));
    }
    Frame *frame = interp->frame;
    if (interp->uplevel.to == frame && interp->uplevel.from != frame)
        push_on_stack(error, "UP", value_new_int(interp->uplevel.from->level - frame->level));
    else if (frame->caller)
        push_on_stack(error, "CALL", list_new(frame->words));
}

bool error_log_command(Interp *interp, Text command) {
    ErrorState *error = in_flight(interp);
    if (error->logged) {
        error->logged = false;
        return false;
    }
    if (trace_is_full(interp))
        return true;
    BUFFER(lines);
    buffer_add_string(&lines,
                      error->info ? "\n    invoked from within\n\"" : "\n    while executing\n\"");
    buffer_add(&lines, text_clip(command, MAX_QUOTED_COMMAND));
    buffer_add_string(&lines, command.length > MAX_QUOTED_COMMAND ? "...\"" : "\"");
    error_add_text(interp, buffer_text(&lines));
    extend_stack(interp, command);
    /* Whoever traces the variable wants to see the error while its frames are still there. */
    const Entry *variable = table_find_text(&interp->global->variables, text_of("errorInfo"));
    if (variable && (slot_var(variable->value)->flags & VAR_TRACED))
        error_publish(interp);
    return true;
}

void error_add_site(Interp *interp, Source *source, Text command, Text detail) {
    ErrorState *error = in_flight(interp);
    if (error->site_count == MAX_SITES)
        return;
    ErrorSite site = {.place = {source_retain(source), (size_t)(command.at - source->text.at)},
                      .length = command.length};
    const Frame *frame = interp->frame;
    if (frame->locals && frame->words.count > 0) {
        bool is_method = frame->extension && frame->words.count > 1;
        site.caller =
            value_retain(is_method ? list_new((Args){frame->words.at, 2}) : frame->words.at[0]);
    }
    if (detail.length > 0) {
        site.detail_offset = (size_t)(detail.at - source->text.at);
        site.detail_length = detail.length;
    }
    ARRAY_PUSH(error->sites, error->site_count, site);
}

static void publish_variable(Interp *interp, const char *name, Value value) {
    HELD Value held_name = value_retain(value_new_string(name));
    var_set(interp, held_name, NULL, value, VAR_GLOBAL_ONLY | VAR_QUIET, NULL);
}

void error_publish(Interp *interp) {
    ErrorState *error = &interp->error;
    if (!error->in_flight || (!error->info && !error->code) || interp->deleted)
        return;
    /* A `return` that is still on its way is no error yet. */
    if (error->return_code == TCL_ERROR)
        return;
    /* The variables may have traces, which must not disturb what they are told about. */
    Outcome outcome = outcome_save(interp, TCL_OK);
    Value code = outcome.error.code;
    publish_variable(interp, "::errorCode", code ? code : value_new_string("NONE"));
    if (outcome.error.info)
        publish_variable(interp, "::errorInfo", outcome.error.info);
    outcome_restore(interp, &outcome);
}

void error_settle(Interp *interp) {
    error_publish(interp);
    error_forget(&interp->error);
}

Outcome outcome_save(Interp *interp, Status status) {
    Outcome outcome = {status, interp->result, interp->error_line, interp->error};
    interp->result = NULL;
    interp->error = (ErrorState){
        .return_level = 1, .stack_is_stale = true, .wants_sites = outcome.error.wants_sites};
    if (outcome.error.stack)
        interp->error.stack = value_retain(outcome.error.stack);
    return outcome;
}

Status outcome_restore(Interp *interp, Outcome *outcome) {
    value_clear(&interp->result);
    error_state_free(&interp->error);
    interp->result = outcome->result;
    interp->error_line = outcome->line;
    interp->error = outcome->error;
    return outcome->status;
}

void outcome_discard(Outcome *outcome) {
    value_clear(&outcome->result);
    error_state_free(&outcome->error);
}
