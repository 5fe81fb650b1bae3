#include "terminal.h"

#include <errno.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <termios.h>
#include <unistd.h>

static const int handled_signals[] = {SIGINT,  SIGWINCH, SIGTSTP, SIGHUP,
                                      SIGTERM, SIGQUIT,  SIGABRT, SIGALRM};

static struct {
    bool is_open;
    struct termios first_modes;
    struct sigaction earlier_actions[COUNT_OF(handled_signals)];
    Pinion_Interrupter *interrupter;
    Tcl_AsyncHandler waker;
    unsigned interruptions;

    const LineDisplay *volatile display; /* Set while a line is being edited. */
    volatile sig_atomic_t was_resized, was_suspended;
    bool is_hidden;        /* The line has been put away for an event's output. */
    bool is_mid_row;       /* The last output did not end its line. */
    Tcl_DString *captured; /* Takes all output, if it is set. */
} terminal;

void terminal_write(const char *text) {
    write_all(STDOUT_FILENO, text, strlen(text));
}

static bool is_in_foreground(void) {
    pid_t group = tcgetpgrp(STDIN_FILENO);
    return group < 0 || group == getpgrp();
}

static void bracket_pastes(bool wanted) {
    if (terminal.display && terminal.display->brackets_pastes)
        terminal_write(wanted ? "\033[?2004h" : "\033[?2004l");
}

/* Safe in a signal handler. */
static void restore_modes(void) {
    if (!terminal.is_open || !is_in_foreground())
        return;
    bracket_pastes(false);
    tcsetattr(STDIN_FILENO, TCSADRAIN, &terminal.first_modes);
}

/* Lets the signal do what it would have done with no handler. Returns if that is to stop. */
static void take_default_action(int number) {
    struct sigaction ours, by_default = {.sa_handler = SIG_DFL};
    sigaction(number, &by_default, &ours);
    (void)raise(number);
    sigaction(number, &ours, NULL);
}

static void on_signal(int number) {
    int saved_errno = errno;
    if (number == SIGINT) {
        Pinion_Interrupt(terminal.interrupter);
    } else if (number == SIGWINCH) {
        terminal.was_resized = true;
    } else {
        struct termios modes;
        bool has_modes = is_in_foreground() && tcgetattr(STDIN_FILENO, &modes) == 0;
        restore_modes();
        take_default_action(number);
        /* In the background, only the editor needs the terminal enough to stop for it. */
        if (has_modes && (terminal.display || is_in_foreground()))
            tcsetattr(STDIN_FILENO, TCSADRAIN, &modes);
        bracket_pastes(true);
        terminal.was_suspended = true;
    }
    if (terminal.display)
        Tcl_AsyncMark(terminal.waker);
    errno = saved_errno;
}

static int do_nothing(UNUSED ClientData data, UNUSED Tcl_Interp *interp, int status) {
    return status;
}

static int watch_output(UNUSED ClientData data, const char *bytes, size_t length) {
    if (terminal.captured) {
        Tcl_DStringAppend(terminal.captured, bytes, (int)length);
        return true;
    }
    if (length == 0)
        return false;
    if (terminal.display && !terminal.is_hidden) {
        terminal.display->hide();
        terminal.is_hidden = true;
    }
    terminal.is_mid_row = bytes[length - 1] != '\n';
    return false;
}

/* Ctrl-C apart, a signal that is ignored or that the application handles is not ours to take. */
static void take_signal(int number, struct sigaction *earlier) {
    sigaction(number, NULL, earlier);
    /* Without SA_RESTART, Ctrl-C also ends a system call that blocks. */
    struct sigaction action = {.sa_handler = on_signal,
                               .sa_flags = number == SIGINT ? 0 : SA_RESTART | SA_NODEFER};
    if (earlier->sa_handler == SIG_DFL || number == SIGINT)
        sigaction(number, &action, NULL);
}

void terminal_open(void) {
    static bool restores_at_exit;
    if (terminal.is_open || tcgetattr(STDIN_FILENO, &terminal.first_modes) != 0)
        return;
    if (!restores_at_exit)
        restores_at_exit = atexit(restore_modes) == 0;
    terminal.is_open = true;
    terminal.interrupter = Pinion_GetInterrupter();
    terminal.waker = Tcl_AsyncCreate(do_nothing, NULL);
    Pinion_WatchOutput(watch_output, NULL);
    for (size_t i = 0; i < COUNT_OF(handled_signals); i++)
        take_signal(handled_signals[i], &terminal.earlier_actions[i]);
}

void terminal_close(void) {
    if (!terminal.is_open)
        return;
    restore_modes();
    for (size_t i = 0; i < COUNT_OF(handled_signals); i++)
        sigaction(handled_signals[i], &terminal.earlier_actions[i], NULL);
    Pinion_WatchOutput(NULL, NULL);
    Tcl_AsyncDelete(terminal.waker);
    Pinion_Resume();
    terminal.is_open = false;
}

static void flush_channel(int stream) {
    Tcl_Channel channel = Tcl_GetStdChannel(stream);
    if (channel)
        Tcl_Flush(channel);
}

static void start_row(void) {
    if (terminal.is_mid_row)
        terminal_write("\n");
    terminal.is_mid_row = false;
}

void terminal_end_command(void) {
    if (!terminal.is_open)
        return;
    bool was_interrupted = Pinion_Resume();
    flush_channel(TCL_STDOUT);
    terminal.is_mid_row |= was_interrupted; /* The terminal has echoed "^C". */
    terminal.interruptions += was_interrupted;
    start_row();
}

unsigned terminal_interruptions(void) {
    return terminal.interruptions;
}

void terminal_capture_prompt(Tcl_Interp *interp, bool continues, Tcl_DString *prompt) {
    flush_channel(TCL_STDOUT);
    terminal.captured = prompt;
    Pinion_ShowPrompt(interp, continues, continues ? "> " : "% ");
    terminal.captured = NULL;
    Pinion_Resume();
    start_row();
}

void terminal_begin_editing(const LineDisplay *display) {
    terminal.was_suspended = false;
    terminal.display = display;
}

void terminal_end_editing(void) {
    terminal.display = NULL;
}

static void refresh_line(void) {
    if (terminal.is_hidden || terminal.was_suspended) {
        terminal.is_hidden = false;
        terminal.was_suspended = false;
        start_row();
        terminal.display->show();
    }
    if (terminal.was_resized) {
        terminal.was_resized = false;
        terminal.display->resize();
    }
}

bool terminal_wait_for_input(void) {
    for (;;) {
        bool has_input = Pinion_WaitForInput(STDIN_FILENO);
        bool was_interrupted = Pinion_Resume();
        terminal.is_mid_row |= was_interrupted && terminal.is_hidden;
        refresh_line();
        if (has_input || was_interrupted)
            return !was_interrupted;
    }
}

bool terminal_is_pasting(void) {
    int waiting;
    return ioctl(STDIN_FILENO, FIONREAD, &waiting) == 0 && waiting > 1;
}
