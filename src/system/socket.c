#include "system/socket.h"

#include "runtime/interrupt.h"
#include "system/device.h"
#include "value/list.h"

#include <netdb.h>
#include <netinet/in.h>
#include <poll.h>
#include <stdio.h>
#include <sys/resource.h>
#include <sys/socket.h>
#include <unistd.h>

enum { PORT_MAX = 0xFFFF };

typedef struct {
    union {
        struct sockaddr any;
        struct sockaddr_in v4;
        struct sockaddr_in6 v6;
    };
    socklen_t size;
} Address;

typedef struct Socket Socket;

typedef struct {
    Socket *server;
    int descriptor;
} Listener;

struct Socket {
    Device device; /* A server's has no descriptors. */

    /* A client tries each of the remote addresses in turn. */
    struct addrinfo *remote, *local;
    const struct addrinfo *untried;
    bool connecting;
    bool failed;
    int connect_error; /* Until `-error` has reported it. */
    int wanted;        /* The events that the channel waits for. */

    /* A server has a listener for each family of addresses. */
    Listener *listeners;
    size_t listener_count;
    Tcl_TcpAcceptProc *accept;
    void *accept_data;
    TimerId pause;
};

static in_port_t *port_of(Address *address) {
    return address->any.sa_family == AF_INET6 ? &address->v6.sin6_port : &address->v4.sin_port;
}

/* The usual soft limit suits programs that use select(), which this one does not. Keeps errno. */
static bool allow_more_descriptors(void) {
    int error = errno;
    struct rlimit limit;
    bool raised = error == EMFILE && getrlimit(RLIMIT_NOFILE, &limit) == 0 &&
                  limit.rlim_cur < limit.rlim_max &&
                  setrlimit(RLIMIT_NOFILE, &(struct rlimit){limit.rlim_max, limit.rlim_max}) == 0;
    errno = error;
    return raised;
}

/* It is non-blocking. */
static int new_descriptor(int family) {
    int descriptor;
    do
        descriptor = socket(family, SOCK_STREAM | SOCK_CLOEXEC | SOCK_NONBLOCK, 0);
    while (descriptor < 0 && allow_more_descriptors());
    return descriptor;
}

static void turn_on(int descriptor, int level, int option) {
    setsockopt(descriptor, level, option, &(int){1}, sizeof(int));
}

static Status resolve(Interp *interp, Endpoint endpoint, bool for_binding,
                      struct addrinfo **found) {
    BUFFER(host);
    BUFFER(port);
    if (endpoint.host)
        encoding_encode(NULL, text_of(endpoint.host), &host);
    buffer_printf(&port, "%d", endpoint.port);
    struct addrinfo hints = {.ai_socktype = SOCK_STREAM, .ai_flags = for_binding ? AI_PASSIVE : 0};
    int outcome = getaddrinfo(endpoint.host ? buffer_text(&host).at : NULL, buffer_text(&port).at,
                              &hints, found);
    if (outcome == EAI_SYSTEM)
        return posix_fail(interp, errno, "couldn't open socket");
    if (outcome != 0)
        return interp_fail(interp, NULL, "couldn't open socket: %s", gai_strerror(outcome));
    return TCL_OK;
}

static void free_addresses(struct addrinfo **addresses) {
    if (*addresses)
        freeaddrinfo(*addresses);
    *addresses = NULL;
}

static int take_socket_error(int descriptor) {
    int error = 0;
    return getsockopt(descriptor, SOL_SOCKET, SO_ERROR, &error, &(socklen_t){sizeof error}) == 0
               ? error
               : errno;
}

/* Gives an error number, which is EINPROGRESS if the answer is still to come. */
static int start_attempt(Socket *client, const struct addrinfo *remote) {
    const struct addrinfo *local = client->local;
    while (local && local->ai_family != remote->ai_family)
        local = local->ai_next;
    if (client->local && !local)
        return client->connect_error ? client->connect_error : EHOSTUNREACH;
    int descriptor = new_descriptor(remote->ai_family);
    if (descriptor < 0)
        return errno;
    event_unwatch(client->device.input);
    descriptor_close(&client->device.input);
    client->device.input = client->device.output = descriptor;
    if (local) {
        turn_on(descriptor, SOL_SOCKET, SO_REUSEADDR);
        if (bind(descriptor, local->ai_addr, local->ai_addrlen) != 0)
            return errno;
    }
    return connect(descriptor, remote->ai_addr, remote->ai_addrlen) == 0 ? 0 : errno;
}

