/* Starting a field tool on several ranks, of which the first speaks the stream. */
#ifndef FSI_TOOL_LAUNCH_H
#define FSI_TOOL_LAUNCH_H

#include "tool/tool.h"

/* In a process that mpirun has started beside others, joins them. Call it before any input. */
fsi_status fsi_launch_join(void);

/* Starts this program again on that many ranks, gives them the first state, and then relays the
 * stream through named pipes. If they end with a failure that they have reported, so does this
 * process. */
fsi_status fsi_launch_ranks(fsi_tool *tool, int ranks, char *const *argv);

#endif
