/* Commands written against the public API, and calling our own commands through it. */
#include "api/api.h"
#include "value/keyword.h"
#include "value/list.h"

/* The data of a command that C code has made, or has changed with Tcl_SetCommandInfo. */
typedef struct {
    Tcl_CmdInfo info;
    Tcl_ObjCmdProc
        *deferring_proc; /* If set, it is called in place of `objProc`; see deferred.c. */
    /* What the command was before it was changed, which the new procedure may still call. */
    CommandProc *original_proc;
    void *original_data;
    CommandFree *original_free;
} Foreign;

static Status call_object_proc(Interp *interp, const Foreign *foreign, Args args) {
    BOXED_WORDS(boxed, args);
    /* What an ensemble has said of these words is also true of their copy. */
    bool rewritten = interp->rewrite.target == args.at;
    if (rewritten)
        interp->rewrite.target = boxed.args.at;
    Tcl_ObjCmdProc *proc =
        foreign->deferring_proc ? foreign->deferring_proc : foreign->info.objProc;
    Status status = Tcl_NRCallObjProc(interp_handle(interp), proc, foreign->info.objClientData,
                                      (int)args.count, words_objects(&boxed));
    if (rewritten && interp->rewrite.target == boxed.args.at)
        interp->rewrite.target = args.at;
    return status;
}

static Status call_string_proc(Interp *interp, const Tcl_CmdInfo *info, Args args) {
    SCOPED(mem_cleanup) const char **strings = api_strings_of(args);
    char room[TCL_RESULT_SIZE + 1] = "";
    api_hide_result(interp);
    interp->legacy_result = room;
    interp->yield_barriers++;
    Status status = info->proc(info->clientData, interp_handle(interp), (int)args.count, strings);
    interp->yield_barriers--;
    api_adopt_shown_result(interp);
    return status;
}

static Status call_foreign(Interp *interp, Args args, void *data) {
    const Foreign *foreign = data;
    return foreign->info.objProc || foreign->deferring_proc
               ? call_object_proc(interp, foreign, args)
               : call_string_proc(interp, &foreign->info, args);
}

static void free_foreign(void *data) {
    Foreign *foreign = data;
    if (foreign->info.deleteProc)
        foreign->info.deleteProc(foreign->info.deleteData);
    if (foreign->original_free)
        foreign->original_free(foreign->original_data);
    mem_free(foreign);
}

static Foreign *foreign_of(const Command *command) {
    return !command->builtin && command->proc == call_foreign ? command->data : NULL;
}

/* --- Making and deleting --- */

static Tcl_Command create(Tcl_Interp *handle, const char *name, Tcl_CmdInfo info) {
    Interp *interp = interp_of(handle);
    Foreign *foreign = NEW(Foreign);
    foreign->info = info;
    Command *command =
        name_is_qualified(text_of(name))
            ? command_create(interp, text_of(name), call_foreign, foreign, free_foreign)
            : command_create_in(interp->global, value_new_string(name), call_foreign, foreign,
                                free_foreign);
    if (!command)
        mem_free(foreign);
    return command_token(command);
}

Tcl_Command Tcl_CreateObjCommand(Tcl_Interp *interp, const char *name, Tcl_ObjCmdProc *proc,
                                 ClientData data, Tcl_CmdDeleteProc *delete_proc) {
    Tcl_CmdInfo info = {
        .objProc = proc, .objClientData = data, .deleteProc = delete_proc, .deleteData = data};
    return create(interp, name, info);
}

Tcl_Command Tcl_NRCreateCommand(Tcl_Interp *interp, const char *name, Tcl_ObjCmdProc *proc,
                                Tcl_ObjCmdProc *deferring_proc, ClientData data,
                                Tcl_CmdDeleteProc *delete_proc) {
    Tcl_Command token = Tcl_CreateObjCommand(interp, name, proc, data, delete_proc);
    if (token)
        foreign_of(command_of(token))->deferring_proc = deferring_proc;
    return token;
}

