/* Lists, as objects and as strings. */
#include "value/list.h"
#include "api/api.h"
#include "base/unicode.h"

Value api_list_of_strings(int count, const char *const *strings) {
    Value list = list_new_empty();
    for (int i = 0; i < count; i++)
        list_push(list, value_new_string(strings[i]));
    return list;
}

const char **api_strings_of(Args items) {
    size_t size = (items.count + 1) * sizeof(char *);
    for (size_t i = 0; i < items.count; i++)
        size += TEXT(items.at[i]).length + 1;
    const char **strings = mem_alloc(size);
    char *next = (char *)&strings[items.count + 1];
    for (size_t i = 0; i < items.count; i++) {
        Text text = TEXT(items.at[i]);
        strings[i] = next;
        next = mempcpy(next, text.at, text.length + 1);
    }
    strings[items.count] = NULL;
    return strings;
}

/* The List that is the object's internal form, and so lasts while the object is left alone. */
static Status borrow_list(Tcl_Interp *interp, Tcl_Obj *object, List **borrowed) {
    if ((*borrowed = value_peek_list(value_of(object))))
        return TCL_OK;
    HELD_LIST List *list = NULL;
    TRY(value_to_list(interp_of(interp), value_of(object), &list));
    if (object->typePtr != &list_type) {
        Tcl_GetString(object);
        object_set_type(object, &list_type);
        object->internalRep.otherValuePtr = list;
        list->references++;
    }
    *borrowed = list;
    return TCL_OK;
}

/* With `objv` NULL, `objc` is only a hint of the room that will be needed. */
static Value new_list(int objc, Tcl_Obj *const *objv) {
    return list_new(args_of(objv ? objc : 0, objv));
}

Tcl_Obj *Tcl_NewListObj(int objc, Tcl_Obj *const *objv) {
    return api_fresh(new_list(objc, objv));
}

void Tcl_SetListObj(Tcl_Obj *object, int objc, Tcl_Obj *const *objv) {
    api_assign(object, new_list(objc, objv), __func__);
}

int Tcl_ListObjLength(Tcl_Interp *interp, Tcl_Obj *object, int *length) {
    List *list;
    TRY(borrow_list(interp, object, &list));
    *length = (int)list->count;
    return TCL_OK;
}

int Tcl_ListObjIndex(Tcl_Interp *interp, Tcl_Obj *object, int index, Tcl_Obj **item) {
    List *list;
    TRY(borrow_list(interp, object, &list));
    *item = index >= 0 && (size_t)index < list->count ? api_box_slot(&list->at[index]) : NULL;
    return TCL_OK;
}

int Tcl_ListObjGetElements(Tcl_Interp *interp, Tcl_Obj *object, int *objc, Tcl_Obj ***objv) {
    List *list;
    TRY(borrow_list(interp, object, &list));
    for (size_t i = 0; i < list->count; i++)
        api_box_slot(&list->at[i]);
    *objc = (int)list->count;
    *objv = list->count > 0 ? (Tcl_Obj **)list->at : NULL;
    return TCL_OK;
}

int Tcl_ListObjAppendElement(Tcl_Interp *interp, Tcl_Obj *list, Tcl_Obj *item) {
    List *writable = value_peek_writable_list(value_of(list));
    if (writable && writable->count < writable->capacity && item != list) {
        list_add(writable, value_of(item));
        return TCL_OK;
    }
    PINNED(pinned, item);
    return api_update(interp_of(interp), list, list_append, ARGS(pinned), __func__);
}

/* The operands are the first place, the count, and a list of the new items. */
static Status replace_items(Interp *interp, Value *slot, Args operands) {
    return list_replace(interp, slot, (size_t)value_small_int(operands.at[0]),
                        (size_t)value_small_int(operands.at[1]),
                        list_items(value_peek_list(operands.at[2])));
}

