/* Which channels an interpreter knows, and which are the thread's standard ones. */
#include "system/channel_private.h"

#include "base/glob.h"
#include "runtime/interp.h"
#include "system/file_channel.h"
#include "value/list.h"

#include <fcntl.h>

#define TABLE_KEY "channels"

/* A place counts as one user of its channel, which so outlives any interpreter. */
typedef struct {
    Channel *channel;
    bool settled; /* So that no channel means a closed one. */
} StandardPlace;

enum { STANDARD_COUNT = 3 };

static const char *const standard_names[STANDARD_COUNT] = {"stdin", "stdout", "stderr"};
static THREAD_LOCAL StandardPlace standard_places[STANDARD_COUNT];
static THREAD_LOCAL bool opening_standard;

static int standard_index(int which) {
    return which == TCL_STDIN ? 0 : which == TCL_STDOUT ? 1 : 2;
}

static Channel *open_standard(int descriptor) {
    if (fcntl(descriptor, F_GETFD) < 0)
        return NULL;
    BUFFER(name);
    buffer_printf(&name, "file%d", descriptor);
    opening_standard = true;
    Channel *channel = file_channel_adopt_as(
        descriptor, descriptor == 0 ? TCL_READABLE : TCL_WRITABLE, buffer_text(&name).at);
    opening_standard = false;
    channel->out.line_end = LINE_END_LF;
    channel->buffering = descriptor == 2 ? BUFFERING_NONE : BUFFERING_LINE;
    channel->users++;
    return channel;
}

static Channel *standard_at(int index) {
    StandardPlace *place = &standard_places[index];
    if (!place->settled)
        *place = (StandardPlace){open_standard(index), true};
    return place->channel;
}

Channel *channel_standard(int which) {
    return standard_at(standard_index(which));
}

void channel_set_standard(int which, Channel *channel) {
    StandardPlace *place = &standard_places[standard_index(which)];
    if (place->channel)
        place->channel->last_user = NULL;
    *place = (StandardPlace){channel, true};
}

const char *channel_public_name(const Channel *channel) {
    for (int i = 0; i < STANDARD_COUNT; i++)
        if (standard_places[i].channel == channel)
            return standard_names[i];
    return channel->name;
}

bool channel_is_standard(const Channel *channel) {
    return channel_public_name(channel) != channel->name;
}

void channel_fill_standard_place(Channel *channel) {
    for (int i = 0; i < STANDARD_COUNT && !opening_standard; i++) {
        if (standard_places[i].settled && !standard_places[i].channel) {
            standard_places[i].channel = channel;
            mem_free(channel->name);
            channel->name = mem_copy_string(standard_names[i]);
            channel->users++;
            return;
        }
    }
}

void channel_leave_standard_place(Channel *channel) {
    for (int i = 0; i < STANDARD_COUNT; i++)
        if (standard_places[i].channel == channel)
            standard_places[i].channel = NULL;
}

void channel_forget_standard_places(void) {
    memset(standard_places, 0, sizeof standard_places);
}

static void remove_entry(Interp *interp, Table *table, Entry *entry) {
    Channel *channel = entry->pointer;
    table_remove(table, entry);
    channel_remove_scripts(interp, channel);
    copy_abandon_for(interp, channel);
    if (channel->last_user == interp)
        channel->last_user = NULL;
    channel->users--;
    channel_release(channel);
}

static void free_table(void *data, Interp *interp) {
    Table *table = data;
    for (size_t i = 0; i < table->used; i++) {
        if (!table->entries[i].key)
            continue;
        HELD_CHANNEL Channel *channel = channel_retain(table->entries[i].pointer);
        remove_entry(interp, table, &table->entries[i]);
        if (channel->users == 0)
            channel_close_unheard(channel);
    }
    table_free(table);
    mem_free(table);
}

static void add_entry(Table *table, Channel *channel) {
    Entry *entry = table_insert(table, value_new_string(channel->name));
    if (entry->pointer)
        return;
    entry->pointer = channel_retain(channel);
    channel->users++;
}

