/* Lists, dictionaries, dynamic strings and hash tables. */
#include "support.h"

TEST(list_elements_are_lasting_objects) {
    RUN("list [expr {1 + 1}] [expr {0.5 * 3}] c");
    Tcl_Obj *list = keep(Tcl_GetObjResult(interp)), **items, *item;
    int count;
    ASSERT_OK(Tcl_ListObjIndex(interp, list, 1, &item));
    ASSERT_OK(Tcl_ListObjGetElements(interp, list, &count, &items));
    ck_assert(count == 3 && items[1] == item && item->refCount >= 1);
    ASSERT_TEXT(items[0], "2");
    ASSERT_TEXT(item, "1.5");
    ck_assert(Tcl_ListObjIndex(interp, list, 3, &item) == TCL_OK && !item);
    ck_assert(Tcl_ListObjIndex(interp, list, -1, &item) == TCL_OK && !item);
    ASSERT_FAILS(Tcl_ListObjLength(interp, string("{"), &count), "unmatched open brace in list");
}

TEST(any_value_is_a_list) {
    const char *const scripts[] = {"expr {6 * 7}", "dict create 42 a", "binary format a2 42"};
    for (size_t i = 0; i < sizeof scripts / sizeof *scripts; i++) {
        Tcl_Obj *item;
        RUN(scripts[i]);
        ASSERT_OK(Tcl_ListObjIndex(interp, Tcl_GetObjResult(interp), 0, &item));
        ASSERT_TEXT(item, "42");
    }
}

TEST(lists_change_in_place) {
    Tcl_Obj *list = string("a b c d"), *more[] = {string("x y"), string("z")}, **own;
    ASSERT_OK(Tcl_ListObjReplace(interp, list, 1, 2, 2, more));
    ASSERT_TEXT(list, "a {x y} z d");
    ASSERT_OK(Tcl_ListObjReplace(interp, list, -5, 1, 0, NULL));
    ASSERT_OK(Tcl_ListObjAppendList(interp, list, string("e f")));
    ASSERT_OK(Tcl_ListObjGetElements(interp, list, &(int){0}, &own));
    ASSERT_OK(Tcl_ListObjReplace(interp, list, 99, 0, 1, more + 1));
    ASSERT_TEXT(list, "{x y} z d e f z");
    Tcl_SetListObj(list, 1, more);
    ASSERT_TEXT(list, "{x y}");
    Tcl_Obj *bad = string("\"");
    ASSERT_FAILS(Tcl_ListObjAppendElement(interp, bad, more[0]), "unmatched open quote in list");
    ASSERT_TEXT(bad, "\"");
    ASSERT_TEXT(keep(Tcl_ConcatObj(2, more)), "x y z");
}

TEST(lists_as_strings) {
    const char **items;
    int count, flags;
    ASSERT_OK(Tcl_SplitList(interp, "a {b c} \\x41 {}", &count, &items));
    ck_assert(count == 4 && !items[4]);
    char *merged = Tcl_Merge(count, items), *joined = Tcl_Concat(count, items), room[32];
    ck_assert_str_eq(merged, "a {b c} A {}");
    ck_assert_str_eq(joined, "a b c A");
    ckfree(merged);
    ckfree(joined);
    ckfree(items);
    ck_assert_int_le(Tcl_ScanElement("a b", &flags), sizeof room);
    ck_assert_int_eq(Tcl_ConvertElement("a b", room, flags), 5);
    Tcl_ConvertElement("a b", room, flags | TCL_DONT_USE_BRACES);
    ck_assert_mem_eq(room, "a\\ b", 4);
}

TEST(dicts_change_in_place) {
    Tcl_Obj *dict = keep(Tcl_NewDictObj()), *path[] = {string("a"), string("b")}, *value;
    Tcl_Obj *number = Tcl_NewIntObj(7);
    int size;
    ASSERT_OK(Tcl_DictObjPut(interp, dict, number, Tcl_NewStringObj("seven", -1)));
    ASSERT_OK(Tcl_DictObjPutKeyList(interp, dict, 2, path, Tcl_NewIntObj(1)));
    ASSERT_TEXT(dict, "7 seven a {b 1}");
    ASSERT_OK(Tcl_DictObjGet(interp, dict, number, &value));
    ASSERT_TEXT(value, "seven");
    ck_assert(Tcl_DictObjGet(interp, dict, path[1], &value) == TCL_OK && !value);
    ASSERT_OK(Tcl_DictObjRemoveKeyList(interp, dict, 2, path));
    ASSERT_OK(Tcl_DictObjRemove(interp, dict, string("7")));
    ck_assert(Tcl_DictObjSize(interp, dict, &size) == TCL_OK && size == 1);
    ASSERT_TEXT(dict, "a {}");
    ASSERT_FAILS(Tcl_DictObjSize(interp, string("odd"), &size), "missing value to go with key");
}