Tcl_Command Tcl_CreateCommand(Tcl_Interp *interp, const char *name, Tcl_CmdProc *proc,
                              ClientData data, Tcl_CmdDeleteProc *delete_proc) {
    Tcl_CmdInfo info = {
        .proc = proc, .clientData = data, .deleteProc = delete_proc, .deleteData = data};
    return create(interp, name, info);
}

int Tcl_DeleteCommandFromToken(UNUSED Tcl_Interp *interp, Tcl_Command token) {
    if (!token)
        return -1;
    command_delete(command_of(token));
    return 0;
}

int Tcl_DeleteCommand(Tcl_Interp *interp, const char *name) {
    return Tcl_DeleteCommandFromToken(interp, Tcl_FindCommand(interp, name, NULL, 0));
}

int Tcl_HideCommand(Tcl_Interp *interp, const char *name, const char *hidden_name) {
    HELD Value from = value_retain(value_new_string(name));
    HELD Value to = value_retain(value_new_string(hidden_name));
    return command_hide(interp_of(interp), from, to);
}

int Tcl_ExposeCommand(Tcl_Interp *interp, const char *hidden_name, const char *name) {
    HELD Value from = value_retain(value_new_string(hidden_name));
    HELD Value to = value_retain(value_new_string(name));
    return command_expose(interp_of(interp), from, to);
}

/* --- Finding --- */

Tcl_Command Tcl_FindCommand(Tcl_Interp *handle, const char *name, Tcl_Namespace *context,
                            int flags) {
    Interp *interp = interp_of(handle);
    Namespace *ns = api_context(interp, context, flags);
    BUFFER(full_name);
    if (flags & TCL_NAMESPACE_ONLY && !name_is_absolute(text_of(name)))
        namespace_qualify(&full_name, ns, text_of(name));
    Command *command = command_find(ns, full_name.at ? buffer_text(&full_name) : text_of(name));
    if (!command && flags & TCL_LEAVE_ERR_MSG)
        error_raise(interp, "TCL LOOKUP COMMAND", name, "unknown command \"%s\"", name);
    return command_token(command);
}

Tcl_Command Tcl_GetCommandFromObj(Tcl_Interp *interp, Tcl_Obj *name) {
    return command_token(command_from_value(interp_of(interp), value_of(name)));
}

const char *Tcl_GetCommandName(UNUSED Tcl_Interp *interp, Tcl_Command token) {
    Command *command = command_of(token);
    return command && !command->deleted ? Tcl_GetString(api_box_slot(&command->name)) : "";
}

void Tcl_GetCommandFullName(UNUSED Tcl_Interp *interp, Tcl_Command token, Tcl_Obj *out) {
    if (!token || command_of(token)->deleted)
        return;
    HELD Value name = value_retain(command_full_name(command_of(token)));
    Tcl_AppendToObj(out, CSTRING(name), -1);
}

/* --- The procedures that Tcl_GetCommandInfo gives where a command has none of that kind --- */

static int call_builtin_with_objects(ClientData builtin, Tcl_Interp *interp, int objc,
                                     Tcl_Obj *const *objv) {
    interp_reset_result(interp_of(interp));
    PINNED_WORDS(words, args_of(objc, objv));
    Status status = builtin_call(interp_of(interp), builtin, words.args);
    return command_run_tail_calls(interp_of(interp), status);
}

static int call_own_with_objects(ClientData data, Tcl_Interp *handle, int objc,
                                 Tcl_Obj *const *objv) {
    Interp *interp = interp_of(handle);
    Command *command = data;
    const Foreign *foreign = foreign_of(command);
    PINNED_WORDS(words, args_of(objc, objv));
    interp_reset_result(interp);
    Status status = foreign && foreign->original_proc
                        ? foreign->original_proc(interp, words.args, foreign->original_data)
                        : command_call(interp, command, words.args);
    return command_run_tail_calls(interp, status);
}

