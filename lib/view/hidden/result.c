/* The tree of what is seen. Each member gives a shape for each weight of line that it has. */
#include "view/hidden/sight.h"

#include "model/parts.h"
#include "model/walk.h"
#include "spline/conic_fit.h"
#include "spline/knots.h"

#include <string.h>

typedef enum {
    THICK,
    THIN,
    DASHED,
} weight_t;

typedef struct {
    const bt_sight_t *sight;
    bt_arena_t *arena;
    const bt_member_t *member, *members_end; /* the next to come */
    const bt_line_t *line, *lines_end;
    bt_group_t *dashed;
    bt_array_t curves, contours; /* of the shape that is being made */
    bt_map_t styles;
} writer_t;

/* Where a member's lines of one weight go. */
typedef struct {
    const bt_line_t *first, *end;
    weight_t weight;
    const bt_affine_t *map; /* or NULL */
} job_t;

static const bt_style_t *
make_style(const writer_t *writer, const bt_style_t *own, weight_t weight)
{
    const bt_hiding_t *hiding = writer->sight->hiding;
    bt_style_t style = {.stroke = own->stroke};
    if (weight == DASHED)
        style.stroke =
            (bt_stroke_t){own->stroke.paint,        .width_kind = BT_WIDTH_PEN,
                          .join = BT_JOIN_ROUND,    .miter_limit = own->stroke.miter_limit,
                          .dashes = hiding->dashes, .dash_count = 2};
    if (weight != THICK && hiding->thin_pen > 0 && style.stroke.width_kind == BT_WIDTH_PEN)
        style.stroke.width = hiding->thin_pen;
    else
        style.stroke.is_thin = weight != THICK;
    return bt_arena_copy(writer->arena, &style, 1, sizeof style);
}

/* A silhouette is drawn as the edges of its face are. */
static const bt_style_t *
style_for(writer_t *writer, const bt_member_t *member, weight_t weight)
{
    const bt_style_t *own = bt_style_of(member->node),
                     *edges = member->occurrence->part->edge_style;
    if (!bt_is_face(member->node) && weight == THICK)
        return own;
    if (bt_is_face(member->node) && own->stroke.paint.kind == BT_PAINT_NONE)
        own = edges ? edges : &bt_default_pen;
    const uintptr_t key[] = {(uintptr_t)own, weight};
    void **slot = bt_map_slot(&writer->styles, key, sizeof key);
    if (slot && !*slot)
        *slot = (void *)make_style(writer, own, weight);
    return slot ? *slot : NULL;
}

/* The part of @line's curve that @stretch is, in arrays of the result's own. */
static batten_status_t
cut_curve(const writer_t *writer, const bt_line_t *line, const bt_stretch_t *stretch,
          const bt_affine_t *map, bt_curve_t *part)
{
    const bt_curve_t *curve = &line->curve;
    batten_status_t status = BATTEN_OK;
    *part = *curve;
    if (line->is_edge_on) {
        const bt_point_t ends[] = {bt_curve_point(curve, stretch->from),
                                   bt_curve_point(curve, stretch->to)};
        status = bt_curve_from_points(writer->arena, ends, 2, part);
    } else if (stretch->from > bt_curve_first_parameter(curve) ||
               stretch->to < bt_curve_last_parameter(curve)) {
        status = bt_curve_trim(writer->arena, curve, stretch->from, stretch->to, part);
    } else if (!line->contour) {
        status = bt_curve_detach(writer->arena, part);
    }
    return status || !map ? status : bt_curve_transform(writer->arena, part, map, part);
}

static bool
meet(const bt_curve_t *before, const bt_curve_t *after, double reach)
{
    return bt_distance(bt_curve_end(before), bt_curve_start(after)) <= reach;
}

/* Adds a contour of the curves from @start to @end. */
static bool
add_contour(writer_t *writer, bt_curve_t *start, const bt_curve_t *end, bool closed)
{
    size_t count = (size_t)(end - start);
    bt_contour_t contour = {bt_arena_copy(writer->arena, start, count, sizeof *start), count,
                            closed};
    return contour.curves && bt_array_append(&writer->contours, &contour, 1, sizeof contour);
}

