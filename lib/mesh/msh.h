/* Gmsh's MSH format. msh.c walks the sections; msh2.c and msh4.c read those that differ. */
#ifndef FSI_MESH_MSH_H
#define FSI_MESH_MSH_H

#include "mesh/builder.h"
#include "mesh/scanner.h"

/* Fills the points, groups and blocks of `source`, whose path must be set. */
fsi_status fsi_msh_parse(const fsi_text *content, fsi_source *source);

typedef struct {
    fsi_scanner scanner;
    fsi_builder builder;
    fsi_table entity_of_tag; /* 4.1: from dimension and tag to a position in entity_groups */
    fsi_text entity_groups;  /* 4.1: integers; for each entity a count, then that many group tags */
    fsi_pool pool;           /* lasts for one section */
} fsi_msh_reader;

typedef struct {
    const char *name;                           /* "$Nodes" */
    fsi_status (*read)(fsi_msh_reader *reader); /* reads all between the two marks */
} fsi_msh_section;

extern const fsi_msh_section fsi_msh2_sections[], fsi_msh4_sections[]; /* each ends with {0} */

fsi_status fsi_msh_read_names(fsi_msh_reader *reader);
fsi_status fsi_msh_find_kind(const fsi_msh_reader *reader, int gmsh_type, fsi_element_kind *kind);

/* Reads the coordinates of a node. */
fsi_status fsi_msh_read_point(fsi_msh_reader *reader, int64_t tag);

/* Reads the nodes of an element, and adds it to each of the groups. The tag 0 is no group. */
fsi_status fsi_msh_read_element(fsi_msh_reader *reader, const fsi_element_kind *kind,
                                int group_count, const int *group_tags);

#endif
