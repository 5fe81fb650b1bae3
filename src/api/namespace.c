/* Namespaces and ensembles. */
#include "api/api.h"
#include "runtime/ensemble.h"
#include "runtime/import.h"
#include "value/dict.h"
#include "value/list.h"

Tcl_Namespace *api_namespace_handle(Namespace *ns) {
    if (ns)
        namespace_name(ns);
    return (Tcl_Namespace *)ns;
}

Namespace *api_context(Interp *interp, Tcl_Namespace *given, int flags) {
    if (flags & TCL_GLOBAL_ONLY)
        return interp->global;
    return given ? (Namespace *)given : interp->frame->ns;
}

static Namespace *given_or_current(Tcl_Interp *interp, Tcl_Namespace *given) {
    return api_context(interp_of(interp), given, 0);
}

Tcl_Namespace *Tcl_GetGlobalNamespace(Tcl_Interp *interp) {
    return api_namespace_handle(interp_of(interp)->global);
}

Tcl_Namespace *Tcl_GetCurrentNamespace(Tcl_Interp *interp) {
    return api_namespace_handle(interp_of(interp)->frame->ns);
}

Tcl_Namespace *Tcl_CreateNamespace(Tcl_Interp *interp, const char *name, ClientData data,
                                   Tcl_NamespaceDeleteProc *delete_proc) {
    Namespace *ns;
    if (namespace_create(interp_of(interp), text_of(name), &ns) != TCL_OK)
        return NULL;
    ns->client_data = data;
    ns->delete_proc = delete_proc;
    return api_namespace_handle(ns);
}

void Tcl_DeleteNamespace(Tcl_Namespace *ns) {
    namespace_delete((Namespace *)ns);
}

Tcl_Namespace *Tcl_FindNamespace(Tcl_Interp *handle, const char *name, Tcl_Namespace *context,
                                 int flags) {
    Interp *interp = interp_of(handle);
    Namespace *ns = namespace_find(api_context(interp, context, flags), text_of(name));
    if (!ns && !(flags & TCL_NAMESPACE_ONLY))
        ns = namespace_find(interp->global, text_of(name));
    if (!ns && flags & TCL_LEAVE_ERR_MSG)
        error_raise(interp, "TCL LOOKUP NAMESPACE", name, "unknown namespace \"%s\"", name);
    return api_namespace_handle(ns);
}

int Tcl_Export(Tcl_Interp *interp, Tcl_Namespace *ns, const char *pattern, int clear) {
    HELD Value held = value_retain(value_new_string(pattern));
    if (clear)
        namespace_clear_exports(given_or_current(interp, ns));
    return namespace_export(given_or_current(interp, ns), held);
}

int Tcl_AppendExportList(Tcl_Interp *interp, Tcl_Namespace *ns, Tcl_Obj *list) {
    Value patterns = given_or_current(interp, ns)->exports;
    return patterns ? Tcl_ListObjAppendList(interp, list, value_object(patterns)) : TCL_OK;
}

int Tcl_Import(Tcl_Interp *interp, Tcl_Namespace *ns, const char *pattern, int force) {
    HELD Value held = value_retain(value_new_string(pattern));
    return namespace_import(given_or_current(interp, ns), held, force);
}

int Tcl_ForgetImport(Tcl_Interp *interp, Tcl_Namespace *ns, const char *pattern) {
    HELD Value held = value_retain(value_new_string(pattern));
    return namespace_forget(given_or_current(interp, ns), held);
}

Tcl_Obj *Tcl_GetNamespaceUnknownHandler(Tcl_Interp *interp, Tcl_Namespace *handle) {
    Namespace *ns = (Namespace *)handle;
    if (!ns->unknown && ns == interp_of(interp)->global)
        value_store(&ns->unknown, value_new_string("::unknown"));
    return ns->unknown ? api_box_slot(&ns->unknown) : NULL;
}

int Tcl_SetNamespaceUnknownHandler(Tcl_Interp *interp, Tcl_Namespace *handle, Tcl_Obj *handler) {
    Namespace *ns = (Namespace *)handle;
    int length = 0;
    if (handler)
        TRY(Tcl_ListObjLength(interp, handler, &length));
    if (length > 0)
        value_store(&ns->unknown, value_of(handler));
    else
        value_clear(&ns->unknown);
    return TCL_OK;
}

/* --- Ensembles --- */

static Status ensemble_of(Tcl_Interp *interp, Tcl_Command token, Ensemble **ensemble) {
    if (!(*ensemble = command_ensemble(command_of(token))))
        return interp_fail(interp_of(interp), "TCL ENSEMBLE NOT_ENSEMBLE",
                           "command is not an ensemble");
    return TCL_OK;
}

int Tcl_IsEnsemble(Tcl_Command token) {
    return command_ensemble(command_of(token)) != NULL;
}

Tcl_Command Tcl_CreateEnsemble(Tcl_Interp *interp, const char *name, Tcl_Namespace *ns, int flags) {
    Ensemble *ensemble = ensemble_create(given_or_current(interp, ns), text_of(name));
    if (!ensemble)
        return NULL;
    ensemble_configure(ensemble, (EnsembleOptions){.prefixes = flags & TCL_ENSEMBLE_PREFIX});
    return command_token(ensemble_command(ensemble));
}

