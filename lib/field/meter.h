/* Measures one integrated variable of a field: its size, its change and its local error.
 *
 * Norms are root mean squares over the volume, without the prescribed unknowns. */
#ifndef FSI_FIELD_METER_H
#define FSI_FIELD_METER_H

#include "mesh/mesh.h"
#include "time/gauge.h"
#include "time/history.h"

typedef struct {
    const fsi_history *history;
    double least; /* the floor of the variable's size */
    fsi_gauge *gauge;
    double *weights; /* [unknown], adding up to the dimension */

    double end_weight; /* the local error is end_weight × the end value + past_error */
    double *past_error;
} fsi_meter;

/* `history` is a vector at the first nodes of `mesh`; `fixed` marks the prescribed unknowns. */
void fsi_meter_init(fsi_keeper *keeper, const char *name, const fsi_history *history,
                    const fsi_mesh *mesh, const bool *fixed, double least, fsi_meter *meter);

void fsi_meter_begin(fsi_meter *meter, const fsi_stage *stage, const fsi_step *step);

/* Call before the history accepts. */
void fsi_meter_accept(fsi_meter *meter);

/* What an iteration must resolve, with the variable at `value`. */
double fsi_meter_resolution(const fsi_meter *meter, const double *value);

/* The local error of the history's end value, relative to the variable's size. It is 0 in the
 * first steps, which have no estimate. */
double fsi_meter_error(const fsi_meter *meter);

#endif
