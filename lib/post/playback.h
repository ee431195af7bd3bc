/* The snapshots in a run's fields.nc, read one at a time. A plain state is a single snapshot. */
#ifndef FSI_POST_PLAYBACK_H
#define FSI_POST_PLAYBACK_H

#include "state/state.h"

typedef struct {
    int count;
    fsi_state state; /* the meshes, and the fields and `time` of the snapshot last read */

    const char *path;
    bool is_open;
    int file, time_axis; /* the axis is -1 in a plain state */
} fsi_playback;

/* Reads the meshes. Close after a failure too. */
fsi_status fsi_playback_open(fsi_playback *playback, const char *path);
fsi_status fsi_playback_read(fsi_playback *playback, int index);

/* Opens a file, and reads only its texts. Close after a failure too. */
fsi_status fsi_playback_peek(fsi_playback *playback, const char *path);

/* Single variables, and the names of those that are nodal fields. */
bool fsi_playback_has(const fsi_playback *playback, const char *name);
fsi_status fsi_playback_read_one(fsi_playback *playback, int index, const char *name);
fsi_words fsi_playback_fields(fsi_pool *pool, const fsi_playback *playback);

/* Writes the times of all snapshots, without reading their fields. */
fsi_status fsi_playback_times(const fsi_playback *playback, double *times);
void fsi_playback_close(fsi_playback *playback);

#endif
