/* Scripts that events run, and the errors that they leave with no caller to go to. */
#include "system/event.h"

#include "runtime/command.h"
#include "runtime/eval.h"
#include "runtime/interrupt.h"
#include "runtime/variable.h"
#include "system/channel.h"
#include "value/dict.h"
#include "value/list.h"

#define REPORTS_KEY "background errors"

typedef struct Report {
    Value message, options;
    struct Report *next;
} Report;

typedef struct {
    Interp *interp;
    Value handler;
    Report *first, *last;
} Reports;

Status event_run_script(Interp *interp, Value script) {
    interp_reset_result(interp);
    interp->yield_barriers++;
    Status status = interp_eval_global(interp, script);
    interp->yield_barriers--;
    return status;
}

Status event_invoke(Interp *interp, Value prefix, Args more) {
    Frame *frame = interp->frame;
    interp->frame = interp->global_frame;
    interp->yield_barriers++;
    Status status = interp_invoke_prefix(interp, prefix, more);
    interp->yield_barriers--;
    interp->frame = frame;
    return status;
}

static void write_to_stderr(Value text) {
    HELD Value held = value_retain(text);
    Channel *channel = channel_standard(TCL_STDERR);
    if (!channel)
        return;
    HELD_CHANNEL Channel *held_channel = channel_retain(channel);
    if (channel_write_value(channel, text, true))
        channel_flush(channel);
}

static Value error_trace(Interp *interp) {
    return interp->error.info ? interp->error.info : interp_result(interp);
}

static void drop_first(Reports *reports) {
    Report *report = reports->first;
    reports->first = report->next;
    value_release(report->message);
    value_release(report->options);
    mem_free(report);
}

static void deliver_reports(void *data) {
    Reports *reports = data;
    Interp *interp = reports->interp;
    interp_retain(interp);
    while (reports->first && !interp->deleted) {
        HELD Value message = value_retain(reports->first->message);
        HELD Value options = value_retain(reports->first->options);
        drop_first(reports);
        Status status = event_invoke(interp, reports->handler, ARGS(message, options));
        if (status == TCL_ERROR && !interp->safe && !interp->deleted)
            write_to_stderr(value_printf("error in background error handler:\n%s",
                                         CSTRING(error_trace(interp))));
        while (status == TCL_BREAK && reports->first)
            drop_first(reports);
        interp_reset_result(interp);
    }
    interp_release(interp);
}

static void free_reports(void *data, UNUSED Interp *interp) {
    Reports *reports = data;
    idle_cancel(deliver_reports, reports);
    while (reports->first)
        drop_first(reports);
    value_release(reports->handler);
    mem_free(reports);
}

static Reports *reports_of(Interp *interp) {
    Reports *reports = interp_attachment(interp, REPORTS_KEY);
    if (!reports) {
        reports = NEW(Reports);
        reports->interp = interp;
        reports->handler = value_retain(value_new_string("::tcl::Bgerror"));
        interp_attach(interp, REPORTS_KEY, reports, free_reports);
    }
    return reports;
}

void background_error(Interp *interp, Status status) {
    if (status == TCL_OK || interp->deleted)
        return;
    /* Ctrl-C is no fault of the script that it happened to stop. */
    if (!interrupt_is_stopping()) {
        Reports *reports = reports_of(interp);
        Report *report = NEW(Report);
        report->message = value_retain(interp_result(interp));
        report->options = value_retain(error_options(interp, status));
        if (!reports->first)
            idle_add(deliver_reports, reports);
        *(reports->first ? &reports->last->next : &reports->first) = report;
        reports->last = report;
    }
    interp_reset_result(interp);
}

Value background_error_handler(Interp *interp) {
    return reports_of(interp)->handler;
}

void background_error_set_handler(Interp *interp, Value prefix) {
    value_store(&reports_of(interp)->handler, prefix);
}

static Status required_option(Interp *interp, const Dict *options, const char *name, int *number) {
    Value value = options ? dict_find_named(options, name) : NULL;
    if (!value)
        return interp_fail(interp, "TCL ARGUMENT MISSING", "missing return option \"%s\"", name);
    return value_to_int(interp, value, number);
}

static Value describe_status(Status status, Value message) {
    if (status == TCL_BREAK || status == TCL_CONTINUE)
        return value_printf("invoked \"%s\" outside of a loop",
                            status == TCL_BREAK ? "break" : "continue");
    return status == TCL_ERROR ? message : value_printf("command returned bad code: %d", status);
}

/* `bgerror` is missing, or has failed with the result. */
static void report_unhandled(Interp *interp, Value name, Value message, Value trace) {
    if (interp->safe) {
        Command *hidden = table_get(&interp->hidden_commands, name);
        if (hidden)
            command_invoke(interp, hidden, ARGS(name, message));
    } else if (!command_find(interp->global, TEXT(name))) {
        write_to_stderr(trace);
    } else {
        write_to_stderr(value_printf("bgerror failed to handle background error.\n"
                                     "    Original error: %s\n    Error in bgerror: %s",
                                     CSTRING(message), CSTRING(interp_result(interp))));
    }
}

static void publish_error(Interp *interp, const Dict *options, Value trace) {
    Value code = dict_find_named(options, "-errorcode");
    var_set_global(interp, "errorCode", code ? code : value_new_string("NONE"));
    var_set_global(interp, "errorInfo", trace);
}

Status background_error_report(Interp *interp, Value message, Value options) {
    HELD_DICT Dict *dict = NULL;
    value_to_dict(NULL, options, &dict);
    int level, code;
    TRY(required_option(interp, dict, "-level", &level));
    TRY(required_option(interp, dict, "-code", &code));
    if (level == 0 && code == TCL_OK)
        return TCL_OK;
    HELD Value text = value_retain(describe_status(level != 0 ? TCL_RETURN : code, message));
    Value info = dict_find_named(dict, "-errorinfo");
    HELD Value trace = value_retain(info ? info : text);
    publish_error(interp, dict, trace);

    HELD Value name = value_retain(value_new_string("bgerror"));
    Status status = event_invoke(interp, list_new(ARGS(name)), ARGS(text));
    if (status == TCL_ERROR) {
        error_settle(interp);
        publish_error(interp, dict, trace);
        report_unhandled(interp, name, text, trace);
        status = TCL_OK;
    }
    interp_reset_result(interp);
    return status;
}
