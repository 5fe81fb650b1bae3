/* Pinion's public interface: the C API of Tcl 8.6, with the same names and binary layout.
 *
 * Types and constants come first, by topic. The functions are listed in tcl_functions.h, and
 * declared from that list near the end. An extension that is compiled with USE_TCL_STUBS calls them
 * through the interpreter's stubs table, and so loads into Pinion and tclsh alike. */
#ifndef _TCL
#define _TCL /* NOLINT: other headers test for this name. */

#include <stdarg.h>
#include <stddef.h>
#include <stdio.h>

#ifdef __cplusplus
extern "C" {
#endif

/* --- The version of Tcl whose interface this is --- */

#define TCL_ALPHA_RELEASE 0
#define TCL_BETA_RELEASE 1
#define TCL_FINAL_RELEASE 2

#define TCL_MAJOR_VERSION 8
#define TCL_MINOR_VERSION 6
#define TCL_RELEASE_LEVEL TCL_FINAL_RELEASE
#define TCL_RELEASE_SERIAL 13
#define TCL_VERSION "8.6"
#define TCL_PATCH_LEVEL "8.6.13"

/* --- Basic types --- */

#define DLLEXPORT __attribute__((visibility("default")))
#define TCL_NORETURN __attribute__((noreturn))
#define TCL_FORMAT_PRINTF(format_at, values_at) \
    __attribute__((__format__(__printf__, format_at, values_at)))

typedef void *ClientData;

#define TCL_WIDE_INT_TYPE long long
#define TCL_LL_MODIFIER "ll"
typedef long long Tcl_WideInt;
typedef unsigned long long Tcl_WideUInt;

/* A UTF-16 code unit. In UTF-8, one character takes up to TCL_UTF_MAX bytes. */
typedef unsigned short Tcl_UniChar;
#define TCL_UTF_MAX 4

/* Handles, whose contents are private. */
typedef struct Tcl_AsyncHandler_ *Tcl_AsyncHandler;
typedef struct Tcl_Channel_ *Tcl_Channel;
typedef struct Tcl_Command_ *Tcl_Command;
typedef struct Tcl_Condition_ *Tcl_Condition;
typedef struct Tcl_Dict_ *Tcl_Dict;
typedef struct Tcl_Encoding_ *Tcl_Encoding;
typedef struct Tcl_EncodingState_ *Tcl_EncodingState;
typedef struct Tcl_InterpState_ *Tcl_InterpState;
typedef struct Tcl_LoadHandle_ *Tcl_LoadHandle;
typedef struct Tcl_Mutex_ *Tcl_Mutex;
typedef struct Tcl_Pid_ *Tcl_Pid;
typedef struct Tcl_RegExp_ *Tcl_RegExp;
typedef struct Tcl_ThreadDataKey_ *Tcl_ThreadDataKey;
typedef struct Tcl_ThreadId_ *Tcl_ThreadId;
typedef struct Tcl_TimerToken_ *Tcl_TimerToken;
typedef struct Tcl_Trace_ *Tcl_Trace;
typedef struct Tcl_Var_ *Tcl_Var;
typedef struct Tcl_ZLibStream_ *Tcl_ZlibStream;

/* --- Memory --- */

#define ckalloc(size) ((void *)Tcl_Alloc((unsigned)(size)))
#define ckrealloc(block, size) ((void *)Tcl_Realloc((char *)(block), (unsigned)(size)))
#define ckfree(block) Tcl_Free((char *)(block))
#define attemptckalloc(size) ((void *)Tcl_AttemptAlloc((unsigned)(size)))
#define attemptckrealloc(block, size) \
    ((void *)Tcl_AttemptRealloc((char *)(block), (unsigned)(size)))

/* How a string is disposed of: by a function, or in one of three standard ways. */
typedef void Tcl_FreeProc(char *block);
#define TCL_STATIC ((Tcl_FreeProc *)0)   /* It lasts. */
#define TCL_VOLATILE ((Tcl_FreeProc *)1) /* It must be copied. */
#define TCL_DYNAMIC ((Tcl_FreeProc *)3)  /* It came from Tcl_Alloc. */

/* --- Interpreters and evaluation --- */

/* The head of an interpreter. Only old programs look inside, and they must ask to. */
typedef struct Tcl_Interp {
#ifdef USE_INTERP_RESULT
    char *result;
    Tcl_FreeProc *freeProc;
#else
    char *privateResult;
    Tcl_FreeProc *privateFreeProc;
#endif
#ifdef USE_INTERP_ERRORLINE
    int errorLine;
#else
    int privateErrorLine;
#endif
} Tcl_Interp;

#define TCL_OK 0
#define TCL_ERROR 1
#define TCL_RETURN 2
#define TCL_BREAK 3
#define TCL_CONTINUE 4

#define TCL_NO_EVAL 0x10000        /* Tcl_RecordAndEval: only record. */
#define TCL_EVAL_GLOBAL 0x20000    /* Run at the global level. */
#define TCL_EVAL_DIRECT 0x40000    /* Do not compile. */
#define TCL_EVAL_INVOKE 0x80000    /* Tcl_EvalObjv: find the command from the global namespace. */
#define TCL_CANCEL_UNWIND 0x100000 /* Tcl_CancelEval: the error cannot be caught. */
#define TCL_EVAL_NOERR 0x200000    /* Tcl_EvalObjv: add nothing to errorInfo. */

#define TCL_SUBST_COMMANDS 1
#define TCL_SUBST_VARIABLES 2
#define TCL_SUBST_BACKSLASHES 4
#define TCL_SUBST_ALL 7

#define TCL_LIMIT_COMMANDS 1
#define TCL_LIMIT_TIME 2

typedef int Tcl_AppInitProc(Tcl_Interp *interp);
typedef void Tcl_InterpDeleteProc(ClientData data, Tcl_Interp *interp);
typedef void Tcl_LimitHandlerProc(ClientData data, Tcl_Interp *interp);
typedef void Tcl_LimitHandlerDeleteProc(ClientData data);
typedef int Tcl_NRPostProc(ClientData data[], Tcl_Interp *interp, int status);
typedef void Tcl_PanicProc(const char *format, ...);
typedef void Tcl_ExitProc(ClientData data);
typedef void Tcl_MainLoopProc(void);

/* --- Objects --- */

typedef struct Tcl_Obj Tcl_Obj;

typedef void Tcl_FreeInternalRepProc(Tcl_Obj *object);
typedef void Tcl_DupInternalRepProc(Tcl_Obj *original, Tcl_Obj *copy);
typedef void Tcl_UpdateStringProc(Tcl_Obj *object);
typedef int Tcl_SetFromAnyProc(Tcl_Interp *interp, Tcl_Obj *object);

typedef struct Tcl_ObjType {
    const char *name;
    Tcl_FreeInternalRepProc *freeIntRepProc;
    Tcl_DupInternalRepProc *dupIntRepProc;
    Tcl_UpdateStringProc *updateStringProc;
    Tcl_SetFromAnyProc *setFromAnyProc;
} Tcl_ObjType;

/* The two private fields lie in what is padding in Tcl 8.6's layout on 64-bit machines. */
struct Tcl_Obj {
    int refCount;
    unsigned privateFacts;
    char *bytes;
    int length;
    unsigned privateHash;
    const Tcl_ObjType *typePtr;
    union {
        long longValue;
        double doubleValue;
        void *otherValuePtr;
        Tcl_WideInt wideValue;
        struct {
            void *ptr1;
            void *ptr2;
        } twoPtrValue;
        struct {
            void *ptr;
            unsigned long value;
        } ptrAndLongRep;
    } internalRep;
};

#define Tcl_IncrRefCount(object) (++(object)->refCount)
#define Tcl_IsShared(object) ((object)->refCount > 1)
#define Tcl_DecrRefCount(object)           \
    do {                                   \
        Tcl_Obj *tcl_released = (object);  \
        if (--tcl_released->refCount <= 0) \
            TclFreeObj(tcl_released);      \
    } while (0)

#define TCL_RESULT_SIZE 200

typedef struct Tcl_SavedResult {
    char *result;
    Tcl_FreeProc *freeProc;
    Tcl_Obj *objResultPtr;
    char *appendResult;
    int appendAvl, appendUsed;
    char resultSpace[TCL_RESULT_SIZE + 1];
} Tcl_SavedResult;

/* --- Numbers, strings, lists and dictionaries --- */

/* Room for the text of a number. */
#define TCL_MAX_PREC 17
#define TCL_DOUBLE_SPACE 27
#define TCL_INTEGER_SPACE 24

typedef struct mp_int mp_int;
typedef unsigned int mp_digit;
#define MP_INT_DECLARED
#define MP_DIGIT_DECLARED

/* The operands and the result of a function made by Tcl_CreateMathFunc. */
typedef enum { TCL_INT, TCL_DOUBLE, TCL_EITHER, TCL_WIDE_INT } Tcl_ValueType;

typedef struct Tcl_Value {
    Tcl_ValueType type;
    long intValue;
    double doubleValue;
    Tcl_WideInt wideValue;
} Tcl_Value;

typedef int Tcl_MathProc(ClientData data, Tcl_Interp *interp, Tcl_Value *operands,
                         Tcl_Value *result);

#define TCL_DSTRING_STATIC_SIZE 200

typedef struct Tcl_DString {
    char *string;
    int length, spaceAvl;
    char staticSpace[TCL_DSTRING_STATIC_SIZE];
} Tcl_DString;

#define Tcl_DStringValue(dynamic) ((dynamic)->string)
#define Tcl_DStringLength(dynamic) ((dynamic)->length)

#define TCL_MATCH_NOCASE 1 /* Tcl_StringCaseMatch. */
#define TCL_EXACT 1        /* Tcl_GetIndexFromObj. */

/* Tcl_ConvertElement. */
#define TCL_DONT_USE_BRACES 1
#define TCL_DONT_QUOTE_HASH 8

typedef struct {
    void *next;
    int epoch;
    Tcl_Dict dictionaryPtr;
} Tcl_DictSearch;

/* --- Namespaces and commands --- */

typedef void Tcl_NamespaceDeleteProc(ClientData data);

typedef struct Tcl_Namespace {
    char *name, *fullName;
    ClientData clientData;
    Tcl_NamespaceDeleteProc *deleteProc;
    struct Tcl_Namespace *parentPtr;
} Tcl_Namespace;

typedef struct Tcl_CallFrame {
    Tcl_Namespace *nsPtr;
    void *privateRoom[12];
} Tcl_CallFrame;

typedef int Tcl_ObjCmdProc(ClientData data, Tcl_Interp *interp, int objc, Tcl_Obj *const *objv);
typedef int Tcl_CmdProc(ClientData data, Tcl_Interp *interp, int argc, const char *argv[]);
typedef void Tcl_CmdDeleteProc(ClientData data);

typedef struct Tcl_CmdInfo {
    int isNativeObjectProc;
    Tcl_ObjCmdProc *objProc;
    ClientData objClientData;
    Tcl_CmdProc *proc;
    ClientData clientData;
    Tcl_CmdDeleteProc *deleteProc;
    ClientData deleteData;
    Tcl_Namespace *namespacePtr;
} Tcl_CmdInfo;

#define TCL_ENSEMBLE_PREFIX 2

/* Traces on one command. */
#define TCL_TRACE_RENAME 0x2000
#define TCL_TRACE_DELETE 0x4000
typedef void Tcl_CommandTraceProc(ClientData data, Tcl_Interp *interp, const char *old_name,
                                  const char *new_name, int flags);

/* Traces on every command that runs. */
#define TCL_ALLOW_INLINE_COMPILATION 0x20000
typedef void Tcl_CmdTraceProc(ClientData data, Tcl_Interp *interp, int level, char *command,
                              Tcl_CmdProc *proc, ClientData proc_data, int argc,
                              const char *argv[]);
typedef int Tcl_CmdObjTraceProc(ClientData data, Tcl_Interp *interp, int level, const char *command,
                                Tcl_Command token, int objc, Tcl_Obj *const *objv);
typedef void Tcl_CmdObjTraceDeleteProc(ClientData data);

/* A row of the table that Tcl_ParseArgsObjv follows. */
typedef struct {
    int type;
    const char *keyStr;
    void *srcPtr, *dstPtr;
    const char *helpStr;
    ClientData clientData;
} Tcl_ArgvInfo;

#define TCL_ARGV_CONSTANT 15
#define TCL_ARGV_INT 16
#define TCL_ARGV_STRING 17
#define TCL_ARGV_REST 18
#define TCL_ARGV_FLOAT 19
#define TCL_ARGV_FUNC 20
#define TCL_ARGV_GENFUNC 21
#define TCL_ARGV_HELP 22
#define TCL_ARGV_END 23

#define TCL_ARGV_AUTO_HELP \
    { TCL_ARGV_HELP, "-help", NULL, NULL, "Print summary of command-line options and abort", NULL }
#define TCL_ARGV_AUTO_REST \
    { TCL_ARGV_REST, "--", NULL, NULL, "Marks the end of the options", NULL }
#define TCL_ARGV_TABLE_END \
    { TCL_ARGV_END, NULL, NULL, NULL, NULL, NULL }

typedef int Tcl_ArgvFuncProc(ClientData data, Tcl_Obj *argument, void *destination);
typedef int Tcl_ArgvGenFuncProc(ClientData data, Tcl_Interp *interp, int objc, Tcl_Obj *const *objv,
                                void *destination);

/* --- Variables --- */

#define TCL_GLOBAL_ONLY 0x1
#define TCL_NAMESPACE_ONLY 0x2
#define TCL_APPEND_VALUE 0x4
#define TCL_LIST_ELEMENT 0x8
#define TCL_LEAVE_ERR_MSG 0x200
#define TCL_PARSE_PART1 0x400 /* Has no effect. */

#define TCL_TRACE_READS 0x10
#define TCL_TRACE_WRITES 0x20
#define TCL_TRACE_UNSETS 0x40
#define TCL_TRACE_DESTROYED 0x80
#define TCL_INTERP_DESTROYED 0x100
#define TCL_TRACE_ARRAY 0x800
#define TCL_TRACE_OLD_STYLE 0x1000
#define TCL_TRACE_RESULT_DYNAMIC 0x8000
#define TCL_TRACE_RESULT_OBJECT 0x10000

/* Gives NULL, or a message that makes the access fail. */
typedef char *Tcl_VarTraceProc(ClientData data, Tcl_Interp *interp, const char *name,
                               const char *key, int flags);

/* The C types that Tcl_LinkVar knows. */
#define TCL_LINK_INT 1
#define TCL_LINK_DOUBLE 2
#define TCL_LINK_BOOLEAN 3
#define TCL_LINK_STRING 4
#define TCL_LINK_WIDE_INT 5
#define TCL_LINK_CHAR 6
#define TCL_LINK_UCHAR 7
#define TCL_LINK_SHORT 8
#define TCL_LINK_USHORT 9
#define TCL_LINK_UINT 10
#define TCL_LINK_LONG 11
#define TCL_LINK_ULONG 12
#define TCL_LINK_FLOAT 13
#define TCL_LINK_WIDE_UINT 14
#define TCL_LINK_READ_ONLY 0x80

/* --- Packages --- */

typedef int Tcl_PackageInitProc(Tcl_Interp *interp);
typedef int Tcl_PackageUnloadProc(Tcl_Interp *interp, int flags);

#define TCL_LOAD_GLOBAL 1
#define TCL_LOAD_LAZY 2
#define TCL_UNLOAD_DETACH_FROM_INTERPRETER 1
#define TCL_UNLOAD_DETACH_FROM_PROCESS 2

typedef struct Tcl_Config {
    const char *key, *value;
} Tcl_Config;

/* --- Hash tables --- */

typedef struct Tcl_HashTable Tcl_HashTable;

/* A key type above 1 means an array of that many ints. */
#define TCL_STRING_KEYS 0
#define TCL_ONE_WORD_KEYS 1
#define TCL_CUSTOM_PTR_KEYS (-1)
#define TCL_CUSTOM_TYPE_KEYS (-2)

typedef struct Tcl_HashEntry {
    struct Tcl_HashEntry *nextPtr;
    Tcl_HashTable *tablePtr;
    void *hash;
    ClientData clientData;
    union { /* An entry is as long as its key needs. */
        char *oneWordValue;
        Tcl_Obj *objPtr;
        int words[1];
        char string[1];
    } key;
} Tcl_HashEntry;

typedef unsigned Tcl_HashKeyProc(Tcl_HashTable *table, void *key);
typedef int Tcl_CompareHashKeysProc(void *key, Tcl_HashEntry *entry);
typedef Tcl_HashEntry *Tcl_AllocHashEntryProc(Tcl_HashTable *table, void *key);
typedef void Tcl_FreeHashEntryProc(Tcl_HashEntry *entry);

#define TCL_HASH_KEY_TYPE_VERSION 1
#define TCL_HASH_KEY_RANDOMIZE_HASH 1
#define TCL_HASH_KEY_SYSTEM_HASH 2

typedef struct Tcl_HashKeyType {
    int version, flags;
    Tcl_HashKeyProc *hashKeyProc;
    Tcl_CompareHashKeysProc *compareKeysProc;
    Tcl_AllocHashEntryProc *allocEntryProc;
    Tcl_FreeHashEntryProc *freeEntryProc;
} Tcl_HashKeyType;

#define TCL_SMALL_HASH_TABLE 4

struct Tcl_HashTable {
    Tcl_HashEntry **buckets;
    Tcl_HashEntry *staticBuckets[TCL_SMALL_HASH_TABLE];
    int numBuckets, numEntries, rebuildSize, downShift, mask, keyType;
    Tcl_HashEntry *(*findProc)(Tcl_HashTable *table, const char *key);
    Tcl_HashEntry *(*createProc)(Tcl_HashTable *table, const char *key, int *is_new);
    const Tcl_HashKeyType *typePtr;
};

typedef struct Tcl_HashSearch {
    Tcl_HashTable *tablePtr;
    int nextIndex;
    Tcl_HashEntry *nextEntryPtr;
} Tcl_HashSearch;

#define Tcl_GetHashValue(entry) ((entry)->clientData)
#define Tcl_SetHashValue(entry, value) ((entry)->clientData = (ClientData)(value))
#define Tcl_GetHashKey(table, entry)                                                  \
    ((table)->keyType == TCL_ONE_WORD_KEYS || (table)->keyType == TCL_CUSTOM_PTR_KEYS \
         ? (void *)(entry)->key.oneWordValue                                          \
         : (void *)(entry)->key.string)

/* --- Parsing --- */

#define TCL_TOKEN_WORD 0x1
#define TCL_TOKEN_SIMPLE_WORD 0x2
#define TCL_TOKEN_TEXT 0x4
#define TCL_TOKEN_BS 0x8
#define TCL_TOKEN_COMMAND 0x10
#define TCL_TOKEN_VARIABLE 0x20
#define TCL_TOKEN_SUB_EXPR 0x40
#define TCL_TOKEN_OPERATOR 0x80
#define TCL_TOKEN_EXPAND_WORD 0x100

/* A tree is laid out flat: the `numComponents` tokens after one are all that lie below it. */
typedef struct Tcl_Token {
    int type;
    const char *start;
    int size, numComponents;
} Tcl_Token;

#define TCL_PARSE_SUCCESS 0
#define TCL_PARSE_QUOTE_EXTRA 1
#define TCL_PARSE_BRACE_EXTRA 2
#define TCL_PARSE_MISSING_BRACE 3
#define TCL_PARSE_MISSING_BRACKET 4
#define TCL_PARSE_MISSING_PAREN 5
#define TCL_PARSE_MISSING_QUOTE 6
#define TCL_PARSE_MISSING_VAR_BRACE 7
#define TCL_PARSE_SYNTAX 8
#define TCL_PARSE_BAD_NUMBER 9

#define NUM_STATIC_TOKENS 20

typedef struct Tcl_Parse {
    const char *commentStart;
    int commentSize;
    const char *commandStart;
    int commandSize, numWords;
    Tcl_Token *tokenPtr;
    int numTokens, tokensAvailable, errorType;
    const char *string, *end;
    Tcl_Interp *interp;
    const char *term;
    int incomplete;
    Tcl_Token staticTokens[NUM_STATIC_TOKENS];
} Tcl_Parse;

/* --- Regular expressions --- */

/* For compiling. */
#define TCL_REG_BASIC 0x0
#define TCL_REG_EXTENDED 0x1
#define TCL_REG_ADVF 0x2
#define TCL_REG_ADVANCED 0x3
#define TCL_REG_QUOTE 0x4
#define TCL_REG_NOCASE 0x8
#define TCL_REG_NOSUB 0x10
#define TCL_REG_EXPANDED 0x20
#define TCL_REG_NLSTOP 0x40
#define TCL_REG_NLANCH 0x80
#define TCL_REG_NEWLINE 0xC0
#define TCL_REG_CANMATCH 0x200

/* For matching. */
#define TCL_REG_NOTBOL 0x1
#define TCL_REG_NOTEOL 0x2

typedef struct Tcl_RegExpIndices {
    long start, end;
} Tcl_RegExpIndices;

typedef struct Tcl_RegExpInfo {
    int nsubs;
    Tcl_RegExpIndices *matches;
    long extendStart, reserved;
} Tcl_RegExpInfo;

/* --- Encodings --- */

#define TCL_ENCODING_START 0x1
#define TCL_ENCODING_END 0x2
#define TCL_ENCODING_STOPONERROR 0x4
#define TCL_ENCODING_NO_TERMINATE 0x8
#define TCL_ENCODING_CHAR_LIMIT 0x10

/* Why a conversion stopped early. */
#define TCL_CONVERT_MULTIBYTE (-1)
#define TCL_CONVERT_SYNTAX (-2)
#define TCL_CONVERT_UNKNOWN (-3)
#define TCL_CONVERT_NOSPACE (-4)

typedef int Tcl_EncodingConvertProc(ClientData data, const char *in, int in_length, int flags,
                                    Tcl_EncodingState *state, char *out, int out_size,
                                    int *bytes_read, int *bytes_written, int *characters);
typedef void Tcl_EncodingFreeProc(ClientData data);

typedef struct Tcl_EncodingType {
    const char *encodingName;
    Tcl_EncodingConvertProc *toUtfProc, *fromUtfProc;
    Tcl_EncodingFreeProc *freeProc;
    ClientData clientData;
    int nullSize;
} Tcl_EncodingType;

/* --- Threads --- */

#define TCL_THREAD_STACK_DEFAULT 0
#define TCL_THREAD_NOFLAGS 0
#define TCL_THREAD_JOINABLE 1
#define TCL_THREAD_CREATE_RETURN
#define TCL_DECLARE_MUTEX(name) static Tcl_Mutex name;
#define Tcl_ThreadCreateType void

typedef void Tcl_ThreadCreateProc(ClientData data);

#include "tcl_system.h"

/* --- The functions --- */

#define TCL_STUB_MAGIC ((int)0xFCA3BACF)
#define TCL_STUB_SLOTS 684

typedef struct {
    const struct TclPlatStubs *tclPlatStubs;
    const struct TclIntStubs *tclIntStubs;
    const struct TclIntPlatStubs *tclIntPlatStubs;
} TclStubHooks;

typedef struct TclStubs {
    int magic;
    const TclStubHooks *hooks;
    void (*slots[TCL_STUB_SLOTS])(void);
} TclStubs;

/* NOLINTBEGIN(bugprone-macro-parentheses): these are declarators. */
#ifdef USE_TCL_STUBS
/* Each name is a pointer in the stub library, which Tcl_InitStubs fills from the table. */
#define TCL_API(slot, type, name, ...) \
    extern __attribute__((visibility("hidden"))) type (*name)(__VA_ARGS__) __asm__("stub_" #name);
extern const TclStubs *tclStubsPtr;
const char *Tcl_InitStubs(Tcl_Interp *interp, const char *version, int exact);
#else
#define TCL_API(slot, type, name, ...) DLLEXPORT type name(__VA_ARGS__);
#define Tcl_InitStubs(interp, version, exact) Tcl_PkgInitStubsCheck(interp, version, exact)
DLLEXPORT TCL_NORETURN void Tcl_Exit(int);
DLLEXPORT TCL_NORETURN void Tcl_Panic(const char *, ...) TCL_FORMAT_PRINTF(1, 2);
#endif
/* NOLINTEND(bugprone-macro-parentheses) */

#define TCL_API_MISSING(slot, name, failure)
#include "tcl_functions.h"

/* These have no slot. */
DLLEXPORT const char *Tcl_PkgInitStubsCheck(Tcl_Interp *interp, const char *version, int exact);
DLLEXPORT void Tcl_MainEx(int argc, char **argv, Tcl_AppInitProc *init, Tcl_Interp *interp);
#define Tcl_Main(argc, argv, init) Tcl_MainEx(argc, argv, init, Tcl_CreateInterp())

/* By custom, the name of the function that an application gives to Tcl_Main. */
extern Tcl_AppInitProc Tcl_AppInit;

/* These accept a key of any pointer type. */
#define Tcl_FindHashEntry(table, key) ((table)->findProc(table, (const char *)(key)))
#define Tcl_CreateHashEntry(table, key, is_new) \
    ((table)->createProc(table, (const char *)(key), is_new))

#define Tcl_CreateChild Tcl_CreateSlave
#define Tcl_GetChild Tcl_GetSlave
#define Tcl_GetParent Tcl_GetMaster

/* --- Names that older programs use --- */

#define TCL_VARARGS(type, name) (type name, ...)
#define TCL_VARARGS_DEF(type, name) (type name, ...)
#define TCL_VARARGS_START(type, name, list) (va_start(list, name), name)

#define _ANSI_ARGS_(parameters) parameters /* NOLINT: the name is not ours to choose. */
#define CONST84 const
#define CONST84_RETURN const
#define CONST86 const
#define DLLIMPORT
#define TCL_STORAGE_CLASS

#ifndef CONST
#define CONST const
#endif
#ifndef VOID
#define VOID void
#endif
#ifndef INLINE
#define INLINE
#endif
#ifndef STRINGIFY
#define STRINGIFY(words) STRINGIFY1(words)
#define STRINGIFY1(words) #words
#endif

#undef EXTERN
#ifdef __cplusplus
#define EXTERN extern "C" TCL_STORAGE_CLASS
#else
#define EXTERN extern TCL_STORAGE_CLASS
#endif

#define Tcl_WideAsLong(number) ((long)(Tcl_WideInt)(number))
#define Tcl_LongAsWide(number) ((Tcl_WideInt)(long)(number))
#define Tcl_WideAsDouble(number) ((double)(Tcl_WideInt)(number))
#define Tcl_DoubleAsWide(number) ((Tcl_WideInt)(double)(number))

#define Tcl_Ckalloc Tcl_Alloc
#define Tcl_Ckfree Tcl_Free
#define Tcl_Ckrealloc Tcl_Realloc
#define Tcl_DStringTrunc Tcl_DStringSetLength
#define Tcl_Return Tcl_SetResult
#define Tcl_TildeSubst Tcl_TranslateFileName

#ifdef __cplusplus
}
#endif

#endif
