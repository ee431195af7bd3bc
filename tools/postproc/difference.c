/* postproc difference: the L2 distance between the fields of two runs or states, as a CSV table. */
#include "commands.h"

#include "post/distance.h"
#include "post/series.h"
#include "state/image.h"

#include <stdio.h>

static fsi_status print_table(fsi_pool *pool, fsi_words paths, fsi_state states[2])
{
    for (int i = 0; i < 2; i++)
        FSI_TRY(fsi_state_read(fsi_path_in_run(pool, paths.items[i], "checkpoint.nc"), &states[i]));
    fsi_distances all;
    FSI_TRY(fsi_at(fsi_distances_measure(pool, &states[0], &states[1], &all),
                   fsi_pool_format(pool, "%s and %s", paths.items[0], paths.items[1])));

    printf("field,difference,relative\n");
    for (const fsi_distance *d = all.items; d < all.items + all.count; d++)
        printf("%s,%.10g,%.10g\n", fsi_csv_quote(pool, d->field), d->distance,
               d->distance == 0 ? 0 : d->distance / d->size);
    return FSI_OK;
}

fsi_status postproc_difference(fsi_pool *pool, int argc, char *const *argv)
{
    const fsi_usage usage = {
        .name = "postproc difference",
        .synopsis = "A B",
        .summary =
            "Prints the L2 norm of A - B for each field, and that over the norm of B, as CSV.\n"
            "A and B are states, or runs for their checkpoint, with one mesh and one time.",
        .example = "postproc difference coarse/ fine/",
        .least_operands = 2,
        .most_operands = 2,
    };
    fsi_arguments arguments;
    FSI_TRY(fsi_options_parse(pool, &usage, argc, argv, &arguments));
    if (arguments.answered)
        return FSI_OK;

    fsi_state states[2] = {0};
    const fsi_status status = print_table(pool, arguments.operands, states);
    fsi_state_free(&states[0]);
    fsi_state_free(&states[1]);
    return status;
}
