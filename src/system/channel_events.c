/* Handlers that wait for a channel to be readable or writable. */
#include "system/channel_private.h"

#include "runtime/interp.h"

typedef struct ChannelHandler {
    uint64_t serial; /* Rises along the array. */
    int mask;
    Tcl_ChannelProc *proc;
    void *data;
} ChannelHandler;

typedef struct {
    Interp *interp;
    Channel *channel;
    int direction;
    Value script;
} ScriptHandler;

static int wanted_events(const Channel *channel) {
    int mask = 0;
    for (size_t i = 0; i < channel->handler_count; i++)
        mask |= channel->handlers[i].mask;
    return mask & (channel->mode | TCL_EXCEPTION);
}

/* Whether a read would get somewhere without the device. */
static bool has_ready_input(const Channel *channel) {
    for (const Layer *layer = channel->top; layer; layer = layer->below)
        if (byte_queue_length(&layer->unread) > 0)
            return true;
    return !channel->needs_more && byte_queue_length(&channel->in.queue) > 0;
}

static void announce_buffered_input(void *data) {
    Channel *channel = data;
    channel->buffered_timer = 0;
    /* The timer is set again first, in case a handler enters the event loop. */
    channel_update_interest(channel);
    if (channel->buffered_timer)
        layer_notify(channel->top, TCL_READABLE);
}

void channel_update_interest(Channel *channel) {
    int mask = wanted_events(channel);
    if (channel->flushing_in_background)
        mask |= TCL_WRITABLE;
    if ((mask & TCL_READABLE) && has_ready_input(channel)) {
        mask &= ~(TCL_READABLE | TCL_EXCEPTION);
        if (!channel->buffered_timer)
            channel->buffered_timer = timer_start(0, announce_buffered_input, channel);
    } else if (channel->buffered_timer) {
        timer_cancel(channel->buffered_timer);
        channel->buffered_timer = 0;
    }
    const Layer *top = channel->top;
    if (top->type && top->type->watchProc)
        top->type->watchProc(top->data, mask);
}

/* The newest handler that is older than `serial`, or NULL. */
static const ChannelHandler *handler_before(const Channel *channel, uint64_t serial) {
    for (size_t i = channel->handler_count; i-- > 0;)
        if (channel->handlers[i].serial < serial)
            return &channel->handlers[i];
    return NULL;
}

void layer_notify(Layer *layer, int mask) {
    HELD_CHANNEL Channel *channel = channel_retain(layer->channel);
    while (mask && layer->type && (layer = layer->above)) {
        Tcl_DriverHandlerProc *filter = DRIVER_PROC(layer->type, handlerProc, 2);
        if (filter)
            mask = filter(layer->data, mask);
    }
    if (channel->flushing_in_background && (mask & TCL_WRITABLE)) {
        channel_drain_in_background(channel);
        mask &= ~TCL_WRITABLE;
    }
    /* Any handler may add and remove others. */
    uint64_t serial = UINT64_MAX;
    for (const ChannelHandler *handler; mask && (handler = handler_before(channel, serial));) {
        serial = handler->serial;
        if (handler->mask & mask)
            handler->proc(handler->data, handler->mask & mask);
    }
    channel_update_interest(channel);
}

static ChannelHandler *find_handler(Channel *channel, Tcl_ChannelProc *proc, void *data) {
    for (size_t i = 0; i < channel->handler_count; i++)
        if (channel->handlers[i].proc == proc && channel->handlers[i].data == data)
            return &channel->handlers[i];
    return NULL;
}

void channel_add_handler(Channel *channel, int mask, Tcl_ChannelProc *proc, void *data) {
    ChannelHandler *handler = find_handler(channel, proc, data);
    if (handler)
        handler->mask = mask;
    else
        ARRAY_PUSH(channel->handlers, channel->handler_count,
                   (ChannelHandler){channel->handler_serial++, mask, proc, data});
    channel_update_interest(channel);
}

static void run_script(void *data, UNUSED int mask) {
    ScriptHandler handler = *(ScriptHandler *)data;
    interp_retain(handler.interp);
    Status status = event_run_script(handler.interp, handler.script);
    if (status != TCL_OK) {
        /* Left in place, it would fail again for ever. */
        background_error(handler.interp, status);
        channel_set_script(handler.interp, handler.channel, handler.direction, NULL);
    }
    interp_release(handler.interp);
}

static void delete_handler(Channel *channel, ChannelHandler *handler) {
    if (handler->proc == run_script) {
        value_release(((ScriptHandler *)handler->data)->script);
        mem_free(handler->data);
    }
    size_t later = --channel->handler_count - (size_t)(handler - channel->handlers);
    memmove(handler, handler + 1, later * sizeof *handler);
}

void channel_remove_handler(Channel *channel, Tcl_ChannelProc *proc, void *data) {
    ChannelHandler *handler = find_handler(channel, proc, data);
    if (handler) {
        delete_handler(channel, handler);
        channel_update_interest(channel);
    }
}

void channel_clear_handlers(Channel *channel) {
    while (channel->handler_count > 0)
        delete_handler(channel, &channel->handlers[channel->handler_count - 1]);
    channel_update_interest(channel);
}

static ScriptHandler *find_script(Interp *interp, Channel *channel, int direction) {
    for (size_t i = 0; i < channel->handler_count; i++) {
        ScriptHandler *handler = channel->handlers[i].data;
        if (channel->handlers[i].proc == run_script && handler->interp == interp &&
            handler->direction == direction)
            return handler;
    }
    return NULL;
}

Value channel_script(Interp *interp, Channel *channel, int direction) {
    const ScriptHandler *handler = find_script(interp, channel, direction);
    return handler ? handler->script : NULL;
}

void channel_set_script(Interp *interp, Channel *channel, int direction, Value script) {
    ScriptHandler *handler = find_script(interp, channel, direction);
    if (handler && script) {
        value_store(&handler->script, script);
    } else if (handler) {
        channel_remove_handler(channel, run_script, handler);
    } else if (script) {
        handler = NEW(ScriptHandler);
        *handler = (ScriptHandler){interp, channel, direction, value_retain(script)};
        channel_add_handler(channel, direction, run_script, handler);
    }
}

void channel_remove_scripts(Interp *interp, Channel *channel) {
    channel_set_script(interp, channel, TCL_READABLE, NULL);
    channel_set_script(interp, channel, TCL_WRITABLE, NULL);
}
