/* What tclsh's chained hash table would look like, had it been through the same insertions. */
#include "value/table_index.h"

#include "base/glob.h"
#include "base/reserve.h"
#include "value/shortage.h"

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

static uint32_t bucket_of(Text text, size_t buckets) {
    uint32_t hash = 0;
    for (size_t i = 0; i < text.length; i++)
        hash = 9 * hash + (unsigned char)text.at[i];
    return (uint32_t)(hash & (buckets - 1));
}

/* An entry, and the bucket that it would be in. */
typedef struct {
    uint32_t number, bucket;
} Placed;

/* Lists the entries that match so that any two of one bucket are in the order of their chain, and
 * gives their count. `placed` has room for all.
 *
 * A new key goes to the head of its chain, and each growth reverses every chain. So the keys added
 * between two growths lie at the front, newest first, if an even number of growths came after them,
 * and otherwise at the back, newest last. */
static size_t list_in_chain_order(const Table *table, Text pattern, Placed *placed) {
    const TableHistory *history = history_of(table);
    size_t buckets = bucket_count(table);
    uint32_t front = 0, back = table->count, growth = history->growths;
    for (uint32_t i = table->used; i-- > table->first;) {
        while (growth > 0 && i < history->grew_after[growth - 1])
            growth--;
        if (!table->entries[i].key)
            continue;
        NumberText room;
        Text key = value_text(table->entries[i].key, &room);
        if (!pattern.at || glob_match(pattern, key, false))
            placed[(history->growths - growth) % 2 == 0 ? front++ : --back] =
                (Placed){i, bucket_of(key, buckets)};
    }
    if (front < back)
        memmove(placed + front, placed + back, (table->count - back) * sizeof *placed);
    return front + table->count - back;
}

static void sort_few_by_bucket(const Table *table, Placed *placed, Entries sorted) {
    for (size_t i = 1; i < sorted.count; i++) {
        Placed next = placed[i];
        size_t place = i;
        for (; place > 0 && placed[place - 1].bucket > next.bucket; place--)
            placed[place] = placed[place - 1];
        placed[place] = next;
    }
    for (size_t i = 0; i < sorted.count; i++)
        sorted.at[i] = &table->entries[placed[i].number];
}

static void sort_many_by_bucket(const Table *table, const Placed *placed, Entries sorted) {
    size_t buckets = bucket_count(table);
    SCOPED(mem_cleanup) uint32_t *starts = mem_alloc_zeroed((buckets + 1) * sizeof *starts);
    for (size_t i = 0; i < sorted.count; i++)
        starts[placed[i].bucket + 1]++;
    for (size_t i = 1; i < buckets; i++)
        starts[i] += starts[i - 1];
    for (size_t i = 0; i < sorted.count; i++)
        sorted.at[starts[placed[i].bucket]++] = &table->entries[placed[i].number];
}

static Entries sort_matching(const Table *table, Text pattern) {
    enum { FEW = 10 };
    SCOPED(mem_cleanup) Placed *placed = mem_alloc(table->count * sizeof *placed);
    size_t count = list_in_chain_order(table, pattern, placed);
    Entries sorted = {mem_alloc(count * sizeof(Entry *)), count};
    if (count <= FEW)
        sort_few_by_bucket(table, placed, sorted);
    else
        sort_many_by_bucket(table, placed, sorted);
    return sorted;
}

Entry **table_tcl_order(const Table *table) {
    return sort_matching(table, (Text){0}).at;
}

Entries table_matching(const Table *table, Text pattern) {
    Entries found = {0};
    if (pattern.at && glob_is_literal(pattern)) {
        Entry *entry = table_find_text(table, pattern);
        if (entry)
            ARRAY_PUSH(found.at, found.count, entry);
    } else if (mem_has_room(table_tcl_order_size(table))) {
        found = sort_matching(table, pattern);
    } else {
        shortage_note(SHORTAGE_PASSING);
    }
    return found;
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
    if (!mem_has_room(buckets * sizeof(uint32_t))) {
        shortage_note(SHORTAGE_PASSING);
        return;
    }
    SCOPED(mem_cleanup) uint32_t *lengths = mem_alloc_zeroed(buckets * sizeof *lengths);
    double steps = 0;
    TABLE_FOR_EACH (entry, table)
        steps += ++lengths[bucket_of(TEXT(entry->key), buckets)];
    for (size_t i = 0; i < buckets; i++)
        chains[size_min(lengths[i], LONG_CHAIN)]++;

    buffer_printf(out, "%u entries in table, %zu buckets\n", table->count, buckets);
    for (int i = 0; i <= LONG_CHAIN; i++)
        buffer_printf(out, "number of buckets with %d %sentries: %zu\n", i,
                      i == LONG_CHAIN ? "or more " : "", chains[i]);
    buffer_printf(out, "average search distance for entry: %.1f",
                  table->count > 0 ? steps / table->count : 0);
}
