#include "system/environment.h"

#include "runtime/array.h"
#include "runtime/variable_trace.h"
#include "system/encoding.h"
#include "value/dict.h"
#include "value/list.h"

#include <pthread.h>
#include <stdlib.h>
#include <unistd.h>

static pthread_mutex_t environment_lock = PTHREAD_MUTEX_INITIALIZER;

static Value decode(Text native) {
    if (ascii_span(native, 1) == native.length)
        return value_new_text(native);
    BUFFER(text);
    encoding_decode(NULL, native, &text);
    return value_new_text(buffer_text(&text));
}

/* A new dict. */
static Value read_environment(void) {
    Value all = dict_new();
    pthread_mutex_lock(&environment_lock);
    for (char **entry = environ; entry && *entry; entry++) {
        const char *equals = strchr(*entry, '=');
        if (equals)
            dict_put(all, decode(text_between(*entry, equals)), decode(text_of(equals + 1)));
    }
    pthread_mutex_unlock(&environment_lock);
    return all;
}

Value environment_get(const char *name) {
    pthread_mutex_lock(&environment_lock);
    const char *found = getenv(name);
    Value value = found ? decode(text_of(found)) : NULL;
    pthread_mutex_unlock(&environment_lock);
    return value;
}

/* With `value` NULL, removes the variable. */
static bool write_variable(Value name, Value value) {
    SCOPED(mem_cleanup) char *native_name = encoding_value_to_native(name);
    SCOPED(mem_cleanup) char *native_value = value ? encoding_value_to_native(value) : NULL;
    pthread_mutex_lock(&environment_lock);
    int failure = value ? setenv(native_name, native_value, 1) : unsetenv(native_name);
    pthread_mutex_unlock(&environment_lock);
    return !failure;
}

static Status refresh_array(Interp *interp, Value name) {
    HELD Value all = value_retain(read_environment());
    Var *array;
    TRY(array_find(interp, name, &array));
    if (array) {
        Value keys;
        TRY(array_keys(interp, array, NULL, &keys));
        HELD Value held = value_retain(keys);
        HELD_LIST List *known = NULL;
        TRY(value_to_list(interp, keys, &known));
        for (size_t i = 0; i < known->count; i++)
            if (!dict_find(value_peek_dict(all), known->at[i]))
                var_unset(interp, name, known->at[i], VAR_QUIET);
    }
    return array_set(interp, name, all);
}

static Status refresh_element(Interp *interp, const VarAccess *access) {
    unsigned options = access->options | VAR_QUIET;
    SCOPED(mem_cleanup) char *native = encoding_value_to_native(access->key);
    Value value = environment_get(native), stale;
    if (value)
        return var_set(interp, access->name, access->key, value, options, NULL);
    if (var_get(interp, access->name, access->key, options, &stale) == TCL_OK)
        var_unset(interp, access->name, access->key, options);
    return interp_fail(interp, NULL, "no such variable");
}

static Status trace_environment(Interp *interp, const VarAccess *access, UNUSED void *data) {
    if (access->event & VAR_ON_ARRAY)
        return refresh_array(interp, access->name);
    if (!access->key)
        return TCL_OK;
    if (access->event & VAR_ON_READ)
        return refresh_element(interp, access);
    if (access->event & VAR_ON_UNSET) {
        write_variable(access->key, NULL);
        return TCL_OK;
    }
    Value value;
    if (var_get(interp, access->name, access->key, access->options | VAR_QUIET, &value) != TCL_OK ||
        write_variable(access->key, value))
        return TCL_OK;
    return interp_fail(interp, NULL, "the system allows no such name in the environment");
}

void environment_attach(Interp *interp) {
    HELD Value name = value_retain(value_new_string("env"));
    refresh_array(interp, name);
    unsigned events = VAR_ON_READ | VAR_ON_WRITE | VAR_ON_UNSET | VAR_ON_ARRAY;
    var_trace_add(interp, name, NULL, VAR_GLOBAL_ONLY,
                  (VarTrace){.events = events, .proc = trace_environment});
}
