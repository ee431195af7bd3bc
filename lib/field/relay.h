/* The interface's data between a coupling window and the substeps in it. A relay puts each
 * substep's data into the state under their usual names, so the physics takes it for a step. */
#ifndef FSI_FIELD_RELAY_H
#define FSI_FIELD_RELAY_H

#include "field/field.h"

typedef struct {
    /* Registers its memory. `window` holds the times of this window and of the past ones. */
    void *(*create)(fsi_field *field, const fsi_step *window);
    fsi_status (*start)(void *relay); /* may be NULL, as may the two for a solved substep */

    fsi_status (*open)(void *relay); /* takes what a pass is given */
    void (*supply)(void *relay);     /* for the substep that has begun */
    fsi_status (*collect)(void *relay);
    void (*accept_substep)(void *relay);
    void (*close)(void *relay, bool solved); /* puts back what was given, and answers */
    void (*accept)(void *relay);
} fsi_relay;

/* The fluid's interpolates the wall's motion, and the solid's the force. */
extern const fsi_relay fsi_motion_relay, fsi_force_relay;

#endif