static void attempt_has_ended(void *data, int mask);

/* Goes on after an attempt that ended with `error`. */
static void advance(Socket *client, int error) {
    for (; error && error != EINPROGRESS && client->untried;
         client->untried = client->untried->ai_next) {
        client->connect_error = error;
        error = start_attempt(client, client->untried);
    }
    client->connecting = error == EINPROGRESS;
    if (client->connecting) {
        event_watch(client->device.input, TCL_WRITABLE, attempt_has_ended, client);
        return;
    }
    event_unwatch(client->device.input);
    client->connect_error = error;
    client->failed = error != 0;
    const Channel *channel = client->device.channel;
    descriptor_set_blocking(client->device.input, !channel || !channel->nonblocking);
    device_watch(&client->device, client->wanted);
}

static void attempt_has_ended(void *data, UNUSED int mask) {
    Socket *client = data;
    advance(client, take_socket_error(client->device.input));
}

/* Gives zero once the outcome is known, and otherwise EAGAIN or EINTR. */
static int pursue_connection(Socket *client, bool wait) {
    while (client->connecting) {
        int ready = poll(&(struct pollfd){client->device.input, POLLOUT, 0}, 1, wait ? -1 : 0);
        if (ready <= 0)
            return ready == 0 ? EAGAIN : EINTR;
        attempt_has_ended(client, TCL_WRITABLE);
    }
    return 0;
}

static bool is_ready(Socket *client, int *error) {
    *error = pursue_connection(client, !client->device.channel->nonblocking);
    if (!*error && client->failed)
        *error = ENOTCONN;
    return !*error;
}

static int read_socket(void *data, char *bytes, int length, int *error) {
    return is_ready(data, error) ? device_read(data, bytes, length, error) : -1;
}

static int write_socket(void *data, const char *bytes, int length, int *error) {
    return is_ready(data, error) ? device_write(data, bytes, length, error) : -1;
}

static void watch_socket(void *data, int mask) {
    Socket *client = data;
    client->wanted = mask;
    if (!client->connecting)
        device_watch(data, mask);
}

static int set_block_mode(void *data, int mode) {
    return ((Socket *)data)->connecting ? 0 : device_set_block_mode(data, mode);
}

static int get_handle(void *data, int direction, void **handle) {
    const Socket *self = data;
    if (self->listener_count == 0)
        return device_get_handle(data, direction, handle);
    *handle = (void *)(intptr_t)self->listeners[0].descriptor;
    return TCL_OK;
}

static void close_listeners(Socket *server) {
    while (server->listener_count > 0) {
        int *descriptor = &server->listeners[--server->listener_count].descriptor;
        event_unwatch(*descriptor);
        descriptor_close(descriptor);
    }
}

static int close_socket(void *data, UNUSED Tcl_Interp *interp) {
    Socket *self = data;
    event_unwatch(self->device.input);
    int error = device_close(&self->device, TCL_READABLE | TCL_WRITABLE);
    close_listeners(self);
    timer_cancel(self->pause);
    free_addresses(&self->remote);
    free_addresses(&self->local);
    mem_free(self->listeners);
    mem_free(self);
    return error;
}

static int close_side(void *data, Tcl_Interp *interp, int side) {
    if (!side)
        return close_socket(data, interp);
    int how = side == TCL_CLOSE_READ ? SHUT_RD : SHUT_WR;
    return shutdown(((Device *)data)->input, how) == 0 ? 0 : errno;
}

/* Adds the address, its host's name and its port to a list. */
static void describe_address(Address *address, Buffer *list) {
    char number[NI_MAXHOST] = "", name[NI_MAXHOST] = "";
    getnameinfo(&address->any, address->size, number, sizeof number, NULL, 0, NI_NUMERICHOST);
    bool is_wildcard = strcmp(number, "0.0.0.0") == 0 || strcmp(number, "::") == 0;
    bool is_named = !is_wildcard &&
                    getnameinfo(&address->any, address->size, name, sizeof name, NULL, 0, 0) == 0;
    list_text_add(list, text_of(number));
    list_text_add(list, text_of(is_named ? name : number));
    buffer_printf(list, " %d", ntohs(*port_of(address)));
}

