/* Characters, encodings, compression, regular expressions and parsing. */
#include "support.h"

#define E_ACUTE "\xc3\xa9"
#define SMILE "\xf0\x9f\x98\x80"

TEST(characters_are_utf16_units) {
    const char *text = "a" E_ACUTE SMILE;
    Tcl_UniChar unit = 0;
    for (const char *at = text; *at;) {
        at += Tcl_UtfToUniChar(at, &unit);
        note("%x", unit);
    }
    ck_assert_str_eq(notes(), "61 e9 d83d de00");
    ck_assert_int_eq(Tcl_NumUtfChars(text, -1), 4);
    ck_assert(Tcl_UtfAtIndex(text, 2) == text + 3 && Tcl_UtfNext(text + 1) == text + 3);
    ck_assert(Tcl_UtfPrev(text + 3, text) == text + 1 && Tcl_UniCharAtIndex(text, 1) == 0xE9);
    ck_assert(Tcl_UtfFindFirst(text, 0xE9) == text + 1 && !Tcl_UtfFindLast(text, 'z'));
    ck_assert(Tcl_UtfCharComplete(E_ACUTE, 2) && !Tcl_UtfCharComplete(E_ACUTE, 1));
    char bytes[8] = "";
    int read;
    ck_assert(Tcl_UniCharToUtf(0, bytes) == 2 && strcmp(bytes, "\xc0\x80") == 0);
    ck_assert(Tcl_UtfBackslash("\\u00e9x", &read, bytes) == 2 && read == 6);
    ck_assert_str_eq(bytes, E_ACUTE);
}

TEST(case_and_classes) {
    char text[] = E_ACUTE "cOLE";
    ck_assert_int_eq(Tcl_UtfToTitle(text), 6);
    ck_assert_str_eq(text, "\xc3\x89"
                           "cole");
    ck_assert(Tcl_UtfNcasecmp(text, E_ACUTE "COLX", 4) == 0 && Tcl_UtfNcmp("ab", "ac", 2) < 0);
    ck_assert(Tcl_UniCharToUpper(0xE9) == 0xC9 && Tcl_UniCharIsAlpha(0xE9));
    ck_assert(!Tcl_UniCharIsDigit('x') && Tcl_UniCharIsWordChar('_'));
    ck_assert(Tcl_StringCaseMatch("Abc", "a*[b-d]", 1) && !Tcl_StringMatch("Abc", "a*"));
}

TEST(objects_as_units) {
    Tcl_Obj *object = keep(Tcl_NewUnicodeObj((Tcl_UniChar[]){'a', 0xE9, 0}, -1));
    Tcl_AppendUnicodeToObj(object, (Tcl_UniChar[]){0x20AC}, 1);
    ASSERT_TEXT(object, "a" E_ACUTE "\xe2\x82\xac");
    const Tcl_UniChar *units = Tcl_GetUnicode(object);
    ck_assert(Tcl_GetCharLength(object) == 3 && Tcl_GetUniChar(object, 1) == 0xE9);
    ASSERT_TEXT(keep(Tcl_GetRange(object, 1, 1)), E_ACUTE);
    ck_assert(units[2] == 0x20AC && Tcl_UniCharLen(units) == 3);

    Tcl_DString wide, narrow;
    Tcl_DStringInit(&wide);
    Tcl_DStringInit(&narrow);
    units = Tcl_UtfToUniCharDString("x" E_ACUTE, -1, &wide);
    ck_assert_int_eq(Tcl_DStringLength(&wide), 4);
    ck_assert_str_eq(Tcl_UniCharToUtfDString(units, 2, &narrow), "x" E_ACUTE);
}

TEST(encodings_convert) {
    Tcl_Encoding latin = Tcl_GetEncoding(interp, "iso8859-1");
    Tcl_DString text;
    char room[16];
    int read, wrote;
    ck_assert_str_eq(Tcl_GetEncodingName(latin), "iso8859-1");
    ck_assert_str_eq(Tcl_ExternalToUtfDString(latin, "\xe9", -1, &text), E_ACUTE);
    ck_assert_str_eq(Tcl_UtfToExternalDString(latin, E_ACUTE, -1, &text), "\xe9");
    ASSERT_OK(Tcl_ExternalToUtf(interp, latin, "a\xe9", 2, 0, NULL, room, sizeof room, &read,
                                &wrote, NULL));
    ck_assert(read == 2 && wrote == 3 && strcmp(room, "a" E_ACUTE) == 0);
    Tcl_FreeEncoding(latin);
    ck_assert_ptr_null(Tcl_GetEncoding(interp, "none"));
    ASSERT_RESULT("unknown encoding \"none\"");
}

