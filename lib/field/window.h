/* Subcycling: a field crosses the requested step, the window, in substeps of its own.
 *
 * All but the last are accepted at once, and the last stays in hand as the trial. A copy of the
 * field's memory takes it back to the window's start, for another pass or if the trial is dropped.
 */
#ifndef FSI_FIELD_WINDOW_H
#define FSI_FIELD_WINDOW_H

#include "field/field.h"

typedef struct fsi_window fsi_window;

/* NULL if the field takes no substeps. Call it when all other memory is registered. */
fsi_window *fsi_window_create(fsi_field *field);
fsi_status fsi_window_start(fsi_window *window);

/* As those of an fsi_step. */
const double *fsi_window_times(const fsi_window *window);

void fsi_window_begin(fsi_window *window);
fsi_status fsi_window_solve(fsi_window *window); /* one pass */
fsi_status fsi_window_accept(fsi_window *window);
void fsi_window_drop(fsi_window *window);

#endif
