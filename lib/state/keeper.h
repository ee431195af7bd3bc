/* A tool's memory: the arrays that must go into a checkpoint, each named once.
 *
 * What is not registered here must be a function of what is, or a restart will differ. */
#ifndef FSI_STATE_KEEPER_H
#define FSI_STATE_KEEPER_H

#include "state/state.h"

typedef struct {
    const char *prefix; /* "fluid": the arrays are stored as fluid_NAME */
    struct fsi_kept *first, *last;
    fsi_pool pool;
} fsi_keeper; /* set the prefix, and zero the rest */

/* Allocates and registers `count` doubles. */
double *fsi_keep(fsi_keeper *keeper, const char *name, size_t count, const char *meaning);

/* The same for room that fills from its start: zeros at its end are neither stored nor loaded. */
double *fsi_keep_room(fsi_keeper *keeper, const char *name, size_t count, const char *meaning);

/* The same for a struct whose members are all doubles. */
#define FSI_KEEP_STRUCT(keeper, name, type, meaning) \
    ((type *)fsi_keep(keeper, name, sizeof(type) / sizeof(double), meaning))

/* Fills all arrays from the state. If it has none of them, `found` is false. */
fsi_status fsi_keeper_load(fsi_keeper *keeper, const fsi_state *state, bool *found);
void fsi_keeper_store(const fsi_keeper *keeper, fsi_state *state);

/* Empties the large arrays that any keeper has stored, for a tool that has passed them on. */
void fsi_keeper_forget(fsi_state *state);

/* The bytes of all variables that no keeper has stored. */
size_t fsi_keeper_bytes_of_others(const fsi_state *state);

/* Copies all arrays to `fsi_keeper_size` doubles, and back. One that is exempt takes no part. */
void fsi_keeper_exempt(fsi_keeper *keeper, const void *values);
size_t fsi_keeper_size(const fsi_keeper *keeper);
void fsi_keeper_save(const fsi_keeper *keeper, double *copy);
void fsi_keeper_rewind(fsi_keeper *keeper, const double *copy);

void fsi_keeper_free(fsi_keeper *keeper);

#endif
