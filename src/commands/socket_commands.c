#include "commands/builtins.h"

#include "commands/support.h"
#include "system/socket.h"
#include "value/keyword.h"

/* A server may outlive the interpreter that made it, which therefore lists them. */
typedef struct Server {
    Interp *interp; /* NULL once it is gone. */
    Value script;
    struct Server *next, **list;
} Server;

static void orphan_servers(void *first, UNUSED Interp *interp) {
    for (Server *server = *(Server **)first; server; server = server->next)
        server->interp = NULL;
    mem_free(first);
}

static Server **servers_of(Interp *interp) {
    return interp_ensure_attachment(interp, "servers", sizeof(Server *), orphan_servers);
}

static void free_server(void *data) {
    Server *server = data;
    if (server->interp) {
        Server **link = server->list;
        while (*link != server)
            link = &(*link)->next;
        *link = server->next;
    }
    value_release(server->script);
    mem_free(server);
}

static void accept_client(void *data, Tcl_Channel handle, char *host, int port) {
    const Server *server = data;
    Interp *interp = server->interp;
    HELD_CHANNEL Channel *channel = channel_retain(layer_from_handle(handle)->channel);
    if (!interp || interp->deleted) {
        channel_close(NULL, channel);
        return;
    }
    interp_retain(interp);
    channel_register(interp, channel);
    Status status = event_run_script(
        interp, value_printf("%s %s %s %d", CSTRING(server->script), channel->name, host, port));
    if (status != TCL_OK) {
        background_error(interp, status);
        channel_unregister(interp, channel);
    }
    interp_release(interp);
}

static Status open_server(Interp *interp, Value script, Endpoint local) {
    Server *server = NEW(Server);
    server->script = value_retain(script);
    Channel *channel;
    if (socket_listen(interp, local, accept_client, server, &channel) != TCL_OK) {
        free_server(server);
        return TCL_ERROR;
    }
    server->interp = interp;
    server->list = servers_of(interp);
    server->next = *server->list;
    *server->list = server;
    channel_add_close_handler(channel, free_server, server);
    return channel_return(interp, channel);
}

enum { ASYNC, MY_ADDRESS, MY_PORT, SERVER, OPTION_COUNT };
static const char *const socket_options[] = {"-async", "-myaddr", "-myport", "-server", NULL};

/* Steps over the options. The value of -async is that word itself. */
static Status read_options(Interp *interp, Args *words, Value given[OPTION_COUNT]) {
    for (; words->count > 0 && word_is_option(words->at[0]); *words = args_from(*words, 1)) {
        int option;
        TRY(option_find_exact(interp, words->at[0], socket_options, &option));
        if ((option == ASYNC && given[SERVER]) || (option == SERVER && given[ASYNC]))
            return interp_fail(interp, NULL, "cannot set -async option for server sockets");
        if (option != ASYNC)
            *words = args_from(*words, 1);
        if (words->count == 0)
            return interp_fail(interp, NULL, "no argument given for %s option",
                               socket_options[option]);
        given[option] = words->at[0];
    }
    return TCL_OK;
}

static Status socket_command(Interp *interp, Args args) {
    Value given[OPTION_COUNT] = {0};
    Args words = args_from(args, 1);
    TRY(read_options(interp, &words, given));
    NumberText room;
    Endpoint local = {given[MY_ADDRESS] ? value_text(given[MY_ADDRESS], &room).at : NULL, 0};
    if (given[MY_PORT])
        TRY(socket_port_from_value(interp, given[MY_PORT], &local.port));
    if (given[SERVER] && local.port != 0)
        return interp_fail(interp, NULL, "option -myport is not valid for servers");
    if (words.count != (given[SERVER] ? 1 : 2))
        return interp_fail(interp, "TCL WRONGARGS",
                           "wrong # args: should be \"%s ?-myaddr addr? ?-myport myport? ?-async? "
                           "host port\" or \"%s -server command ?-myaddr addr? port\"",
                           CSTRING(args.at[0]), CSTRING(args.at[0]));
    int port;
    TRY(socket_port_from_value(interp, words.at[words.count - 1], &port));
    if (given[SERVER])
        return open_server(interp, given[SERVER], (Endpoint){local.host, port});
    Channel *channel;
    TRY(socket_connect(interp, (Endpoint){CSTRING(words.at[0]), port}, local, given[ASYNC],
                       &channel));
    return channel_return(interp, channel);
}

static const Builtin socket_builtins[] = {
    {"socket", "?-option value ...? ?host? port", 0, MANY, socket_command,
     "Open a TCP connection, or listen for them", socket_options},
    {0},
};

void socket_commands_install(Interp *interp) {
    builtin_install(interp, "::", socket_builtins);
}
