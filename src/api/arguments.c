/* Tcl_ParseArgsObjv: reading a command line by a table of options. */
#include "api/api.h"

typedef struct {
    Tcl_Interp *interp;
    const Tcl_ArgvInfo *table;
    Tcl_Obj *const *next;
    int left;
} Reader;

static Tcl_Obj *take(Reader *reader) {
    reader->left--;
    return *reader->next++;
}

/* Gives NULL for a word that is no option. An abbreviation has at least two characters. */
static Status find_option(const Reader *reader, Text word, const Tcl_ArgvInfo **found) {
    int abbreviated = 0;
    *found = NULL;
    for (const Tcl_ArgvInfo *row = reader->table; row->type != TCL_ARGV_END; row++) {
        if (!row->keyStr || word.length < 2 || !text_starts_with(text_of(row->keyStr), word))
            continue;
        *found = row;
        if (text_is(word, row->keyStr))
            return TCL_OK;
        abbreviated++;
    }
    if (abbreviated > 1)
        return interp_fail(interp_of(reader->interp), NULL, "ambiguous option \"%s\"", word.at);
    return TCL_OK;
}

static void describe_default(Buffer *out, const Tcl_ArgvInfo *row) {
    if (row->type == TCL_ARGV_INT)
        buffer_printf(out, "\n\t\tDefault value: %d", *(int *)row->dstPtr);
    else if (row->type == TCL_ARGV_FLOAT)
        buffer_printf(out, "\n\t\tDefault value: %g", *(double *)row->dstPtr);
    else if (row->type == TCL_ARGV_STRING && *(char **)row->dstPtr)
        buffer_printf(out, "\n\t\tDefault value: \"%s\"", *(char **)row->dstPtr);
}

static Status fail_with_help(const Reader *reader) {
    size_t width = strlen("-xyz");
    for (const Tcl_ArgvInfo *row = reader->table; row->type != TCL_ARGV_END; row++)
        width = size_max(width, row->keyStr ? strlen(row->keyStr) : 0);
    BUFFER(help);
    for (const Tcl_ArgvInfo *row = reader->table; row->type != TCL_ARGV_END; row++) {
        buffer_add_byte(&help, '\n');
        if (row->keyStr)
            buffer_printf(&help, " %s:%*s", row->keyStr, (int)(width + 1 - strlen(row->keyStr)),
                          "");
        buffer_add_string(&help, row->helpStr ? row->helpStr : "");
        describe_default(&help, row);
    }
    return interp_fail(interp_of(reader->interp), NULL, "Command-specific options:%s",
                       buffer_text(&help).at);
}

static Status read_value(Reader *reader, const Tcl_ArgvInfo *row, const char *written) {
    Interp *interp = interp_of(reader->interp);
    if (reader->left == 0)
        return interp_fail(interp, NULL, "\"%s\" option requires an additional argument", written);
    Tcl_Obj *word = take(reader);
    if (row->type == TCL_ARGV_STRING) {
        *(const char **)row->dstPtr = Tcl_GetString(word);
        return TCL_OK;
    }
    bool is_integer = row->type == TCL_ARGV_INT;
    Status status = is_integer ? Tcl_GetIntFromObj(NULL, word, row->dstPtr)
                               : Tcl_GetDoubleFromObj(NULL, word, row->dstPtr);
    if (status != TCL_OK)
        return interp_fail(interp, NULL, "expected %s argument for \"%s\" but got \"%s\"",
                           is_integer ? "integer" : "floating-point", row->keyStr,
                           Tcl_GetString(word));
    return TCL_OK;
}

static Status call_reader(Reader *reader, const Tcl_ArgvInfo *row) {
    int used;
    if (row->type == TCL_ARGV_FUNC)
        used = ((Tcl_ArgvFuncProc *)row->srcPtr)(
                   row->clientData, reader->left > 0 ? *reader->next : NULL, row->dstPtr) != 0;
    else
        used = ((Tcl_ArgvGenFuncProc *)row->srcPtr)(row->clientData, reader->interp, reader->left,
                                                    reader->next, row->dstPtr);
    if (used < 0)
        return TCL_ERROR;
    while (used-- > 0 && reader->left > 0)
        take(reader);
    return TCL_OK;
}

static Status read_option(Reader *reader, const Tcl_ArgvInfo *row, const char *written) {
    switch (row->type) {
    case TCL_ARGV_CONSTANT: *(int *)row->dstPtr = (int)(intptr_t)row->srcPtr; return TCL_OK;
    case TCL_ARGV_INT:
    case TCL_ARGV_FLOAT:
    case TCL_ARGV_STRING: return read_value(reader, row, written);
    case TCL_ARGV_FUNC:
    case TCL_ARGV_GENFUNC: return call_reader(reader, row);
    case TCL_ARGV_HELP: return fail_with_help(reader);
    default:
        return interp_fail(interp_of(reader->interp), NULL, "bad argument type %d in Tcl_ArgvInfo",
                           row->type);
    }
}

int Tcl_ParseArgsObjv(Tcl_Interp *interp, const Tcl_ArgvInfo *table, int *objc,
                      Tcl_Obj *const *objv, Tcl_Obj ***others) {
    Reader reader = {interp, table, objv, *objc};
    SCOPED(mem_cleanup) Tcl_Obj **kept = mem_alloc_zeroed((*objc + 1UL) * sizeof(Tcl_Obj *));
    int count = 0;
    if (reader.left > 0)
        kept[count++] = take(&reader);
    while (reader.left > 0) {
        Tcl_Obj *word = take(&reader);
        const Tcl_ArgvInfo *row;
        TRY(find_option(&reader, text_of(Tcl_GetString(word)), &row));
        if (row && row->type == TCL_ARGV_REST) {
            GIVE((int *)row->dstPtr, count - 1);
            break;
        }
        if (row)
            TRY(read_option(&reader, row, word->bytes));
        else if (others)
            kept[count++] = word;
        else
            return interp_fail(interp_of(interp), NULL, "unrecognized argument \"%s\"",
                               word->bytes);
    }
    while (reader.left > 0)
        kept[count++] = take(&reader);
    if (others) {
        *objc = count;
        *others = kept;
        kept = NULL;
    }
    return TCL_OK;
}