/* What is left of a closed curve may run on past its start. Two arcs that meet there become one. */
static batten_status_t
join_round(writer_t *writer, double reach)
{
    bt_curve_t *curves = writer->curves.items;
    size_t count = writer->curves.count, gap = count - 1;
    while (gap > 0 && meet(&curves[gap - 1], &curves[gap], reach))
        gap--;
    if (gap == 0 || !meet(&curves[count - 1], curves, reach))
        return BATTEN_OK;
    bool is_united;
    if (bt_unite_conics(writer->arena, &curves[count - 1], curves, 1e-3 * reach, &is_united) ||
        !bt_array_reserve(&writer->curves, gap, sizeof *curves))
        return BATTEN_ERROR_MEMORY;
    curves = writer->curves.items;
    memcpy(curves + count, curves + is_united, (gap - is_united) * sizeof *curves);
    writer->curves.count -= is_united;
    memmove(curves, curves + gap, writer->curves.count * sizeof *curves);
    return BATTEN_OK;
}

/* Makes contours of the curves that are left of one contour, of which @line is the last. */
static batten_status_t
end_contour(writer_t *writer, const bt_line_t *line, bool is_whole)
{
    if (writer->curves.count == 0)
        return BATTEN_OK;
    double reach = is_whole ? INFINITY : 0.1 * BT_NEARNESS * line->size;
    if (join_round(writer, reach))
        return BATTEN_ERROR_MEMORY;
    bt_curve_t *first = writer->curves.items, *end = first + writer->curves.count, *start = first;
    writer->curves.count = 0;
    for (bt_curve_t *next = first + 1; next <= end; next++)
        if (next == end || !meet(next - 1, next, reach)) {
            bool closed = is_whole ? line->contour->closed
                                   : bt_box_size(bt_curve_control_box(start)) > 10 * reach &&
                                         meet(next - 1, start, reach);
            if (!add_contour(writer, start, next, closed))
                return BATTEN_ERROR_MEMORY;
            start = next;
        }
    return BATTEN_OK;
}

static weight_t
weight_of(const bt_line_t *line, const bt_stretch_t *stretch)
{
    return !stretch->is_visible ? DASHED : line->kind == BT_LINE_SMOOTH ? THIN : THICK;
}

/* A draughtsman dashes neither the joints of tangent faces nor the lines across a face. */
static bool
is_drawn_hidden(const bt_line_t *line)
{
    return line->kind != BT_LINE_SMOOTH &&
           (line->kind != BT_LINE_FREE ||
            ((const bt_shape_t *)line->member->node)->role == BT_ROLE_CURVE);
}

/* Adds to *@whole_count if all of @line is taken as it is. */
static batten_status_t
take_stretches(writer_t *writer, const job_t *job, const bt_line_t *line, size_t *whole_count)
{
    const bt_stretch_t *all = writer->sight->stretches.items;
    for (size_t i = 0; i < line->stretch_count; i++) {
        const bt_stretch_t *stretch = &all[line->first_stretch + i];
        if (weight_of(line, stretch) != job->weight ||
            (job->weight == DASHED && !is_drawn_hidden(line)))
            continue;
        bt_curve_t *part = bt_array_push(&writer->curves, sizeof *part);
        if (!part || cut_curve(writer, line, stretch, job->map, part))
            return BATTEN_ERROR_MEMORY;
        *whole_count += stretch->from == bt_curve_first_parameter(&line->curve) &&
                        stretch->to == bt_curve_last_parameter(&line->curve);
    }
    return BATTEN_OK;
}

static batten_status_t
add_shape(writer_t *writer, const job_t *job, bt_group_t *parent)
{
    batten_status_t status = BATTEN_OK;
    size_t whole_count = 0;
    writer->contours.count = 0;
    for (const bt_line_t *line = job->first; !status && line < job->end; line++) {
        status = take_stretches(writer, job, line, &whole_count);
        if (!status && (line + 1 == job->end || line[1].contour != line->contour)) {
            status =
                end_contour(writer, line, line->contour && whole_count == line->contour->count);
            whole_count = 0;
        }
    }
    if (status || writer->contours.count == 0)
        return status;

    const bt_member_t *member = job->first->member;
    size_t count = writer->contours.count;
    bt_path_t path = {
        bt_arena_copy(writer->arena, writer->contours.items, count, sizeof(bt_contour_t)), count};
    const bt_style_t *style = style_for(writer, member, job->weight);
    bt_shape_t *shape =
        path.contours && style ? bt_group_add_shape(writer->arena, parent, path, style) : NULL;
    if (!shape)
        return BATTEN_ERROR_MEMORY;
    shape->node.layer = job->weight == DASHED ? NULL : member->node->layer;
    shape->role =
        bt_is_face(member->node) ? BT_ROLE_EDGE : ((const bt_shape_t *)member->node)->role;
    return BATTEN_OK;
}