static bool describe_end(int descriptor, bool is_peer, Buffer *list) {
    Address address = {.size = sizeof address.v6};
    if ((is_peer ? getpeername(descriptor, &address.any, &address.size)
                 : getsockname(descriptor, &address.any, &address.size)) != 0)
        return false;
    describe_address(&address, list);
    return true;
}

static Status reply_with_end(Interp *interp, const Socket *self, bool is_peer, const char *asked,
                             Tcl_DString *reply) {
    const char *option = is_peer ? "-peername" : "-sockname";
    if (!driver_is_asked(asked, option))
        return TCL_OK;
    BUFFER(list);
    bool known = self->connecting ||
                 (self->listener_count == 0 && describe_end(self->device.input, is_peer, &list));
    for (size_t i = 0; i < self->listener_count; i++)
        known |= describe_end(self->listeners[i].descriptor, is_peer, &list);
    if (known)
        driver_reply(reply, asked, option, buffer_text(&list).at);
    return known || !asked ? TCL_OK : posix_fail(interp, errno, "can't get %s", option + 1);
}

static int get_option(void *data, Tcl_Interp *interp, const char *name, Tcl_DString *reply) {
    Socket *self = data;
    pursue_connection(self, false);
    if (name && driver_is_asked(name, "-error")) {
        int error = 0;
        if (!self->connecting && self->listener_count == 0) {
            error =
                self->connect_error ? self->connect_error : take_socket_error(self->device.input);
            self->connect_error = 0;
        }
        driver_reply(reply, name, "-error", error ? posix_error_message(error) : "");
    } else if (name && driver_is_asked(name, "-connecting")) {
        driver_reply(reply, name, "-connecting", self->connecting ? "1" : "0");
    } else if (driver_is_asked(name, "-peername") || driver_is_asked(name, "-sockname")) {
        TRY(reply_with_end((Interp *)interp, self, true, name, reply));
        TRY(reply_with_end((Interp *)interp, self, false, name, reply));
    } else {
        return channel_bad_option((Interp *)interp, name, "connecting peername sockname");
    }
    return TCL_OK;
}

static const Tcl_ChannelType socket_type = {
    .typeName = "tcp",
    .version = TCL_CHANNEL_VERSION_5,
    .closeProc = close_socket,
    .close2Proc = close_side,
    .inputProc = read_socket,
    .outputProc = write_socket,
    .getOptionProc = get_option,
    .watchProc = watch_socket,
    .getHandleProc = get_handle,
    .blockModeProc = set_block_mode,
};

static Socket *new_socket(int descriptor) {
    Socket *self = NEW(Socket);
    self->device.input = self->device.output = descriptor;
    return self;
}

static Channel *open_channel(Socket *self, int mode, const char *name) {
    char own_name[32];
    snprintf(own_name, sizeof own_name, "sock%zx", (size_t)self);
    Channel *channel =
        device_open_channel(&self->device, &socket_type, name ? name : own_name, NULL, mode);
    channel->out.line_end = LINE_END_CRLF;
    return channel;
}

Channel *socket_adopt(int descriptor, int mode, const char *name) {
    return open_channel(new_socket(descriptor), mode, name);
}

static Status make_connection(Interp *interp, Socket *client, Endpoint remote, Endpoint local,
                              bool async) {
    TRY(resolve(interp, remote, false, &client->remote));
    if (local.host || local.port)
        TRY(resolve(interp, local, true, &client->local));
    client->untried = client->remote;
    advance(client, EHOSTUNREACH);
    while (!async && pursue_connection(client, true) != 0)
        if (interp)
            TRY(interrupt_poll(interp));
    if (client->failed && (!async || client->device.input < 0))
        return posix_fail(interp, client->connect_error, "couldn't open socket");
    return TCL_OK;
}

Status socket_connect(Interp *interp, Endpoint remote, Endpoint local, bool async,
                      Channel **channel) {
    Socket *client = new_socket(-1);
    if (make_connection(interp, client, remote, local, async) != TCL_OK) {
        close_socket(client, NULL);
        return TCL_ERROR;
    }
    *channel = open_channel(client, TCL_READABLE | TCL_WRITABLE, NULL);
    return TCL_OK;
}

static void accept_connection(void *data, int mask);

static void watch_listeners(void *data) {
    Socket *server = data;
    for (size_t i = 0; i < server->listener_count; i++)
        event_watch(server->listeners[i].descriptor, TCL_READABLE, accept_connection,
                    &server->listeners[i]);
}

