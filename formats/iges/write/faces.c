/* A patch as a 128 and, if it is trimmed, a 144 for each of its outer loops. */
#include "formats/iges/write/sections.h"

/* A longer polyline in a trim loop was most likely sampled from a curve. */
enum {
    MOST_CORNERS = 12
};

typedef struct {
    bt_context_t *context;
    bt_iges_sections_t *sections;
    bt_edge_pool_t *edges;
    bt_arena_t arena;
    bt_patch_t patch; /* in its final place */
    bt_iges_entry_t part;
    int surface;
} face_writer_t;

static bool
is_sampled(const bt_contour_t *loop)
{
    for (size_t i = 0; i < loop->count; i++)
        if (loop->curves[i].degree == 1 && loop->curves[i].count > MOST_CORNERS)
            return true;
    return false;
}

/* Both forms of a loop, and which of the curves in space a reader is to draw. */
typedef struct {
    bt_contour_t parametric, model;
    bool *is_drawn; /* NULL if all are */
} boundary_t;

static batten_status_t
list_coedges(bt_arena_t *arena, const bt_array_t *coedges, boundary_t *boundary)
{
    bt_curve_t *curves = bt_arena_alloc(arena, coedges->count, 2 * sizeof *curves);
    *boundary = (boundary_t){{curves, coedges->count, true},
                             {NULL, 0, true},
                             bt_arena_alloc(arena, coedges->count, sizeof(bool))};
    if (!curves || !boundary->is_drawn)
        return BATTEN_ERROR_MEMORY;
    boundary->model.curves = curves + coedges->count;
    /* A reader that chains pieces by their ends in space is misled by a pole in mid-loop. */
    const bt_coedge_t *all = coedges->items;
    size_t pole = 0;
    while (pole < coedges->count && all[pole].curve.count > 0)
        pole++;
    for (size_t i = 0; i < coedges->count; i++) {
        const bt_coedge_t *coedge = &all[(pole + i) % coedges->count];
        curves[i] = coedge->pcurve;
        boundary->is_drawn[boundary->model.count] = coedge->is_drawn;
        boundary->model.curves[boundary->model.count] = coedge->curve;
        boundary->model.count += coedge->curve.count > 0;
    }
    return BATTEN_OK;
}

/* The face is on the left of the result. If it cannot be followed in space, it has no such form. */
static batten_status_t
find_boundary(face_writer_t *w, size_t index, bool is_outer, boundary_t *boundary)
{
    bool is_known = w->patch.boundary.count == w->patch.trim.count;
    *boundary = (boundary_t){.parametric = w->patch.trim.contours[index]};
    boundary->model = is_known ? w->patch.boundary.contours[index] : boundary->model;
    batten_status_t status = BATTEN_OK;
    if ((bt_contour_area(&boundary->parametric) > 0) != is_outer &&
        !(status = bt_contour_reverse(&w->arena, &boundary->parametric, &boundary->parametric)))
        status = bt_contour_reverse(&w->arena, &boundary->model, &boundary->model);
    if (status || (is_known && !is_sampled(&boundary->parametric)))
        return status;

    bt_edge_pool_t own = {.face = 1};
    bt_array_t coedges = {0};
    status = bt_edge_pool_add(&own, &(bt_path_t){&boundary->model, 1});
    if (!status)
        status = bt_find_coedges(w->context, &w->arena, is_known ? &own : w->edges,
                                 &w->patch.surface, &boundary->parametric, &coedges);
    if (!status)
        status = list_coedges(&w->arena, &coedges, boundary);
    bt_array_release(&coedges);
    bt_edge_pool_release(&own);
    return status == BATTEN_ERROR_ARGUMENT ? BATTEN_OK : status;
}

/* Appends to @pointers that of a 142, unless the loop has no length. */
static batten_status_t
put_loop(face_writer_t *w, size_t index, bt_array_t *pointers)
{
    enum {
        PREFER_PARAMETRIC = 1,
        PREFER_EITHER = 3,
    };
    boundary_t boundary;
    batten_status_t status = find_boundary(w, index, pointers->count == 0, &boundary);
    bt_iges_entry_t entry = {.is_part = true, .use = BT_IGES_USE_PARAMETRIC};
    int parametric = status ? 0
                            : bt_iges_put_contour(w->sections, &boundary.parametric,
                                                  &BT_AFFINE_IDENTITY, &entry, NULL);
    if (!parametric)
        return status;
    int model = bt_iges_put_contour(w->sections, &boundary.model, &BT_AFFINE_IDENTITY, &w->part,
                                    boundary.is_drawn);

    const long parameters[] = {0, w->surface, parametric, model,
                               model ? PREFER_EITHER : PREFER_PARAMETRIC};
    bt_iges_begin(w->sections, BT_IGES_CURVE_ON_SURFACE);
    for (size_t i = 0; i < BT_COUNT(parameters); i++)
        bt_iges_put_integer(w->sections, parameters[i]);
    int pointer = bt_iges_end(w->sections, &w->part);
    return bt_array_append(pointers, &pointer, 1, sizeof pointer) ? BATTEN_OK : BATTEN_ERROR_MEMORY;
}

