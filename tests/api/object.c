#include "support.h"

TEST(new_objects_are_fresh) {
    Tcl_Obj *objects[] = {Tcl_NewObj(),     Tcl_NewStringObj("a", 1), Tcl_NewListObj(0, NULL),
                          Tcl_NewDictObj(), Tcl_NewIntObj(0),         Tcl_NewByteArrayObj(NULL, 0)};
    for (size_t i = 0; i < sizeof objects / sizeof(Tcl_Obj *); i++) {
        ck_assert_int_eq(objects[i]->refCount, 0);
        ck_assert(!Tcl_IsShared(keep(objects[i])));
        ck_assert(Tcl_IsShared(keep(objects[i])));
    }
}

TEST(duplicate_is_independent) {
    Tcl_Obj *original = string("a b");
    ASSERT_OK(Tcl_ListObjLength(interp, original, &(int){0}));
    Tcl_Obj *copy = keep(Tcl_DuplicateObj(original));
    ASSERT_OK(Tcl_ListObjAppendElement(interp, copy, Tcl_NewIntObj(3)));
    ASSERT_TEXT(original, "a b");
    ASSERT_TEXT(copy, "a b 3");
}

TEST(strings_grow_in_place) {
    Tcl_Obj *object = Tcl_NewIntObj(1);
    Tcl_AppendToObj(object, "234", 2);
    Tcl_AppendStringsToObj(keep(object), "a", "", "b", NULL);
    Tcl_AppendObjToObj(object, keep(Tcl_NewDoubleObj(0.5)));
    Tcl_AppendObjToObj(object, object);
    Tcl_AppendToObj(object, Tcl_GetString(object) + 1, 2);
    ASSERT_TEXT(object, "123ab0.5123ab0.523");
    Tcl_SetStringObj(object, "", 0);
    Tcl_AppendLimitedToObj(object, "abcdefghij", -1, 7, NULL);
    ASSERT_TEXT(object, "abcd...");
}

TEST(string_length_can_be_set) {
    Tcl_Obj *object = string("abcdef");
    int length;
    Tcl_SetObjLength(object, 2);
    ASSERT_TEXT(object, "ab");
    ck_assert(Tcl_AttemptSetObjLength(object, 1000));
    memset(Tcl_GetStringFromObj(object, &length) + 2, 'x', 998);
    ck_assert_int_eq(length, 1000);
    ck_assert_int_eq(Tcl_GetCharLength(object), 1000);
}

TEST(byte_arrays_hold_any_bytes) {
    Tcl_Obj *object = keep(Tcl_NewByteArrayObj((const unsigned char *)"\0\xff", 2));
    int length;
    ck_assert_str_eq(object->typePtr->name, "bytearray");
    Tcl_SetByteArrayLength(object, 3)[2] = 'x';
    Tcl_AppendObjToObj(object, keep(Tcl_NewByteArrayObj((const unsigned char *)"\x80", 1)));
    ck_assert_mem_eq(Tcl_GetByteArrayFromObj(object, &length), "\0\xffx\x80", 4);
    ck_assert_int_eq(length, 4);
    ASSERT_TEXT(object, "\xc0\x80\xc3\xbfx\xc2\x80");
    Tcl_SetByteArrayObj(object, (const unsigned char *)"z", 1);
    ASSERT_TEXT(object, "z");
}

TEST(formatting) {
    Tcl_Obj *values[] = {string("x"), keep(Tcl_NewIntObj(255))};
    ASSERT_TEXT(keep(Tcl_Format(interp, "%-3s|%#x", 2, values)), "x  |0xff");
    ck_assert_ptr_null(Tcl_Format(interp, "%d", 1, values));
    ASSERT_RESULT("expected integer but got \"x\"");
    Tcl_Obj *text = keep(Tcl_ObjPrintf("%d%% %ld %c %.2f", -1, 1L << 40, 'A', 0.125));
    Tcl_AppendPrintfToObj(text, " %.*s|%*d|%.3s", 2, "abc", 3, 7, "\xc3\xa9\xc3\xa9");
    ASSERT_TEXT(text, "-1% 1099511627776 A 0.12 ab|  7|\xc3\xa9");
}

