#include "value/table.h"

#include "base/panic.h"
#include "base/reserve.h"
#include "base/short_text.h"
#include "value/numeral.h"
#include "value/table_index.h"

#include <sys/random.h>
#include <time.h>

enum { MIN_CAPACITY = 4, MAX_SCANNED = 8, MAX_CAPACITY = 1 << 29, EARLY_ROOM = 1024 };

/* --- Hashing --- */

/* Secret, so that nobody can prepare keys that collide. Constant once the program runs. */
static uint64_t seeds[2];

static uint64_t fold(uint64_t a, uint64_t b) {
    unsigned __int128 product = (unsigned __int128)a * b;
    return (uint64_t)product ^ (uint64_t)(product >> 64);
}

static const uint64_t golden_ratio = UINT64_C(0x9E3779B97F4A7C15);

__attribute__((constructor(101))) static void choose_seeds(void) {
    if (getentropy(seeds, sizeof seeds) == 0)
        return;
    seeds[0] = fold((uintptr_t)seeds, golden_ratio);
    seeds[1] = fold((uint64_t)time(NULL) ^ seeds[0], golden_ratio);
}

static uint32_t hash_bytes(Text text) {
    const char *at = text.at, *end = text_end(text);
    uint64_t state = seeds[1], first = 0, last = 0;
    if (text.length >= 8) {
        for (; end - at > 16; at += 16)
            state = fold(load_bytes(at, 8) ^ seeds[0], load_bytes(at + 8, 8) ^ state);
        first = load_bytes(text.length > 16 ? end - 16 : at, 8);
        last = load_bytes(end - 8, 8);
    } else if (text.length >= 4) {
        first = load_bytes(at, 4);
        last = load_bytes(end - 4, 4);
    } else if (text.length > 0) {
        first = load_bytes(at, 1) | load_bytes(at + text.length / 2, 1) << 8 |
                load_bytes(end - 1, 1) << 16;
    }
    return (uint32_t)fold(fold(first ^ seeds[0], last ^ state) + text.length, golden_ratio);
}

static uint32_t hash_integer(Value integer) {
    return (uint32_t)fold(fold(value_bits(integer) ^ seeds[0], golden_ratio), golden_ratio);
}

/* What is looked for: an immediate integer, or else a text and perhaps an object that has it. */
typedef struct {
    Value value;
    Text text;
    uint32_t hash;
    bool is_integer;
} Key;

static ALWAYS_INLINE Key key_of_integer(Value integer) {
    return (Key){.value = integer, .hash = hash_integer(integer), .is_integer = true};
}

static ALWAYS_INLINE Key key_of_text(Text text) {
    Value integer = small_int_with_text(text);
    return integer ? key_of_integer(integer) : (Key){.text = text, .hash = hash_bytes(text)};
}

static ALWAYS_INLINE Key key_of_hashed(Value value) {
    const Tcl_Obj *object = value_object(value);
    return (Key){value, {object->bytes, (size_t)object->length}, object->privateHash, false};
}

static ALWAYS_INLINE bool is_hashed(Value value) {
    return !value_is_immediate(value) && (value_object(value)->privateFacts & FACT_HASHED);
}

/* The immediate integer that the object is, or else the object, now hashed. */
static NOINLINE Value hash_object(Value value) {
    Tcl_Obj *object = value_object(value);
    if (!object->bytes && object->typePtr == &int_type &&
        int_is_small(object->internalRep.wideValue))
        return value_from_small_int(object->internalRep.wideValue);
    NumberText room;
    Text text = value_text(value, &room);
    Value integer = small_int_with_text(text);
    if (integer)
        return integer;
    object->privateHash = hash_bytes(text);
    object->privateFacts |= FACT_HASHED;
    return value;
}

static uint32_t hash_of_stored(Value key) {
    return value_is_small_int(key) ? hash_integer(key) : value_object(key)->privateHash;
}

uint32_t text_hash(Text text) {
    return key_of_text(text).hash;
}

uint32_t value_hash(Value value) {
    if (value_is_small_double(value))
        return hash_bytes(TEXT(value));
    if (!value_is_small_int(value) && !is_hashed(value))
        value = hash_object(value);
    return hash_of_stored(value);
}

/* --- Finding --- */

static ALWAYS_INLINE bool key_matches(Key key, Value stored) {
    if (key.value && stored == key.value)
        return true;
    if (key.is_integer || !stored || value_is_small_int(stored))
        return false;
    const Tcl_Obj *object = value_object(stored);
    return object->privateHash == key.hash && (size_t)object->length == key.text.length &&
           object->bytes && same_bytes(object->bytes, key.text.at, key.text.length);
}