/* A dashed line leaves its groups, and so their transforms and their window. */
static batten_status_t
add_dashed(writer_t *writer, job_t job, bt_group_t *parent)
{
    const bt_occurrence_t *occurrence = job.first->member->occurrence;
    job.weight = DASHED;
    if (!occurrence->window) {
        job.map = &occurrence->map;
        return add_shape(writer, &job, writer->dashed);
    }
    const bt_node_t *before = parent->last;
    batten_status_t status = add_shape(writer, &job, parent);
    if (parent->last != before)
        parent->last->layer = writer->dashed->node.layer;
    return status;
}

static batten_status_t
write_node(void *closure, const bt_node_t *node, const bt_place_t *place, bt_group_t *parent)
{
    writer_t *writer = closure;
    if (writer->member == writer->members_end || writer->member->node != node)
        return bt_place_node(writer->arena, node, place->placement, parent);

    job_t job = {writer->line, writer->line, .map = place->placement};
    while (job.end < writer->lines_end && job.end->member == writer->member)
        job.end++;
    writer->line = job.end;
    writer->member++;

    batten_status_t status = BATTEN_OK;
    if (bt_is_face(node) && writer->sight->hiding->keeps_faces)
        status = bt_place_node(writer->arena, node, place->placement, parent);
    for (job.weight = THICK; !status && job.weight <= THIN; job.weight++)
        status = add_shape(writer, &job, parent);
    return status || !writer->dashed || job.first == job.end ? status
                                                             : add_dashed(writer, job, parent);
}

static batten_status_t
write_assembly(writer_t *writer, const bt_assembly_t *assembly, bt_group_t **result)
{
    writer->member = assembly->members.items;
    writer->members_end = writer->member ? writer->member + assembly->members.count : NULL;
    batten_status_t status =
        bt_rewrite(writer->arena, assembly->root, BT_IDENTITY, write_node, writer, result);
    if (!status)
        bt_forget_placements(*result);
    return status;
}

/* Dashed lines are drawn first, and the caps last. */
static batten_status_t
write_all(writer_t *writer, bt_group_t **result)
{
    const bt_sight_t *sight = writer->sight;
    bt_group_t *trees[2] = {NULL};
    batten_status_t status = BATTEN_OK;
    for (size_t k = 0; !status && k < sight->assembly_count; k++)
        status = write_assembly(writer, sight->assemblies[k], &trees[k]);
    *result = trees[0];
    if (status || (!writer->dashed && sight->assembly_count == 1))
        return status;

    if (!(*result = bt_group_create(writer->arena)))
        return BATTEN_ERROR_MEMORY;
    if (writer->dashed && writer->dashed->first)
        bt_group_append(*result, &writer->dashed->node);
    for (size_t k = sight->assembly_count; k-- > 0;)
        bt_group_append(*result, &trees[k]->node);
    return BATTEN_OK;
}

batten_status_t
bt_make_visible_tree(const bt_sight_t *sight, bt_group_t **result)
{
    const bt_line_t *lines = sight->lines.items;
    writer_t writer = {sight, sight->hiding->projection.arena, .line = lines,
                       .lines_end = lines ? lines + sight->lines.count : NULL};
    if (sight->hiding->dashed_layer) {
        if (!(writer.dashed = bt_group_create(writer.arena)))
            return BATTEN_ERROR_MEMORY;
        writer.dashed->node.layer = sight->hiding->dashed_layer;
    }
    batten_status_t status = write_all(&writer, result);
    bt_array_release(&writer.curves);
    bt_array_release(&writer.contours);
    bt_map_release(&writer.styles);
    return status;
}
