/* A checkpoint lies on a disk for long, so it ends with a seal: "FSISEAL1" and the CRC-32 of all
 * that comes before, big-endian. netCDF readers pass over it. A program that edits the state
 * writes a new file without it, or moves the data over it, so an edit is not taken for damage. */
#ifndef FSI_STREAM_SEAL_H
#define FSI_STREAM_SEAL_H

#include "state/state.h"

/* Replaces the file by the state and its seal, all at once or not at all. */
fsi_status fsi_seal_write(const char *path, const fsi_state *state);

/* Fails if the content of a file ends with a seal that does not match it. */
fsi_status fsi_seal_check(const unsigned char *bytes, size_t size);

#endif
