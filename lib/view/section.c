/* Cutting each part, and chaining its curves into outlines. */
#include "view/section.h"

#include "brep/slice.h"
#include "planar/chain.h"
#include "spline/conic_fit.h"
#include "spline/knots.h"
#include "spline/recognize.h"

/* These are shares of the size of a part. */
static const double widest_gap = 1e-3; /* between loose faces */
static const double conic_precision = 1e-7;

typedef struct {
    bt_section_t *section;
    bt_affine_t to_frame;
    bt_owner_t owner;
    bt_array_t edges, curves; /* of the part in hand */
    bt_joiner_t joiner;
    bt_array_t loose; /* the strands that are open after their own part is chained */
    const bt_occurrence_t *loose_occurrence; /* the first that left any */
} cutter_t;

static bool
list_edges(const bt_group_t *group, bt_array_t *edges)
{
    edges->count = 0;
    for (const bt_node_t *node = group->first; node; node = node->next) {
        const bt_shape_t *shape = (const bt_shape_t *)node;
        if (node->kind != BT_NODE_SHAPE || shape->role != BT_ROLE_EDGE)
            continue;
        for (size_t i = 0; i < shape->path.count; i++)
            if (!bt_array_append(edges, shape->path.contours[i].curves,
                                 shape->path.contours[i].count, sizeof(bt_curve_t)))
                return false;
    }
    return true;
}

/* Makes a strand, in the frame, of each curve. */
static batten_status_t
make_strands(cutter_t *cutter, const bt_occurrence_t *occurrence)
{
    bt_arena_t *arena = cutter->section->arena;
    bt_affine_t map = bt_affine_multiply(&cutter->to_frame, &occurrence->map);
    map.x.z = map.y.z = map.z.z = map.origin.z = 0;
    size_t count = cutter->curves.count;
    bt_curve_t *curves = bt_arena_copy(arena, cutter->curves.items, count, sizeof *curves);
    cutter->joiner.strands.count = 0;
    for (size_t i = 0; curves && i < count; i++) {
        bt_strand_t strand = {{curves + i, .count = 1}, &cutter->owner};
        if (bt_curve_transform(arena, curves + i, &map, curves + i) ||
            bt_curve_detach(arena, curves + i) ||
            !bt_array_append(&cutter->joiner.strands, &strand, 1, sizeof strand))
            return BATTEN_ERROR_MEMORY;
    }
    return curves
               ? bt_spend(cutter->section->assembly->context, BT_ON_SURFACES, 8 * (double)count, 0)
               : BATTEN_ERROR_MEMORY;
}

/* A hole is often two half cylinders, and its outline is better one circle. */
static batten_status_t
unite_arcs(bt_arena_t *arena, double tolerance, bt_contour_t *contour)
{
    bt_curve_t *curves = contour->curves;
    size_t last = 0;
    bool is_united = false;
    for (size_t i = 1; i < contour->count; i++) {
        if (bt_unite_conics(arena, &curves[last], &curves[i], tolerance, &is_united))
            return BATTEN_ERROR_MEMORY;
        if (!is_united)
            curves[++last] = curves[i];
    }
    contour->count = last + 1;
    if (!contour->closed || last == 0)
        return BATTEN_OK;
    if (bt_unite_conics(arena, &curves[last], curves, tolerance, &is_united))
        return BATTEN_ERROR_MEMORY;
    contour->curves += is_united;
    contour->count -= is_united;
    return BATTEN_OK;
}

static batten_status_t
take_chains(cutter_t *cutter, bool closed, bt_part_slice_t *slice)
{
    const bt_strand_t *chains = cutter->joiner.results.items;
    for (size_t i = 0; i < cutter->joiner.results.count; i++) {
        if (chains[i].contour.closed != closed)
            continue;
        if (!closed && !slice->is_shared) {
            if (cutter->loose.count == 0)
                cutter->loose_occurrence = slice->occurrence;
            if (!bt_array_append(&cutter->loose, &chains[i], 1, sizeof *chains))
                return BATTEN_ERROR_MEMORY;
            continue;
        }
        bt_contour_t *contour = &slice->path.contours[slice->path.count++];
        *contour = chains[i].contour;
        slice->closed_count += closed;
        if (unite_arcs(cutter->section->arena, conic_precision * slice->occurrence->size, contour))
            return BATTEN_ERROR_MEMORY;
    }
    return BATTEN_OK;
}

static batten_status_t
chain(cutter_t *cutter, const bt_occurrence_t *occurrence)
{
    cutter->joiner.distance = widest_gap * occurrence->part->shell.size * occurrence->scale;
    cutter->joiner.results.count = 0;
    return bt_chain_strands(&cutter->joiner);
}

/* Gives the chains to @slice, and adds that to the section unless it is empty. */
static batten_status_t
add_slice(cutter_t *cutter, bt_part_slice_t slice)
{
    bt_section_t *section = cutter->section;
    if (!(slice.path.contours =
              bt_arena_alloc(section->arena, cutter->joiner.results.count, sizeof(bt_contour_t))) ||
        take_chains(cutter, true, &slice) || take_chains(cutter, false, &slice) ||
        (slice.path.count > 0 && !bt_array_append(&section->slices, &slice, 1, sizeof slice)))
        return BATTEN_ERROR_MEMORY;
    return BATTEN_OK;
}

