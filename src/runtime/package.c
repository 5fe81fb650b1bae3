#include "runtime/package.h"

#include "runtime/eval.h"
#include "runtime/version.h"
#include "value/list.h"

#include <stdlib.h>

static const char attachment_name[] = "pinion:packages";

static void free_package(Package *package) {
    for (size_t i = 0; i < package->offer_count; i++) {
        value_release(package->offers[i].version);
        value_release(package->offers[i].script);
    }
    value_clear(&package->version);
    value_clear(&package->loading);
    mem_free(package->offers);
    mem_free(package);
}

static void free_packages(void *data, UNUSED Interp *interp) {
    Packages *all = data;
    TABLE_FOR_EACH (entry, &all->packages)
        free_package(entry->pointer);
    table_free(&all->packages);
    value_clear(&all->unknown);
    mem_free(all);
}

Packages *packages_of(Interp *interp) {
    Packages *all = interp_attachment(interp, attachment_name);
    if (!all) {
        all = NEW(Packages);
        all->prefer_latest = getenv("TCL_PKG_PREFER_LATEST");
        interp_attach(interp, attachment_name, all, free_packages);
    }
    return all;
}

Package *package_find(Interp *interp, Text name) {
    Entry *entry = table_find_text(&packages_of(interp)->packages, name);
    return entry ? entry->pointer : NULL;
}

static Package *ensure_package(Interp *interp, Value name) {
    Entry *entry = table_insert(&packages_of(interp)->packages, name);
    if (!entry->pointer)
        entry->pointer = NEW(Package);
    return entry->pointer;
}

void package_forget(Interp *interp, Text name) {
    Table *packages = &packages_of(interp)->packages;
    Entry *entry = table_find_text(packages, name);
    if (entry) {
        free_package(entry->pointer);
        table_remove(packages, entry);
    }
}

Status package_provide(Interp *interp, const char *name, const char *version, void *client_data) {
    TRY(version_check(interp, text_of(version)));
    Package *package = ensure_package(interp, value_new_string(name));
    if (!package->version)
        package->version = value_retain(value_new_string(version));
    else if (version_compare(TEXT(package->version), text_of(version)) != 0)
        return interp_fail(interp, "TCL PACKAGE VERSIONCONFLICT",
                           "conflicting versions provided for package \"%s\": %s, then %s", name,
                           CSTRING(package->version), version);
    if (client_data)
        package->client_data = client_data;
    return TCL_OK;
}

Offer *package_find_offer(Package *package, Text version) {
    for (size_t i = 0; i < package->offer_count; i++)
        if (version_compare(TEXT(package->offers[i].version), version) == 0)
            return &package->offers[i];
    return NULL;
}

void package_offer(Interp *interp, Value name, Value version, Value script) {
    Package *package = ensure_package(interp, name);
    Offer *offer = package_find_offer(package, TEXT(version));
    if (offer)
        value_store(&offer->script, script);
    else
        ARRAY_PUSH(package->offers, package->offer_count,
                   (Offer){value_retain(version), value_retain(script)});
}

static bool is_better(Text version, Text best, bool prefer_latest) {
    if (!prefer_latest && version_is_stable(version) != version_is_stable(best))
        return version_is_stable(version);
    return version_compare(version, best) > 0;
}

static const Offer *best_offer(Interp *interp, const Package *package, Args requirements) {
    bool prefer_latest = packages_of(interp)->prefer_latest;
    const Offer *best = NULL;
    for (size_t i = 0; i < package->offer_count; i++) {
        Text version = TEXT(package->offers[i].version);
        if (version_satisfies(version, requirements) &&
            (!best || is_better(version, TEXT(best->version), prefer_latest)))
            best = &package->offers[i];
    }
    return best;
}

/* Judges what the script for `version` has done. */
static Status check_loaded(Interp *interp, Status status, const char *name, const char *version,
                           Value provided) {
    if (status == TCL_ERROR)
        return status;
    interp_reset_result(interp);
    if (status != TCL_OK)
        return interp_fail(interp, "TCL PACKAGE BADRESULT",
                           "attempt to provide package %s %s failed: bad return code: %d", name,
                           version, status);
    if (!provided)
        return interp_fail(interp, "TCL PACKAGE UNPROVIDED",
                           "attempt to provide package %s %s failed: no version of package %s "
                           "provided",
                           name, version, name);
    if (version_compare(TEXT(provided), text_of(version)) != 0)
        return interp_fail(interp, "TCL PACKAGE WRONGPROVIDE",
                           "attempt to provide package %s %s failed: package %s %s provided "
                           "instead",
                           name, version, name, CSTRING(provided));
    return TCL_OK;
}

