#include "runtime/interp.h"

#include "runtime/command_trace.h"
#include "runtime/eval.h"
#include "runtime/interrupt.h"

enum { DEFAULT_MAX_DEPTH = 1000 };

typedef struct {
    void *data;
    AttachmentFree *free;
} Attachment;

Interp *interp_new(void) {
    Interp *interp = NEW(Interp);
    interp->legacy_result = "";
    interp->references = 1;
    interp->max_depth = DEFAULT_MAX_DEPTH;
    interp->error.return_level = 1;
    interp->global = namespace_new_global(interp);
    interp->frame = interp->global_frame = NEW(Frame);
    interp->frame->ns = interp->global;
    interrupt_attach(interp);
    return interp;
}

void interp_delete(Interp *interp) {
    if (interp->deleted)
        return;
    interp->deleted = true;
    /* Code that is still running then fails at its next command. */
    interp_add_watcher(interp);
    interrupt_note_deletion(interp);
    interp_release(interp);
}

void interp_retain(Interp *interp) {
    interp->references++;
}

static void remove_attachment(Interp *interp, Entry *entry) {
    Attachment attachment = *(Attachment *)entry->pointer;
    mem_free(entry->pointer);
    table_remove(&interp->attachments, entry);
    if (attachment.free)
        attachment.free(attachment.data, interp);
}

/* Newest first, since later modules build on earlier ones. */
static void remove_attachments(Interp *interp) {
    Table *attachments = &interp->attachments;
    while (attachments->count > 0) {
        Entry *newest = &attachments->entries[attachments->used - 1];
        while (!newest->key)
            newest--;
        remove_attachment(interp, newest);
    }
    table_free(attachments);
}

/* Commands and variables go before attachments, which their callbacks may still need. */
static void take_apart(Interp *interp) {
    interp->references = 1; /* Callbacks may retain and release it. */
    interp->frame = interp->global_frame;
    namespace_empty(interp->global);
    command_delete_all(&interp->hidden_commands);
    remove_attachments(interp);
    namespace_delete(interp->global);
    while (interp->traces)
        interp_trace_remove(interp, interp->traces);
    remove_attachments(interp);

    value_clear(&interp->result);
    value_clear(&interp->script_file);
    error_state_free(&interp->error);
    engine_detach(interp);
    namespace_release(interp->global);
    table_free(&interp->hidden_commands);
    interrupt_detach(interp);
    mem_free(interp->global_frame);
    mem_free(interp);
}

void interp_release(Interp *interp) {
    if (--interp->references == 0)
        take_apart(interp);
}

void interp_attach(Interp *interp, const char *name, void *data, AttachmentFree *free) {
    Entry *entry = table_insert(&interp->attachments, value_new_string(name));
    if (!entry->pointer)
        entry->pointer = NEW(Attachment);
    *(Attachment *)entry->pointer = (Attachment){data, free};
}

void *interp_attachment(Interp *interp, const char *name) {
    Entry *entry = table_find_text(&interp->attachments, text_of(name));
    return entry ? ((Attachment *)entry->pointer)->data : NULL;
}

void *interp_ensure_attachment(Interp *interp, const char *name, size_t size,
                               AttachmentFree *free) {
    void *data = interp_attachment(interp, name);
    if (!data) {
        data = mem_alloc_zeroed(size);
        interp_attach(interp, name, data, free);
    }
    return data;
}

AttachmentFree *interp_attachment_free(Interp *interp, const char *name) {
    Entry *entry = table_find_text(&interp->attachments, text_of(name));
    return entry ? ((Attachment *)entry->pointer)->free : NULL;
}

void interp_detach(Interp *interp, const char *name) {
    Entry *entry = table_find_text(&interp->attachments, text_of(name));
    if (entry)
        remove_attachment(interp, entry);
}

void interp_enter(Interp *host) {
    interp_retain(host);
    host->yield_barriers++;
}

Status interp_leave(Interp *host, Status status, Interp *caller) {
    host->yield_barriers--;
    if (host != caller) {
        if (host->depth == 0)
            interrupt_end_evaluation(host);
        status = error_transfer(host, status, caller);
    }
    interp_release(host);
    return status;
}

void interp_add_watcher(Interp *interp) {
    if (interp->watchers++ == 0)
        engine_commands_changed(interp, NULL, NULL);
}

void interp_remove_watcher(Interp *interp) {
    if (--interp->watchers == 0)
        engine_commands_changed(interp, NULL, NULL);
}
