/* Running the gnuplot program, without a shell and without the user's start-up file. */
#ifndef FSI_POST_GNUPLOT_H
#define FSI_POST_GNUPLOT_H

#include "base/text.h"

/* Runs a script, and appends what it draws to `output`. */
fsi_status fsi_gnuplot_run(const fsi_text *script, fsi_text *output);

#endif
