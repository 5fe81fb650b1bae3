#include "runtime/frame.h"

#include "base/unicode.h"

Frame *frame_at_level(Interp *interp, int64_t level) {
    Frame *frame = interp->frame;
    while (frame && frame->level > level)
        frame = frame->caller;
    return frame && frame->level == level ? frame : NULL;
}

/* The level that `word` names, which is negative if it is malformed. False if it is no level. */
static bool read_level(Value word, int current, int64_t *level) {
    if (value_is_small_int32(word)) {
        *level = current - value_small_int(word);
        return value_small_int(word) >= 0;
    }
    Text text = TEXT(word);
    int number;
    *level = -1;
    if (text_is(text, "#0")) {
        *level = 0;
    } else if (text.at[0] == '#') {
        HELD Value digits = value_retain(value_new_text((Text){text.at + 1, text.length - 1}));
        if (value_to_int(NULL, digits, &number) == TCL_OK)
            *level = number;
    } else if (text.at[0] <= '9' && value_to_int(NULL, word, &number) == TCL_OK && number >= 0) {
        *level = current - number;
    } else {
        return byte_is_digit(text.at[0]);
    }
    return true;
}

Status frame_from_level(Interp *interp, Value word, Frame **frame, bool *was_level) {
    int64_t level;
    *was_level = word && read_level(word, interp->frame->level, &level);
    *frame = frame_at_level(interp, *was_level ? level : interp->frame->level - 1);
    if (LIKELY(*frame))
        return TCL_OK;
    NumberText room;
    const char *name = *was_level ? value_text(word, &room).at : "1";
    return interp_fail_about(interp, "TCL LOOKUP LEVEL", name, "bad level \"%s\"", name);
}