/* The loop round a whole torus is all seam, and so tells a reader nothing of inside and outside. */
static bool
is_all_seam(const bt_patch_t *patch, size_t index)
{
    bt_rect_t domain = bt_surface_domain(&patch->surface);
    return bt_surface_is_closed(&patch->surface, BT_U) &&
           bt_surface_is_closed(&patch->surface, BT_V) &&
           fabs(bt_contour_area(&patch->trim.contours[index])) >
               (1 - 1e-6) * domain.width * domain.height;
}

/* Writes a 144 of the loop @outer and those in its box, and empties their @boxes. */
static batten_status_t
put_face(face_writer_t *w, bt_box_t *boxes, size_t outer, const bt_iges_entry_t *entry)
{
    bt_array_t loops = {0};
    bt_box_t around = boxes[outer];
    bool is_whole = is_all_seam(&w->patch, outer);
    batten_status_t status = !is_whole ? put_loop(w, outer, &loops)
                             : bt_array_append(&loops, &(int){0}, 1, sizeof(int))
                                 ? BATTEN_OK
                                 : BATTEN_ERROR_MEMORY;
    for (size_t i = 0; !status && i < w->patch.trim.count; i++) {
        if (!bt_box_holds_box(&around, &boxes[i]))
            continue;
        boxes[i] = BT_EMPTY_BOX;
        status = i != outer && loops.count > 0 ? put_loop(w, i, &loops) : BATTEN_OK;
    }
    if (!status && loops.count > 0) {
        const long parameters[] = {w->surface, !is_whole, (long)loops.count - 1};
        bt_iges_begin(w->sections, BT_IGES_TRIMMED);
        for (size_t i = 0; i < BT_COUNT(parameters); i++)
            bt_iges_put_integer(w->sections, parameters[i]);
        for (size_t i = 0; i < loops.count; i++)
            bt_iges_put_integer(w->sections, ((const int *)loops.items)[i]);
        bt_iges_end(w->sections, entry);
    }
    boxes[outer] = BT_EMPTY_BOX;
    bt_array_release(&loops);
    return status;
}

/* The largest loop that is left is an outer one. */
static batten_status_t
put_faces(face_writer_t *w, const bt_iges_entry_t *entry)
{
    size_t count = w->patch.trim.count;
    bt_box_t *boxes = bt_arena_alloc(&w->arena, count, sizeof *boxes);
    if (!boxes)
        return BATTEN_ERROR_MEMORY;
    for (size_t i = 0; i < count; i++) {
        boxes[i] = BT_EMPTY_BOX;
        bt_path_add_bounds(&(bt_path_t){&w->patch.trim.contours[i], 1}, &BT_IDENTITY, &boxes[i]);
    }
    for (;;) {
        size_t outer = 0;
        for (size_t i = 1; i < count; i++)
            outer = bt_box_size(boxes[i]) > bt_box_size(boxes[outer]) ? i : outer;
        if (count == 0 || bt_box_size(boxes[outer]) == 0)
            return BATTEN_OK;
        batten_status_t status = bt_spend(w->context, BT_ON_SURFACES, (double)count, 0);
        if (status || (status = put_face(w, boxes, outer, entry)))
            return status;
    }
}

batten_status_t
bt_iges_put_patch(bt_context_t *context, bt_iges_sections_t *sections, bt_edge_pool_t *edges,
                  const bt_patch_t *patch, const bt_affine_t *map, const bt_iges_entry_t *entry)
{
    face_writer_t w = {context, sections, edges, .patch = *patch, .part = *entry};
    w.part.is_part = patch->trim.count > 0;
    edges->face++;
    batten_status_t status = bt_surface_transform(&w.arena, &patch->surface, map, &w.patch.surface);
    if (!status)
        status = bt_path_transform(&w.arena, &patch->boundary, map, &w.patch.boundary);
    if (!status) {
        w.surface = bt_iges_put_surface(sections, &w.patch.surface, &w.part);
        status = put_faces(&w, entry);
    }
    bt_arena_release(&w.arena);
    return status;
}
