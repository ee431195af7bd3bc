#include "model/rheology.h"

fsi_status fsi_rheology_read(fsi_model *model)
{
    fsi_case *settings = model->settings;
    FSI_TRY(fsi_case_require(settings, "fluid", "density"));
    FSI_TRY(fsi_case_require(settings, "fluid", "viscosity"));
    model->viscosity = fsi_case_number(settings, "fluid", "viscosity");
    model->fluid.degree = 2;
    return FSI_OK;
}
