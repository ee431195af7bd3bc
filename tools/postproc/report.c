/* postproc report: writes report.html again, or while the run is still going. */
#include "commands.h"

#include "post/report.h"

#include <unistd.h>

fsi_status postproc_report(fsi_pool *pool, int argc, char *const *argv)
{
    const fsi_usage usage = {
        .name = "postproc report",
        .synopsis = "RUN",
        .summary = "Writes RUN/report.html: summary, probes, step sizes and settings on one page.",
        .example = "postproc report run/",
        .least_operands = 1,
        .most_operands = 1,
    };
    fsi_arguments arguments;
    FSI_TRY(fsi_options_parse(pool, &usage, argc, argv, &arguments));
    if (arguments.answered)
        return FSI_OK;

    const char *folder = arguments.operands.items[0];
    if (access(fsi_pool_format(pool, "%s/probes.csv", folder), F_OK) != 0)
        return fsi_fail(FSI_BAD_INPUT, "%s is not a run folder: it has no probes.csv", folder);
    return fsi_report_write(folder);
}
