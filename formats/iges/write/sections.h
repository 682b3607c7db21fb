/* Making the records of an IGES file. The directory comes first but points into the parameters, so
 * both are held until the end. The first failure sticks, and bt_iges_finish() reports it. */
#ifndef BT_IGES_SECTIONS_H
#define BT_IGES_SECTIONS_H

#include "base/output.h"
#include "brep/coedges.h"
#include "formats/iges/file.h"
#include "model/document.h"

/* Line weights count hundredths of a mm, up to this. */
enum {
    BT_IGES_HEAVIEST_WEIGHT = 220
};

/* What a directory entry says, besides the type. */
typedef struct {
    int form, font, level, matrix, weight, color;
    bool is_part;
    bool is_no_edge; /* it gets the label BT_IGES_NO_EDGE */
    bt_iges_use_t use;
} bt_iges_entry_t;

/* Starts as all zeros. */
typedef struct {
    bt_array_t directory, parameters; /* whole records, with their line ends */
    size_t entity_count;
    int type;
    size_t first_record; /* of the entity that has been begun */
    char record[BT_IGES_DATA_WIDTH];
    size_t used;
    bool is_global;
    double largest; /* coordinate */
    bool is_infinite, failed;
} bt_iges_sections_t;

void bt_iges_begin(bt_iges_sections_t *sections, int type);
void bt_iges_put_integer(bt_iges_sections_t *sections, long value);
void bt_iges_put_real(bt_iges_sections_t *sections, double value);
void bt_iges_put_point(bt_iges_sections_t *sections, bt_point_t point);
void bt_iges_put_string(bt_iges_sections_t *sections, const char *text);
/* Returns the pointer to the entity. */
int bt_iges_end(bt_iges_sections_t *sections, const bt_iges_entry_t *entry);

batten_status_t bt_iges_finish(bt_context_t *context, bt_iges_sections_t *sections,
                               const bt_document_t *document, bt_output_t *output);
void bt_iges_release_sections(bt_iges_sections_t *sections);

/* Each writes geometry and returns the pointer to it, or 0 if it has none. */

/* Lines as 110, arcs as 100, the rest as 126; and a 102 around them if they are several.
 * Unless @is_drawn is NULL, it tells which curves are edges. */
int bt_iges_put_contour(bt_iges_sections_t *sections, const bt_contour_t *contour,
                        const bt_affine_t *map, const bt_iges_entry_t *entry, const bool *is_drawn);
int bt_iges_put_surface(bt_iges_sections_t *sections, const bt_surface_t *surface,
                        const bt_iges_entry_t *entry);
/* A rigid motion, for which the identity needs no entity. */
int bt_iges_put_matrix(bt_iges_sections_t *sections, const bt_affine_t *map);

/* A patch that does not know its own edges finds them among @edges. */
batten_status_t bt_iges_put_patch(bt_context_t *context, bt_iges_sections_t *sections,
                                  bt_edge_pool_t *edges, const bt_patch_t *patch,
                                  const bt_affine_t *map, const bt_iges_entry_t *entry);

#endif
