/* TCP sockets. The channels that these give have no users yet. */
#ifndef PINION_SYSTEM_SOCKET_H
#define PINION_SYSTEM_SOCKET_H

#include "system/channel.h"

/* A NULL host is this machine for a client's peer, and otherwise any address. */
typedef struct {
    const char *host;
    int port;
} Endpoint;

Status socket_connect(Interp *interp, Endpoint remote, Endpoint local, bool async,
                      Channel **channel);
Status socket_listen(Interp *interp, Endpoint local, Tcl_TcpAcceptProc *accept, void *data,
                     Channel **channel);

/* For a connected socket, which the channel then owns. `name` may be NULL. */
Channel *socket_adopt(int descriptor, int mode, const char *name);

/* A number, or the name of a service. */
Status socket_port_from_value(Interp *interp, Value word, int *port);

#endif
