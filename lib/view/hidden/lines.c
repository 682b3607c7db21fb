/* The lines of a view: the curves of the shapes but for seams, and the silhouettes of the faces. */
#include "view/hidden/sight.h"

#include "brep/levels.h"

enum {
    SEGMENTS_PER_LINE = 8, /* by the memory that it takes */
};

/* A joint between faces that are seen at less than this sine is their outline. */
static const double grazing = 1e-3;

static bool
is_straight(const bt_curve_t *image, double tolerance)
{
    bt_point_t start = bt_flat(image->points[0]), along = {0};
    for (size_t i = 1; i < image->count; i++) {
        bt_point_t offset = bt_sub(bt_flat(image->points[i]), start);
        along = bt_dot(offset, offset) > bt_dot(along, along) ? offset : along;
    }
    along = bt_normalize(along);
    for (size_t i = 1; i < image->count; i++)
        if (fabs(bt_cross(along, bt_sub(image->points[i], start)).z) > tolerance)
            return false;
    return true;
}

static batten_status_t
add_line(bt_sight_t *sight, bt_line_t line)
{
    const bt_occurrence_t *occurrence = line.member->occurrence;
    bt_projection_t projection = sight->hiding->projection;
    projection.arena = &sight->scratch;
    bt_curve_t image;
    batten_status_t status;
    if ((status = bt_spend(sight->context, BT_ON_SURFACES,
                           SEGMENTS_PER_LINE + (double)line.curve.count, 0)) ||
        (status = bt_project_curve(&projection, &occurrence->map, &line.curve, &image)))
        return status;

    line.image = image;
    line.size = occurrence->size;
    bt_box_t box = bt_curve_control_box(&line.image);
    line.is_clear = line.size == 0 || (line.kind == BT_LINE_FREE && !sight->hiding->cut &&
                                       !bt_box_meets(&box, &sight->occluder_tree.branches[0].box));
    line.is_edge_on = line.kind != BT_LINE_FREE && line.curve.degree > 1 &&
                      is_straight(&line.image, 0.1 * BT_NEARNESS * line.size);
    return bt_array_append(&sight->lines, &line, 1, sizeof line) ? BATTEN_OK : BATTEN_ERROR_MEMORY;
}

/* The direction from @point to the eye, both in the space of @occurrence's part. */
static bt_point_t
toward_eye(const bt_sight_t *sight, const bt_occurrence_t *occurrence, bt_point_t point)
{
    bt_point_t toward = bt_toward_eye(sight, bt_affine_apply(&occurrence->map, point));
    return bt_normalize(bt_affine_vector(&occurrence->inverse, toward));
}

static bool
is_outline(const bt_sight_t *sight, const bt_occurrence_t *occurrence,
           const bt_edge_survey_t *survey)
{
    for (int i = 0; i < BT_EDGE_SAMPLES; i++)
        if (fabs(bt_dot(survey->normals[i], toward_eye(sight, occurrence, survey->points[i]))) >
            grazing)
            return false;
    return true;
}

static batten_status_t
add_curve(bt_sight_t *sight, bt_line_t line, const bt_edge_survey_t *survey)
{
    const bt_occurrence_t *occurrence = line.member->occurrence;
    line.gap = survey->gap * occurrence->scale;
    if (((const bt_shape_t *)line.member->node)->role != BT_ROLE_EDGE)
        line.kind = BT_LINE_FREE;
    else if (survey->kind == BT_EDGE_SHARP || is_outline(sight, occurrence, survey))
        line.kind = BT_LINE_SHARP;
    else if (survey->kind == BT_EDGE_SMOOTH)
        line.kind = BT_LINE_SMOOTH;
    else
        return BATTEN_OK;
    return add_line(sight, line);
}

static batten_status_t
add_shape(bt_sight_t *sight, const bt_member_t *member)
{
    const bt_path_t *path = &((const bt_shape_t *)member->node)->path;
    batten_status_t status = BATTEN_OK;
    size_t index = member->index;
    for (size_t k = 0; k < path->count; k++) {
        const bt_contour_t *c = &path->contours[k];
        for (size_t i = 0; !status && i < c->count; i++)
            status = add_curve(sight, (bt_line_t){member, c, .curve = c->curves[i]},
                               bt_part_survey(member->occurrence->part, index++));
    }
    return status;
}

static batten_status_t
trace_patch(bt_sight_t *sight, const bt_member_t *member, bt_array_t *curves)
{
    const bt_occurrence_t *occurrence = member->occurrence;
    bt_point_t origin = {0};
    /* The normals of a grid are floats. */
    bt_level_set_t level = {BT_LEVEL_PARALLEL, .direction = toward_eye(sight, occurrence, origin),
                            .zero = 1e-6,
                            .tolerance = BT_NEARNESS / 2 * occurrence->size / occurrence->scale};
    if (sight->hiding->projection.distance > 0) {
        level.kind = BT_LEVEL_PERSPECTIVE;
        level.point = bt_affine_apply(&occurrence->inverse, bt_toward_eye(sight, origin));
    }
    bt_arena_t scratch = {0};
    batten_status_t status =
        bt_trace_level(sight->context, &sight->scratch, &scratch,
                       &occurrence->part->shell.faces[member->index], &level, curves);
    bt_arena_release(&scratch);
    return status;
}

static batten_status_t
trace_mesh(bt_sight_t *sight, const bt_member_t *member, bt_array_t *curves)
{
    const bt_part_t *part = member->occurrence->part;
    const bt_face_index_t *mesh = &part->shell.faces[member->index];
    const bt_folds_t *folds = &part->folds[member->index];
    for (size_t i = 0; i < folds->count; i++) {
        const bt_fold_t *fold = &folds->items[i];
        const bt_point_t ends[] = {mesh->points[fold->ends[0]], mesh->points[fold->ends[1]]};
        if (!bt_fold_is_outline(mesh, fold, toward_eye(sight, member->occurrence, ends[0])))
            continue;
        bt_curve_t *curve = bt_array_push(curves, sizeof *curve);
        if (!curve || bt_curve_from_points(&sight->scratch, ends, 2, curve))
            return BATTEN_ERROR_MEMORY;
    }
    return bt_spend(sight->context, BT_ON_WORK, 50 * (double)folds->count, 0);
}

static batten_status_t
add_silhouettes(bt_sight_t *sight, const bt_member_t *member, bt_array_t *curves)
{
    curves->count = 0;
    batten_status_t status = member->node->kind == BT_NODE_PATCH
                                 ? trace_patch(sight, member, curves)
                                 : trace_mesh(sight, member, curves);
    for (size_t i = 0; !status && i < curves->count; i++)
        status = add_line(sight, (bt_line_t){member, .curve = ((bt_curve_t *)curves->items)[i],
                                             .kind = BT_LINE_SILHOUETTE});
    return status;
}

batten_status_t
bt_list_lines(bt_sight_t *sight)
{
    bt_array_t curves = {0};
    batten_status_t status = BATTEN_OK;
    for (size_t k = 0; k < sight->assembly_count; k++) {
        const bt_member_t *members = sight->assemblies[k]->members.items;
        for (size_t i = 0; !status && i < sight->assemblies[k]->members.count; i++)
            status = bt_is_face(members[i].node) ? add_silhouettes(sight, &members[i], &curves)
                                                 : add_shape(sight, &members[i]);
    }
    bt_array_release(&curves);
    return status;
}