static int call_strings_with_objects(ClientData command, Tcl_Interp *interp, int objc,
                                     Tcl_Obj *const *objv) {
    return call_string_proc(interp_of(interp), &foreign_of(command)->info, args_of(objc, objv));
}

static int call_objects_with_strings(ClientData token, Tcl_Interp *interp, int argc,
                                     const char *argv[]) {
    Foreign foreign = {0};
    Tcl_GetCommandInfoFromToken(token, &foreign.info);
    HELD Value words = value_retain(api_list_of_strings(argc, argv));
    return call_object_proc(interp_of(interp), &foreign, list_items(value_peek_list(words)));
}

int Tcl_GetCommandInfoFromToken(Tcl_Command token, Tcl_CmdInfo *info) {
    Command *command = command_of(token);
    if (!command)
        return false;
    if (foreign_of(command))
        *info = foreign_of(command)->info;
    else if (command->builtin)
        *info = (Tcl_CmdInfo){.objProc = call_builtin_with_objects,
                              .objClientData = (void *)command->builtin};
    else
        *info = (Tcl_CmdInfo){.objProc = call_own_with_objects, .objClientData = command};
    info->isNativeObjectProc = info->objProc != NULL;
    if (!info->objProc) {
        info->objProc = call_strings_with_objects;
        info->objClientData = command;
    } else if (!info->proc) {
        info->proc = call_objects_with_strings;
        info->clientData = command;
    }
    info->namespacePtr = api_namespace_handle(command->ns);
    return true;
}

int Tcl_GetCommandInfo(Tcl_Interp *interp, const char *name, Tcl_CmdInfo *info) {
    return Tcl_GetCommandInfoFromToken(Tcl_FindCommand(interp, name, NULL, 0), info);
}

static Foreign *make_foreign(Command *command) {
    Foreign *foreign = NEW(Foreign);
    foreign->original_proc = command->builtin ? NULL : command->proc;
    foreign->original_data = command->data;
    foreign->original_free = command->free;
    command->builtin = NULL;
    command->proc = call_foreign;
    command->data = foreign;
    command->free = free_foreign;
    command_announce_change(command);
    return foreign;
}

int Tcl_SetCommandInfoFromToken(Tcl_Command token, const Tcl_CmdInfo *info) {
    Command *command = command_of(token);
    if (!command)
        return false;
    Foreign *foreign = foreign_of(command) ? foreign_of(command) : make_foreign(command);
    if (info->objProc != foreign->info.objProc)
        foreign->deferring_proc = NULL;
    foreign->info = *info;
    if (info->objProc == call_strings_with_objects && info->objClientData == command)
        foreign->info.objProc = NULL;
    return true;
}

int Tcl_SetCommandInfo(Tcl_Interp *interp, const char *name, const Tcl_CmdInfo *info) {
    return Tcl_SetCommandInfoFromToken(Tcl_FindCommand(interp, name, NULL, 0), info);
}

/* --- Checking arguments --- */

void Tcl_WrongNumArgs(Tcl_Interp *interp, int objc, Tcl_Obj *const *objv, const char *usage) {
    Args words = args_of(objc, objv);
    interp_wrong_args(interp_of(interp), words, words.count, usage);
}

int Tcl_GetIndexFromObjStruct(Tcl_Interp *interp, Tcl_Obj *word, const void *table, int stride,
                              const char *what, int flags, int *index) {
    return keyword_find_row(interp_of(interp), value_of(word), table,
                            size_max((size_t)stride, sizeof(char *)), what,
                            flags & TCL_EXACT ? KEYWORD_EXACT : KEYWORD_ABBREVIATED, index);
}

int Tcl_GetIndexFromObj(Tcl_Interp *interp, Tcl_Obj *word, const char *const *table,
                        const char *what, int flags, int *index) {
    return Tcl_GetIndexFromObjStruct(interp, word, table, sizeof *table, what, flags, index);
}
