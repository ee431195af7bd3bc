/* What the solid is made of. */
#ifndef FSI_MODEL_MATERIAL_H
#define FSI_MODEL_MATERIAL_H

#include "model/model.h"

/* Sets `young`. Call it once the solid's mesh is in place. */
fsi_status fsi_materials_read(fsi_model *model);

#endif
