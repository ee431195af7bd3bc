#include "span.h"

#include <stdio.h>

/* At 20 a period, the mean of |sin| is within 0.9%. */
enum { LEAST_SNAPSHOTS = 20, ADVISED_SNAPSHOTS = 40 };

fsi_status postproc_require_cycles(fsi_recording *r, double period, int least)
{
    if (r->is_instant)
        return fsi_fail(FSI_BAD_INPUT, "%s is steady or a single state, so it has no cycles",
                        r->playback.path);
    if (period <= 0)
        return fsi_fail(FSI_BAD_INPUT, "--period must be above 0, not %g", period);
    r->period = isnan(period) ? r->period : period;
    if (isnan(r->period))
        return fsi_fail(FSI_BAD_INPUT,
                        "the case has no waveform to tell its period; give --period");
    if (fsi_whole_cycles(r) < least)
        return fsi_fail(FSI_BAD_INPUT,
                        "the run ends at t = %.9g, before cycle %d does; go on to time.end = %.9g",
                        r->times[r->playback.count - 1], least, least * r->period);
    return FSI_OK;
}

void postproc_warn_if_sparse(const fsi_recording *r, fsi_span span)
{
    const int count = fsi_snapshots_within(r, span);
    if (count < LEAST_SNAPSHOTS)
        fprintf(stderr,
                "postproc: warning: from t = %.6g to %.6g there are only %d snapshots, too few to "
                "trust; run with output.interval = %.6g\n",
                span.from, span.to, count, (span.to - span.from) / ADVISED_SNAPSHOTS);
}

static fsi_status choose_times(const fsi_recording *r, span_choice choice, fsi_span *span)
{
    const double first = r->times[0], last = r->times[r->playback.count - 1];
    if (!isnan(choice.cycle) || !isnan(choice.period))
        return fsi_fail(FSI_BAD_INPUT, "--from and --to take the place of --cycle and --period");
    *span = (fsi_span){fmax(choice.from, first), fmin(choice.to, last)};
    if (span->from >= span->to)
        return fsi_fail(FSI_BAD_INPUT,
                        "--from and --to leave no time; the snapshots go from t = %.9g to %.9g",
                        first, last);
    return FSI_OK;
}

static fsi_status choose_cycle(fsi_recording *r, span_choice choice, fsi_span *span)
{
    FSI_TRY(postproc_require_cycles(r, choice.period, 1));
    const int count = fsi_whole_cycles(r);
    const double cycle = isnan(choice.cycle) ? count : choice.cycle;
    if (cycle < 1 || cycle > count || cycle != floor(cycle))
        return fsi_fail(FSI_BAD_INPUT, "there is no cycle %g; the whole ones are 1 to %d", cycle,
                        count);
    *span = fsi_cycle_span(r, (int)cycle);
    if (span->from >= span->to)
        return fsi_fail(FSI_BAD_INPUT, "the snapshots start at t = %.9g, after cycle %g",
                        r->times[0], cycle);
    return FSI_OK;
}

fsi_status postproc_choose_span(fsi_recording *r, span_choice choice, fsi_span *span)
{
    const bool by_times = !isnan(choice.from) || !isnan(choice.to);
    if (r->is_instant && !by_times && isnan(choice.cycle) && isnan(choice.period)) {
        span->from = span->to = r->times[r->playback.count - 1];
        return FSI_OK;
    }
    FSI_TRY(by_times && !r->is_instant ? choose_times(r, choice, span)
                                       : choose_cycle(r, choice, span));
    postproc_warn_if_sparse(r, *span);
    return FSI_OK;
}

const char *postproc_group_label(fsi_pool *pool, const fsi_group *group)
{
    return group->name[0] ? group->name : fsi_pool_format(pool, "%d", group->tag);
}
