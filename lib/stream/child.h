/* The command that a combinator drives: it takes one frame and answers with one.
 *
 * Several words are a program and its arguments. One word is a shell command; if it is a plain
 * pipeline we start its stages ourselves, so that one that dies can be named. */
#ifndef FSI_STREAM_CHILD_H
#define FSI_STREAM_CHILD_H

#include "stream/channel.h"

#include <sys/types.h>

typedef struct {
    const char *name;
    pid_t pid;
    int handle; /* becomes readable when the process ends */
} fsi_child_stage;

typedef struct {
    int count;
    fsi_child_stage *stages;
    fsi_writer input;
    fsi_reader output;
    fsi_pool pool;
} fsi_child; /* {0} is no child */

fsi_status fsi_child_start(fsi_child *child, fsi_words command);

/* Sends what changed in `state` and merges the answer. Of the answer, only the variables named
 * interface_* go round to the command again. If a stage dies, all are ended and it is named. */
fsi_status fsi_child_exchange(fsi_child *child, fsi_state *state);

/* The stage whose answer we read: the last one, leaving taps aside. */
const char *fsi_child_speaker(const fsi_child *child);

/* Closes the command's input and waits for it to end, by force if it takes over a second. */
void fsi_child_stop(fsi_child *child);

#endif
