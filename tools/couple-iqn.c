#include "couple/couple.h"

static fsi_loop_options loop;

static fsi_status run(fsi_tool *tool)
{
    return fsi_couple(tool, loop);
}

int main(int argc, char **argv)
{
    fsi_tool tool = {0};
    const fsi_option options[] = {
        FSI_OPTION_SET(&tool.overrides),
        {0, "loop", "LETTERS",
         "iterate only on some of G (geometry), C (nonlinearity) and P (interface)",
         .text = &loop.letters},
        {0, "inexact", NULL, "stop after coupling.outer-passes, or middle-passes in the loop C",
         .flag = &loop.inexact},
        {0, "dynamic-tolerance", NULL, "let the loop P inside stop once it is ahead of this one",
         .flag = &loop.dynamic},
        {0}};
    const fsi_usage usage = {
        .name = "couple-iqn",
        .synopsis = "[-- COMMAND] < STATE > STATE",
        .summary = "Drives COMMAND to a fixed point in the variables coupling.variables, by\n"
                   "quasi-Newton updates. Without a command, makes one update and sets\n"
                   "coupling_converged.",
        .example = "couple-iqn -- 'meshmove | fluidstep | solidstep' < state.nc > converged.nc",
        .options = options,
        .takes_command = true};
    return fsi_tool_main(&tool, &usage, argc, argv, run);
}
