/* A Run's rarer moments: unwinding, and looking variables up. */
#include "engine/run.h"

#include "runtime/interrupt.h"

/* How much of a name a trace quotes. */
enum { MAX_QUOTED_NAME = 60 };

void run_finish_frame(Interp *interp, Run *run) {
    Frame *frame = &run->own_frame;
    if (frame->more_locals)
        var_release_more_locals(interp, frame);
    Namespace *tail_call_namespace = frame->tail_call ? namespace_retain(frame->ns) : NULL;
    frame_pop(interp, frame);
    /* Last of all, since anything that invokes a command would take it for its own. */
    if (frame->tail_call) {
        interp->tail_call = frame->tail_call;
        interp->tail_call_namespace = tail_call_namespace;
    }
}

/* --- Traces --- */

static void add_site(Interp *interp, const Run *run, Source *source, Text command) {
    const Code *code = run->head.code;
    const Position *position = &code->positions[run->pc - code->instructions];
    const CodeSpan *own = code_span_at(code, run->pc);
    Text detail = {source->text.at + position->detail_offset, position->detail_length};
    if (interp->error.site_count > 0 || (own && own->source != source))
        detail.length = 0;
    error_add_site(interp, source, command, detail);
}

void run_trace_command(Interp *interp, const Run *run, const CodeSpan *span) {
    if (error_log_command(interp, span->text))
        interp->error_line = code_span_line(run->head.code, span);
}

static void trace_note(Interp *interp, const Code *code, const CodeSpan *span, bool line_is_known) {
    if (span->kind == SPAN_STEP) {
        error_add_info(interp, "\n    (%s)", CSTRING(span->note));
        return;
    }
    int line = interp->error_line - (line_is_known ? code_span_line(code, span) - 1 : 0);
    error_add_info(interp, "\n    (%s line %d)", CSTRING(span->note), line);
}

static bool covers_span(const Handler *handler, const CodeSpan *span) {
    return !handler || (handler->start <= span->start && span->end <= handler->end);
}

/* Follows the error outwards, as far as `handler` if that is not NULL. */
static void trace_error(Interp *interp, const Run *run, const Handler *handler) {
    const Code *code = run->head.code;
    const CodeSpan *span = code_span_at(code, run->pc);
    if (interp->error.wants_sites && code->source_count > 0)
        add_site(interp, run, span ? span->source : code->sources[0],
                 span ? span->text : code->sources[0]->text);
    bool wants_command = true, line_is_known = false;
    for (bool first = true; span && (first || covers_span(handler, span));
         span = code_parent_span(code, span), first = false) {
        if (span->note) {
            trace_note(interp, code, span, line_is_known);
            wants_command = true;
        } else if (wants_command) {
            line_is_known = !interp->error.logged || run->pc->op == OP_RETHROW ||
                            run->pc->op == OP_SUBST_CAUGHT;
            run_trace_command(interp, run, span);
            wants_command = span->kind == SPAN_SYNTAX_ERROR;
        }
    }
}

/* --- Unwinding --- */

static int32_t handler_target(const Handler *handler, Status status) {
    if (handler->on_any != NO_TARGET)
        return handler->on_any;
    return status == TCL_BREAK      ? handler->on_break
           : status == TCL_CONTINUE ? handler->on_continue
                                    : NO_TARGET;
}

/* Handlers are listed as their ranges end. */
static size_t first_ending_after(const Code *code, ptrdiff_t at) {
    size_t low = 0, high = code->handler_count;
    while (low < high) {
        size_t middle = (low + high) / 2;
        if (code->handlers[middle].end <= at)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

static const Handler *find_handler(const Run *run, Status status) {
    const Code *code = run->head.code;
    ptrdiff_t at = run->pc - code->instructions;
    for (size_t i = first_ending_after(code, at); i < code->handler_count; i++) {
        const Handler *handler = &code->handlers[i];
        if (handler->start <= at && handler_target(handler, status) != NO_TARGET)
            return handler;
    }
    return NULL;
}

const Instruction *run_unwind(Interp *interp, Run *run, Status status) {
    const Code *code = run->head.code;
    const Handler *handler = find_handler(run, status);
    if (status == TCL_ERROR) {
        if (handler && !interrupt_allows_catch(interp))
            handler = NULL;
        trace_error(interp, run, handler);
    }
    size_t first = handler ? (size_t)handler->first_temp : code->locals.count;
    temps_release(run->registers + first, code->register_count - first);
    if (!handler)
        return NULL;
    if (handler->on_any == NO_TARGET)
        interp_reset_result(interp);
    return code->instructions + handler_target(handler, status);
}

static void trace_procedure(Interp *interp, const Run *run) {
    if (run->invocation) {
        run->invocation->kind->add_error_info(run->invocation, interp, interp->error_line);
        return;
    }
    bool is_lambda = run->procedure->lambda_parameters != NULL;
    Text name = TEXT(run->own_frame.words.at[is_lambda]);
    error_add_info(interp, "\n    (%s \"" CLIPPED_FORMAT "\" line %d)",
                   is_lambda ? "lambda term" : "procedure", CLIPPED_ARGS(name, MAX_QUOTED_NAME),
                   interp->error_line);
}

static Status leave_procedure(Interp *interp, const Run *run, Status status) {
    if (status == TCL_RETURN)
        return error_finish_return(interp);
    if (status == TCL_BREAK || status == TCL_CONTINUE) {
        status = interp_fail(interp, "TCL RESULT UNEXPECTED", "invoked \"%s\" outside of a loop",
                             status == TCL_BREAK ? "break" : "continue");
        interp->error_line = 1;
    }
    if (status == TCL_ERROR)
        trace_procedure(interp, run);
    return status;
}

Status run_abandon(Interp *interp, Run *run, Status status) {
    if (run->procedure)
        status = leave_procedure(interp, run, status);
    run_pop(interp, run);
    return status;
}

/* --- Variables --- */

void site_remember(VariableSite *site, Namespace *ns, Var *var) {
    site->scope_id = ns->id;
    site->slot = value_from_bits((uintptr_t)var | SLOT_VAR_TAG);
    if (!site->counter)
        site->counter = interp_name_version(ns->interp, text_hash(name_tail(TEXT(site->name))));
    site->version = *site->counter;
}

Value *site_look_up(VariableSite *site, Frame *frame) {
    if (!frame->locals || site->qualified) {
        Var *var = var_find_in_namespace(frame->ns, site->name, 0);
        if (!var)
            return NULL;
        site_remember(site, frame->ns, var);
        return &site->slot;
    }
    Entry *entry = table_find(&frame->locals->numbers, site->name);
    if (entry) {
        site->scope_id = frame->locals->id;
        site->slot_number = entry->number;
        return &frame->slots[entry->number];
    }
    entry = frame->more_locals ? table_find(frame->more_locals, site->name) : NULL;
    return entry && entry->value ? &entry->value : NULL;
}
