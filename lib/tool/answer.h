/* Checks of the interface in an answer, which may come from a solver that is not ours. */
#ifndef FSI_TOOL_ANSWER_H
#define FSI_TOOL_ANSWER_H

#include "state/state.h"

/* Copies the arrays that run along the interface's nodes. */
void fsi_answer_copy(const fsi_state *from, fsi_state *to);

/* Fails unless each such array of `before` is in `answer` too, with its shape and finite values. */
fsi_status fsi_answer_check(const fsi_state *before, const fsi_state *answer);

/* Fails unless the interface's velocity and displacement are there, and newer than that stamp. */
fsi_status fsi_answer_check_given(const fsi_state *answer, uint64_t since);

/* Fails if the interface is exactly where it was a step ago although its load has changed, unless
 * the answer confirms that by `interface_time` = `end`. An explicit scheme that starts from rest
 * changes only the velocity; that counts if `trusts_velocity`. */
fsi_status fsi_answer_check_new(const fsi_state *before, const fsi_state *answer, double end,
                                bool trusts_velocity);

#endif