static void accept_connection(void *data, UNUSED int mask) {
    enum { PAUSE_MICROSECONDS = 100000 };
    const Listener *listener = data;
    Socket *server = listener->server;
    Address peer = {.size = sizeof peer.v6};
    int descriptor = accept4(listener->descriptor, &peer.any, &peer.size, SOCK_CLOEXEC);
    if (descriptor < 0) {
        /* The client stays queued until there is room, and asking again at once would spin. */
        if ((errno == EMFILE || errno == ENFILE || errno == ENOMEM) && !allow_more_descriptors()) {
            event_unwatch(listener->descriptor);
            timer_cancel(server->pause);
            server->pause = timer_start(PAUSE_MICROSECONDS, watch_listeners, server);
        }
        return;
    }
    char host[NI_MAXHOST] = "";
    getnameinfo(&peer.any, peer.size, host, sizeof host, NULL, 0, NI_NUMERICHOST);
    Channel *channel = socket_adopt(descriptor, TCL_READABLE | TCL_WRITABLE, NULL);
    if (server->accept)
        server->accept(server->accept_data, layer_handle(channel->top), host,
                       ntohs(*port_of(&peer)));
    else
        channel_close(NULL, channel);
}

/* `*port`, in network order, is zero until the system has chosen one. Gives an error number. */
static int add_listener(Socket *server, const struct addrinfo *local, in_port_t *port) {
    Address address = {.size = local->ai_addrlen};
    memcpy(&address.v6, local->ai_addr, size_min(local->ai_addrlen, sizeof address.v6));
    if (*port)
        *port_of(&address) = *port;
    SCOPED(descriptor_close) int descriptor = new_descriptor(local->ai_family);
    if (descriptor < 0)
        return errno;
    turn_on(descriptor, SOL_SOCKET, SO_REUSEADDR);
    if (local->ai_family == AF_INET6)
        turn_on(descriptor, IPPROTO_IPV6, IPV6_V6ONLY);
    if (bind(descriptor, &address.any, address.size) != 0 || listen(descriptor, SOMAXCONN) != 0 ||
        getsockname(descriptor, &address.any, &address.size) != 0)
        return errno;
    *port = *port_of(&address);
    ARRAY_PUSH(server->listeners, server->listener_count, (Listener){server, descriptor});
    descriptor = -1;
    return 0;
}

/* Gives the most telling error number, even if some listeners were added. */
static int add_listeners(Socket *server) {
    in_port_t port = 0;
    int worst = 0;
    for (const struct addrinfo *local = server->local; local; local = local->ai_next) {
        int error = add_listener(server, local, &port);
        if (error && worst != EADDRINUSE && (!worst || error != EAFNOSUPPORT))
            worst = error;
    }
    return worst;
}

Status socket_listen(Interp *interp, Endpoint local, Tcl_TcpAcceptProc *accept, void *data,
                     Channel **channel) {
    enum { ATTEMPTS = 10 };
    struct addrinfo *addresses;
    TRY(resolve(interp, local, true, &addresses));
    Socket *server = new_socket(-1);
    server->local = addresses;
    server->accept = accept;
    server->accept_data = data;
    /* A port that the system chose for one family may be taken in another. */
    int error = add_listeners(server);
    for (int attempt = 1; attempt < ATTEMPTS && error == EADDRINUSE && local.port == 0; attempt++) {
        close_listeners(server);
        error = add_listeners(server);
    }
    if (server->listener_count == 0) {
        close_socket(server, NULL);
        return posix_fail(interp, error, "couldn't open socket");
    }
    watch_listeners(server);
    *channel = open_channel(server, 0, NULL);
    return TCL_OK;
}

Status socket_port_from_value(Interp *interp, Value word, int *port) {
    if (value_to_int(NULL, word, port) != TCL_OK) {
        struct addrinfo hints = {.ai_family = AF_INET, .ai_socktype = SOCK_STREAM};
        SCOPED(free_addresses) struct addrinfo *found = NULL;
        if (getaddrinfo(NULL, CSTRING(word), &hints, &found) != 0 || value_is(word, ""))
            return value_to_int(interp, word, port);
        *port = ntohs(((const struct sockaddr_in *)found->ai_addr)->sin_port);
    }
    if (*port > PORT_MAX)
        return interp_fail(interp, NULL, "couldn't open socket: port number too high");
    return TCL_OK;
}
