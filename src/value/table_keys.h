/* The names in a table, as commands such as `interp children` give them. */
#ifndef PINION_VALUE_TABLE_KEYS_H
#define PINION_VALUE_TABLE_KEYS_H

#include "value/list.h"
#include "value/table.h"

/* A new list, in tclsh's order. */
static inline Value list_of_keys(const Table *table) {
    Value keys = list_new_empty();
    SCOPED(mem_cleanup) Entry **order = table_tcl_order(table);
    for (size_t i = 0; i < table->count; i++)
        list_push(keys, order[i]->key);
    return keys;
}

#endif