static uint32_t slot_mask(const Table *table) {
    return 2 * table->capacity - 1;
}

static ALWAYS_INLINE Entry *scan(const Table *table, Key key) {
    Entry *entry = table->entries;
    for (uint32_t left = table->used; left > 0; left--, entry++)
        if (key_matches(key, entry->key))
            return entry;
    return NULL;
}

static ALWAYS_INLINE Entry *probe(const Table *table, Key key) {
    uint32_t mask = slot_mask(table), slot;
    for (uint32_t i = key.hash & mask; (slot = table->index->slots[i]); i = (i + 1) & mask) {
        Entry *entry = &table->entries[(slot & mask) - 1];
        if ((slot ^ key.hash) <= mask && key_matches(key, entry->key))
            return entry;
    }
    return NULL;
}

static ALWAYS_INLINE Entry *find(const Table *table, Key key) {
    return table->index ? probe(table, key) : scan(table, key);
}

Entry *table_find_text(const Table *table, Text key) {
    return table->count > 0 ? find(table, key_of_text(key)) : NULL;
}

/* Each case is a function of its own, so that none pays for the registers of another. */
static NOINLINE Entry *find_integer(const Table *table, Value key) {
    return find(table, key_of_integer(key));
}

static NOINLINE Entry *probe_for_hashed(const Table *table, Value key) {
    return probe(table, key_of_hashed(key));
}

static NOINLINE Entry *scan_for_hashed(const Table *table, Value key) {
    return scan(table, key_of_hashed(key));
}

static NOINLINE Entry *find_unhashed(const Table *table, Value key) {
    if (value_is_small_double(key))
        return table_find_text(table, TEXT(key));
    return table_find(table, hash_object(key));
}

Entry *table_find(const Table *table, Value key) {
    if (value_is_small_int(key))
        return find_integer(table, key);
    if (UNLIKELY(!is_hashed(key)))
        return find_unhashed(table, key);
    return table->index ? probe_for_hashed(table, key) : scan_for_hashed(table, key);
}

/* --- Growing --- */

static size_t index_size(size_t capacity) {
    return sizeof(TableIndex) + 2 * capacity * sizeof(uint32_t);
}

/* A key that comes and goes takes the slot that it left, or its probes would grow ever longer. */
static void add_to_index(Table *table, uint32_t hash, uint32_t number) {
    uint32_t *slots = table->index->slots, mask = slot_mask(table), i = hash & mask;
    while (slots[i] && ((slots[i] ^ hash) > mask || table->entries[(slots[i] & mask) - 1].key))
        i = (i + 1) & mask;
    slots[i] = (hash & ~mask) | (number + 1);
}

/* Closes the gaps that removed entries left. */
static void compact(Table *table) {
    TableHistory *history = table->index ? &table->index->history : NULL;
    uint32_t kept = 0, growth = 0;
    for (uint32_t i = 0; i <= table->used; i++) {
        while (history && growth < history->growths && history->grew_after[growth] == i)
            history->grew_after[growth++] = kept;
        if (i < table->used && table->entries[i].key)
            table->entries[kept++] = table->entries[i];
    }
    table->used = kept;
    table->first = 0;
}

static void free_entries(Table *table) {
    if (table->index)
        mem_free(table->entries);
    else if (table->entries)
        cell_free(table->entries, table->capacity * sizeof(Entry));
}

static void move_entries(Table *table, Entry *entries) {
    for (uint32_t i = 0; i < table->used; i++)
        entries[i] = table->entries[i];
    free_entries(table);
    table->entries = entries;
}

/* Moves the entries, and nothing else, to a block with room for `capacity`. */
static bool resize_block(Table *table, size_t capacity) {
    Entry *entries = mem_try_resize(table->index ? table->entries : NULL, capacity * sizeof(Entry));
    if (!entries)
        return false;
    if (table->index)
        table->entries = entries;
    else
        move_entries(table, entries);
    return true;
}

static bool rebuild_with_index(Table *table, size_t capacity) {
    TableIndex *index = mem_try_alloc(index_size(capacity));
    if (!index || (capacity > table->capacity && !resize_block(table, capacity))) {
        mem_free(index);
        return false;
    }
    if (table->count < table->used)
        compact(table);
    if (capacity < table->capacity)
        (void)resize_block(table, capacity); /* The larger block serves if this fails. */
    memset(index, 0, index_size(capacity));
    index->history.next_growth = TCL_FIRST_BUCKETS * TCL_LOAD;
    if (table->index)
        index->history = table->index->history;
    mem_free(table->index);
    table->index = index;
    table->capacity = (uint32_t)capacity;
    for (uint32_t i = 0; i < table->used; i++)
        add_to_index(table, hash_of_stored(table->entries[i].key), i);
    return true;
}

