/* The physics of meshmove. */
#ifndef FSI_MOTION_MOTION_H
#define FSI_MOTION_MOTION_H

#include "field/field.h"

extern const fsi_physics fsi_motion_physics;

#endif
