/* lte-adapt: drives a command through time. */
#ifndef FSI_ADAPT_ADAPT_H
#define FSI_ADAPT_ADAPT_H

#include "tool/tool.h"

/* With a command, runs to the end and writes a stream, or with `final_only` the last state as a
 * file. Without one, judges one trial. If a signal ended the run, `signal` receives its number. */
fsi_status fsi_adapt(fsi_tool *tool, bool final_only, int *signal);

/* Makes a first state ready for its first trial. */
fsi_status fsi_adapt_initialise(fsi_case *settings, fsi_state *state);

#endif