Tcl_Command Tcl_FindEnsemble(Tcl_Interp *handle, Tcl_Obj *name, int flags) {
    Interp *interp = interp_of(handle);
    Command *command = command_from_value(interp, value_of(name));
    Ensemble *ensemble = command ? command_ensemble(command) : NULL;
    if (!ensemble && flags & TCL_LEAVE_ERR_MSG)
        ensemble_from_value(interp, value_of(name), &(Ensemble *){NULL});
    return ensemble ? command_token(ensemble_command(ensemble)) : NULL;
}

int Tcl_GetEnsembleNamespace(Tcl_Interp *interp, Tcl_Command token, Tcl_Namespace **ns) {
    Ensemble *ensemble;
    TRY(ensemble_of(interp, token, &ensemble));
    *ns = api_namespace_handle(ensemble_namespace(ensemble));
    return TCL_OK;
}

int Tcl_GetEnsembleFlags(Tcl_Interp *interp, Tcl_Command token, int *flags) {
    Ensemble *ensemble;
    TRY(ensemble_of(interp, token, &ensemble));
    *flags = ensemble_options(ensemble).prefixes ? TCL_ENSEMBLE_PREFIX : 0;
    return TCL_OK;
}

int Tcl_SetEnsembleFlags(Tcl_Interp *interp, Tcl_Command token, int flags) {
    Ensemble *ensemble;
    TRY(ensemble_of(interp, token, &ensemble));
    EnsembleOptions options = ensemble_options(ensemble);
    options.prefixes = flags & TCL_ENSEMBLE_PREFIX;
    ensemble_configure(ensemble, options);
    return TCL_OK;
}

/* `field` is the offset of a Value in EnsembleOptions. */
static Value *option_at(EnsembleOptions *options, size_t field) {
    return (Value *)((char *)options + field);
}

static Status get_option(Tcl_Interp *interp, Tcl_Command token, size_t field, Tcl_Obj **value) {
    Ensemble *ensemble;
    TRY(ensemble_of(interp, token, &ensemble));
    EnsembleOptions options = ensemble_options(ensemble);
    Value *option = option_at(&options, field);
    if (value_is_immediate(*option)) {
        *option = value_of(value_box(*option));
        ensemble_configure(ensemble, options);
    }
    *value = value_object(*option);
    return TCL_OK;
}

static Status set_option(Tcl_Interp *interp, Tcl_Command token, size_t field, Tcl_Obj *value) {
    Ensemble *ensemble;
    TRY(ensemble_of(interp, token, &ensemble));
    if (value && field != offsetof(EnsembleOptions, map))
        TRY(Tcl_ListObjLength(interp, value, &(int){0}));
    EnsembleOptions options = ensemble_options(ensemble);
    *option_at(&options, field) = value_of(value);
    ensemble_configure(ensemble, options);
    return TCL_OK;
}

static Status check_targets(Interp *interp, Value map) {
    HELD_DICT Dict *dict = NULL;
    TRY(value_to_dict(interp, map, &dict));
    TABLE_FOR_EACH (entry, &dict->table) {
        HELD_LIST List *target = NULL;
        TRY(value_to_list(interp, entry->value, &target));
        if (target->count == 0 || !name_is_absolute(TEXT(target->at[0])))
            return interp_fail(interp, "TCL ENSEMBLE UNQUALIFIED_TARGET",
                               "ensemble target is not a fully-qualified command");
    }
    return TCL_OK;
}

int Tcl_GetEnsembleMappingDict(Tcl_Interp *interp, Tcl_Command token, Tcl_Obj **map) {
    return get_option(interp, token, offsetof(EnsembleOptions, map), map);
}

int Tcl_SetEnsembleMappingDict(Tcl_Interp *interp, Tcl_Command token, Tcl_Obj *map) {
    if (map)
        TRY(check_targets(interp_of(interp), value_of(map)));
    return set_option(interp, token, offsetof(EnsembleOptions, map), map);
}

int Tcl_GetEnsembleParameterList(Tcl_Interp *interp, Tcl_Command token, Tcl_Obj **list) {
    return get_option(interp, token, offsetof(EnsembleOptions, parameters), list);
}

int Tcl_SetEnsembleParameterList(Tcl_Interp *interp, Tcl_Command token, Tcl_Obj *list) {
    return set_option(interp, token, offsetof(EnsembleOptions, parameters), list);
}

int Tcl_GetEnsembleSubcommandList(Tcl_Interp *interp, Tcl_Command token, Tcl_Obj **list) {
    return get_option(interp, token, offsetof(EnsembleOptions, subcommands), list);
}

int Tcl_SetEnsembleSubcommandList(Tcl_Interp *interp, Tcl_Command token, Tcl_Obj *list) {
    return set_option(interp, token, offsetof(EnsembleOptions, subcommands), list);
}

int Tcl_GetEnsembleUnknownHandler(Tcl_Interp *interp, Tcl_Command token, Tcl_Obj **list) {
    return get_option(interp, token, offsetof(EnsembleOptions, unknown), list);
}

int Tcl_SetEnsembleUnknownHandler(Tcl_Interp *interp, Tcl_Command token, Tcl_Obj *list) {
    return set_option(interp, token, offsetof(EnsembleOptions, unknown), list);
}
