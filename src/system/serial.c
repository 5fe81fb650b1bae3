#include "system/serial.h"

#include "value/list.h"
#include "value/number.h"

#include <stdio.h>
#include <stdlib.h>
#include <strings.h>
#include <sys/ioctl.h>
#include <termios.h>

#define BAD_VALUE "TCL OPERATION FCONFIGURE VALUE"
#define BAD_MODE "TCL VALUE SERIALMODE"

#ifndef CMSPAR
#define CMSPAR 0
#endif

#define SPEED(baud) \
    { baud, B##baud }

// clang-format off
static const struct {
    long baud;
    speed_t code;
} speeds[] = {
    SPEED(0),     SPEED(50),    SPEED(75),    SPEED(110),    SPEED(134),    SPEED(150),  SPEED(200),
    SPEED(300),   SPEED(600),   SPEED(1200),  SPEED(1800),   SPEED(2400),   SPEED(4800), SPEED(9600),
    SPEED(19200), SPEED(38400), SPEED(57600), SPEED(115200), SPEED(230400),
#ifdef B4000000
    SPEED(460800),  SPEED(500000),  SPEED(576000),  SPEED(921600),  SPEED(1000000), SPEED(1152000),
    SPEED(1500000), SPEED(2000000), SPEED(2500000), SPEED(3000000), SPEED(3500000), SPEED(4000000),
#endif
};
// clang-format on

static const char parity_letters[] = "noems";
static const tcflag_t parities[] = {0, PARENB | PARODD, PARENB, PARENB | PARODD | CMSPAR,
                                    PARENB | CMSPAR};
static const tcflag_t sizes[] = {CS5, CS6, CS7, CS8};

void serial_make_raw(int descriptor) {
    struct termios settings;
    if (tcgetattr(descriptor, &settings) != 0)
        return;
    settings.c_iflag = IGNBRK;
    settings.c_oflag = settings.c_lflag = 0;
    settings.c_cflag |= CREAD;
    settings.c_cc[VMIN] = 1;
    settings.c_cc[VTIME] = 0;
    tcsetattr(descriptor, TCSADRAIN, &settings);
}

typedef struct {
    int descriptor;
    struct termios settings;
} Port;

/* Zero if it is not there. */
static size_t index_of(const tcflag_t *choices, size_t count, tcflag_t flags) {
    while (--count > 0 && choices[count] != flags)
        continue;
    return count;
}

static Value get_mode(const Port *port) {
    tcflag_t flags = port->settings.c_cflag;
    long baud = 0;
    for (size_t i = 0; i < COUNT_OF(speeds); i++)
        if (speeds[i].code == cfgetospeed(&port->settings))
            baud = speeds[i].baud;
    return value_printf(
        "%ld,%c,%zu,%d", baud,
        parity_letters[index_of(parities, COUNT_OF(parities), flags & (PARENB | PARODD | CMSPAR))],
        5 + index_of(sizes, COUNT_OF(sizes), flags & CSIZE), flags & CSTOPB ? 2 : 1);
}

static Status set_mode(Interp *interp, Port *port, Value value) {
    const char *text = CSTRING(value);
    char *rest, parity, bits, stop, extra;
    long baud = strtol(text, &rest, 10);
    if (rest == text || baud < 0 || sscanf(rest, ",%c,%c,%c%c", &parity, &bits, &stop, &extra) != 3)
        return interp_fail(interp, BAD_MODE,
                           "bad value for -mode: should be baud,parity,data,stop");
    if (!strchr(parity_letters, parity))
        return interp_fail(interp, BAD_MODE,
                           "bad value for -mode parity: should be n, o, e, m, or s");
    if (bits < '5' || bits > '8')
        return interp_fail(interp, BAD_MODE, "bad value for -mode data: should be 5, 6, 7, or 8");
    if (stop < '0' || stop > '2')
        return interp_fail(interp, BAD_MODE, "bad value for -mode stop: should be 1 or 2");

    size_t nearest = 0;
    for (size_t i = 1; i < COUNT_OF(speeds); i++)
        if (labs(speeds[i].baud - baud) < labs(speeds[nearest].baud - baud))
            nearest = i;
    cfsetspeed(&port->settings, speeds[nearest].code);
    port->settings.c_cflag &= ~(tcflag_t)(PARENB | PARODD | CMSPAR | CSIZE | CSTOPB);
    port->settings.c_cflag |= parities[strchr(parity_letters, parity) - parity_letters] |
                              sizes[bits - '5'] | (stop == '2' ? CSTOPB : 0);
    return TCL_OK;
}

static Status set_handshake(Interp *interp, Port *port, Value value) {
    const char *word = CSTRING(value);
    port->settings.c_iflag &= ~(tcflag_t)(IXON | IXOFF | IXANY);
    port->settings.c_cflag &= ~(tcflag_t)CRTSCTS;
    if (strcasecmp(word, "xonxoff") == 0)
        port->settings.c_iflag |= IXON | IXOFF | IXANY;
    else if (strcasecmp(word, "rtscts") == 0)
        port->settings.c_cflag |= CRTSCTS;
    else if (strcasecmp(word, "dtrdsr") == 0)
        return interp_fail(interp, "TCL UNSUPPORTED",
                           "-handshake DTRDSR not supported for this platform");
    else if (strcasecmp(word, "none") != 0)
        return interp_fail(
            interp, BAD_VALUE,
            "bad value for -handshake: must be one of xonxoff, rtscts, dtrdsr or none");
    return TCL_OK;
}

static Value get_flow_characters(const Port *port) {
    const cc_t *characters = port->settings.c_cc;
    return list_new(ARGS(encoding_native_to_value((char[]){(char)characters[VSTART], 0}),
                         encoding_native_to_value((char[]){(char)characters[VSTOP], 0})));
}

static Status set_flow_characters(Interp *interp, Port *port, Value value) {
    HELD_LIST List *words = NULL;
    TRY(value_to_list(interp, value, &words));
    if (words->count != 2)
        return interp_fail(interp, BAD_VALUE,
                           "bad value for -xchar: should be a list of two elements");
    for (size_t i = 0; i < 2; i++) {
        SCOPED(mem_cleanup) char *native = encoding_value_to_native(words->at[i]);
        port->settings.c_cc[i == 0 ? VSTART : VSTOP] = (cc_t)native[0];
    }
    return TCL_OK;
}

static Status set_timeout(Interp *interp, Port *port, Value value) {
    int milliseconds;
    TRY(value_to_int(interp, value, &milliseconds));
    size_t tenths = milliseconds <= 0 ? 0 : size_max(((size_t)milliseconds + 50) / 100, 1);
    port->settings.c_cc[VMIN] = 0;
    port->settings.c_cc[VTIME] = (cc_t)size_min(tenths, UINT8_MAX);
    return TCL_OK;
}

static Status set_signals(Interp *interp, Port *port, Value value) {
    HELD_LIST List *words = NULL;
    TRY(value_to_list(interp, value, &words));
    if (words->count % 2)
        return interp_fail(interp, BAD_VALUE,
                           "bad value for -ttycontrol: should be a list of signal,value pairs");
    for (size_t i = 0; i < words->count; i += 2) {
        const char *name = CSTRING(words->at[i]);
        bool on;
        TRY(value_to_boolean(interp, words->at[i + 1], &on));
        int line = strcasecmp(name, "DTR") == 0   ? TIOCM_DTR
                   : strcasecmp(name, "RTS") == 0 ? TIOCM_RTS
                                                  : 0;
        if (line)
            ioctl(port->descriptor, on ? TIOCMBIS : TIOCMBIC, &line);
        else if (strcasecmp(name, "BREAK") == 0)
            ioctl(port->descriptor, on ? TIOCSBRK : TIOCCBRK, NULL);
        else
            return interp_fail(interp, BAD_VALUE,
                               "bad signal \"%s\" for -ttycontrol: must be DTR, RTS or BREAK",
                               name);
    }
    return TCL_OK;
}

static Value get_signals(const Port *port) {
    int lines = 0;
    ioctl(port->descriptor, TIOCMGET, &lines);
    return value_printf("CTS %d DSR %d RING %d DCD %d", !!(lines & TIOCM_CTS),
                        !!(lines & TIOCM_DSR), !!(lines & TIOCM_RNG), !!(lines & TIOCM_CD));
}

static Value get_queues(const Port *port) {
    int input = 0, output = 0;
    ioctl(port->descriptor, FIONREAD, &input);
    ioctl(port->descriptor, TIOCOUTQ, &output);
    return value_printf("%d %d", input, output);
}

static const struct {
    const char *name;
    Value (*get)(const Port *port);
    Status (*set)(Interp *interp, Port *port, Value value);
} options[] = {
    {"-mode", get_mode, set_mode},       {"-xchar", get_flow_characters, set_flow_characters},
    {"-handshake", NULL, set_handshake}, {"-timeout", NULL, set_timeout},
    {"-ttycontrol", NULL, set_signals},  {"-queue", get_queues, NULL},
    {"-ttystatus", get_signals, NULL},
};

Status serial_get_option(Interp *interp, int descriptor, const char *name, Tcl_DString *reply) {
    Port port = {.descriptor = descriptor};
    tcgetattr(descriptor, &port.settings);
    for (size_t i = 0; i < COUNT_OF(options); i++) {
        /* A list of all the options has only those that can be set again. */
        if (!options[i].get || !driver_is_asked(name, options[i].name) ||
            (!name && !options[i].set))
            continue;
        HELD Value value = value_retain(options[i].get(&port));
        driver_reply(reply, name, options[i].name, CSTRING(value));
        if (name)
            return TCL_OK;
    }
    return name ? channel_bad_option(interp, name, "mode queue ttystatus xchar") : TCL_OK;
}

Status serial_set_option(Interp *interp, int descriptor, const char *name, const char *value) {
    Port port = {.descriptor = descriptor};
    tcgetattr(descriptor, &port.settings);
    for (size_t i = 0; i < COUNT_OF(options); i++) {
        if (!options[i].set || !driver_is_asked(name, options[i].name))
            continue;
        HELD Value word = value_retain(value_new_string(value));
        TRY(options[i].set(interp, &port, word));
        if (tcsetattr(descriptor, TCSADRAIN, &port.settings) != 0)
            return posix_fail(interp, errno, "couldn't set %s", options[i].name);
        return TCL_OK;
    }
    return channel_bad_option(interp, name, "mode handshake timeout ttycontrol xchar");
}
