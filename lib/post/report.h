/* report.html: one self-contained page on a run, which may be finished, failed or still going. */
#ifndef FSI_POST_REPORT_H
#define FSI_POST_REPORT_H

#include "base/error.h"

/* Writes FOLDER/report.html from the run's other files. The page names any that it cannot read. */
fsi_status fsi_report_write(const char *folder);

#endif
