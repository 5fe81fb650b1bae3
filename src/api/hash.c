/* Tcl_HashTable, whose layout is public and so cannot be our Table's. With string keys it lists its
 * entries in the order that tclsh does, which shows in the output of extensions. */
#include "api/api.h"
#include "base/panic.h"

enum { ENTRIES_PER_BUCKET = 3, GROWTH = 4, LONGEST_CHAIN_REPORTED = 10 };

static unsigned hash_text(Text text) {
    unsigned hash = 0;
    for (size_t i = 0; i < text.length; i++)
        hash = 9 * hash + (unsigned char)text.at[i];
    return hash;
}

static unsigned scramble(uint64_t bits) {
    return (unsigned)(bits * UINT64_C(0x9E3779B97F4A7C15) >> 32);
}

static const Tcl_HashKeyType *custom_type(const Tcl_HashTable *table) {
    return table->keyType < 0 ? table->typePtr : NULL;
}

/* The bytes of a key that is copied into its entry: a string with its zero byte, or some ints. */
static Text key_bytes(const Tcl_HashTable *table, const char *key) {
    bool is_string = table->keyType == TCL_STRING_KEYS;
    return (Text){key, is_string ? strlen(key) + 1 : (size_t)table->keyType * sizeof(int)};
}

static bool key_is_copied(const Tcl_HashTable *table) {
    return table->keyType == TCL_STRING_KEYS || table->keyType > TCL_ONE_WORD_KEYS;
}

static unsigned hash_key(Tcl_HashTable *table, const char *key) {
    const Tcl_HashKeyType *type = custom_type(table);
    if (table->keyType == TCL_STRING_KEYS)
        return hash_text(text_of(key));
    if (key_is_copied(table))
        return scramble(hash_text(key_bytes(table, key)));
    if (!type || !type->hashKeyProc)
        return scramble((uintptr_t)key);
    unsigned hash = type->hashKeyProc(table, (void *)key);
    return type->flags & TCL_HASH_KEY_RANDOMIZE_HASH ? scramble(hash) : hash;
}

static char *copied_key(Tcl_HashEntry *entry) {
    return (char *)entry + offsetof(Tcl_HashEntry, key);
}

static bool has_key(const Tcl_HashTable *table, Tcl_HashEntry *entry, const char *key) {
    const Tcl_HashKeyType *type = custom_type(table);
    if (table->keyType == TCL_STRING_KEYS)
        return strcmp(copied_key(entry), key) == 0;
    if (key_is_copied(table))
        return memcmp(copied_key(entry), key, key_bytes(table, key).length) == 0;
    if (type && type->compareKeysProc)
        return type->compareKeysProc((void *)key, entry);
    return entry->key.oneWordValue == key;
}

static Tcl_HashEntry *new_entry(Tcl_HashTable *table, const char *key) {
    const Tcl_HashKeyType *type = custom_type(table);
    if (type && type->allocEntryProc)
        return type->allocEntryProc(table, (void *)key);
    Text bytes = key_is_copied(table) ? key_bytes(table, key) : (Text){(char *)&key, sizeof key};
    Tcl_HashEntry *entry = mem_alloc_zeroed(sizeof *entry + bytes.length);
    memcpy(copied_key(entry), bytes.at, bytes.length);
    return entry;
}

static void free_entry(Tcl_HashEntry *entry) {
    const Tcl_HashKeyType *type = custom_type(entry->tablePtr);
    if (type && type->freeEntryProc)
        type->freeEntryProc(entry);
    else
        mem_free(entry);
}

static Tcl_HashEntry **bucket_for(const Tcl_HashTable *table, uintptr_t hash) {
    return &table->buckets[hash & (unsigned)table->mask];
}

static void link_entry(Tcl_HashTable *table, Tcl_HashEntry *entry) {
    Tcl_HashEntry **bucket = bucket_for(table, (uintptr_t)entry->hash);
    entry->nextPtr = *bucket;
    *bucket = entry;
}

static void use_buckets(Tcl_HashTable *table, Tcl_HashEntry **buckets, int count) {
    table->buckets = buckets;
    table->numBuckets = count;
    table->mask = count - 1;
    table->rebuildSize = count <= INT32_MAX / 16 ? count * ENTRIES_PER_BUCKET : INT32_MAX;
}

static void grow(Tcl_HashTable *table) {
    Tcl_HashEntry **old = table->buckets;
    int old_count = table->numBuckets, count = old_count * GROWTH;
    use_buckets(table, mem_alloc_zeroed((size_t)count * sizeof(Tcl_HashEntry *)), count);
    for (int i = 0; i < old_count; i++)
        for (Tcl_HashEntry *entry = old[i], *next; entry; entry = next) {
            next = entry->nextPtr;
            link_entry(table, entry);
        }
    if (old != table->staticBuckets)
        mem_free(old);
}

