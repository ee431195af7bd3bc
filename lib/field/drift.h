/* How far the two sides of the interface move apart when their steps differ.
 *
 * The fluid integrates its wall's velocity with its own scheme and steps, and sends the result as
 * wall_travel, and its mesh's displacement there as wall_displacement. The solid logs the largest
 * distance of each from its own displacement. */
#ifndef FSI_FIELD_DRIFT_H
#define FSI_FIELD_DRIFT_H

#include "field/field.h"
#include "time/history.h"

typedef struct fsi_drift {
    fsi_field *field;
    fsi_history travel, velocity; /* of the wall; empty in the solid */
} fsi_drift;

/* NULL unless the case subcycles, and the field is its fluid or its solid. */
fsi_drift *fsi_drift_create(fsi_field *field);
fsi_status fsi_drift_start(fsi_drift *drift);

/* These set both end values of the step in hand, from one of them. */
void fsi_drift_set_velocity(fsi_drift *drift, const double *velocity);
void fsi_drift_set_travel(fsi_drift *drift, const double *travel);

/* Call after each solve, and with each accepted step. */
fsi_status fsi_drift_report(fsi_drift *drift);
void fsi_drift_accept(fsi_drift *drift);

#endif
