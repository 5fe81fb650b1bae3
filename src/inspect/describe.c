#include "inspect/describe.h"

#include "base/utf8.h"
#include "commands/library.h"
#include "engine/procedure.h"
#include "inspect/names.h"
#include "inspect/note.h"
#include "runtime/ensemble.h"
#include "value/list.h"

enum { PAGE_WIDTH = 79 };

/* The commands that are written in Tcl have no Builtin row to hold a summary. */
static const char *library_summary(const Command *command, const char *otherwise) {
    static const char *const summaries[][2] = {
        {"::auto_execok", "Find the program that a name would run"},
        {"::auto_load", "Define a command from the indexes on auto_path"},
        {"::auto_mkindex", "Write the index by which a folder's procedures are loaded"},
        {"::parray", "Print an array's elements"},
        {"::pkg_mkIndex", "Write the index by which a folder's packages are found"},
        {"::tcl::history", "List, change and repeat the commands that were typed"},
        {"::unknown", "Deal with a call of a command that does not exist"},
    };
    HELD Value name = value_retain(command_full_name(command));
    for (size_t i = 0; i < COUNT_OF(summaries); i++)
        if (value_is(name, summaries[i][0]))
            return summaries[i][1];
    return otherwise;
}

static void add_wrapped(Buffer *out, const char *heading, Value list) {
    Args items = list_items(value_peek_list(list));
    size_t column = PAGE_WIDTH;
    if (items.count > 0)
        buffer_printf(out, "\n%s:", heading);
    for (size_t i = 0; i < items.count; i++) {
        size_t width = utf8_count(TEXT(items.at[i])) + 1;
        if (column + width > PAGE_WIDTH) {
            buffer_add_string(out, "\n   ");
            column = 3;
        }
        buffer_printf(out, " %s", CSTRING(items.at[i]));
        column += width;
    }
}

static void describe_builtin(Buffer *out, const Builtin *builtin, bool has_subcommands) {
    buffer_printf(out, "%s%s\n    %s.", *builtin->usage ? " " : "", builtin->usage,
                  builtin->summary);
    HELD Value options = value_retain(list_new_empty());
    for (const char *const *option = builtin->options; option && *option; option++)
        list_push(options, value_new_string(*option));
    if (!has_subcommands)
        add_wrapped(out, "Options", options);
}

static void describe_procedure(Buffer *out, const Procedure *procedure) {
    for (size_t i = 0; i < procedure->parameter_count; i++) {
        const Parameter *parameter = &procedure->parameters[i];
        if (procedure->variadic && i + 1 == procedure->parameter_count)
            buffer_add_string(out, " ?args ...?");
        else
            buffer_printf(out, parameter->fallback ? " ?%s?" : " %s", CSTRING(parameter->name));
    }
    Place place = place_within((Place){procedure->body, 0}, NULL);
    if (library_owns_source(place.source))
        buffer_printf(out, "\n    %s.",
                      library_summary(procedure->command, "A procedure of Pinion's library"));
    else if (place.source->file)
        buffer_printf(out, "\n    A procedure, defined at %s:%d.",
                      CSTRING(place.source->file_as_given), place_line(place));
    else
        buffer_add_string(
            out, "\n    A procedure, defined at the prompt or by a script that is in no file.");
    for (size_t i = 0; i < procedure->parameter_count; i++) {
        const Parameter *parameter = &procedure->parameters[i];
        if (parameter->fallback)
            buffer_printf(out, "\n    %s is \"%s\" by default.", CSTRING(parameter->name),
                          CSTRING(parameter->fallback));
    }
}

static void describe_callee(Buffer *out, Callee callee, bool has_subcommands) {
    Ensemble *ensemble = callee.command ? command_ensemble(callee.command) : NULL;
    Procedure *procedure = callee.command ? command_procedure(callee.command) : NULL;
    if (callee.builtin) {
        describe_builtin(out, callee.builtin, has_subcommands);
    } else if (procedure) {
        describe_procedure(out, procedure);
    } else if (ensemble) {
        const char *summary = ensemble_summary(ensemble);
        buffer_printf(out, " subcommand ?arg ...?\n    %s.",
                      summary ? summary : library_summary(callee.command, "An ensemble"));
    } else {
        buffer_add_string(out, has_subcommands ? " method ?arg ...?\n    An object."
                                               : "\n    A command that comes with no description.");
    }
}

Status describe_command(Interp *interp, Args words) {
    Callee callee = callee_of(interp->global, words);
    if (callee.length == 0)
        return interp_fail_about(interp, "TCL LOOKUP COMMAND", CSTRING(words.at[0]),
                                 "no help for \"%s\": there is no such command",
                                 CSTRING(words.at[0]));
    HELD Value subcommands = value_retain(list_new_empty());
    names_of_subcommands(callee, callee.length, subcommands);
    bool has_subcommands = value_peek_list(subcommands)->count > 0;
    BUFFER(out);
    for (size_t i = 0; i < callee.length; i++)
        list_text_add(&out, TEXT(words.at[i]));
    if (has_subcommands && callee.length < words.count)
        buffer_printf(&out, " has no subcommand \"%s\".", CSTRING(words.at[callee.length]));
    else
        describe_callee(&out, callee, has_subcommands);
    add_wrapped(&out, "Subcommands", subcommands);
    return interp_return(interp, printable_text(buffer_text(&out)));
}
