#include "value/keyword.h"

/* An object of this type always has its text. */
const Tcl_ObjType keyword_type = {.name = "index"};

static const char *word_at(const void *rows, size_t stride, int index) {
    return *(const char *const *)((const char *)rows + (size_t)index * stride);
}

/* Lists the words as "a, b, or c". Empty words are left out, unless they come last. */
static void describe_choices(Buffer *out, const void *rows, size_t stride) {
    size_t listed = 0;
    const char *word;
    for (int i = 0; (word = word_at(rows, stride, i)); i++) {
        bool is_last = !word_at(rows, stride, i + 1);
        if (!*word && (listed == 0 || !is_last))
            continue;
        if (listed == 0)
            buffer_add_string(out, "must be ");
        else
            buffer_add_string(out, !is_last ? ", " : listed > 1 ? ", or " : " or ");
        buffer_add_string(out, word);
        listed++;
    }
    if (listed == 0)
        buffer_add_string(out, "no valid options");
}

static COLD Status fail_to_find(Interp *interp, Text word, const void *rows, size_t stride,
                                const char *what, bool ambiguous) {
    if (!interp)
        return TCL_ERROR;
    BUFFER(choices);
    BUFFER(given);
    describe_choices(&choices, rows, stride);
    buffer_add(&given, word);
    const char *name = buffer_text(&given).at;
    error_raise(interp, "TCL LOOKUP INDEX", what, "%s %s \"%s\": %s",
                ambiguous ? "ambiguous" : "bad", what, name, buffer_text(&choices).at);
    error_extend_code(interp, name);
    return TCL_ERROR;
}

Status keyword_search(Interp *interp, Text word, const void *rows, size_t stride, const char *what,
                      KeywordMatch match, int *index) {
    int abbreviated = 0, latest = 0;
    const char *candidate;
    for (int i = 0; (candidate = word_at(rows, stride, i)); i++) {
        size_t same = 0;
        while (same < word.length && candidate[same] && candidate[same] == word.at[same])
            same++;
        if (same < word.length)
            continue;
        if (!candidate[same]) {
            *index = i;
            return TCL_OK;
        }
        abbreviated += match == KEYWORD_ABBREVIATED;
        latest = i;
    }
    if (abbreviated != 1 || word.length == 0)
        return fail_to_find(interp, word, rows, stride, what, abbreviated > 1);
    *index = latest;
    return TCL_OK;
}

Status keyword_search_and_cache(Interp *interp, Value word, const void *rows, size_t stride,
                                const char *what, KeywordMatch match, int *index) {
    Text text = TEXT(word);
    TRY(keyword_search(interp, text, rows, stride, what, match, index));
    if (!value_is_immediate(word)) {
        Tcl_Obj *object = value_object(word);
        bool abbreviated = word_at(rows, stride, *index)[text.length] != '\0';
        object_set_type(object, &keyword_type);
        object->internalRep.ptrAndLongRep.ptr = (void *)rows;
        object->internalRep.ptrAndLongRep.value = (unsigned long)*index << 1 | abbreviated;
    }
    return TCL_OK;
}
