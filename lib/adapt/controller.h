/* The size of the next step, from the errors of the last ones. Errors are relative to the
 * tolerance, so 1 is the most that passes. */
#ifndef FSI_ADAPT_CONTROLLER_H
#define FSI_ADAPT_CONTROLLER_H

#include "state/state.h"

typedef struct {
    int order;     /* of the scheme */
    double wanted; /* the next step, before it is fitted to output times */
    double demand; /* a recent maximum of error^(1/(order+1)) / step */
    int repeats;   /* rejections in a row */
} fsi_controller;

/* The controller's memory is in the state, as adapt_*. */
fsi_controller fsi_controller_load(const fsi_state *state, int order, double first_step);
void fsi_controller_store(const fsi_controller *controller, fsi_state *state);

/* `limit` is the largest step that the fields allow. */
void fsi_controller_accept(fsi_controller *controller, double step, double error, double limit);
void fsi_controller_reject(fsi_controller *controller, double step, double error);
void fsi_controller_fail(fsi_controller *controller, double step);

/* Starts over, after a jump or kink in a load. */
void fsi_controller_restart(fsi_controller *controller, double first_step);

#endif
