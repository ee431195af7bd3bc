/* A program that is called once for each solve, as COMMAND... INPUT.nc OUTPUT.nc, with no shell.
 *
 * The two files are in a temporary folder. A janitor process outlives us by a moment, however we
 * end: it removes the folder, and ends the program and all that this has started. They share a
 * process group of their own, so a signal that asks the run to stop lets the call finish. */
#ifndef FSI_WRAP_PROGRAM_H
#define FSI_WRAP_PROGRAM_H

#include "state/state.h"

#include <sys/types.h>

typedef struct {
    const char *name; /* the command, for messages */
    const char **argv;
    const char *input, *output;
    pid_t janitor;
    int lifeline; /* the janitor waits for this pipe to close */
    fsi_pool pool;
} fsi_program; /* {0} is no program */

fsi_status fsi_program_open(fsi_program *program, fsi_words command);

/* Runs the program on `question`, and merges the file that it leaves into `answer`. Its exit codes
 * 2 and 3 mean what ours do. */
fsi_status fsi_program_call(const fsi_program *program, const fsi_state *question,
                            fsi_state *answer);

void fsi_program_close(fsi_program *program);

#endif
