/* fields.nc: the meshes as in a state, and the fields as records along an unlimited `time`. */
#ifndef FSI_RUN_FIELDS_H
#define FSI_RUN_FIELDS_H

#include "state/state.h"

typedef struct {
    const char *path;
    int count;
    bool is_open; /* the file is made with the first snapshot */
    int descriptor, file;
} fsi_fields_file;

/* Cuts the file back to `count` snapshots. `path` must outlive it. Close after a failure too. */
fsi_status fsi_fields_file_open(fsi_fields_file *fields, const char *path, int count);
void fsi_fields_file_close(fsi_fields_file *fields);

/* Appends the fields of a state, at its `time`. */
fsi_status fsi_fields_file_add(fsi_fields_file *fields, const fsi_state *state);

/* Waits until all snapshots are on the disk. */
fsi_status fsi_fields_file_sync(const fsi_fields_file *fields);

#endif
