/* A figure of one field at one time, with axes and a colour bar. */
#ifndef FSI_POST_PORTRAIT_H
#define FSI_POST_PORTRAIT_H

#include "post/film.h"

typedef struct {
    const char *field, *cut; /* as for a film */
    double time;             /* NaN for the last snapshot */
    double magnification;    /* NaN leaves it to the film */
} fsi_portrait;

/* `source` is a fields.nc or a state. Writes PNG if `path` ends in .png, and otherwise SVG. */
fsi_status fsi_portrait_write(const fsi_portrait *portrait, const char *source, const char *path);

#endif