TEST(regular_expressions_match) {
    const char *text = "x=42", *start, *end;
    Tcl_RegExp regexp = Tcl_RegExpCompile(interp, "(\\d+)|(!)");
    ck_assert_int_eq(Tcl_RegExpMatch(interp, text, "^y"), 0);
    ck_assert_int_eq(Tcl_RegExpExec(interp, regexp, text, text), 1);
    Tcl_RegExpRange(regexp, 1, &start, &end);
    ck_assert(start == text + 2 && end == text + 4);
    Tcl_RegExpRange(regexp, 2, &start, &end);
    ck_assert_ptr_null(start);

    Tcl_RegExpInfo info;
    regexp = Tcl_GetRegExpFromObj(interp, string("B(.)"), TCL_REG_ADVANCED | TCL_REG_NOCASE);
    ck_assert_int_eq(Tcl_RegExpExecObj(interp, regexp, string("b" E_ACUTE "b" E_ACUTE), 1, -1, 0),
                     1);
    Tcl_RegExpGetInfo(regexp, &info);
    ck_assert(info.nsubs == 1 && info.matches[1].start == 2 && info.matches[1].end == 3);
    ck_assert_int_eq(Tcl_RegExpMatchObj(interp, string("a"), string("(")), -1);
}

TEST(compression_makes_the_round_trip) {
    Tcl_Obj *data = string("to and fro, to and fro"), *header = keep(Tcl_NewDictObj()), *name;
    ck_assert_uint_eq(Tcl_ZlibCRC32(0, (const unsigned char *)"abc", 3), 891568578);
    ASSERT_OK(Tcl_ZlibDeflate(interp, TCL_ZLIB_FORMAT_GZIP, data, 9, string("filename f")));
    Tcl_Obj *packed = keep(Tcl_GetObjResult(interp));
    ASSERT_GIVES(Tcl_ZlibInflate(interp, TCL_ZLIB_FORMAT_GZIP, packed, 0, header), data->bytes);
    ASSERT_OK(Tcl_DictObjGet(interp, header, string("filename"), &name));
    ASSERT_TEXT(name, "f");

    Tcl_ZlibStream stream;
    Tcl_Obj *out = string("");
    ASSERT_OK(Tcl_ZlibStreamInit(interp, TCL_ZLIB_STREAM_INFLATE, TCL_ZLIB_FORMAT_GZIP, 0, NULL,
                                 &stream));
    ASSERT_OK(Tcl_ZlibStreamPut(stream, packed, TCL_ZLIB_FINALIZE));
    ASSERT_OK(Tcl_ZlibStreamGet(stream, out, -1));
    ASSERT_TEXT(out, data->bytes);
    ck_assert(Tcl_ZlibStreamEof(stream));
    ASSERT_OK(Tcl_ZlibStreamClose(stream));
}

static const char *describe(Tcl_Parse *parse) {
    for (const Tcl_Token *token = parse->tokenPtr; token < parse->tokenPtr + parse->numTokens;
         token++)
        note("%d/%d<%.*s>", token->type, token->numComponents, token->size, token->start);
    Tcl_FreeParse(parse);
    return notes();
}

TEST(command_is_parsed) {
    const char *script = " # one\n #two\n set {} \"a\\n$b(c$d)[e]\" {*}$f ; next";
    Tcl_Parse parse;
    ASSERT_OK(Tcl_ParseCommand(interp, script, -1, 0, &parse));
    ck_assert(parse.commentStart == script + 1 && parse.commentSize == 12 && parse.numWords == 4);
    ck_assert_str_eq(parse.commandStart + parse.commandSize, " next");
    ck_assert_str_eq(describe(&parse),
                     "2/1<set> 4/0<set> 2/1<{}> 4/0<> 1/8<\"a\\n$b(c$d)[e]\"> 4/0<a> 8/0<\\n> "
                     "32/4<$b(c$d)> 4/0<b> 4/0<c> 32/1<$d> 4/0<d> 16/0<[e]> "
                     "256/2<{*}$f> 32/1<$f> 4/0<f>");
    ASSERT_OK(Tcl_ParseCommand(interp, "a [b]] c", -1, 1, &parse));
    ck_assert(parse.numWords == 2 && parse.commandSize == 6);
    ASSERT_FAILS(Tcl_ParseCommand(interp, "a {b", -1, 0, &parse), "missing close-brace");
    ck_assert(parse.incomplete && parse.errorType == TCL_PARSE_MISSING_BRACE);
    ck_assert(Tcl_CommandComplete("a {b}") && !Tcl_CommandComplete("a \"b"));
}

TEST(pieces_are_parsed_and_run) {
    const char *end;
    Tcl_Parse parse;
    RUN("set i 1; set a(1) [expr 5]");
    ASSERT_OK(Tcl_ParseBraces(interp, "{a $b}c", -1, &parse, 0, &end));
    ck_assert_str_eq(end, "c");
    ck_assert_str_eq(describe(&parse), "4/0<a $b>");
    ASSERT_OK(Tcl_ParseQuotedString(interp, "\"<$a($i)[incr i]\\x41\"", -1, &parse, 0, &end));
    ASSERT_GIVES(Tcl_EvalTokensStandard(interp, parse.tokenPtr, parse.numTokens), "<52A");
    ck_assert_str_eq(Tcl_ParseVar(interp, "$a(1)+", &end), "5");
    ck_assert_str_eq(end, "+");
    ck_assert_str_eq(Tcl_ParseVar(interp, "$+", &end), "$");
    ck_assert_ptr_null(Tcl_ParseVar(interp, "$none", &end));
}
