#include "system/reflection.h"

#include "runtime/interp.h"
#include "system/channel_private.h"
#include "system/transform.h"
#include "value/keyword.h"
#include "value/list.h"

static void orphan_reflections(void *table, UNUSED Interp *interp) {
    TABLE_FOR_EACH (entry, (Table *)table)
        ((Reflection *)entry->pointer)->interp = NULL;
    table_free(table);
    mem_free(table);
}

static Table *table_of(Interp *interp) {
    return interp_ensure_attachment(interp, "reflections", sizeof(Table), orphan_reflections);
}

void *reflection_new(size_t size, Interp *interp, Value prefix, const char *kind,
                     const char *const *method_names) {
    static _Atomic size_t counts[2];
    Value handle = value_printf("%s%zu", kind, counts[strcmp(kind, "rc") == 0]++);
    Reflection *reflection = mem_alloc_zeroed(size);
    *reflection = (Reflection){
        .interp = interp,
        .siblings = table_of(interp),
        .thread = pthread_self(),
        .prefix = value_retain(prefix),
        .handle = value_retain(handle),
        .method_names = method_names,
        .references = 1,
    };
    table_insert(reflection->siblings, value_new_text(TEXT(handle)))->pointer = reflection;
    return reflection;
}

void reflection_release(Reflection **reflection) {
    if (--(*reflection)->references > 0)
        return;
    value_release((*reflection)->prefix);
    value_release((*reflection)->handle);
    mem_free(*reflection);
}

void reflection_close(Reflection *reflection) {
    if (reflection->interp)
        table_remove(reflection->siblings, table_find(reflection->siblings, reflection->handle));
    reflection->interp = NULL;
    reflection_release(&reflection);
}

Reflection *reflection_find(Interp *interp, Value handle) {
    return table_get(table_of(interp), handle);
}

static void turn_into_error(Interp *interp, Status status, Value prefix, Value words) {
    interp_reset_result(interp);
    error_raise(interp, NULL, NULL, "chan handler returned bad code: %d", status);
    HELD Value command = value_retain(value_printf("%s %s", CSTRING(prefix), CSTRING(words)));
    error_log_command(interp, TEXT(command));
}

bool reflection_call(Reflection *reflection, int method, Args arguments, Value *result) {
    const char *name = reflection->method_names[method];
    HELD Value words = value_retain(list_new(ARGS(value_new_string(name), reflection->handle)));
    for (size_t i = 0; i < arguments.count; i++)
        list_push(words, arguments.at[i]);
    Interp *interp = reflection->interp;
    if (!interp || interp->deleted || !pthread_equal(reflection->thread, pthread_self())) {
        value_store(result, driver_message(NULL, "Owner lost"));
        return false;
    }

    interp_retain(interp);
    Outcome outcome = outcome_save(interp, TCL_OK);
    Status status = event_invoke(interp, reflection->prefix, list_items(value_peek_list(words)));
    if (status != TCL_OK && status != TCL_ERROR)
        turn_into_error(interp, status, reflection->prefix, words);
    if (status != TCL_OK)
        error_add_info(interp, "\n    (chan handler subcommand \"%s\")", name);
    value_store(result,
                status == TCL_OK ? interp_result(interp) : driver_message_from_error(interp));
    outcome_restore(interp, &outcome);
    interp_release(interp);
    return status == TCL_OK;
}

int reflection_fail(Reflection *reflection, Value message, int *error) {
    value_store(&reflection->layer->channel->message, message);
    *error = EINVAL;
    return -1;
}

/* A method reports a system error by failing with EAGAIN or a negative number. Otherwise zero. */
static int error_number_of(Value message) {
    Args words = list_items(value_peek_list(message));
    Value text = words.at[words.count - 1];
    int number;
    if (value_to_int(NULL, text, &number) == TCL_OK && number < 0 && number > INT32_MIN &&
        number != -EINTR)
        return -number;
    return value_is(text, "EAGAIN") ? EAGAIN : 0;
}

bool reflection_try(Reflection *reflection, int method, Args arguments, Value *result, int *error) {
    if (reflection_call(reflection, method, arguments, result))
        return true;
    *error = error_number_of(*result);
    if (!*error)
        reflection_fail(reflection, *result, error);
    return false;
}

bool reflection_integer(Reflection *reflection, Value result, int64_t *number, int *error) {
    if (value_to_int64(NULL, result, number) == TCL_OK)
        return true;
    HELD Value text =
        value_retain(value_printf("expected integer but got \"%s\"", CSTRING(result)));
    reflection_fail(reflection, driver_message("TCL VALUE NUMBER", CSTRING(text)), error);
    return false;
}

Value direction_names(int mask) {
    Value names = list_new_empty();
    if (mask & TCL_READABLE)
        list_push(names, value_new_string("read"));
    if (mask & TCL_WRITABLE)
        list_push(names, value_new_string("write"));
    return names;
}

Status reflection_refuse(Reflection *reflection, const char *complaint) {
    return interp_fail(reflection->interp, NULL, "chan handler \"%s\" %s",
                       CSTRING(reflection->prefix), complaint);
}

Status reflection_initialize(Reflection *reflection, int method, int mode, unsigned required) {
    Interp *interp = reflection->interp;
    size_t length;
    TRY(list_length(interp, reflection->prefix, &length));
    HELD Value result = NULL;
    if (!reflection_call(reflection, method, ARGS(direction_names(mode)), &result))
        return channel_raise_message(interp, &result);

    HELD_LIST List *names = NULL;
    if (value_to_list(NULL, result, &names) != TCL_OK)
        return interp_fail(interp, NULL, "chan handler \"%s initialize\" returned non-list: %s",
                           CSTRING(reflection->prefix), CSTRING(result));
    for (size_t i = names->count; i-- > 0;) {
        int index;
        if (keyword_find_row(interp, names->at[i], reflection->method_names, sizeof(char *),
                             "method", KEYWORD_EXACT, &index) != TCL_OK)
            return interp_fail_with(interp, NULL,
                                    value_printf("chan handler \"%s initialize\" returned %s",
                                                 CSTRING(reflection->prefix),
                                                 CSTRING(interp_result(interp))));
        reflection->methods |= 1u << index;
    }
    if ((reflection->methods & required) != required)
        return reflection_refuse(reflection, "does not support all required methods");
    return TCL_OK;
}
