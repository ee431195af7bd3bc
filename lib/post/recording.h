/* The snapshots of one mesh of a run, and spans of time within them. */
#ifndef FSI_POST_RECORDING_H
#define FSI_POST_RECORDING_H

#include "mesh/mesh.h"
#include "post/playback.h"

typedef struct {
    fsi_playback playback;
    fsi_mesh mesh;
    double *times;   /* of the snapshots */
    double period;   /* NaN if the case has no waveform */
    bool is_instant; /* one state, or a steady run: only the last snapshot counts */
    fsi_pool pool;
} fsi_recording;

typedef struct {
    double from, to;
} fsi_span;

/* `path` is a run folder, its fields.nc or a state. With `mesh` NULL, it is the fluid if there is
 * one. Close after a failure too. */
fsi_status fsi_recording_open(fsi_recording *recording, const char *path, const char *mesh);
void fsi_recording_close(fsi_recording *recording);

/* A nodal field of the snapshot last read. */
fsi_status fsi_recording_field(const fsi_recording *recording, const char *name, int components,
                               const double **values);

/* Cycles are counted from 1, and the first starts at t = 0. */
int fsi_whole_cycles(const fsi_recording *recording);
fsi_span fsi_cycle_span(const fsi_recording *recording, int cycle);

/* A snapshot's weight in the mean over a span, with straight lines between snapshots. */
double fsi_snapshot_weight(const fsi_recording *recording, fsi_span span, int index);

bool fsi_span_holds(fsi_span span, double time);
int fsi_snapshots_within(const fsi_recording *recording, fsi_span span);

#endif
