/* Interpreters: their lives, their data, their children and the aliases between them. */
#include "api/api.h"
#include "commands/builtins.h"
#include "commands/children.h"
#include "commands/library.h"
#include "commands/load.h"
#include "runtime/alias.h"
#include "value/list.h"

static void detach_api(UNUSED void *data, Interp *interp) {
    api_hide_result(interp);
    api_withdraw_interp(interp);
}

void load_prepare_interp(Interp *interp) {
    interp->stubs = &api_stubs;
    interp_attach(interp, "api", NULL, detach_api);
    api_enrol_interp(interp);
}

Tcl_Interp *Tcl_CreateInterp(void) {
    return interp_handle(builtins_new_interp());
}

int Tcl_Init(Tcl_Interp *interp) {
    return library_init(interp_of(interp));
}

void Tcl_DeleteInterp(Tcl_Interp *interp) {
    interp_delete(interp_of(interp));
}

int Tcl_InterpDeleted(Tcl_Interp *interp) {
    return interp_of(interp)->deleted;
}

int Tcl_InterpActive(Tcl_Interp *interp) {
    return interp_of(interp)->depth > 0;
}

/* --- Data. Its names have a prefix, to keep them apart from those of our own attachments. --- */

/* Gives a reference. */
static Value data_key(const char *name) {
    return value_retain(value_printf("data %s", name));
}

void Tcl_SetAssocData(Tcl_Interp *interp, const char *name, Tcl_InterpDeleteProc *proc,
                      ClientData data) {
    HELD Value key = data_key(name);
    interp_attach(interp_of(interp), CSTRING(key), data, (AttachmentFree *)proc);
}

ClientData Tcl_GetAssocData(Tcl_Interp *interp, const char *name, Tcl_InterpDeleteProc **proc) {
    HELD Value key = data_key(name);
    GIVE(proc, (Tcl_InterpDeleteProc *)interp_attachment_free(interp_of(interp), CSTRING(key)));
    return interp_attachment(interp_of(interp), CSTRING(key));
}

void Tcl_DeleteAssocData(Tcl_Interp *interp, const char *name) {
    HELD Value key = data_key(name);
    interp_detach(interp_of(interp), CSTRING(key));
}

/* The same call may be asked for more than once, so each is numbered. Gives a reference. */
static Value call_key(Tcl_InterpDeleteProc *proc, ClientData data, int number) {
    return value_retain(value_printf("call %p %p %d", (void *)proc, data, number));
}

static int count_calls(Tcl_Interp *interp, Tcl_InterpDeleteProc *proc, ClientData data) {
    for (int count = 0;; count++) {
        HELD Value key = call_key(proc, data, count);
        if (!interp_attachment_free(interp_of(interp), CSTRING(key)))
            return count;
    }
}

void Tcl_CallWhenDeleted(Tcl_Interp *interp, Tcl_InterpDeleteProc *proc, ClientData data) {
    HELD Value key = call_key(proc, data, count_calls(interp, proc, data));
    interp_attach(interp_of(interp), CSTRING(key), data, (AttachmentFree *)proc);
}

void Tcl_DontCallWhenDeleted(Tcl_Interp *interp, Tcl_InterpDeleteProc *proc, ClientData data) {
    HELD Value key = call_key(proc, data, count_calls(interp, proc, data) - 1);
    interp_attach(interp_of(interp), CSTRING(key), NULL, NULL);
    interp_detach(interp_of(interp), CSTRING(key));
}

/* --- Children --- */

Tcl_Interp *Tcl_CreateSlave(Tcl_Interp *interp, const char *name, int is_safe) {
    HELD Value path = value_retain(value_new_string(name));
    Interp *child;
    Status status = child_create(interp_of(interp), path, is_safe, &child);
    return status == TCL_OK ? interp_handle(child) : NULL;
}

Tcl_Interp *Tcl_GetSlave(Tcl_Interp *interp, const char *name) {
    HELD Value path = value_retain(value_new_string(name));
    Interp *child;
    return child_find(interp_of(interp), path, &child) == TCL_OK ? interp_handle(child) : NULL;
}

Tcl_Interp *Tcl_GetMaster(Tcl_Interp *interp) {
    return interp ? interp_handle(interp_of(interp)->parent) : NULL;
}

int Tcl_GetInterpPath(Tcl_Interp *interp, Tcl_Interp *descendant) {
    Value path = descendant ? child_path(interp_of(interp), interp_of(descendant)) : NULL;
    return path ? interp_return(interp_of(interp), path) : TCL_ERROR;
}

int Tcl_IsSafe(Tcl_Interp *interp) {
    return interp && interp_of(interp)->safe;
}

int Tcl_MakeSafe(Tcl_Interp *interp) {
    child_make_safe(interp_of(interp));
    return TCL_OK;
}

/* --- Aliases --- */

int Tcl_CreateAliasObj(Tcl_Interp *source, const char *name, Tcl_Interp *target,
                       const char *target_name, int objc, Tcl_Obj *const *objv) {
    HELD Value token = value_retain(value_new_string(name));
    WORDS(prefix, 1 + args_of(objc, objv).count);
    words_add(&prefix, ARGS(value_new_string(target_name)));
    words_add(&prefix, args_of(objc, objv));
    return alias_create(interp_of(source), interp_of(source), token, interp_of(target),
                        prefix.args);
}

int Tcl_CreateAlias(Tcl_Interp *source, const char *name, Tcl_Interp *target,
                    const char *target_name, int argc, const char *const *argv) {
    HELD Value words = value_retain(api_list_of_strings(argc, argv));
    return Tcl_CreateAliasObj(source, name, target, target_name, argc,
                              (Tcl_Obj **)value_peek_list(words)->at);
}

int Tcl_GetAliasObj(Tcl_Interp *source, const char *name, Tcl_Interp **target,
                    const char **target_name, int *objc, Tcl_Obj ***objv) {
    HELD Value token = value_retain(value_new_string(name));
    Interp *found;
    Args prefix;
    if (!alias_find(interp_of(source), token, &found, &prefix))
        return interp_fail_about(interp_of(source), "TCL LOOKUP ALIAS", name,
                                 "alias \"%s\" not found", name);
    for (size_t i = 0; i < prefix.count; i++)
        api_box_slot(&prefix.at[i]);
    GIVE(target, interp_handle(found));
    GIVE(target_name, Tcl_GetString(value_object(prefix.at[0])));
    GIVE(objc, (int)prefix.count - 1);
    GIVE(objv, (Tcl_Obj **)prefix.at + 1);
    return TCL_OK;
}

int Tcl_GetAlias(Tcl_Interp *source, const char *name, Tcl_Interp **target,
                 const char **target_name, int *argc, const char ***argv) {
    int objc = 0;
    Tcl_Obj **objv = NULL;
    TRY(Tcl_GetAliasObj(source, name, target, target_name, &objc, &objv));
    GIVE(argc, objc);
    GIVE(argv, api_strings_of(args_of(objc, objv)));
    return TCL_OK;
}