static Table *table_of(Interp *interp) {
    Table *table = interp_attachment(interp, TABLE_KEY);
    if (table)
        return table;
    /* Ancestors count as users of the standard channels before a child can close any. */
    if (interp->parent && !interp->safe && !interp->parent->deleted)
        table_of(interp->parent);
    table = NEW(Table);
    interp_attach(interp, TABLE_KEY, table, free_table);
    for (int i = 0; i < STANDARD_COUNT && !interp->safe; i++)
        if (standard_at(i))
            add_entry(table, standard_at(i));
    return table;
}

void channel_register(Interp *interp, Channel *channel) {
    if (interp)
        add_entry(table_of(interp), channel);
    else
        channel->users++;
}

static Entry *entry_of(Interp *interp, const Channel *channel) {
    Entry *entry = table_find_text(table_of(interp), text_of(channel->name));
    return entry && entry->pointer == channel ? entry : NULL;
}

bool channel_is_registered(Interp *interp, Channel *channel) {
    return entry_of(interp, channel) != NULL;
}

/* False if the interpreter was no user. */
static bool drop_user(Interp *interp, Channel *channel) {
    Entry *entry = interp ? entry_of(interp, channel) : NULL;
    if (entry)
        remove_entry(interp, table_of(interp), entry);
    else if (!interp && channel->users > 0)
        channel->users--;
    return entry || !interp;
}

Status channel_unregister(Interp *interp, Channel *channel) {
    TRY(channel_refuse_reentry(interp, channel));
    HELD_CHANNEL Channel *held = channel_retain(channel);
    if (!drop_user(interp, channel))
        return TCL_OK;
    if (channel->users == 1 && channel_is_standard(channel))
        channel->users = 0;
    return channel->users == 0 ? channel_close(interp, channel) : TCL_OK;
}

Status channel_detach(Interp *interp, Channel *channel) {
    return !channel_is_standard(channel) && drop_user(interp, channel) ? TCL_OK : TCL_ERROR;
}

Status channel_return(Interp *interp, Channel *channel) {
    channel_register(interp, channel);
    return interp_return_string(interp, channel->name);
}

Status channel_find(Interp *interp, const char *name, Channel **channel) {
    Table *table = table_of(interp);
    const char *key = name;
    for (int i = 0; i < STANDARD_COUNT && name[0] == 's'; i++)
        if (strcmp(name, standard_names[i]) == 0 && standard_at(i))
            key = standard_at(i)->name;
    Entry *entry = table_find_text(table, text_of(key));
    if (!entry)
        return interp_fail_about(interp, "TCL LOOKUP CHANNEL", name,
                                 "can not find channel named \"%s\"", name);
    *channel = entry->pointer;
    return TCL_OK;
}

static void free_name(Tcl_Obj *object) {
    channel_release(object->internalRep.otherValuePtr);
}

static void copy_name(Tcl_Obj *from, Tcl_Obj *to) {
    to->typePtr = from->typePtr;
    to->internalRep.otherValuePtr = channel_retain(from->internalRep.otherValuePtr);
}

const Tcl_ObjType channel_name_type = {"channel", free_name, copy_name, NULL, NULL};

Status channel_find_and_cache(Interp *interp, Value name, Channel **channel) {
    TRY(channel_find(interp, CSTRING(name), channel));
    (*channel)->last_user = interp;
    if (!value_is_immediate(name)) {
        channel_retain(*channel);
        object_set_type(value_object(name), &channel_name_type);
        value_object(name)->internalRep.otherValuePtr = *channel;
    }
    return TCL_OK;
}

Value channel_names(Interp *interp, const char *pattern) {
    const Table *table = table_of(interp);
    SCOPED(mem_cleanup) Entry **entries = table_tcl_order(table);
    Value names = list_new_empty();
    for (size_t i = 0; i < table->count; i++) {
        Text name = text_of(channel_public_name(entries[i]->pointer));
        if (!pattern || glob_match(text_of(pattern), name, false))
            list_push(names, value_new_text(name));
    }
    return names;
}
