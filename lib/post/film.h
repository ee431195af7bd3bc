/* Pictures of a run's fields on its deformed meshes. All frames of a view share one window and one
 * colour scale. Open a film, add views, shoot frames, develop it, and paint. */
#ifndef FSI_POST_FILM_H
#define FSI_POST_FILM_H

#include "post/canvas.h"
#include "post/playback.h"
#include "post/slice.h"

enum { FSI_FILM_FLUID, FSI_FILM_SOLID, FSI_FILM_BODIES, FSI_MOST_VIEWS = 4 };

/* A field of the fluid is shown with the solid in grey; one of the solid, over its shape at rest.
 */
typedef struct {
    const char *field;
    int body, components;
    int component;    /* or -1 for the magnitude of a vector */
    double low, high; /* of the colour scale */
} fsi_view;

typedef struct {
    double time;
    float *shifts[FSI_FILM_BODIES]; /* [spot][2], right and up */
    float *values[FSI_MOST_VIEWS];  /* [spot] */
} fsi_still;

typedef struct {
    fsi_playback playback;
    fsi_mesh meshes[FSI_FILM_BODIES]; /* one that the case lacks has no cells */
    fsi_slice slices[FSI_FILM_BODIES];
    float *places[FSI_FILM_BODIES]; /* of the spots at rest, from `origin` */
    fsi_dab *dabs;                  /* room for those of either body */
    double origin[2];
    int dim;
    fsi_cut cut;
    double magnification; /* of the displacements */

    int view_count, frame_count;
    fsi_view views[FSI_MOST_VIEWS];
    fsi_still *frames;
    fsi_pool pool;
} fsi_film;

/* The part of the plane that a picture shows. */
typedef struct {
    double left, top, pixel; /* a pixel's side */
    int width, height;
} fsi_viewport;

/* `path` is a fields.nc or a state, and `cut` as for fsi_cut_choose. Close after a failure too. */
fsi_status fsi_film_open(fsi_film *film, const char *path, const char *cut);
void fsi_film_close(fsi_film *film);

/* `name` is a nodal field, or a component such as "fluid_velocity.x". */
fsi_status fsi_film_add_view(fsi_film *film, const char *name);

/* Adds a frame from a snapshot of `source`: the film's own playback, or one of the same meshes. */
fsi_status fsi_film_shoot(fsi_film *film, fsi_playback *source, int index);

/* Sets the colour scales, which leave out the share `clipped` of the values at each end. With
 * `magnification` NaN, displacements of the solid that would be too small to see are magnified. */
void fsi_film_develop(fsi_film *film, double clipped, double magnification);

fsi_viewport fsi_film_viewport(const fsi_film *film, int view, int most_width, int most_height);
void fsi_film_paint(const fsi_film *film, int view, int frame, const fsi_viewport *viewport,
                    fsi_canvas *canvas);

/* Moves a point of the picture, right and up, as the nearest spot has moved from rest. */
void fsi_film_carry(const fsi_film *film, int frame, double point[2]);

/* "cut at y = 0, displacements magnified 10 times", as far as that holds. */
const char *fsi_film_remark(fsi_film *film);

/* The largest number up to x that is 1, 2 or 5 times a power of ten. */
double fsi_round_number(double x);

#endif
