/* Regular expressions. A Tcl_RegExp is the internal form of the pattern's object, and remembers
 * where its latest match was. */
#include "api/api.h"
#include "base/thread.h"
#include "regex/pattern.h"

struct Tcl_RegExp_ {
    Regex *regex;
    int flags;
    const char *subject;        /* Of the latest match. */
    Span *spans;                /* In bytes. */
    Tcl_RegExpIndices *indices; /* The same in characters. */
};

static void free_regexp(Tcl_Obj *object) {
    Tcl_RegExp regexp = object->internalRep.otherValuePtr;
    regex_release(regexp->regex);
    mem_free(regexp->spans);
    mem_free(regexp->indices);
    mem_free(regexp);
}

static const Tcl_ObjType regexp_type = {"regexp", free_regexp, object_copy_only_text, NULL, NULL};

Tcl_RegExp Tcl_GetRegExpFromObj(Tcl_Interp *interp, Tcl_Obj *pattern, int flags) {
    flags &= ~(TCL_REG_NOSUB | TCL_REG_CANMATCH);
    Tcl_RegExp regexp = pattern->internalRep.otherValuePtr;
    if (pattern->typePtr == &regexp_type && regexp->flags == flags)
        return regexp;
    Regex *regex;
    if (pattern_compile(interp_of(interp), TEXT(value_of(pattern)), (unsigned)flags, &regex))
        return NULL;
    size_t count = regex_span_count(regex);
    regexp = NEW(struct Tcl_RegExp_);
    *regexp = (struct Tcl_RegExp_){regex, flags, NULL, mem_alloc_zeroed(count * sizeof(Span)),
                                   mem_alloc_zeroed(count * sizeof(Tcl_RegExpIndices))};
    object_set_type(pattern, &regexp_type);
    pattern->internalRep.otherValuePtr = regexp;
    return regexp;
}

/* The patterns that Tcl_RegExpCompile has been given lately, newest first. */
enum { RECENT_COUNT = 30 };
static THREAD_LOCAL Value *recent;

static void forget_recent(void) {
    for (size_t i = 0; i < RECENT_COUNT; i++)
        value_clear(&recent[i]);
    mem_free(recent);
    recent = NULL;
}

Tcl_RegExp Tcl_RegExpCompile(Tcl_Interp *interp, const char *pattern) {
    if (!recent) {
        recent = mem_alloc_zeroed(RECENT_COUNT * sizeof(Value));
        thread_at_exit(forget_recent);
    }
    size_t place = 0;
    while (place < RECENT_COUNT - 1 && recent[place] && !value_is(recent[place], pattern))
        place++;
    if (!recent[place] || !value_is(recent[place], pattern))
        value_store(&recent[place], value_of(Tcl_NewStringObj(pattern, -1)));
    Value found = recent[place];
    memmove(recent + 1, recent, place * sizeof(Value));
    recent[0] = found;
    return Tcl_GetRegExpFromObj(interp, value_object(found), TCL_REG_ADVANCED);
}

static long index_at(Text subject, int32_t offset) {
    return offset < 0 ? -1 : Tcl_NumUtfChars(subject.at, offset);
}

/* Gives 1 for a match, 0 for none, and -1 for an error. */
static int execute(Tcl_Interp *interp, Tcl_RegExp regexp, Text subject, int options) {
    size_t count = regex_span_count(regexp->regex);
    bool matched;
    if (regex_match(interp_of(interp), regexp->regex, subject, (unsigned)options, regexp->spans,
                    count, &matched) != TCL_OK)
        return -1;
    regexp->subject = subject.at;
    for (size_t i = 0; i < count; i++) {
        Span span = regexp->spans[i] = matched ? regexp->spans[i] : (Span){-1, -1};
        regexp->indices[i].start = index_at(subject, span.start);
        regexp->indices[i].end = index_at(subject, span.end);
    }
    return matched;
}

int Tcl_RegExpExec(Tcl_Interp *interp, Tcl_RegExp regexp, const char *text, const char *start) {
    return execute(interp, regexp, text_of(text), text > start ? TCL_REG_NOTBOL : 0);
}

int Tcl_RegExpExecObj(Tcl_Interp *interp, Tcl_RegExp regexp, Tcl_Obj *subject, int offset,
                      UNUSED int wanted_groups, int options) {
    Text text = TEXT(value_of(subject));
    const char *start = text.at;
    for (Tcl_UniChar unit = 0; offset > 0 && start < text_end(text); offset--)
        start += Tcl_UtfToUniChar(start, &unit);
    return execute(interp, regexp, text_between(start, text_end(text)), options);
}

void Tcl_RegExpRange(Tcl_RegExp regexp, int index, const char **start, const char **end) {
    bool took_part = (size_t)index < regex_span_count(regexp->regex) && regexp->subject &&
                     regexp->spans[index].start >= 0;
    *start = took_part ? regexp->subject + regexp->spans[index].start : NULL;
    *end = took_part ? regexp->subject + regexp->spans[index].end : NULL;
}

/* `extendStart` is zero, which is always a safe place from which to try again. */
void Tcl_RegExpGetInfo(Tcl_RegExp regexp, Tcl_RegExpInfo *info) {
    *info = (Tcl_RegExpInfo){(int)regex_span_count(regexp->regex) - 1, regexp->indices, 0, 0};
}

int Tcl_RegExpMatch(Tcl_Interp *interp, const char *text, const char *pattern) {
    Tcl_RegExp regexp = Tcl_RegExpCompile(interp, pattern);
    return regexp ? Tcl_RegExpExec(interp, regexp, text, text) : -1;
}

int Tcl_RegExpMatchObj(Tcl_Interp *interp, Tcl_Obj *subject, Tcl_Obj *pattern) {
    bool matched;
    Status status = pattern_matches(interp_of(interp), value_of(pattern), REGEX_ADVANCED,
                                    TEXT(value_of(subject)), &matched);
    return status == TCL_OK ? matched : -1;
}
