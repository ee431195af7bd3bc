/* Progress on standard error: one updating line on a terminal, and plain lines in a log. */
#ifndef FSI_RUN_PROGRESS_H
#define FSI_RUN_PROGRESS_H

#include "run/summary.h"

typedef struct {
    bool is_quiet, is_terminal;
    double wall_seconds, time;       /* at the last line */
    double recent_wall, recent_time; /* their growth, with the past fading out */
} fsi_progress;

fsi_progress fsi_progress_start(const fsi_summary *summary, bool is_quiet);

/* Shows a line if one is due. */
void fsi_progress_update(fsi_progress *progress, const fsi_summary *summary);

/* Shows the totals under the word `status`, on a line that stays. */
void fsi_progress_end(const fsi_progress *progress, const fsi_summary *summary, const char *status);

#endif
