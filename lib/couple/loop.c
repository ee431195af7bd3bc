#include "couple/loop.h"

#include <ctype.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

static const double MOST_FORCING = 0.9999, FORCING_FACTOR = 0.9; /* Nobile et al. (24) */

static const char *usual_variables(const fsi_case *settings, const fsi_loop *loop, bool steady)
{
    const char *given = fsi_case_text(settings, "coupling", "variables");
    if (!loop->physical)
        return loop->geometry ? "interface_displacement" : "";
    if (given[0])
        return given;
    return steady ? "interface_displacement"
           : strstr(fsi_case_text(settings, "coupling", "conditions"), "robin")
               ? "interface_velocity, interface_force"
               : "interface_velocity";
}

static const char *lower_case(fsi_pool *pool, const char *prefix, const char *letters)
{
    char *name = fsi_pool_format(pool, "%s%s", prefix, letters);
    for (char *c = name; *c; c++)
        *c = (char)tolower((unsigned char)*c);
    return name;
}

fsi_status fsi_loop_read(fsi_case *settings, fsi_loop_options options, bool steady, fsi_loop *loop)
{
    static const char *valid[] = {"G", "C", "P", "GC", "GP", "CP", "GCP"};
    const fsi_words names = {FSI_COUNT(valid), valid};
    const int index = fsi_words_find(names, options.letters ? options.letters : "GCP");
    if (index < 0)
        return fsi_unknown("loop", options.letters, names);
    options.letters = options.letters ? valid[index] : NULL;
    *loop = (fsi_loop){.options = options,
                       .geometry = strchr(valid[index], 'G'),
                       .constitutive = strchr(valid[index], 'C'),
                       .physical = strchr(valid[index], 'P')};
    if (options.letters && steady)
        return fsi_case_fail(settings, "time", "steady",
                             "nested loops are for time steps; use the pipeline 'coupled'");
    if ((options.inexact || options.dynamic) && loop->physical)
        return fsi_fail(FSI_BAD_INPUT, "--inexact and --dynamic-tolerance are for a loop around "
                                       "the loop P: give --loop G, C or GC");

    loop->prefix =
        loop->geometry ? "coupling" : lower_case(&settings->pool, "coupling_", options.letters);
    loop->variables = usual_variables(settings, loop, steady);
    if (options.inexact)
        loop->fixed_passes = (int)fsi_case_number(
            settings, "coupling", loop->geometry ? "outer-passes" : "middle-passes");
    return FSI_OK;
}

/* Each loop adds its part to the name, such as GC2E-P, and the innermost completes it. */
static void name_scheme(const fsi_loop *loop, const fsi_case *settings, fsi_state *state)
{
    fsi_text name = {0};
    if (!loop->geometry)
        fsi_text_add(&name, "%s-", fsi_state_text(state, "coupling_scheme"));
    fsi_text_add(&name, "%s", loop->options.letters ? loop->options.letters : "merged");
    if (loop->fixed_passes > 0)
        fsi_text_add(
            &name, "%d%s", loop->fixed_passes,
            loop->geometry && fsi_case_number(settings, "coupling", "predictor") != 0 ? "E" : "");
    fsi_state_set_text(state, "coupling_scheme", name.data);

    char inexact[FSI_NAME_SIZE];
    snprintf(inexact, sizeof inexact, "I-%s", name.data);
    fsi_state_set_text(state, "inexact", strpbrk(name.data, "123456789") ? inexact : "");
    fsi_text_free(&name);
}

static void column_of(const fsi_loop *loop, char *name)
{
    snprintf(name, FSI_NAME_SIZE, "log_passes_%s", loop->options.letters);
}

void fsi_loop_declare(const fsi_loop *loop, const fsi_case *settings, fsi_state *state)
{
    name_scheme(loop, settings, state);
    fsi_loop_log(loop, 0, true, state);
    if (!loop->geometry)
        return;
    fsi_state_set_int(state, "watched", !loop->options.letters);
    fsi_state_set_int(state, "linearisation", 0);
    fsi_state_set_number(state, "forcing", 0);
    fsi_state_set_number(state, "update_interface", 0);
}

void fsi_loop_request(const fsi_loop *loop, fsi_state *state)
{
    if (loop->options.letters && loop->constitutive)
        fsi_state_set_int(state, "linearisation", fsi_state_int(state, "pass", 0) + 1);
}

void fsi_loop_force(const fsi_loop *loop, int passes, const double *residuals, fsi_state *state)
{
    if (!loop->options.dynamic)
        return;
    const double last = FORCING_FACTOR * pow(fsi_state_number(state, "forcing", 0), 2);
    const double wanted = FORCING_FACTOR * pow(residuals[0] / residuals[1], 2);
    fsi_state_set_number(state, "forcing",
                         passes < 2 ? MOST_FORCING
                                    : fmin(MOST_FORCING, fmax(wanted, last > 0.1 ? last : 0)));
}

void fsi_loop_log(const fsi_loop *loop, int passes, bool is_first, fsi_state *state)
{
    if (!loop->options.letters)
        return;
    char name[FSI_NAME_SIZE];
    column_of(loop, name);
    fsi_state_set_int(state, name, passes + (is_first ? 0 : fsi_state_int(state, name, 0)));
}
