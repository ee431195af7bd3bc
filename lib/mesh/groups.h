/* Groups by name or number, as a user lists them. */
#ifndef FSI_MESH_GROUPS_H
#define FSI_MESH_GROUPS_H

#include "mesh/mesh.h"

/* Sets chosen[g] for each of the groups that `list` names. Only their names and tags are used.
 * `kind` is what messages call them. */
fsi_status fsi_groups_choose(const char *kind, int count, const fsi_group *groups, const char *list,
                             bool *chosen);

/* The name, or for want of one the number. */
const char *fsi_group_label(fsi_pool *pool, const char *name, int tag);

bool fsi_group_is_interface(const fsi_group *group);

/* Gives a group the facets f for which member[f] is set. */
void fsi_group_fill(fsi_mesh *mesh, fsi_group *group, const bool *member);

/* Makes those the facets of the interface. */
void fsi_group_set_interface(fsi_mesh *mesh, const bool *member);

#endif
