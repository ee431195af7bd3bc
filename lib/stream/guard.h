/* What keeps a pipeline from hanging or leaving strays, and lets it stop in good order. */
#ifndef FSI_STREAM_GUARD_H
#define FSI_STREAM_GUARD_H

#include <stdbool.h>

/* Whether a combinator started this process. Its failures are then for the combinator to print. */
bool fsi_guard_is_nested(void);

/* If standard output is a pipe, ends this process with exit code 4 as soon as its reader is gone,
 * whatever it is computing. A death thus runs up a pipeline as fast as end-of-file runs down.
 * Under a combinator the end is by SIGPIPE. */
void fsi_guard_output(const char *tool);

/* Waits a moment for that to happen, so that a failed write is reported with the reader's name. */
void fsi_guard_await_output(void);

/* From now on SIGINT and SIGTERM only set a flag, and a second SIGINT ends the process. Blocking
 * reads and writes go on. A nested tool leaves SIGINT to its combinator. Nor does a closed log or
 * a limit on file size end the process. */
void fsi_guard_catch_stop(void);

/* The signal that asked this process to stop, or 0. */
int fsi_guard_stop_signal(void);

#endif
