#include "commands/builtins.h"
#include "value/keyword.h"

#include <time.h>

enum { NANOSECONDS = 1000000000, MICROSECONDS = 1000000, MILLISECONDS = 1000 };

static int64_t now_in(int64_t parts_of_second) {
    struct timespec now;
    clock_gettime(CLOCK_REALTIME, &now);
    return now.tv_sec * parts_of_second + now.tv_nsec / (NANOSECONDS / parts_of_second);
}

static Status seconds_command(Interp *interp, UNUSED Args args) {
    return interp_return_int(interp, now_in(1));
}

static Status milliseconds_command(Interp *interp, UNUSED Args args) {
    return interp_return_int(interp, now_in(MILLISECONDS));
}

static Status microseconds_command(Interp *interp, UNUSED Args args) {
    return interp_return_int(interp, now_in(MICROSECONDS));
}

static const char *const clicks_options[] = {"-milliseconds", "-microseconds", NULL};

static Status clicks_command(Interp *interp, Args args) {
    int option = 1;
    if (args.count > 1)
        TRY(keyword_find(interp, args.at[1], clicks_options, "option", &option));
    return interp_return_int(interp, now_in(option == 0 ? MILLISECONDS : MICROSECONDS));
}

static const Builtin clock_builtins[] = {
    {"clicks", "?-switch?", 0, 1, clicks_command, "A fine count of time, for timing",
     clicks_options},
    {"microseconds", "", 0, 0, microseconds_command, "Microseconds since 1970", NULL},
    {"milliseconds", "", 0, 0, milliseconds_command, "Milliseconds since 1970", NULL},
    {"seconds", "", 0, 0, seconds_command, "Seconds since 1970", NULL},
    {0},
};

void clock_commands_install(Interp *interp) {
    builtin_install_ensemble(interp, "clock", "::tcl::clock", "Work with dates and times",
                             clock_builtins);
}
