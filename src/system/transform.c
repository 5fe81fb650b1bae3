#include "system/transform.h"

#include "runtime/interp.h"
#include "value/list.h"

static const Layer *layer_below(void *data) {
    return (*(Layer **)data)->below;
}

void transform_watch(void *data, int mask) {
    const Layer *below = layer_below(data);
    if (below->type && below->type->watchProc)
        below->type->watchProc(below->data, mask);
}

int transform_get_handle(void *data, int direction, void **handle) {
    int descriptor = channel_descriptor(layer_below(data)->channel, direction);
    *handle = (void *)(intptr_t)descriptor;
    return descriptor >= 0 ? TCL_OK : TCL_ERROR;
}

int transform_get_option(void *data, Tcl_Interp *interp, const char *name, Tcl_DString *reply) {
    const Layer *below = layer_below(data);
    if (below->type && below->type->getOptionProc)
        return below->type->getOptionProc(below->data, interp, name, reply);
    return name ? channel_bad_option((Interp *)interp, name, NULL) : TCL_OK;
}

int transform_set_option(void *data, Tcl_Interp *interp, const char *name, const char *value) {
    const Layer *below = layer_below(data);
    if (below->type && below->type->setOptionProc)
        return below->type->setOptionProc(below->data, interp, name, value);
    return channel_bad_option((Interp *)interp, name, NULL);
}

Value driver_message_from_error(Interp *interp) {
    HELD Value options = value_retain(error_options(interp, TCL_ERROR));
    HELD_LIST List *words = NULL;
    value_to_list(NULL, options, &words);
    Value message = list_new(list_items(words));
    list_push(message, interp_result(interp));
    return message;
}

Value driver_message(const char *code, const char *text) {
    return list_new(ARGS(value_new_string("-errorcode"), value_new_string(code ? code : "NONE"),
                         value_new_string(text)));
}
