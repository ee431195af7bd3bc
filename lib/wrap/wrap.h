/* A program that maps one netCDF file to another, in the place of solidstep. It is a pure function
 * of the accepted state and the load; accepting, dropping and checkpoints are done for it.
 * docs/own-solver.md lists what the two files hold. */
#ifndef FSI_WRAP_WRAP_H
#define FSI_WRAP_WRAP_H

#include "tool/tool.h"

fsi_status fsi_wrap(fsi_tool *tool);

#endif
