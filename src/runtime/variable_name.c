#include "runtime/variable_name.h"

#include "base/short_text.h"
#include "base/thread.h"

enum { RECENT_NAME_COUNT = 256 };

static THREAD_LOCAL Value *recent_names;

static void free_indexed_name(Tcl_Obj *object) {
    value_release(object->internalRep.twoPtrValue.ptr1);
    value_release(object->internalRep.twoPtrValue.ptr2);
}

static void free_qualified_name(Tcl_Obj *object) {
    QualifiedName *memory = object->internalRep.otherValuePtr;
    if (--memory->references > 0)
        return;
    value_clear(&memory->tail);
    cell_free(memory, sizeof *memory);
}

const Tcl_ObjType local_name_type = {"localVarName", NULL, object_copy_only_text, NULL, NULL};
const Tcl_ObjType indexed_name_type = {"parsedVarName", free_indexed_name, object_copy_only_text,
                                       NULL, NULL};
const Tcl_ObjType qualified_name_type = {"namespaceVarName", free_qualified_name,
                                         object_copy_only_text, NULL, NULL};

static void forget_recent_names(void) {
    for (size_t i = 0; i < RECENT_NAME_COUNT; i++)
        value_clear(&recent_names[i]);
    mem_free(recent_names);
    recent_names = NULL;
}

/* An object with this text, borrowed until the next call. */
static Value recent_name(Text text) {
    if (UNLIKELY(!recent_names)) {
        recent_names = mem_alloc_zeroed(RECENT_NAME_COUNT * sizeof(Value));
        thread_at_exit(forget_recent_names);
    }
    Value *recent = &recent_names[text_hash(text) % RECENT_NAME_COUNT];
    if (!*recent || !short_text_equal(value_text(*recent, NULL), text))
        value_store(recent, value_new_text(text));
    return *recent;
}

bool var_name_has_index(Text name) {
    return name.length > 1 && name.at[name.length - 1] == ')' && memchr(name.at, '(', name.length);
}

NameForm var_name_study(Value name) {
    Text text = TEXT(name);
    if (var_name_has_index(text))
        return NAME_INDEXED;
    if (name_is_absolute(text) || name_is_qualified(text))
        return NAME_QUALIFIED;
    value_object(name)->privateFacts |= FACT_PLAIN_NAME;
    return NAME_PLAIN;
}

void var_name_split(Value name, Value *array, Value *key) {
    Tcl_Obj *object = value_object(name);
    if (object->typePtr == &indexed_name_type) {
        *array = value_retain(object->internalRep.twoPtrValue.ptr1);
        *key = value_retain(object->internalRep.twoPtrValue.ptr2);
        return;
    }
    Text text = TEXT(name);
    const char *open = memchr(text.at, '(', text.length);
    *array = value_retain(recent_name(text_between(text.at, open)));
    *key = value_retain(value_new_text(text_between(open + 1, text_end(text) - 1)));
    if (!object->typePtr) {
        object->typePtr = &indexed_name_type;
        object->internalRep.twoPtrValue.ptr1 = value_retain(*array);
        object->internalRep.twoPtrValue.ptr2 = value_retain(*key);
    }
}

static void share_memory(Tcl_Obj *object, QualifiedName *memory) {
    object_set_type(object, &qualified_name_type);
    object->internalRep.otherValuePtr = memory;
    memory->references++;
}

QualifiedName *var_name_recall(Value name) {
    Text text = TEXT(name);
    Tcl_Obj *recent = value_object(recent_name(text));
    if (recent->typePtr != &qualified_name_type) {
        QualifiedName *fresh = cell_alloc(sizeof *fresh);
        *fresh = (QualifiedName){.absolute = name_is_absolute(text)};
        share_memory(recent, fresh);
    }
    QualifiedName *memory = recent->internalRep.otherValuePtr;
    /* Any other internal form may be worth more. */
    if (!value_object(name)->typePtr)
        share_memory(value_object(name), memory);
    return memory;
}

Value var_name_tail(Value name) {
    NameForm form = var_name_form(name);
    if (form == NAME_PLAIN)
        return name;
    if (form == NAME_INDEXED)
        return value_new_text(name_tail(TEXT(name)));
    QualifiedName *memory = var_name_memory(name);
    if (!memory->tail)
        memory->tail = value_retain(value_new_text(name_tail(TEXT(name))));
    return memory->tail;
}