TEST(dict_search_gives_lasting_objects) {
    RUN("dict create [expr 1] [expr 2] b [expr 0.5]");
    Tcl_Obj *dict = keep(Tcl_GetObjResult(interp)), *seen[6];
    Tcl_DictSearch search;
    int done, count = 0;
    ASSERT_OK(Tcl_DictObjFirst(interp, dict, &search, &seen[0], &seen[1], &done));
    while (!done) {
        count += 2;
        Tcl_DictObjNext(&search, &seen[count], &seen[count + 1], &done);
    }
    Tcl_DictObjDone(&search);
    ASSERT_TEXT(keep(Tcl_NewListObj(count, seen)), "1 2 b 0.5");
}

TEST(dynamic_strings_make_lists) {
    Tcl_DString text;
    Tcl_DStringInit(&text);
    Tcl_DStringAppendElement(&text, "#a");
    Tcl_DStringStartSublist(&text);
    Tcl_DStringAppendElement(&text, "b c");
    Tcl_DStringAppendElement(&text, "");
    Tcl_DStringEndSublist(&text);
    Tcl_DStringAppend(&text, " d\\ ", -1);
    Tcl_DStringAppendElement(&text, "#e");
    Tcl_DStringResult(interp, &text);
    ASSERT_RESULT("{#a} {{b c} {}} d\\  #e");
    ck_assert_int_eq(Tcl_DStringLength(&text), 0);
    Tcl_DStringGetResult(interp, &text);
    ck_assert_int_eq(Tcl_DStringLength(&text), 22);
    ASSERT_RESULT("");
    Tcl_DStringFree(&text);
}

TEST(dynamic_strings_grow_from_themselves) {
    Tcl_DString text;
    Tcl_DStringInit(&text);
    Tcl_DStringAppend(&text, "ab", -1);
    for (int i = 0; i < 12; i++)
        Tcl_DStringAppend(&text, Tcl_DStringValue(&text), Tcl_DStringLength(&text));
    ck_assert_uint_eq(strspn(Tcl_DStringValue(&text), "ab"), 8192);
    Tcl_DStringSetLength(&text, 3);
    ck_assert_str_eq(Tcl_DStringValue(&text), "aba");
    Tcl_DStringFree(&text);
}

TEST(string_keys_are_listed_as_an_array_lists_them) {
    Tcl_HashTable table;
    Tcl_HashSearch search;
    Tcl_InitHashTable(&table, TCL_STRING_KEYS);
    for (int i = 0, is_new; i < 60; i++) {
        char key[16];
        snprintf(key, sizeof key, "key%d", i * 7);
        Tcl_CreateHashEntry(&table, key, &is_new);
        ck_assert(is_new);
        Tcl_SetVar2(interp, "a", key, "", 0);
    }
    for (Tcl_HashEntry *entry = Tcl_FirstHashEntry(&table, &search); entry;
         entry = Tcl_NextHashEntry(&search))
        note("%s", (char *)Tcl_GetHashKey(&table, entry));
    ASSERT_SCRIPT("array names a", notes());
    char *statistics = Tcl_HashStats(&table);
    ASSERT_SCRIPT("array statistics a", statistics);
    ckfree(statistics);
    Tcl_DeleteHashTable(&table);
}

static void exercise(Tcl_HashTable *table, const void *key, const void *same, const void *other) {
    int is_new;
    Tcl_HashEntry *entry = Tcl_CreateHashEntry(table, key, &is_new);
    ck_assert(is_new && !Tcl_GetHashValue(entry));
    ck_assert(Tcl_CreateHashEntry(table, same, &is_new) == entry && !is_new);
    ck_assert_ptr_null(Tcl_FindHashEntry(table, other));
    Tcl_CreateHashEntry(table, other, &is_new);
    Tcl_DeleteHashEntry(entry);
    ck_assert(!Tcl_FindHashEntry(table, same) && table->numEntries == 1);
    Tcl_DeleteHashTable(table);
}

TEST(other_kinds_of_key) {
    Tcl_HashTable table;
    Tcl_InitHashTable(&table, TCL_ONE_WORD_KEYS);
    exercise(&table, &table, &table, NULL);
    Tcl_InitHashTable(&table, 3);
    exercise(&table, (int[]){1, 0, 3}, (int[]){1, 0, 3}, (int[]){1, 0, 4});
    Tcl_InitObjHashTable(&table);
    exercise(&table, string("12"), keep(Tcl_NewIntObj(12)), string("012"));
}
