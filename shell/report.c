#include "report.h"

#include <stdlib.h>
#include <unistd.h>

enum { LONGEST_CYCLE = 8, MOST_FRAMES = 40, FRAMES_AT_THE_END = 10, WIDEST_NAME = 32 };

typedef struct {
    const char *error, *hint, *strong, *faint, *plain;
} Palette;

typedef struct {
    Tcl_Obj *text;
    Palette palette;
} Report;

static Palette choose_palette(void) {
    const char *no_color = getenv("NO_COLOR"), *terminal = getenv("TERM");
    if (!isatty(STDERR_FILENO) || (no_color && *no_color) || !terminal ||
        string_is(terminal, "dumb"))
        return (Palette){"", "", "", "", ""};
    return (Palette){"\033[1;31m", "\033[1;36m", "\033[1m", "\033[2m", "\033[0m"};
}

static void add_place(Tcl_Obj *text, const Pinion_Note *note) {
    Tcl_AppendPrintfToObj(text, "%s:%d:%d", note->file ? Tcl_GetString(note->file) : "<input>",
                          note->line, note->column);
}

static void add_excerpt(Report *report, const Pinion_Note *note, const char *colour) {
    const Palette *palette = &report->palette;
    char number[16];
    int margin = snprintf(number, sizeof number, "%5d", note->line);
    Tcl_AppendPrintfToObj(report->text, "\n  at %s", palette->strong);
    add_place(report->text, note);
    Tcl_AppendPrintfToObj(report->text, "%s\n%s%s |%s %s\n%s%*s |%s %*s%s", palette->plain,
                          palette->faint, number, palette->plain, Tcl_GetString(note->source_line),
                          palette->faint, margin, "", palette->plain, note->mark_start, "", colour);
    for (int i = 0; i < note->mark_width; i++)
        Tcl_AppendToObj(report->text, "^", 1);
    Tcl_AppendToObj(report->text, palette->plain, -1);
}

/* `quoted` is the note that has been shown, or NULL. */
static void add_hint(Report *report, const Pinion_Note *hint, const Pinion_Note *quoted) {
    Tcl_AppendPrintfToObj(report->text, "\n%shint:%s %s", report->palette.hint,
                          report->palette.plain, Tcl_GetString(hint->message));
    bool is_shown = quoted && quoted->line == hint->line && quoted->column == hint->column &&
                    quoted->mark_width == hint->mark_width;
    if (hint->source_line && !is_shown)
        add_excerpt(report, hint, report->palette.hint);
}

static bool same_text(Tcl_Obj *a, Tcl_Obj *b) {
    return a && b ? string_is(Tcl_GetString(a), Tcl_GetString(b)) : a == b;
}

static bool same_frame(const Pinion_Note *a, const Pinion_Note *b) {
    return a->line == b->line && a->column == b->column && same_text(a->message, b->message) &&
           same_text(a->file, b->file);
}

/* `length` frames from `first`, which come `repeats` more times. */
typedef struct {
    const Pinion_Note *first;
    int length, repeats;
} Cycle;

static Cycle find_cycle(const Pinion_Note *first, const Pinion_Note *end) {
    for (int length = 1; length <= LONGEST_CYCLE && 2L * length <= end - first; length++) {
        int matched = 0;
        while (first + length + matched < end &&
               same_frame(&first[matched], &first[length + matched]))
            matched++;
        if (matched >= length)
            return (Cycle){first, length, matched / length};
    }
    return (Cycle){first, 1, 0};
}

static const char *frame_name(const Pinion_Note *frame) {
    const char *name = Tcl_GetString(frame->message);
    return *name ? name : "(top level)";
}

static void add_cycle(Report *report, Cycle cycle, int name_width) {
    for (const Pinion_Note *frame = cycle.first; frame < cycle.first + cycle.length; frame++) {
        Tcl_AppendPrintfToObj(report->text, "\n  %-*s  ", name_width, frame_name(frame));
        add_place(report->text, frame);
    }
    if (cycle.repeats == 0)
        return;
    Tcl_AppendPrintfToObj(report->text, "\n  %s... ", report->palette.faint);
    if (cycle.length > 1)
        Tcl_AppendPrintfToObj(report->text, "these %d frames ", cycle.length);
    Tcl_AppendPrintfToObj(report->text, "repeated %d more time%s%s", cycle.repeats,
                          cycle.repeats == 1 ? "" : "s", report->palette.plain);
}

static void add_stack(Report *report, const Pinion_Note *frame, const Pinion_Note *end) {
    int name_width = 0;
    for (const Pinion_Note *other = frame; other < end; other++) {
        int width = Tcl_NumUtfChars(frame_name(other), -1);
        name_width = width > name_width && width <= WIDEST_NAME ? width : name_width;
    }
    Tcl_AppendToObj(report->text, "\ncall stack, innermost first:", -1);
    for (int shown = 0; frame < end;) {
        int skipped = (int)(end - frame) - FRAMES_AT_THE_END;
        if (shown >= MOST_FRAMES && skipped > 1) {
            Tcl_AppendPrintfToObj(report->text, "\n  ... %d more frames", skipped);
            frame += skipped;
        }
        Cycle cycle = find_cycle(frame, end);
        add_cycle(report, cycle, name_width);
        shown += cycle.length;
        frame += (ptrdiff_t)cycle.length * (cycle.repeats + 1);
    }
}

/* Whether the frame is no more than the line that the user has just typed. */
static bool is_whole_typed_line(const Pinion_Note *frame) {
    return !frame->file && frame->line == 1 && frame->column == 1 &&
           *Tcl_GetString(frame->message) == '\0' &&
           frame->mark_width >= Tcl_GetCharLength(frame->source_line);
}

void report_error(Tcl_Interp *interp, bool was_typed) {
    HELD Tcl_Obj *message = hold(Pinion_NewPrintableObj(Tcl_GetObjResult(interp)));
    Pinion_Notes notes = Pinion_ExplainError(interp);
    Report report = {Tcl_NewObj(), choose_palette()};
    const Palette *palette = &report.palette;
    Tcl_AppendPrintfToObj(report.text, "%serror:%s %s%s%s", palette->error, palette->plain,
                          palette->strong, Tcl_GetString(message), palette->plain);
    int frame_count = 0;
    while (frame_count < notes.count && !notes.at[frame_count].is_hint)
        frame_count++;
    int shown = frame_count;
    if (was_typed && shown > 0 && is_whole_typed_line(&notes.at[shown - 1]))
        shown--;
    /* Text that was made while running is followed by the line of a file that ran it. */
    for (int i = 0; i < shown; i++) {
        if (i == 0 || notes.at[i].file)
            add_excerpt(&report, &notes.at[i], palette->error);
        if (notes.at[i].file)
            break;
    }
    for (int i = frame_count; i < notes.count; i++)
        add_hint(&report, &notes.at[i], shown > 0 ? notes.at : NULL);
    if (shown > 0 && frame_count > 1)
        add_stack(&report, notes.at, notes.at + frame_count);
    Pinion_PrintLine(TCL_STDERR, report.text);
    Pinion_FreeNotes(&notes);
}

void report_faults(Pinion_Notes faults) {
    for (int i = 0; i < faults.count; i++) {
        Tcl_Obj *line = Tcl_NewObj();
        add_place(line, &faults.at[i]);
        Tcl_AppendPrintfToObj(line, ": %s%s", faults.at[i].is_hint ? "hint: " : "",
                              Tcl_GetString(faults.at[i].message));
        Pinion_PrintLine(TCL_STDOUT, line);
    }
}
