#include "couple/couple.h"

int main(int argc, char **argv)
{
    fsi_tool tool = {0};
    const fsi_option options[] = {FSI_OPTION_SET(&tool.overrides), {0}};
    const fsi_usage usage = {
        .name = "couple-iqn",
        .synopsis = "[-- COMMAND] < STATE > STATE",
        .summary = "Drives COMMAND to a fixed point in the variables coupling.variables, by\n"
                   "quasi-Newton updates. Without a command, makes one update and sets\n"
                   "coupling_converged.",
        .example = "couple-iqn -- 'meshmove | fluidstep | solidstep' < state.nc > converged.nc",
        .options = options,
        .takes_command = true};
    return fsi_tool_main(&tool, &usage, argc, argv, fsi_couple);
}
