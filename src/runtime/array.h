/* Whole arrays, as the `array` command sees them. Elements are listed in tclsh's order. */
#ifndef PINION_RUNTIME_ARRAY_H
#define PINION_RUNTIME_ARRAY_H

#include "runtime/variable.h"

/* Runs the variable's array traces. Then `*array` is its Var, borrowed until a script runs, or NULL
 * if it is no array. */
Status array_find(Interp *interp, Value name, Var **array);

size_t array_size(const Var *array);

/* A new list of the keys of the elements that are set. `pattern`, for glob_match(), may be NULL. */
Status array_keys(Interp *interp, const Var *array, Value pattern, Value *keys);

/* The same with each key's value after it, read by way of `name` if there are traces. Unlike most
 * results, `*pairs` is retained. */
Status array_pairs(Interp *interp, Value name, Var *array, Value pattern, Value *pairs);

/* `array set`, given a list or a dict. */
Status array_set(Interp *interp, Value name, Value pairs);

/* A search goes through the keys that the array had at its start, and ends if an element is added
 * or unset. It is known by a number. */
typedef struct ArraySearch ArraySearch;

Status array_start_search(Interp *interp, Var *array, int *number);

/* NULL if there is none. */
ArraySearch *array_find_search(const Var *array, int number);

/* The next key, borrowed, or NULL. It stays the next unless `advance` is set. */
Value array_search_next(const Var *array, ArraySearch *search, bool advance);

void array_end_search(Var *array, ArraySearch *search);

#endif
