/* Collects points, groups and elements in whatever order a file has them, and makes a source. */
#ifndef FSI_MESH_BUILDER_H
#define FSI_MESH_BUILDER_H

#include "mesh/element.h"
#include "mesh/source.h"
#include "mesh/table.h"

#include <stdint.h>

typedef struct {
    fsi_text points, groups, blocks; /* growing arrays */
    fsi_table point_of_tag, group_of_tag, block_of_kind;
    size_t element_count;
    fsi_pool pool;
} fsi_builder; /* {0} is an empty builder */

/* Returns false if the tag is taken. */
bool fsi_builder_add_point(fsi_builder *builder, int64_t tag, const double point[3]);

/* The index of the point with that tag, or -1. */
int fsi_builder_find_point(const fsi_builder *builder, int64_t tag);

/* A group comes into being when it is first mentioned. The sign of its tag does not count. Its
 * name may be in UTF-8 or Windows-1252. */
void fsi_builder_name_group(fsi_builder *builder, int dim, int tag, const char *name);
void fsi_builder_add_element(fsi_builder *builder, int group_tag, const fsi_element_kind *kind,
                             const int *nodes);

/* Fails if the builder holds more than a file may. */
fsi_status fsi_builder_check(const fsi_builder *builder);

/* Fills the points, groups and blocks of `source`. */
void fsi_builder_finish(const fsi_builder *builder, fsi_source *source);
void fsi_builder_free(fsi_builder *builder);

#endif
