/* The packages of an interpreter: which version of each is there, and how others can be loaded. */
#ifndef PINION_RUNTIME_PACKAGE_H
#define PINION_RUNTIME_PACKAGE_H

#include "runtime/interp.h"

/* What `package ifneeded` records. */
typedef struct {
    Value version, script;
} Offer;

typedef struct {
    Value version; /* NULL until it is provided. */
    void *client_data;
    Value loading; /* The version whose script is running, or NULL. */
    Offer *offers;
    size_t offer_count;
} Package;

typedef struct {
    Table packages; /* To Package *. */
    Value unknown;  /* `package unknown`, or NULL. */
    bool prefer_latest;
} Packages;

Packages *packages_of(Interp *interp);

/* NULL if nothing is known of it. Good until a script runs. */
Package *package_find(Interp *interp, Text name);

/* `client_data` may be NULL. */
Status package_provide(Interp *interp, const char *name, const char *version, void *client_data);

/* These leave the version as the result. See runtime/version.h for requirements. */
Status package_require(Interp *interp, Value name, Args requirements);
Status package_present(Interp *interp, Value name, Args requirements);

/* `version` has been checked. The first gives NULL if there is no such offer. */
Offer *package_find_offer(Package *package, Text version);
void package_offer(Interp *interp, Value name, Value version, Value script);

void package_forget(Interp *interp, Text name);

#endif