/* --- A type of our own: a point, with its coordinates in the two pointers --- */

static const Tcl_ObjType point_type;

static void free_point(UNUSED Tcl_Obj *object) {
    note("free");
}

static void print_point(Tcl_Obj *object) {
    object->bytes = ckalloc(2 * TCL_INTEGER_SPACE);
    object->length =
        sprintf(object->bytes, "%d,%d", (int)(intptr_t)object->internalRep.twoPtrValue.ptr1,
                (int)(intptr_t)object->internalRep.twoPtrValue.ptr2);
}

static int read_point(Tcl_Interp *caller, Tcl_Obj *object) {
    char *comma;
    long x = strtol(Tcl_GetString(object), &comma, 10);
    if (*comma != ',') {
        Tcl_SetResult(caller, "not a point", TCL_STATIC);
        return TCL_ERROR;
    }
    if (object->typePtr && object->typePtr->freeIntRepProc)
        object->typePtr->freeIntRepProc(object);
    object->typePtr = &point_type;
    object->internalRep.twoPtrValue.ptr1 = (void *)x;
    object->internalRep.twoPtrValue.ptr2 = (void *)strtol(comma + 1, NULL, 10);
    return TCL_OK;
}

static const Tcl_ObjType point_type = {"point", free_point, NULL, print_point, read_point};

TEST(custom_type) {
    Tcl_RegisterObjType(&point_type);
    ck_assert_ptr_eq(Tcl_GetObjType("point"), &point_type);
    Tcl_Obj *names = string(""), *point = string("1,2");
    ASSERT_OK(Tcl_AppendAllObjTypes(interp, names));
    ck_assert_ptr_nonnull(strstr(Tcl_GetString(names), "point"));
    ASSERT_FAILS(Tcl_ConvertToType(interp, string("1"), &point_type), "not a point");

    ASSERT_OK(Tcl_ConvertToType(interp, point, &point_type));
    point->internalRep.twoPtrValue.ptr2 = (void *)30;
    Tcl_InvalidateStringRep(point);
    Tcl_SetVar2Ex(interp, "p", NULL, point, 0);
    ASSERT_SCRIPT("string cat <$p>", "<1,30>");
    ck_assert_str_eq(notes(), "");
    ASSERT_SCRIPT("lindex $p 0", "1,30");
    ASSERT_OK(Tcl_ConvertToType(interp, point, Tcl_GetObjType("list")));
    ck_assert_str_eq(notes(), "free");
}

/* --- Memory --- */

static void free_noting(char *block) {
    note("freed %s", block);
}

TEST(preserved_block_outlives_its_freeing) {
    char block[] = "block";
    Tcl_Preserve(block);
    Tcl_Preserve(block);
    Tcl_EventuallyFree(block, free_noting);
    Tcl_Release(block);
    ck_assert_str_eq(notes(), "");
    Tcl_Release(block);
    ck_assert_str_eq(notes(), "freed block");
    Tcl_EventuallyFree(block, free_noting);
    ck_assert_str_eq(notes(), "freed block");
    Tcl_EventuallyFree(ckalloc(10), TCL_DYNAMIC);
}

TEST(blocks_keep_their_contents) {
    char *block = memcpy(ckalloc(4), "abc", 4);
    block = ckrealloc(block, 100000);
    ck_assert_str_eq(block, "abc");
    block = attemptckrealloc(block, 8);
    ck_assert_str_eq(block, "abc");
    ckfree(block);
}

TEST(panic_reaches_the_handler) {
    ASSERT_PANICS(Tcl_Panic("%s %d", "code", 7), "code 7");
}