static Status load_offer(Interp *interp, Value name, Package *package, Offer offer) {
    HELD Value version = value_retain(offer.version);
    package->loading = value_retain(version);
    Status status = interp_eval_global(interp, offer.script);
    package = ensure_package(interp, name); /* The script may have made it be forgotten. */
    value_clear(&package->loading);
    if (check_loaded(interp, status, CSTRING(name), CSTRING(version), package->version) == TCL_OK)
        return TCL_OK;
    value_clear(&package->version);
    error_add_info(interp, "\n    (\"package ifneeded %s %s\" script)", CSTRING(name),
                   CSTRING(version));
    return TCL_ERROR;
}

/* Does nothing if the package is there, or if no version on offer will do. */
static Status load_best(Interp *interp, Value name, Args requirements) {
    Package *package = ensure_package(interp, name);
    if (package->version)
        return TCL_OK;
    if (package->loading) {
        BUFFER(wanted);
        version_describe_requirements(&wanted, requirements);
        return interp_fail(interp, "TCL PACKAGE CIRCULARITY",
                           "circular package dependency: attempt to provide %s %s requires %s%s",
                           CSTRING(name), CSTRING(package->loading), CSTRING(name),
                           buffer_text(&wanted).at);
    }
    const Offer *offer = best_offer(interp, package, requirements);
    return offer ? load_offer(interp, name, package, *offer) : TCL_OK;
}

static Status ask_unknown(Interp *interp, Value handler, Value name, Args requirements) {
    BUFFER(script);
    buffer_add_value(&script, handler);
    list_text_add(&script, TEXT(name));
    for (size_t i = 0; i < requirements.count; i++)
        list_text_add(&script, TEXT(requirements.at[i]));
    if (requirements.count == 0)
        buffer_add_string(&script, " 0-");
    Status status = interp_eval_global(interp, value_new_text(buffer_text(&script)));
    if (status != TCL_ERROR)
        interp_reset_result(interp);
    if (status == TCL_OK)
        return TCL_OK;
    if (status != TCL_ERROR)
        error_raise(interp, "TCL PACKAGE BADRESULT", NULL, "bad return code: %d", status);
    error_add_info(interp, "\n    (\"package unknown\" script)");
    return TCL_ERROR;
}

static Value provided_version(Interp *interp, Value name) {
    const Package *package = package_find(interp, TEXT(name));
    return package ? package->version : NULL;
}

static Status return_version(Interp *interp, Value name, Args requirements) {
    Value version = provided_version(interp, name);
    if (version && version_satisfies(TEXT(version), requirements))
        return interp_return(interp, version);
    BUFFER(wanted);
    version_describe_requirements(&wanted, requirements);
    if (!version)
        return interp_fail(interp, "TCL PACKAGE UNFOUND", "can't find package %s%s", CSTRING(name),
                           buffer_text(&wanted).at);
    return interp_fail(interp, "TCL PACKAGE VERSIONCONFLICT",
                       "version conflict for package \"%s\": have %s, need%s", CSTRING(name),
                       CSTRING(version), buffer_text(&wanted).at);
}

Status package_require(Interp *interp, Value name, Args requirements) {
    TRY(version_check_requirements(interp, requirements));
    TRY(load_best(interp, name, requirements));
    Value handler = packages_of(interp)->unknown;
    if (handler && !provided_version(interp, name)) {
        TRY(ask_unknown(interp, handler, name, requirements));
        TRY(load_best(interp, name, requirements));
    }
    return return_version(interp, name, requirements);
}

Status package_present(Interp *interp, Value name, Args requirements) {
    TRY(version_check_requirements(interp, requirements));
    if (provided_version(interp, name))
        return return_version(interp, name, requirements);
    /* The message names a single version, but no range. */
    BUFFER(wanted);
    version_describe_requirements(&wanted, (Args){requirements.at, requirements.count > 0});
    const char *text = buffer_text(&wanted).at, *space = strrchr(text, ' ');
    return interp_fail_about(interp, "TCL LOOKUP PACKAGE", CSTRING(name),
                             "package %s%s is not present", CSTRING(name),
                             space && !strchr(space, '-') ? space : "");
}