/* Leaves the table without gaps, and with room for `count` entries. */
static NOINLINE bool rebuild(Table *table, size_t count) {
    size_t capacity = table->index ? 2 * MAX_SCANNED : MIN_CAPACITY;
    while (capacity < count)
        capacity *= 2;
    if (capacity > MAX_SCANNED)
        return capacity <= MAX_CAPACITY && rebuild_with_index(table, capacity);
    if (table->count < table->used)
        compact(table);
    if (capacity > table->capacity) {
        move_entries(table, cell_alloc(capacity * sizeof(Entry)));
        table->capacity = (uint32_t)capacity;
    }
    return true;
}

bool table_try_reserve(Table *table, size_t count) {
    return count <= table->capacity || rebuild(table, count);
}

/* --- Changing --- */

/* `key` is an immediate integer or a hashed object, and is not in the table. */
static Entry *add_entry(Table *table, Value key) {
    if (UNLIKELY(table->used == table->capacity) &&
        !rebuild(table, (size_t)table->count + table->count / 2 + 1))
        return NULL;
    uint32_t number = table->used++;
    table->entries[number] = (Entry){.key = value_retain(key)};
    table->count++;
    if (table->index) {
        add_to_index(table, hash_of_stored(key), number);
        TableHistory *history = &table->index->history;
        if (UNLIKELY(table->count == history->next_growth)) {
            history->grew_after[history->growths++] = table->used;
            history->next_growth *= TCL_GROWTH;
        }
    }
    return &table->entries[number];
}

/* A double is stored as its text, which a change of tcl_precision must not alter. */
static NOINLINE Entry *add_key(Table *table, Value key) {
    HELD Value held = value_retain(value_is_small_double(key) ? value_new_text(TEXT(key)) : key);
    key = value_is_small_int(held) || is_hashed(held) ? held : hash_object(held);
    return add_entry(table, key);
}

Entry *table_try_insert(Table *table, Value key) {
    Entry *entry = table_find(table, key);
    if (!entry)
        return add_key(table, key);
    value_discard(key);
    return entry;
}

/* The reserve is too small to grow a large table with, so that is tried while there is still room
 * for the script to be stopped in. It is tried only now and then, which leaves the script a few
 * variables to deal with the error. */
static COLD void grow_early(Table *table, Value key) {
    if (table->used % (EARLY_ROOM / 16) != 0 || table_find(table, key) ||
        rebuild(table, (size_t)table->count + table->count / 2 + 1))
        return;
    bool is_dire = table->capacity - table->used < EARLY_ROOM / 2;
    shortage_note(is_dire ? SHORTAGE_DIRE : SHORTAGE_PASSING);
}

Entry *table_try_insert_name(Table *table, Value key) {
    if (UNLIKELY(table->used > 16 * EARLY_ROOM && table->capacity - table->used < EARLY_ROOM))
        grow_early(table, key);
    return table_try_insert(table, key);
}

Entry *table_insert(Table *table, Value key) {
    Entry *entry = table_try_insert_name(table, key);
    if (UNLIKELY(!entry))
        panic("out of memory: unable to grow a table of %u entries", table->count);
    return entry;
}

void table_remove(Table *table, Entry *entry) {
    Value key = entry->key;
    entry->key = NULL;
    table->count--;
    while (table->first < table->used && !table->entries[table->first].key)
        table->first++;
    value_release(key);
}

bool table_try_copy(Table *copy, const Table *table) {
    size_t size = table->capacity * sizeof(Entry);
    *copy = *table;
    if (table->index) {
        copy->entries = mem_try_alloc(size);
        copy->index = mem_try_alloc(index_size(table->capacity));
        if (!copy->entries || !copy->index) {
            mem_free(copy->entries);
            mem_free(copy->index);
            *copy = (Table){0};
            return false;
        }
        memcpy(copy->index, table->index, index_size(table->capacity));
    } else if (table->entries) {
        copy->entries = cell_alloc(size);
    }
    for (uint32_t i = 0; i < table->used; i++) {
        copy->entries[i] = table->entries[i];
        if (table->entries[i].key)
            value_retain(table->entries[i].key);
    }
    return true;
}

void table_free(Table *table) {
    if (!table->entries)
        return;
    Table old = *table;
    *table = (Table){0};
    for (uint32_t i = old.first; i < old.used; i++)
        if (old.entries[i].key)
            value_release(old.entries[i].key);
    free_entries(&old);
    if (old.index)
        mem_free(old.index);
}
