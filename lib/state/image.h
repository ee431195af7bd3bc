/* States as netCDF images in memory, and as files. */
#ifndef FSI_STATE_IMAGE_H
#define FSI_STATE_IMAGE_H

#include "state/state.h"

typedef struct {
    void *bytes; /* release with free() */
    size_t size;
} fsi_image;

/* Encodes the whole state if `since` is 0, and otherwise the variables changed after that stamp. */
fsi_status fsi_image_encode(const fsi_state *state, uint64_t since, fsi_image *image);

/* Merges an image into `state`. */
fsi_status fsi_image_decode(const void *bytes, size_t size, fsi_state *state);

/* Fails unless this is a complete fsikit state in a format version that we can read. */
fsi_status fsi_state_check_version(const fsi_state *state);

fsi_status fsi_state_read(const char *path, fsi_state *state);

/* Replaces the file atomically. */
fsi_status fsi_state_write(const char *path, const fsi_state *state);

#endif
