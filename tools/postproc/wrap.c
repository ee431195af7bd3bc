/* postproc wrap: a program that only knows files, as a tool of the pipe. */
#include "commands.h"

#include "wrap/wrap.h"

int postproc_wrap(int argc, char *const *argv)
{
    fsi_tool tool = {0};
    const fsi_option options[] = {FSI_OPTION_SET(&tool.overrides), {0}};
    const fsi_usage usage = {
        .name = "postproc wrap",
        .synopsis = "-- PROGRAM [ARGUMENT]... < STATE > STATE",
        .summary =
            "Takes the place of solidstep. For each solve it runs PROGRAM with two more arguments:\n"
            "a netCDF file with the step, interface_force and the accepted state, and one to write\n"
            "interface_velocity, interface_displacement and any memory_NAME into.",
        .example = "fsikit run case.ini -o run --solid 'postproc wrap -- ./step.py'",
        .options = options,
        .takes_command = true};
    return fsi_tool_main(&tool, &usage, argc, argv, fsi_wrap);
}
