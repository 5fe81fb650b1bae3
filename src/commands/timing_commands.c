/* Measuring how long scripts take. */
#include "commands/builtins.h"

#include "commands/support.h"
#include "engine/engine.h"
#include "runtime/interrupt.h"
#include "system/event.h"
#include "value/list.h"

static Status time_command(Interp *interp, Args args) {
    int count = 1;
    if (args.count == 3)
        TRY(value_to_int(interp, args.at[2], &count));
    int64_t start = timer_now();
    for (int i = 0; i < count; i++) {
        TRY(interrupt_poll_turn(interp));
        TRY(engine_eval_compiled(interp, args.at[1]));
    }
    int64_t total = count > 0 ? timer_now() - start : 0;
    Value each = count > 1 ? value_new_double((double)total / count) : value_new_int(total);
    return interp_return(interp,
                         list_new(ARGS(each, value_new_string("microseconds"),
                                       value_new_string("per"), value_new_string("iteration"))));
}

/* What `timerate -calibrate` found: the microseconds that a turn costs even with no script. */
static THREAD_LOCAL double calibrated_overhead;

typedef struct {
    bool direct, calibrates;
    double overhead;
    Value script;
    int64_t milliseconds, max_count;
} Trial;

static Status read_trial(Interp *interp, Args args, Trial *trial) {
    size_t i = 1;
    for (; i + 1 < args.count; i++) {
        if (value_is(args.at[i], "-direct"))
            trial->direct = true;
        else if (value_is(args.at[i], "-calibrate"))
            trial->calibrates = true;
        else if (value_is(args.at[i], "-overhead") && i + 2 < args.count)
            TRY(value_to_double(interp, args.at[++i], &trial->overhead));
        else
            break;
    }
    i += i + 1 < args.count && value_is(args.at[i], "--");
    if (args.count - i > 3)
        return builtin_wrong_args(interp, args);
    trial->script = args.at[i];
    if (i + 1 < args.count)
        TRY(value_to_int64(interp, args.at[i + 1], &trial->milliseconds));
    return i + 2 < args.count ? value_to_int64(interp, args.at[i + 2], &trial->max_count) : TCL_OK;
}

/* Reads the clock only between batches, which grow while the script proves quick. */
static Status run_trial(Interp *interp, const Trial *trial, int64_t *count, int64_t *elapsed) {
    enum { BATCH_MICROSECONDS = 50 };
    int64_t start = timer_now(), batch_end = 1;
    Status status = TCL_OK;
    while (*count < trial->max_count && status != TCL_BREAK) {
        TRY(interrupt_poll_turn(interp));
        status = (trial->direct ? interp_eval : engine_eval_compiled)(interp, trial->script);
        if (status != TCL_OK && status != TCL_BREAK && status != TCL_CONTINUE)
            return status;
        if (++*count < batch_end)
            continue;
        *elapsed = timer_now() - start;
        if (*elapsed / 1000 >= trial->milliseconds)
            break;
        batch_end += 1 + *count * BATCH_MICROSECONDS / (*elapsed + BATCH_MICROSECONDS);
    }
    *elapsed = *count > 0 ? timer_now() - start : 0;
    return TCL_OK;
}

/* About six significant digits, and never an exponent. */
static void add_figure(Buffer *out, double figure, int decimals, const char *unit) {
    for (double rest = figure; rest >= 1 && decimals > 0; rest /= 10)
        decimals--;
    buffer_printf(out, "%.*f %s ", decimals, figure, unit);
}

static Status timerate_command(Interp *interp, Args args) {
    Trial trial = {.overhead = calibrated_overhead, .milliseconds = 1000, .max_count = INT64_MAX};
    TRY(read_trial(interp, args, &trial));
    int64_t count = 0, elapsed = 0;
    TRY(run_trial(interp, &trial, &count, &elapsed));
    interp_reset_result(interp);
    if (count == 0)
        return interp_return_string(interp, "0 \u00b5s/# 0 # 0 #/sec 0 net-ms");
    BUFFER(report);
    double net = (double)elapsed;
    if (trial.calibrates) {
        calibrated_overhead = net / (double)count;
        add_figure(&report, calibrated_overhead, 6, "\u00b5s/#-overhead");
    } else {
        net = net > trial.overhead * (double)count ? net - trial.overhead * (double)count : 0;
    }
    add_figure(&report, net / (double)count, 6, "\u00b5s/#");
    buffer_printf(&report, "%lld # ", (long long)count);
    add_figure(&report, (double)count * 1e6 / (net < 1 ? 1 : net), 5, "#/sec");
    buffer_printf(&report, "%.3f net-ms", net / 1000);
    return interp_return_buffer(interp, &report);
}

static const Builtin timing_builtins[] = {
    {"time", "command ?count?", 1, 2, time_command, "Measure how long a script takes", NULL},
    {0},
};

static const char *const timerate_options[] = {"-calibrate", "-direct", "-overhead", NULL};

static const Builtin unsupported_builtins[] = {
    {"timerate", "?-direct? ?-calibrate? ?-overhead double? command ?time ?max-count??", 1, MANY,
     timerate_command, "Measure how often a script can run in a given time", timerate_options},
    {0},
};

void timing_commands_install(Interp *interp) {
    builtin_install(interp, "::", timing_builtins);
    builtin_install(interp, "::tcl::unsupported", unsupported_builtins);
    builtins_export(namespace_ensure(interp, "::tcl::unsupported"), "*");
}
