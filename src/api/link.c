/* Variables that mirror a C variable: a trace copies the value in on a read, and out on a write. */
#include "api/api.h"
#include "runtime/variable_trace.h"

#include <float.h>
#include <limits.h>
#include <math.h>

typedef struct {
    const char *what; /* For "variable must have WHAT value". */
    size_t size;
    int64_t least, most; /* Both zero unless it is an integer. */
} LinkType;

static const LinkType link_types[] = {
    [TCL_LINK_INT] = {"integer", sizeof(int), -(int64_t)UINT_MAX, UINT_MAX},
    [TCL_LINK_DOUBLE] = {"real", sizeof(double), 0, 0},
    [TCL_LINK_BOOLEAN] = {"boolean", sizeof(int), 0, 0},
    [TCL_LINK_STRING] = {"string", sizeof(char *), 0, 0},
    [TCL_LINK_WIDE_INT] = {"integer", sizeof(Tcl_WideInt), INT64_MIN, INT64_MAX},
    [TCL_LINK_CHAR] = {"char", sizeof(char), SCHAR_MIN, SCHAR_MAX},
    [TCL_LINK_UCHAR] = {"unsigned char", sizeof(char), 0, UCHAR_MAX},
    [TCL_LINK_SHORT] = {"short", sizeof(short), SHRT_MIN, SHRT_MAX},
    [TCL_LINK_USHORT] = {"unsigned short", sizeof(short), 0, USHRT_MAX},
    [TCL_LINK_UINT] = {"unsigned int", sizeof(int), 0, UINT_MAX},
    [TCL_LINK_LONG] = {"long", sizeof(long), INT64_MIN, INT64_MAX},
    [TCL_LINK_ULONG] = {"unsigned long", sizeof(long), 0, INT64_MAX},
    [TCL_LINK_FLOAT] = {"float", sizeof(float), 0, 0},
    [TCL_LINK_WIDE_UINT] = {"unsigned wide int", sizeof(Tcl_WideUInt), INT64_MIN, INT64_MAX},
};

typedef struct {
    Value name;
    void *address;
    int type;
    bool read_only;
    bool updating; /* The write is our own. */
    /* The C variable as it was last seen. While it stays so, the text that was written stays too.
     */
    char last[sizeof(int64_t)];
} Link;

static int64_t load_integer(const Link *link) {
    bool is_signed = link_types[link->type].least < 0;
    switch (link_types[link->type].size) {
    case 1: return is_signed ? *(int8_t *)link->address : *(uint8_t *)link->address;
    case 2: return is_signed ? *(int16_t *)link->address : *(uint16_t *)link->address;
    case 4: return is_signed ? (int64_t)(*(int32_t *)link->address) : *(uint32_t *)link->address;
    default: return *(int64_t *)link->address;
    }
}

static void store_integer(const Link *link, int64_t number) {
    switch (link_types[link->type].size) {
    case 1: *(uint8_t *)link->address = (uint8_t)number; break;
    case 2: *(uint16_t *)link->address = (uint16_t)number; break;
    case 4: *(uint32_t *)link->address = (uint32_t)number; break;
    default: *(int64_t *)link->address = number; break;
    }
}

static Value load(const Link *link) {
    char *const *string = link->address;
    switch (link->type) {
    case TCL_LINK_DOUBLE: return value_new_double(*(double *)link->address);
    case TCL_LINK_FLOAT: return value_new_double(*(float *)link->address);
    case TCL_LINK_BOOLEAN: return value_from_bool(*(int *)link->address);
    case TCL_LINK_STRING: return value_new_string(*string ? *string : "NULL");
    default: return value_new_int(load_integer(link));
    }
}

/* The start of a number, as an entry field holds it while one is being typed, counts as a number:
 * the one that it would be with a zero added. Gives a reference. */
static Value completed(Value value) {
    bool is_number = value_number(value).kind != NUMBER_NONE;
    return value_retain(is_number ? value : value_printf("%s0", CSTRING(value)));
}

static Status store_real(const Link *link, Value value) {
    double real;
    TRY(value_to_double(NULL, value, &real));
    if (link->type == TCL_LINK_DOUBLE)
        *(double *)link->address = real;
    else if (fabs(real) <= FLT_MAX)
        *(float *)link->address = (float)real;
    else
        return TCL_ERROR;
    return TCL_OK;
}

