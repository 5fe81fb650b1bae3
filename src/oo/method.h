/* Methods, and the kinds that scripts can define: procedures and forwards. */
#ifndef PINION_OO_METHOD_H
#define PINION_OO_METHOD_H

#include "engine/procedure.h"
#include "oo/object.h"

typedef struct MethodCall MethodCall;

/* `data` is the method's. The arguments are in `call`; see call.h. */
typedef Status MethodProc(Interp *interp, MethodCall *call, void *data);

typedef struct {
    const char *name; /* For `info object methodtype`. */
    MethodProc *run;
    void (*free)(void *data);  /* May be NULL. */
    void *(*copy)(void *data); /* For oo::copy. NULL: the copy has the same data. */
} MethodType;

struct Method {
    size_t references;
    const MethodType *type; /* NULL if this only says whether an inherited method is exported. */
    void *data;
    Definitions *declarer; /* Its owner is retained. */
    Value name;            /* NULL for a constructor or a destructor. */
    bool exported;
};

/* Gives one reference. It is exported if its name starts with a lower-case letter. */
Method *method_new(Definitions *declarer, Value name, const MethodType *type, void *data);

/* The same, for the two kinds that scripts define. */
Status method_new_procedure(Definitions *declarer, Value name, Value parameters, Value body,
                            Method **method);
Method *method_new_forward(Definitions *declarer, Value name, Args prefix);
Method *method_copy(Definitions *declarer, const Method *method);

void method_release(Method *method);

/* Puts `method`, which may be NULL, in place of what is there. Takes over the reference. */
void method_store(Method **slot, Method *method);

/* The same for the declarer's method of that name. */
void method_install(Method *method);

/* A row of a static table, which ends with an empty row. */
typedef struct {
    const char *name;
    bool exported;
    MethodType type;
} BuiltinMethod;

void method_install_builtins(Definitions *definitions, const BuiltinMethod *rows);

/* Works whether or not the method is defined here. */
void method_set_exported(Definitions *definitions, Value name, bool exported);

/* With `new_name` NULL, deletes the method. */
Status method_rename(Definitions *definitions, Value name, Value new_name);

/* These give NULL for a method of another kind. The prefix is a new list. */
const Procedure *method_procedure(const Method *method);
Value method_forward_prefix(const Method *method);

/* A new list, as `proc` takes it. */
Value procedure_parameter_list(const Procedure *procedure);

/* The call that `frame` is running the body of, or NULL. */
MethodCall *method_call_of_frame(const Frame *frame);

#endif
