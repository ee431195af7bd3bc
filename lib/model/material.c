#include "model/material.h"

fsi_status fsi_materials_read(fsi_model *model)
{
    model->young = model->wall.kind != FSI_THICK
                       ? model->wall.young
                       : fsi_case_number(model->settings, "solid", "young");
    return FSI_OK;
}