static Status store(const Link *link, Value value) {
    if (link->type == TCL_LINK_BOOLEAN)
        return Tcl_GetBooleanFromObj(NULL, value_object(value), link->address);
    if (link->type == TCL_LINK_STRING) {
        mem_free(*(char **)link->address);
        *(char **)link->address = mem_copy_string(CSTRING(value));
        return TCL_OK;
    }
    HELD Value number = completed(value);
    if (link->type == TCL_LINK_DOUBLE || link->type == TCL_LINK_FLOAT)
        return store_real(link, number);
    int64_t integer;
    TRY(value_to_int64(NULL, number, &integer));
    if (integer < link_types[link->type].least || integer > link_types[link->type].most)
        return TCL_ERROR;
    store_integer(link, integer);
    return TCL_OK;
}

static void remember(Link *link) {
    memcpy(link->last, link->address, link_types[link->type].size);
}

static Status show(Interp *interp, Link *link, unsigned options) {
    remember(link);
    return var_set(interp, link->name, NULL, load(link), VAR_GLOBAL_ONLY | options, NULL);
}

static Status take_write(Interp *interp, Link *link) {
    Value value;
    TRY(var_get(interp, link->name, NULL, VAR_GLOBAL_ONLY | VAR_BOXED, &value));
    if (!link->read_only && store(link, value) == TCL_OK) {
        remember(link);
        return TCL_OK;
    }
    show(interp, link, VAR_QUIET);
    if (link->read_only)
        return interp_fail(interp, NULL, "linked variable is read-only");
    return interp_fail(interp, NULL, "variable must have %s value", link_types[link->type].what);
}

static Status attach(Interp *interp, const Link *model);

static Status follow_access(Interp *interp, const VarAccess *access, void *data) {
    Link *link = data;
    if (access->event & VAR_ON_UNSET) {
        bool comes_back = access->event & VAR_TRACE_ENDS && !interp->deleted;
        return comes_back ? attach(interp, link) : TCL_OK;
    }
    if (link->updating)
        return TCL_OK;
    if (access->event & VAR_ON_WRITE)
        return take_write(interp, link);
    bool unchanged = link->type != TCL_LINK_STRING &&
                     memcmp(link->last, link->address, link_types[link->type].size) == 0;
    return unchanged ? TCL_OK : show(interp, link, VAR_QUIET);
}

static void free_link(void *data) {
    value_release(((Link *)data)->name);
    mem_free(data);
}

static Status attach(Interp *interp, const Link *model) {
    Link shown = *model;
    TRY(show(interp, &shown, 0));
    Link *link = NEW(Link);
    *link = shown;
    value_retain(link->name);
    VarTrace trace = {.events = VAR_ON_READ | VAR_ON_WRITE | VAR_ON_UNSET,
                      .proc = follow_access,
                      .data = link,
                      .free = free_link};
    return var_trace_add(interp, link->name, NULL, VAR_GLOBAL_ONLY, trace);
}

static VarTrace *find_link(Interp *interp, Value name) {
    VarTrace *trace = var_traces(interp, name, NULL, VAR_GLOBAL_ONLY);
    while (trace && trace->proc != follow_access)
        trace = trace->next;
    return trace;
}

int Tcl_LinkVar(Tcl_Interp *handle, const char *name, char *address, int type) {
    Interp *interp = interp_of(handle);
    HELD Value held = value_retain(value_new_string(name));
    Link link = {.name = held,
                 .address = address,
                 .type = type & ~TCL_LINK_READ_ONLY,
                 .read_only = type & TCL_LINK_READ_ONLY};
    if (link.type < TCL_LINK_INT || link.type > TCL_LINK_WIDE_UINT)
        return interp_fail(interp, NULL, "bad linked variable type %d", link.type);
    if (find_link(interp, held))
        return interp_fail(interp, NULL, "variable '%s' is already linked", name);
    return attach(interp, &link);
}

void Tcl_UnlinkVar(Tcl_Interp *interp, const char *name) {
    HELD Value held = value_retain(value_new_string(name));
    VarTrace *trace = find_link(interp_of(interp), held);
    if (trace)
        var_trace_remove(interp_of(interp), held, NULL, VAR_GLOBAL_ONLY, trace);
}

void Tcl_UpdateLinkedVar(Tcl_Interp *handle, const char *name) {
    Interp *interp = interp_of(handle);
    HELD Value held = value_retain(value_new_string(name));
    const VarTrace *trace = find_link(interp, held);
    if (!trace)
        return;
    Link *link = trace->data;
    bool was_updating = link->updating;
    link->updating = true;
    remember(link);
    var_set(interp, held, NULL, load(link), VAR_GLOBAL_ONLY | VAR_QUIET, NULL);
    /* Another trace may have ended the link meanwhile. */
    if ((trace = find_link(interp, held)))
        ((Link *)trace->data)->updating = was_updating;
}
