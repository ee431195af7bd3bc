/* VTK's XML files, .vtu and .vtp. vtk_xml.c finds the arrays, vtk_array.c decodes one, vtk_grid.c
 * makes points and cells of them, and vtk.c a source. */
#ifndef FSI_MESH_VTK_H
#define FSI_MESH_VTK_H

#include "mesh/element.h"
#include "mesh/source.h"

#include <stdint.h>

/* Whether a name ends in .vtu or .vtp. */
bool fsi_vtk_is_named(const char *path);

/* Reads source->path, and the files of SimVascular's faces beside it. */
fsi_status fsi_vtk_read(fsi_source *source);

typedef struct {
    const char *section; /* the element that holds it: "Points", "CellData", ... */
    const char *name, *type, *format, *offset; /* "" if absent */
    size_t start, length;                      /* of its content in fsi_vtk_file.inline_data */
} fsi_vtk_array;

typedef struct {
    bool is_surface; /* PolyData */
    bool big_endian, compressed, appended_raw;
    int header_bytes;
    int point_count, cell_count; /* cell_count is the sum of the next four in PolyData */
    int verts, lines, polygons, strips;
    fsi_text arrays; /* of fsi_vtk_array */
    fsi_text content, inline_data;
    size_t appended; /* where that data starts in `content`; 0 if there is none */
    fsi_pool pool;
} fsi_vtk_file;

/* Free the file after a failure too. */
fsi_status fsi_vtk_open(const char *path, fsi_vtk_file *file);
void fsi_vtk_close(fsi_vtk_file *file);

/* NULL if there is none. With `name` NULL, the first of the section. */
const fsi_vtk_array *fsi_vtk_find(const fsi_vtk_file *file, const char *section, const char *name);

/* The values of an array that must have `count` of them; as integers, they must not be negative.
 * Nothing is allocated for values that the file is too short to hold. */
fsi_status fsi_vtk_numbers(const fsi_vtk_file *file, const char *section, const char *name,
                           size_t count, fsi_pool *pool, double **values);
fsi_status fsi_vtk_integers(const fsi_vtk_file *file, const char *section, const char *name,
                            size_t count, fsi_pool *pool, int **values);

typedef struct {
    int gmsh_type; /* 0 for a cell of no use, such as a vertex */
    int id;        /* of its region or face, or 0 */
    int *nodes;    /* in Gmsh's order */
} fsi_vtk_cell;

typedef struct {
    int point_count, cell_count;
    double *points;  /* [point_count][3] */
    int *global_ids; /* per point; NULL without GlobalNodeID */
    fsi_vtk_cell *cells;
} fsi_vtk_grid;

fsi_status fsi_vtk_read_grid(const char *path, fsi_pool *pool, fsi_vtk_grid *grid);

#endif
