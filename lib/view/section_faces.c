/* The nodes of a section: its outlines, the faces that close the cut, and their hatching. */
#include "view/section.h"

#include "planar/hatch.h"

/* So many hatch lines span the assembly, and at least so many a small part. */
static const double lines_across_all = 70, lines_across_part = 10;

typedef struct {
    const bt_section_t *section;
    const bt_part_slice_t *slice;
    bt_path_t loops;
    bt_box_t box; /* around them */
    bt_array_t strokes;
} cap_t;

static const bt_style_t *
pen_of(const bt_part_slice_t *slice)
{
    const bt_style_t *style = slice->occurrence->part->edge_style;
    return style ? style : &bt_default_pen;
}

static const bt_style_t *
face_style_of(const bt_part_slice_t *slice)
{
    const bt_node_t *node = slice->occurrence->group->first;
    while (!bt_is_face(node))
        node = node->next;
    return bt_style_of(node);
}

static bool
is_hit(const bt_occurrence_t *occurrence, bt_point_t point, bt_point_t direction, double *steps)
{
    const bt_shell_t *shell = &occurrence->part->shell;
    bt_point_t origin = bt_affine_apply(&occurrence->inverse, point);
    bt_ray_t ray = {origin, bt_normalize(bt_affine_vector(&occurrence->inverse, direction)),
                    INFINITY, origin, .slack = 1e-7 * shell->size};
    bt_hit_t hit;
    for (size_t i = 0; i < shell->count; i++)
        if (shell->faces[i].count > 0 && bt_face_blocks(&shell->faces[i], &ray, &hit, steps))
            return true;
    return false;
}

static bool
is_blocked(const cap_t *cap, bt_point_t point, bt_point_t direction, double *steps)
{
    const bt_array_t *all = &cap->section->assembly->occurrences;
    if (!cap->slice->is_shared)
        return is_hit(cap->slice->occurrence, point, direction, steps);
    for (size_t i = 0; i < all->count; i++)
        if (is_hit(((bt_occurrence_t **)all->items)[i], point, direction, steps))
            return true;
    return false;
}

/* Loose faces do not say whether they bound a solid, and a tube has closed outlines too. So this
 * looks for a way out from @point, in directions that are in line with nothing. */
static bool
is_enclosed(const cap_t *cap, bt_point_t point, double *steps)
{
    static const bt_point_t directions[] = {{0.003, 0.002, 1}, {1, 0.013, 0.007}, {0.011, 1, 0.005},
                                            {1, 0.9, 1.1},     {-1.1, 1, 0.9},    {0.9, -1.1, 1},
                                            {-1, -0.9, 1.2}};
    const bt_affine_t *frame = &cap->section->frame;
    for (size_t i = 0; i < 2 * BT_COUNT(directions); i++)
        if (!is_blocked(cap, bt_affine_apply(frame, point),
                        bt_affine_vector(frame, bt_scale(directions[i / 2], i % 2 ? -1 : 1)),
                        steps))
            return false;
    return true;
}

/* The test is made at the middle of the longest stroke, a little to either side of the plane. */
static bool
is_solid(const cap_t *cap, double *steps)
{
    const bt_segment_t *strokes = cap->strokes.items, *longest = strokes;
    for (size_t i = 1; i < cap->strokes.count; i++)
        if (bt_distance(strokes[i].from, strokes[i].to) > bt_distance(longest->from, longest->to))
            longest = strokes + i;
    bt_point_t point = bt_lerp(longest->from, longest->to, 0.487);
    bt_point_t aside = {0, 0, 1e-5 * cap->slice->occurrence->size};
    return is_enclosed(cap, bt_sub(point, aside), steps) ||
           is_enclosed(cap, bt_add(point, aside), steps);
}

/* Parts that follow each other are hatched in turn to the right and to the left, and then closer.
 */
static batten_status_t
find_strokes(cap_t *cap, size_t number)
{
    const bt_assembly_t *assembly = cap->section->assembly;
    double spacing = bt_min(bt_box_size(assembly->box) / lines_across_all,
                            bt_box_size(cap->box) / lines_across_part) *
                     (number / 2 % 2 ? 0.7 : 1);
    double angle = number % 2 ? 3 * M_PI_4 : M_PI_4;
    bt_point_t step = bt_scale(bt_xy(-sin(angle), cos(angle)), spacing);
    bt_hatch_family_t family = {bt_add_scaled(cap->box.low, step, 0.37), step, .angle = angle};
    bool is_too_dense;
    batten_status_t status =
        bt_hatch(assembly->context, &cap->loops, &family, 1, 0, &cap->strokes, &is_too_dense);
    if (!is_too_dense)
        return status;
    cap->strokes.count = 0;
    bt_warn(assembly->context, 0,
            "left a part of the section open and unhatched (--max-expansion)");
    return status;
}

