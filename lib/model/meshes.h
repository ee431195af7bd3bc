/* From the mesh files of a case to the meshes of its bodies. */
#ifndef FSI_MODEL_MESHES_H
#define FSI_MODEL_MESHES_H

#include "model/model.h"

/* Call after fsi_model_begin, with settings that came from a file. */
fsi_status fsi_model_make_meshes(fsi_model *model);

#endif