int Tcl_ListObjReplace(Tcl_Interp *interp, Tcl_Obj *list, int first, int count, int objc,
                       Tcl_Obj *const *objv) {
    api_require_unshared(list, __func__);
    TRY(Tcl_ListObjLength(interp, list, &(int){0}));
    /* A copy, because `objv` may point into the list itself. */
    HELD Value items = value_retain(new_list(objc, objv));
    Args operands =
        ARGS(value_new_int(first > 0 ? first : 0), value_new_int(count > 0 ? count : 0), items);
    return api_update(interp_of(interp), list, replace_items, operands, __func__);
}

int Tcl_ListObjAppendList(Tcl_Interp *interp, Tcl_Obj *list, Tcl_Obj *more) {
    api_require_unshared(list, __func__);
    List *items;
    TRY(borrow_list(interp, more, &items));
    return Tcl_ListObjReplace(interp, list, INT32_MAX, 0, (int)items->count, (Tcl_Obj **)items->at);
}

Tcl_Obj *Tcl_ConcatObj(int objc, Tcl_Obj *const *objv) {
    PINNED_WORDS(parts, args_of(objc, objv));
    Value joined;
    api_require_memory(list_concat(NULL, parts.args, &joined));
    return api_fresh(joined);
}

/* --- Lists as strings --- */

int Tcl_SplitList(Tcl_Interp *interp, const char *text, int *argc, const char ***argv) {
    HELD Value value = value_retain(value_new_string(text));
    HELD_LIST List *list = NULL;
    TRY(value_to_list(interp_of(interp), value, &list));
    *argc = (int)list->count;
    *argv = api_strings_of(list_items(list));
    return TCL_OK;
}

char *Tcl_Merge(int argc, const char *const *argv) {
    HELD Value list = value_retain(api_list_of_strings(argc, argv));
    return mem_copy_string(CSTRING(list));
}

char *Tcl_Concat(int argc, const char *const *argv) {
    HELD Value parts = value_retain(api_list_of_strings(argc, argv));
    Value joined;
    api_require_memory(list_concat(NULL, list_items(value_peek_list(parts)), &joined));
    HELD Value held = value_retain(joined);
    return mem_copy_string(CSTRING(held));
}

/* Whether the text ends in white space that is not escaped. */
static bool ends_in_separator(Text text) {
    if (text.length == 0 || !byte_is_space(text.at[text.length - 1]))
        return false;
    size_t backslashes = 0;
    while (backslashes + 1 < text.length && text.at[text.length - 2 - backslashes] == '\\')
        backslashes++;
    return backslashes % 2 == 0;
}

bool api_needs_space(Text text) {
    while (text.length > 0 && text.at[text.length - 1] == '{')
        text.length--;
    return text.length > 0 && !ends_in_separator(text);
}

void api_quote_element(Buffer *out, Text text, Text element) {
    if (api_needs_space(text))
        buffer_add_byte(out, ' ');
    while (ends_in_separator(text))
        text.length--;
    list_text_quote(out, element, api_needs_space(text) ? QUOTE_NOT_FIRST : 0);
}

/* Room for any quoting, with or without braces. */
int Tcl_ScanCountedElement(const char *text, int length, int *flags) {
    *flags = 0;
    return 2 * (int)text_counted(text, length).length + 2;
}

int Tcl_ScanElement(const char *text, int *flags) {
    return Tcl_ScanCountedElement(text, -1, flags);
}

int Tcl_ConvertCountedElement(const char *text, int length, char *out, int flags) {
    BUFFER(quoted);
    list_text_quote(&quoted, text_counted(text, length),
                    (flags & TCL_DONT_QUOTE_HASH ? QUOTE_NOT_FIRST : 0) |
                        (flags & TCL_DONT_USE_BRACES ? QUOTE_WITHOUT_BRACES : 0));
    memcpy(out, buffer_text(&quoted).at, quoted.length + 1);
    return (int)quoted.length;
}

int Tcl_ConvertElement(const char *text, char *out, int flags) {
    return Tcl_ConvertCountedElement(text, -1, out, flags);
}
