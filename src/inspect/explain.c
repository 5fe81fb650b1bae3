#include "inspect/explain.h"

#include "commands/library.h"
#include "inspect/culprit.h"
#include "inspect/suggest.h"
#include "parse/syntax.h"
#include "runtime/interp.h"

static SourceSpan span_at(Source *source, size_t offset, size_t length) {
    offset = size_min(offset, source->text.length);
    return (SourceSpan){source,
                        {source->text.at + offset, size_min(length, source->text.length - offset)}};
}

static SourceSpan command_of(const ErrorSite *site) {
    return span_at(site->place.source, site->place.offset, site->length);
}

/* Where the command reads the variable that the message is about. An instruction that reads its own
 * operands knows only where its operator is. */
static Text find_unread_variable(Text command, const char *message) {
    if (!text_starts_with(text_of(message), text_of("can't read \"")))
        return (Text){0};
    const char *name = strchr(message, '"') + 1, *end = text_end(command);
    for (const char *at = command.at; (at = memchr(at, '$', (size_t)(end - at))); at++) {
        Text written = text_between(at + 1, syntax_skip(at + 1, end, SYNTAX_NAME));
        if (text_starts_with(text_of(name), written) && name[written.length] == '"')
            return text_between(at, text_end(written));
    }
    return (Text){0};
}

static SourceSpan focus_of(Interp *interp, const ErrorSite *site) {
    SourceSpan command = command_of(site);
    Text variable = find_unread_variable(command.text, CSTRING(interp_result(interp)));
    if (variable.at)
        return (SourceSpan){command.source, variable};
    if (site->detail_length == 0)
        return command;
    return span_at(site->place.source, site->detail_offset, site->detail_length);
}

static bool is_users(const ErrorSite *site) {
    return site->place.source && !library_owns_source(site->place.source);
}

/* Whether `outer` is only a command, such as `if`, that `inner` is written in. */
static bool encloses(const ErrorSite *outer, const ErrorSite *inner) {
    SourceSpan a = span_in_root(command_of(outer)), b = span_in_root(command_of(inner));
    return a.source == b.source && a.text.at <= b.text.at && text_end(b.text) <= text_end(a.text) &&
           b.text.length < a.text.length;
}

static void add_hints(Interp *interp, const ErrorSite *site, Pinion_Notes *notes) {
    HELD Value message = value_retain(interp_result(interp));
    if (site) {
        SourceSpan command = command_of(site);
        int count = notes->count;
        culprit_of_syntax_error(span_at(command.source, site->place.offset, SIZE_MAX), notes);
        if (notes->count > count ||
            (site->detail_length > 0 && strstr(CSTRING(message), "invalid character") &&
             culprit_in_typography(focus_of(interp, site), notes)) ||
            culprit_in_command(command, notes))
            return;
    }
    Value advice =
        interp->error.code ? suggest_name(interp, message, interp->error.code, site) : NULL;
    if (advice)
        note_add_hint(notes, (SourceSpan){0}, advice);
}

void explain_error(Interp *interp, Pinion_Notes *notes) {
    const ErrorSite *first = NULL, *previous = NULL;
    for (size_t i = 0; i < interp->error.site_count; i++) {
        const ErrorSite *site = &interp->error.sites[i];
        if (!is_users(site))
            continue;
        if (!previous || !encloses(site, previous))
            note_add(notes, first ? command_of(site) : focus_of(interp, site),
                     site->caller ? site->caller : value_empty());
        first = first ? first : site;
        previous = site;
    }
    add_hints(interp, first, notes);
}