/* With `is_new` NULL, only finds. */
static Tcl_HashEntry *find_or_create(Tcl_HashTable *table, const char *key, int *is_new) {
    if (!table->buckets)
        panic("a hash table was used after Tcl_DeleteHashTable");
    uintptr_t hash = hash_key(table, key);
    Tcl_HashEntry *entry = *bucket_for(table, hash);
    while (entry && !((uintptr_t)entry->hash == hash && has_key(table, entry, key)))
        entry = entry->nextPtr;
    GIVE(is_new, !entry);
    if (entry || !is_new)
        return entry;
    entry = new_entry(table, key);
    entry->tablePtr = table;
    entry->hash = (void *)hash;
    link_entry(table, entry);
    if (++table->numEntries >= table->rebuildSize)
        grow(table);
    return entry;
}

static Tcl_HashEntry *find(Tcl_HashTable *table, const char *key) {
    return find_or_create(table, key, NULL);
}

void Tcl_InitCustomHashTable(Tcl_HashTable *table, int key_type, const Tcl_HashKeyType *type) {
    *table = (Tcl_HashTable){
        .keyType = key_type, .findProc = find, .createProc = find_or_create, .typePtr = type};
    use_buckets(table, table->staticBuckets, TCL_SMALL_HASH_TABLE);
}

void Tcl_InitHashTable(Tcl_HashTable *table, int key_type) {
    Tcl_InitCustomHashTable(table, key_type, NULL);
}

Tcl_HashEntry *(Tcl_FindHashEntry)(Tcl_HashTable *table, const void *key) {
    return find(table, key);
}

Tcl_HashEntry *(Tcl_CreateHashEntry)(Tcl_HashTable *table, const void *key, int *is_new) {
    return find_or_create(table, key, is_new);
}

void Tcl_DeleteHashEntry(Tcl_HashEntry *entry) {
    Tcl_HashEntry **link = bucket_for(entry->tablePtr, (uintptr_t)entry->hash);
    while (*link != entry)
        link = &(*link)->nextPtr;
    *link = entry->nextPtr;
    entry->tablePtr->numEntries--;
    free_entry(entry);
}

void Tcl_DeleteHashTable(Tcl_HashTable *table) {
    Tcl_HashSearch search;
    for (Tcl_HashEntry *entry = Tcl_FirstHashEntry(table, &search); entry;
         entry = Tcl_NextHashEntry(&search))
        free_entry(entry);
    if (table->buckets != table->staticBuckets)
        mem_free(table->buckets);
    table->buckets = NULL;
    table->numBuckets = table->numEntries = 0;
}

Tcl_HashEntry *Tcl_FirstHashEntry(Tcl_HashTable *table, Tcl_HashSearch *search) {
    *search = (Tcl_HashSearch){.tablePtr = table};
    return Tcl_NextHashEntry(search);
}

Tcl_HashEntry *Tcl_NextHashEntry(Tcl_HashSearch *search) {
    Tcl_HashEntry *entry = search->nextEntryPtr;
    while (!entry && search->nextIndex < search->tablePtr->numBuckets)
        entry = search->tablePtr->buckets[search->nextIndex++];
    search->nextEntryPtr = entry ? entry->nextPtr : NULL;
    return entry;
}

char *Tcl_HashStats(Tcl_HashTable *table) {
    int chains[LONGEST_CHAIN_REPORTED + 1] = {0};
    double steps = 0;
    for (int i = 0; i < table->numBuckets; i++) {
        size_t length = 0;
        for (const Tcl_HashEntry *entry = table->buckets[i]; entry; entry = entry->nextPtr)
            steps += (double)++length;
        chains[size_min(length, LONGEST_CHAIN_REPORTED)]++;
    }
    Buffer out = {0};
    buffer_printf(&out, "%d entries in table, %d buckets\n", table->numEntries, table->numBuckets);
    for (int length = 0; length <= LONGEST_CHAIN_REPORTED; length++)
        buffer_printf(&out, "number of buckets with %d%s entries: %d\n", length,
                      length == LONGEST_CHAIN_REPORTED ? " or more" : "", chains[length]);
    buffer_printf(&out, "average search distance for entry: %.1f",
                  table->numEntries > 0 ? steps / table->numEntries : 0);
    return buffer_take(&out);
}

/* --- Objects as keys --- */

static unsigned hash_object(UNUSED Tcl_HashTable *table, void *key) {
    return hash_text(TEXT(value_of(key)));
}

static int same_object(void *key, Tcl_HashEntry *entry) {
    return value_equal(value_of(key), value_of(entry->key.objPtr));
}

static Tcl_HashEntry *new_object_entry(UNUSED Tcl_HashTable *table, void *key) {
    Tcl_HashEntry *entry = NEW(Tcl_HashEntry);
    entry->key.objPtr = value_object(value_retain(value_of(key)));
    return entry;
}

static void free_object_entry(Tcl_HashEntry *entry) {
    value_release(value_of(entry->key.objPtr));
    mem_free(entry);
}

void Tcl_InitObjHashTable(Tcl_HashTable *table) {
    static const Tcl_HashKeyType type = {
        TCL_HASH_KEY_TYPE_VERSION, 0, hash_object, same_object, new_object_entry, free_object_entry,
    };
    Tcl_InitCustomHashTable(table, TCL_CUSTOM_PTR_KEYS, &type);
}
