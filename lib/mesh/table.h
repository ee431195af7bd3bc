/* A hash table from a few integers to an index. It finds edges, facets and cells by their vertices.
 */
#ifndef FSI_MESH_TABLE_H
#define FSI_MESH_TABLE_H

#include <stdbool.h>
#include <stddef.h>

typedef struct {
    int parts[4];
} fsi_key;

typedef struct {
    size_t count, capacity;
    struct fsi_entry *entries;
} fsi_table; /* {0} is an empty table */

/* The key of a simplex, the same for any order of its vertices. */
fsi_key fsi_simplex_key(int count, const int *vertices);
bool fsi_keys_equal(fsi_key a, fsi_key b);

/* The index under `key`, or -1. */
int fsi_table_find(const fsi_table *table, fsi_key key);

/* Puts `index` under `key` unless there is one already. Returns the one that is there now. */
int fsi_table_add(fsi_table *table, fsi_key key, int index);
void fsi_table_free(fsi_table *table);

#endif
