/* The fluid's law and element. */
#ifndef FSI_MODEL_RHEOLOGY_H
#define FSI_MODEL_RHEOLOGY_H

#include "model/model.h"

/* Sets `viscosity` and the fluid's degree. It needs no mesh. */
fsi_status fsi_rheology_read(fsi_model *model);

#endif
