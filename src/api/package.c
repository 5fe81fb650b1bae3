/* Packages, and the libraries that hold them. */
#include "runtime/package.h"
#include "api/api.h"
#include "commands/pkgconfig.h"
#include "runtime/version.h"
#include "system/encoding.h"
#include "system/extension.h"
#include "value/dict.h"

int Tcl_PkgProvideEx(Tcl_Interp *interp, const char *name, const char *version, const void *data) {
    return package_provide(interp_of(interp), name, version, (void *)data);
}

int Tcl_PkgProvide(Tcl_Interp *interp, const char *name, const char *version) {
    return Tcl_PkgProvideEx(interp, name, version, NULL);
}

/* Tcl's own data is the stubs table. */
static void give_data(Interp *interp, const char *name, const void **data) {
    const Package *package = package_find(interp, text_of(name));
    GIVE(data, strcmp(name, "Tcl") == 0 ? &api_stubs : package ? package->client_data : NULL);
}

int Tcl_PkgRequireProc(Tcl_Interp *interp, const char *name, int objc, Tcl_Obj *const *objv,
                       void *data) {
    HELD Value held = value_retain(value_new_string(name));
    PINNED_WORDS(requirements, args_of(objc, objv));
    TRY(package_require(interp_of(interp), held, requirements.args));
    give_data(interp_of(interp), name, data);
    return TCL_OK;
}

typedef Status PackageSearch(Interp *interp, Value name, Args requirements);

/* Gives the version, which the package owns, or NULL. */
static const char *seek(PackageSearch *search, Interp *interp, const char *name,
                        const char *version, bool exact, void *data) {
    HELD Value held = value_retain(value_new_string(name));
    HELD Value requirement = NULL;
    if (version)
        requirement =
            value_retain(exact ? version_exactly(text_of(version)) : value_new_string(version));
    if (search(interp, held, (Args){&requirement, version != NULL}) != TCL_OK)
        return NULL;
    interp_reset_result(interp);
    give_data(interp, name, data);
    Package *package = package_find(interp, text_of(name));
    return package && package->version ? Tcl_GetString(api_box_slot(&package->version)) : NULL;
}

const char *Tcl_PkgRequireEx(Tcl_Interp *interp, const char *name, const char *version, int exact,
                             void *data) {
    return seek(package_require, interp_of(interp), name, version, exact, data);
}

const char *Tcl_PkgRequire(Tcl_Interp *interp, const char *name, const char *version, int exact) {
    return Tcl_PkgRequireEx(interp, name, version, exact, NULL);
}

const char *Tcl_PkgPresentEx(Tcl_Interp *interp, const char *name, const char *version, int exact,
                             void *data) {
    return seek(package_present, interp_of(interp), name, version, exact, data);
}

const char *Tcl_PkgPresent(Tcl_Interp *interp, const char *name, const char *version, int exact) {
    return Tcl_PkgPresentEx(interp, name, version, exact, NULL);
}

/* An exact "8.6" is met by any patch level. */
const char *Tcl_PkgInitStubsCheck(Tcl_Interp *interp, const char *version, int exact) {
    return Tcl_PkgPresent(interp, "Tcl", version, exact && strcmp(version, TCL_VERSION) != 0);
}

void Tcl_StaticPackage(Tcl_Interp *interp, const char *prefix, Tcl_PackageInitProc *init,
                       Tcl_PackageInitProc *safe_init) {
    Extension *extension = extension_link_in(prefix, init, safe_init);
    if (interp)
        extension_enter(extension, interp_of(interp));
}

static void free_settings(void *settings) {
    value_release(settings);
}

void Tcl_RegisterConfig(Tcl_Interp *interp, const char *name, const Tcl_Config *rows,
                        const char *encoding_name) {
    Encoding *encoding = NULL;
    encoding_find(NULL, encoding_name, &encoding);
    Value settings = value_retain(dict_new());
    for (; rows->key && *rows->key; rows++) {
        BUFFER(text);
        encoding_decode(encoding, text_of(rows->value), &text);
        dict_put_named(settings, rows->key, value_new_text(buffer_text(&text)));
    }
    HELD Value full_name = value_retain(value_printf("::%s::pkgconfig", name));
    if (!command_create(interp_of(interp), TEXT(full_name), pkgconfig_answer, settings,
                        free_settings))
        free_settings(settings);
}

/* --- Shared libraries --- */

void *Tcl_FindSymbol(Tcl_Interp *interp, Tcl_LoadHandle library, const char *name) {
    void *address;
    shared_library_symbol(interp_of(interp), library, name, &address);
    return address;
}

int Tcl_FSUnloadFile(UNUSED Tcl_Interp *interp, Tcl_LoadHandle library) {
    shared_library_close(library);
    return TCL_OK;
}

int Tcl_LoadFile(Tcl_Interp *interp, Tcl_Obj *file_name, const char *const *names, int flags,
                 void *addresses, Tcl_LoadHandle *library) {
    PINNED(path, file_name);
    TRY(shared_library_open(interp_of(interp), path, flags, (void **)library));
    for (void **address = addresses; names && *names; names++, address++)
        if (!(*address = Tcl_FindSymbol(interp, *library, *names))) {
            shared_library_close(*library);
            *library = NULL;
            return TCL_ERROR;
        }
    return TCL_OK;
}

int Tcl_FSLoadFile(Tcl_Interp *interp, Tcl_Obj *file_name, const char *first, const char *second,
                   Tcl_PackageInitProc **first_proc, Tcl_PackageInitProc **second_proc,
                   Tcl_LoadHandle *library, Tcl_FSUnloadFileProc **unload) {
    void *addresses[2] = {NULL};
    TRY(Tcl_LoadFile(interp, file_name, (const char *[]){first, second, NULL}, 0, addresses,
                     library));
    *first_proc = addresses[0];
    *second_proc = addresses[1];
    GIVE(unload, NULL);
    return TCL_OK;
}
