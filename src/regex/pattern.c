#include "regex/pattern.h"

#include "base/thread.h"
#include "regex/program.h"
#include "value/list.h"
#include "value/number.h"
#include "value/string.h"

enum { RECENT_COUNT = 32 };

/* The most recently used comes first. NULL until the thread compiles a pattern. */
static THREAD_LOCAL Regex **recent;

static void forget_recent(void) {
    for (size_t i = 0; i < RECENT_COUNT; i++)
        regex_cleanup(&recent[i]);
    mem_free(recent);
    recent = NULL;
}

Status pattern_compile(Interp *interp, Text pattern, unsigned flags, Regex **regex) {
    if (!recent) {
        recent = mem_alloc_zeroed(RECENT_COUNT * sizeof(Regex *));
        thread_at_exit(forget_recent);
    }
    size_t place = 0;
    while (place < RECENT_COUNT && recent[place] &&
           !(recent[place]->flags == flags && text_equal(recent[place]->pattern, pattern)))
        place++;
    if (place < RECENT_COUNT && recent[place]) {
        *regex = recent[place];
    } else {
        TRY(regex_compile(interp, pattern, flags, regex));
        place = RECENT_COUNT - 1;
        regex_cleanup(&recent[place]);
    }
    memmove(recent + 1, recent, place * sizeof(Regex *));
    recent[0] = regex_retain(*regex);
    return TCL_OK;
}

static void free_regex(Tcl_Obj *object) {
    regex_release(object->internalRep.otherValuePtr);
}

static void share_regex(Tcl_Obj *object, Tcl_Obj *copy) {
    copy->typePtr = object->typePtr;
    copy->internalRep.otherValuePtr = regex_retain(object->internalRep.otherValuePtr);
}

/* An object of this type always has its text. */
static const Tcl_ObjType regex_type = {"regexp", free_regex, share_regex, NULL, NULL};

static NOINLINE Status compile_and_cache(Interp *interp, Value pattern, unsigned flags,
                                         Regex **regex) {
    TRY(pattern_compile(interp, TEXT(pattern), flags, regex));
    if (!value_is_immediate(pattern)) {
        object_set_type(value_object(pattern), &regex_type);
        value_object(pattern)->internalRep.otherValuePtr = regex_retain(*regex);
    }
    return TCL_OK;
}

Status value_to_regex(Interp *interp, Value pattern, unsigned flags, Regex **regex) {
    if (value_has_type(pattern, &regex_type)) {
        Regex *cached = value_object(pattern)->internalRep.otherValuePtr;
        if (cached->flags == flags) {
            *regex = regex_retain(cached);
            return TCL_OK;
        }
    }
    return compile_and_cache(interp, pattern, flags, regex);
}

Status pattern_matches(Interp *interp, Value pattern, unsigned flags, Text subject, bool *matched) {
    HELD_REGEX Regex *regex = NULL;
    TRY(value_to_regex(interp, pattern, flags, &regex));
    return regex_match(interp, regex, subject, 0, NULL, 0, matched);
}

Value span_indices(Span span, Value subject) {
    int64_t first = -1, last = -1;
    if (span.start >= 0) {
        first = (int64_t)string_index_at(subject, (size_t)span.start);
        last = (int64_t)string_index_at(subject, (size_t)span.end) - 1;
    }
    return list_new(ARGS(value_new_int(first), value_new_int(last)));
}
