/* What tclsh's chained hash table would look like, had it been through the same insertions. */
#include "value/table_index.h"

static const TableHistory no_history;

static const TableHistory *history_of(const Table *table) {
    return table->index ? &table->index->history : &no_history;
}

static size_t bucket_count(const Table *table) {
    size_t buckets = TCL_FIRST_BUCKETS;
    for (uint32_t i = 0; i < history_of(table)->growths; i++)
        buckets *= TCL_GROWTH;
    return buckets;
}

static uint32_t bucket_of(Value key, size_t buckets) {
    NumberText room;
    Text text = value_text(key, &room);
    uint32_t hash = 0;
    for (size_t i = 0; i < text.length; i++)
        hash = 9 * hash + (unsigned char)text.at[i];
    return (uint32_t)(hash & (buckets - 1));
}

/* Lists the live entries so that any two of one bucket are in the order of their chain.
 *
 * A new key goes to the head of its chain, and each growth reverses every chain. So the keys added
 * between two growths lie at the front, newest first, if an even number of growths came after them,
 * and otherwise at the back, newest last. */
static void list_in_chain_order(const Table *table, uint32_t *numbers) {
    const TableHistory *history = history_of(table);
    uint32_t front = 0, back = table->count, growth = history->growths;
    for (uint32_t i = table->used; i-- > 0;) {
        while (growth > 0 && i < history->grew_after[growth - 1])
            growth--;
        if (table->entries[i].key)
            numbers[(history->growths - growth) % 2 == 0 ? front++ : --back] = i;
    }
}

Entry **table_tcl_order(const Table *table) {
    size_t buckets = bucket_count(table);
    SCOPED(mem_cleanup) uint32_t *starts = mem_alloc_zeroed((buckets + 1) * sizeof *starts);
    SCOPED(mem_cleanup) uint32_t *homes = mem_alloc(table->used * sizeof *homes);
    TABLE_FOR_EACH (entry, table) {
        uint32_t home = bucket_of(entry->key, buckets);
        homes[entry - table->entries] = home;
        starts[home + 1]++;
    }
    for (size_t i = 1; i < buckets; i++)
        starts[i] += starts[i - 1];

    SCOPED(mem_cleanup) uint32_t *numbers = mem_alloc(table->count * sizeof *numbers);
    list_in_chain_order(table, numbers);
    Entry **order = mem_alloc(table->count * sizeof(Entry *));
    for (uint32_t i = 0; i < table->count; i++)
        order[starts[homes[numbers[i]]]++] = &table->entries[numbers[i]];
    return order;
}

void **table_some_pointers(const Table *table, size_t *count) {
    enum { FEW = 4096 };
    bool takes_all = mem_has_room(table_tcl_order_size(table));
    SCOPED(mem_cleanup) Entry **order = takes_all ? table_tcl_order(table) : NULL;
    *count = takes_all ? table->count : size_min(table->count, FEW);
    void **pointers = mem_alloc(*count * sizeof *pointers);
    const Entry *entry = NULL;
    for (size_t i = 0; i < *count; i++) {
        entry = takes_all ? order[i] : table_next(table, entry);
        pointers[i] = entry->pointer;
    }
    return pointers;
}

void table_tcl_statistics(const Table *table, Buffer *out) {
    enum { LONG_CHAIN = 10 };
    size_t buckets = bucket_count(table), chains[LONG_CHAIN + 1] = {0};
    SCOPED(mem_cleanup) uint32_t *lengths = mem_alloc_zeroed(buckets * sizeof *lengths);
    double steps = 0;
    TABLE_FOR_EACH (entry, table)
        steps += ++lengths[bucket_of(entry->key, buckets)];
    for (size_t i = 0; i < buckets; i++)
        chains[size_min(lengths[i], LONG_CHAIN)]++;

    buffer_printf(out, "%u entries in table, %zu buckets\n", table->count, buckets);
    for (int i = 0; i <= LONG_CHAIN; i++)
        buffer_printf(out, "number of buckets with %d %sentries: %zu\n", i,
                      i == LONG_CHAIN ? "or more " : "", chains[i]);
    buffer_printf(out, "average search distance for entry: %.1f",
                  table->count > 0 ? steps / table->count : 0);
}