/* Leaves the joiner with the chains in which @plane, in the part's space, cuts the part. */
static batten_status_t
slice_part(cutter_t *cutter, const bt_occurrence_t *occurrence, bt_plane_t plane)
{
    cutter->curves.count = 0;
    batten_status_t status =
        bt_slice_shell(cutter->section->assembly->context, cutter->section->arena,
                       &occurrence->part->shell, &cutter->edges, &plane, &cutter->curves);
    return status || (status = make_strands(cutter, occurrence)) ? status
                                                                 : chain(cutter, occurrence);
}

static const bt_contour_t *
find_open_chain(const cutter_t *cutter)
{
    const bt_strand_t *chains = cutter->joiner.results.items;
    for (size_t i = 0; i < cutter->joiner.results.count; i++)
        if (!chains[i].contour.closed)
            return &chains[i].contour;
    return NULL;
}

/* A plane that runs along a face, or along the crack between two, may leave the outline of a solid
 * open. One that is a little to the side does not. If none helps, the plane itself is kept. */
static batten_status_t
close_outline(cutter_t *cutter, const bt_occurrence_t *occurrence, bt_plane_t plane)
{
    static const double nudges[] = {-1e-5, -1e-4, 1e-4, -1e-3, 1e-3, 0};
    for (size_t i = 0; i < BT_COUNT(nudges); i++) {
        bt_plane_t near = {plane.normal, plane.offset + nudges[i] * occurrence->part->shell.size};
        batten_status_t status = slice_part(cutter, occurrence, near);
        if (status || (cutter->joiner.results.count > 0 && !find_open_chain(cutter)))
            return status;
    }
    const bt_contour_t *open = find_open_chain(cutter);
    if (open) {
        bt_point_t end = bt_affine_apply(&cutter->section->frame, bt_curve_start(open->curves));
        bt_warn(
            cutter->section->assembly->context, 0,
            "an outline of the section is open, as the faces do not meet near (%.5g, %.5g, %.5g)",
            end.x, end.y, end.z);
    }
    return BATTEN_OK;
}

/* A few free edges are the faults of a solid, and many are the border of a surface. */
static bool
is_meant_as_solid(const bt_part_t *part)
{
    return 20 * part->free_edge_count < part->edge_count;
}

static batten_status_t
cut_part(cutter_t *cutter, const bt_occurrence_t *occurrence, const bt_plane_t *plane)
{
    const bt_shell_t *shell = &occurrence->part->shell;
    bt_plane_t own = bt_plane_transform(plane, &occurrence->inverse);
    double heights[2];
    bt_box_heights(&shell->box, &own, heights);
    if (shell->size == 0 || heights[0] > 0 || heights[1] < -widest_gap * shell->size)
        return bt_spend(cutter->section->assembly->context, BT_ON_WORK, 100, 0);

    if (!list_edges(occurrence->group, &cutter->edges))
        return BATTEN_ERROR_MEMORY;
    batten_status_t status = slice_part(cutter, occurrence, own);
    if (!status && find_open_chain(cutter) && is_meant_as_solid(occurrence->part))
        status = close_outline(cutter, occurrence, own);
    return status ? status : add_slice(cutter, (bt_part_slice_t){.occurrence = occurrence});
}

static batten_status_t
cut_parts(cutter_t *cutter, const bt_plane_t *plane)
{
    const bt_array_t *all = &cutter->section->assembly->occurrences;
    batten_status_t status = BATTEN_OK;
    for (size_t i = 0; !status && i < all->count; i++)
        status = cut_part(cutter, ((bt_occurrence_t **)all->items)[i], plane);
    if (status || cutter->loose.count == 0)
        return status;
    bt_array_release(&cutter->joiner.strands);
    cutter->joiner.strands = cutter->loose;
    cutter->loose = (bt_array_t){0};
    status = chain(cutter, cutter->loose_occurrence);
    return status
               ? status
               : add_slice(cutter, (bt_part_slice_t){cutter->loose_occurrence, .is_shared = true});
}

batten_status_t
bt_cut_section(bt_section_t *section)
{
    const bt_plane_t *plane = &section->plane;
    section->frame = bt_frame_from_normal(plane->normal);
    section->frame.origin = bt_scale(plane->normal, plane->offset);
    cutter_t cutter = {section, .owner.matrix = BT_IDENTITY, .joiner.arena = section->arena};
    batten_status_t status = BATTEN_OK;
    if (bt_affine_invert(&section->frame, &cutter.to_frame))
        status = cut_parts(&cutter, plane);
    /* A plane that only touches the back of the model is outlined by what is in front of it. */
    bt_plane_t reversed = bt_plane_reversed(*plane);
    if (!status && section->slices.count == 0)
        status = cut_parts(&cutter, &reversed);
    bt_array_release(&cutter.edges);
    bt_array_release(&cutter.curves);
    bt_array_release(&cutter.joiner.strands);
    bt_array_release(&cutter.joiner.results);
    bt_array_release(&cutter.loose);
    return status;
}
