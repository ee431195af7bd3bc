#include "adapt/adapt.h"

static bool final_only;
static int stop_signal;

static fsi_status run(fsi_tool *tool)
{
    return fsi_adapt(tool, final_only, &stop_signal);
}

int main(int argc, char **argv)
{
    fsi_tool tool = {0};
    const fsi_option options[] = {
        FSI_OPTION_SET(&tool.overrides),
        {0, "final", NULL, "write only the last state, as a plain file", .flag = &final_only},
        {0}};
    const fsi_usage usage = {
        .name = "lte-adapt",
        .synopsis = "[-- COMMAND] < STATE > STREAM",
        .summary =
            "Drives COMMAND through time: proposes a step, judges its local error, and accepts\n"
            "it or tries a smaller one. Without a command, judges the one trial in the state.",
        .example = "meshgen flow.ini | lte-adapt -- fluidstep | postproc record -o run/",
        .options = options,
        .takes_command = true};
    const int code = fsi_tool_main(&tool, &usage, argc, argv, run);
    return stop_signal ? 128 + stop_signal : code;
}
