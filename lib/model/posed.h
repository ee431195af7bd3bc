/* Whether the boundary conditions of a model determine a solution. */
#ifndef FSI_MODEL_POSED_H
#define FSI_MODEL_POSED_H

#include "model/model.h"

/* Also sets `chambers` and `coupling`. */
fsi_status fsi_model_check_posed(fsi_model *model);

#endif