static batten_status_t
add_hatching(const cap_t *cap, bt_group_t *parent)
{
    const bt_section_t *section = cap->section;
    const bt_segment_t *strokes = cap->strokes.items;
    bt_builder_t builder = {.arena = section->arena};
    for (size_t i = 0; i < cap->strokes.count; i++) {
        bt_builder_move(&builder, bt_affine_apply(&section->frame, strokes[i].from));
        bt_builder_line(&builder, bt_affine_apply(&section->frame, strokes[i].to));
    }
    bt_path_t path;
    batten_status_t status = bt_builder_finish(&builder, &path);
    bt_builder_release(&builder);
    bt_style_t thin = bt_default_pen;
    thin.stroke.paint = pen_of(cap->slice)->stroke.paint;
    thin.stroke.is_thin = true;
    const bt_style_t *style = bt_arena_copy(section->arena, &thin, 1, sizeof thin);
    bt_shape_t *shape =
        style && !status ? bt_group_add_shape(section->arena, parent, path, style) : NULL;
    if (shape)
        shape->role = BT_ROLE_ANNOTATION;
    return shape ? BATTEN_OK : BATTEN_ERROR_MEMORY;
}

/* The parameters of the face are the coordinates of the frame, so the loops trim it as they are. */
static batten_status_t
add_face(const cap_t *cap, bt_group_t *parent)
{
    bt_patch_t *patch = bt_group_add(cap->section->arena, parent, BT_NODE_PATCH);
    bt_surface_t surface = {{1, 1}, .count = {2, 2}};
    if (!patch || bt_surface_alloc(cap->section->arena, &surface, false))
        return BATTEN_ERROR_MEMORY;
    bt_box_t box = bt_box_grow(cap->box, 0.01 * bt_box_size(cap->box));
    for (int i = 0; i < 4; i++) {
        surface.knots[BT_U][i] = i < 2 ? box.low.x : box.high.x;
        surface.knots[BT_V][i] = i < 2 ? box.low.y : box.high.y;
        surface.points[i] =
            bt_affine_apply(&cap->section->frame,
                            bt_xy(i % 2 ? box.high.x : box.low.x, i < 2 ? box.low.y : box.high.y));
    }
    patch->surface = surface;
    patch->trim = cap->loops;
    patch->style = face_style_of(cap->slice);
    patch->has_edges = patch->has_seams = true;
    return BATTEN_OK;
}

static batten_status_t
add_cap(const bt_section_t *section, size_t number, bt_group_t *parent, bt_group_t *hatching)
{
    const bt_part_slice_t *slice = (bt_part_slice_t *)section->slices.items + number;
    cap_t cap = {section, slice, {slice->path.contours, slice->closed_count}, .box = BT_EMPTY_BOX};
    bt_path_add_bounds(&cap.loops, &BT_IDENTITY, &cap.box);
    double steps = 0;
    batten_status_t status = find_strokes(&cap, number);
    if (!status && cap.strokes.count > 0 && is_solid(&cap, &steps) &&
        !(status = add_face(&cap, parent)))
        status = add_hatching(&cap, hatching);
    bt_array_release(&cap.strokes);
    return status ? status : bt_spend(section->assembly->context, BT_ON_WORK, steps, 0);
}

batten_status_t
bt_draw_section(const bt_section_t *section, bt_group_t *parent, bt_group_t *hatching)
{
    const bt_part_slice_t *slices = section->slices.items;
    batten_status_t status = BATTEN_OK;
    for (size_t i = 0; !status && i < section->slices.count; i++) {
        bt_group_t *group = bt_group_add_group(section->arena, parent);
        bt_path_t path;
        if (!group || bt_path_transform(section->arena, &slices[i].path, &section->frame, &path))
            return BATTEN_ERROR_MEMORY;
        group->name = slices[i].occurrence->group->name;
        bt_shape_t *outline = bt_group_add_shape(section->arena, group, path, pen_of(&slices[i]));
        if (!outline)
            return BATTEN_ERROR_MEMORY;
        outline->role = BT_ROLE_EDGE;
        if (hatching && slices[i].closed_count > 0)
            status = add_cap(section, i, group, hatching);
    }
    return status;
}
