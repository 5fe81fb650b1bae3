/* `package`. */
#include "commands/builtins.h"
#include "runtime/package.h"
#include "runtime/version.h"
#include "value/keyword.h"
#include "value/list.h"

static Status forget_command(Interp *interp, Args args) {
    for (size_t i = 1; i < args.count; i++)
        package_forget(interp, TEXT(args.at[i]));
    return TCL_OK;
}

static Status ifneeded_command(Interp *interp, Args args) {
    TRY(version_check(interp, TEXT(args.at[2])));
    if (args.count == 4) {
        package_offer(interp, args.at[1], args.at[2], args.at[3]);
        return TCL_OK;
    }
    Package *package = package_find(interp, TEXT(args.at[1]));
    const Offer *offer = package ? package_find_offer(package, TEXT(args.at[2])) : NULL;
    return offer ? interp_return(interp, offer->script) : TCL_OK;
}

static Status names_command(Interp *interp, UNUSED Args args) {
    SCOPED(entries_free) Entries found = table_matching(&packages_of(interp)->packages, (Text){0});
    Value names = list_new_empty();
    for (size_t i = 0; i < found.count; i++) {
        const Package *package = found.at[i]->pointer;
        if (package->version || package->offer_count > 0)
            list_push(names, found.at[i]->key);
    }
    return interp_return(interp, names);
}

static const char *const preferences[] = {"latest", "stable", NULL};

static Status prefer_command(Interp *interp, Args args) {
    Packages *all = packages_of(interp);
    if (args.count == 2) {
        int choice;
        TRY(keyword_find(interp, args.at[1], preferences, "preference", &choice));
        all->prefer_latest |= choice == 0; /* There is no way back. */
    }
    return interp_return_string(interp, preferences[all->prefer_latest ? 0 : 1]);
}

static Status with_requirements(Interp *interp, Args args, Status (*act)(Interp *, Value, Args)) {
    if (!value_is(args.at[1], "-exact"))
        return act(interp, args.at[1], args_from(args, 2));
    if (args.count != 4)
        return builtin_wrong_args(interp, args);
    TRY(version_check(interp, TEXT(args.at[3])));
    HELD Value requirement = value_retain(version_exactly(TEXT(args.at[3])));
    return act(interp, args.at[2], ARGS(requirement));
}

static Status present_command(Interp *interp, Args args) {
    return with_requirements(interp, args, package_present);
}

static Status require_command(Interp *interp, Args args) {
    return with_requirements(interp, args, package_require);
}

static Status provide_command(Interp *interp, Args args) {
    if (args.count == 3)
        return package_provide(interp, CSTRING(args.at[1]), CSTRING(args.at[2]), NULL);
    const Package *package = package_find(interp, TEXT(args.at[1]));
    return package && package->version ? interp_return(interp, package->version) : TCL_OK;
}

static Status unknown_command(Interp *interp, Args args) {
    Value *handler = &packages_of(interp)->unknown;
    if (args.count == 1)
        return *handler ? interp_return(interp, *handler) : TCL_OK;
    if (value_is(args.at[1], ""))
        value_clear(handler);
    else
        value_store(handler, args.at[1]);
    return TCL_OK;
}

static Status vcompare_command(Interp *interp, Args args) {
    Text a = TEXT(args.at[1]), b = TEXT(args.at[2]);
    TRY(version_check(interp, a));
    TRY(version_check(interp, b));
    return interp_return_int(interp, version_compare(a, b));
}

static Status versions_command(Interp *interp, Args args) {
    const Package *package = package_find(interp, TEXT(args.at[1]));
    Value versions = list_new_empty();
    for (size_t i = 0; package && i < package->offer_count; i++)
        list_push(versions, package->offers[i].version);
    return interp_return(interp, versions);
}

static Status vsatisfies_command(Interp *interp, Args args) {
    TRY(version_check(interp, TEXT(args.at[1])));
    TRY(version_check_requirements(interp, args_from(args, 2)));
    return interp_return_bool(interp, version_satisfies(TEXT(args.at[1]), args_from(args, 2)));
}

static const char *const exact_option[] = {"-exact", NULL};

static const Builtin package_subcommands[] = {
    {"forget", "?package ...?", 0, MANY, forget_command, "Drop all that is known of packages",
     NULL},
    {"ifneeded", "package version ?script?", 2, 3, ifneeded_command,
     "Get or set the script that loads a version", NULL},
    {"names", "", 0, 0, names_command, "List the packages that are loaded or on offer", NULL},
    {"prefer", "?latest|stable?", 0, 1, prefer_command,
     "Choose whether a test release beats an older stable one", preferences},
    {"present", "?-exact? package ?requirement ...?", 1, MANY, present_command,
     "Give the version of a package that must be loaded already", exact_option},
    {"provide", "package ?version?", 1, 2, provide_command, "Get or declare the loaded version",
     NULL},
    {"require", "?-exact? package ?requirement ...?", 1, MANY, require_command,
     "Load a package, and give its version", exact_option},
    {"unknown", "?command?", 0, 1, unknown_command,
     "Get or set the command that searches for packages", NULL},
    {"vcompare", "version1 version2", 2, 2, vcompare_command, "Order two versions: -1, 0 or 1",
     NULL},
    {"versions", "package", 1, 1, versions_command, "List the versions on offer", NULL},
    {"vsatisfies", "version ?requirement ...?", 2, MANY, vsatisfies_command,
     "Test whether a version meets any requirement", NULL},
    {0},
};

static Status package_command(Interp *interp, Args args) {
    return builtin_dispatch(interp, args, package_subcommands, "option");
}

static const Builtin package_builtins[] = {
    {"package", "option ?arg ...?", 1, MANY, package_command, "Load and declare packages", NULL},
    {0},
};

void package_commands_install(Interp *interp) {
    builtin_install(interp, "::", package_builtins);
    builtin_list_subcommands(interp, "package", package_subcommands);
    package_provide(interp, "Tcl", TCL_PATCH_LEVEL, NULL);
    package_provide(interp, "tcl::tommath", TCL_PATCH_LEVEL, NULL);
}
