/* The hash table behind dicts, arrays, and the names of commands and variables.
 *
 * Entries lie in one array, in the order of insertion; a separate index finds them by a seeded
 * hash. Keys are equal when their texts are. The table owns its keys, but not what they map to. A
 * pointer to an entry is good until the next insertion. Removal moves nothing, so it is safe in a
 * loop. A key whose text is that of an immediate integer is stored as that immediate. */
#ifndef PINION_VALUE_TABLE_H
#define PINION_VALUE_TABLE_H

#include "value/value.h"

typedef struct {
    Value key; /* NULL if the entry was removed. */
    union {
        Value value;
        void *pointer;
        size_t number;
    };
} Entry;

/* All zero is empty. */
typedef struct {
    Entry *entries;
    uint32_t count; /* Entries that are live. */
    uint32_t used;  /* Entries that are live or removed. */
    uint32_t capacity;
    uint32_t first;           /* No entry before this one is live. */
    struct TableIndex *index; /* NULL while the table is small enough to scan. */
} Table;

#define TABLE_FOR_EACH(entry, table) \
    for (Entry *entry = table_next(table, NULL); entry; (entry) = table_next(table, entry))

/* The live entry after `previous`, or the first if that is NULL. */
static inline Entry *table_next(const Table *table, const Entry *previous) {
    size_t start = previous ? (size_t)(previous - table->entries) + 1 : table->first;
    for (size_t i = start; i < table->used; i++)
        if (table->entries[i].key)
            return &table->entries[i];
    return NULL;
}

/* The same for equal texts. Cached in an object. */
uint32_t value_hash(Value value);
uint32_t text_hash(Text text);

Entry *table_find(const Table *table, Value key);
Entry *table_find_text(const Table *table, Text key);

/* Finds the key's entry, or adds one that maps to zero. Keeps `key`. */
Entry *table_insert(Table *table, Value key) __attribute__((returns_nonnull));

/* The same, for a table whose size a script controls: NULL if there is no memory. */
Entry *table_try_insert(Table *table, Value key);

/* The same for a table of names, which has to take a few more even when memory has run out. */
Entry *table_try_insert_name(Table *table, Value key);

void table_remove(Table *table, Entry *entry);

/* Makes room for `count` entries in all. False if there is no memory. */
bool table_try_reserve(Table *table, size_t count);

/* Fills `copy` with the same keys, mapping to the same words. False if there is no memory. */
bool table_try_copy(Table *copy, const Table *table);

/* Releases the keys and leaves the table empty. */
void table_free(Table *table);

/* What `key` maps to, or NULL. */
static inline void *table_get(const Table *table, Value key) {
    Entry *entry = table_find(table, key);
    return entry ? entry->pointer : NULL;
}

/* The `count` live entries in the order in which tclsh lists a hash table with the same past, which
 * programs' output depends on. The caller frees the block. */
Entry **table_tcl_order(const Table *table);

/* The memory that it takes, at most. */
static inline size_t table_tcl_order_size(const Table *table) {
    return (size_t)table->used * 3 * sizeof(Entry *);
}

/* For emptying a table: a block of its pointers in that order; or, if memory is short, of only the
 * oldest few. */
void **table_some_pointers(const Table *table, size_t *count);

typedef struct {
    Entry **at;
    size_t count;
} Entries;

static inline void entries_free(Entries *entries) {
    mem_free(entries->at);
}

/* Those whose keys match the glob `pattern`, in the same order: all, if its `at` is NULL. If memory
 * is short, gives none and notes the shortage. */
Entries table_matching(const Table *table, Text pattern);

/* Appends the report of `array statistics` and `dict info`, on that same table of tclsh's. */
void table_tcl_statistics(const Table *table, Buffer *out);

#endif
