#include "brep/wings.h"

#include "spline/cost.h"

/* These are shares of the shell's size. No sound file has an edge further from its faces than the
 * first. A face that is further than another by the second is only passing by. */
static const double widest_gap = 1e-3;
static const double usual_gap = 1e-4;

/* Faces that differ by less than two degrees are tangent. */
static const double tangent_cosine = 0.9994;

/* Two faces are one surface, as the halves of a cylinder are, if their curvatures agree to this
 * share. The chord that measures them is exact on a circle. */
static const double same_curvature = 1e-6;

batten_status_t
bt_shell_index(bt_shell_t *shell)
{
    if (!bt_box_tree_begin(&shell->tree, shell->count, false))
        return BATTEN_ERROR_MEMORY;
    bt_box_t all = BT_EMPTY_BOX;
    for (size_t i = 0; i < shell->count; i++) {
        const bt_face_index_t *face = &shell->faces[i];
        bt_box_add_box(&all, face->box);
        shell->tree.entries[i].active = face->surface && face->count > 0;
        if (face->count > 0)
            shell->tree.entries[i].pair = (bt_pair_t){face->box.low, face->box.high};
    }
    shell->box = all;
    shell->size = bt_box_size(all);
    return bt_box_tree_build(&shell->tree) ? BATTEN_OK : BATTEN_ERROR_MEMORY;
}

void
bt_shell_release(bt_shell_t *shell)
{
    for (size_t i = 0; i < shell->count; i++)
        bt_face_index_release(&shell->faces[i]);
    bt_box_tree_release(&shell->tree);
}

typedef struct {
    const bt_shell_t *shell;
    bt_point_t point, tangent;
    bt_wings_t *found;
    double *steps;
} prober_t;

/* Brings parameters that have left the domain back in from its other side, as on a closed surface.
 */
static bt_point_t
wrap(const bt_surface_t *surface, bt_point_t at)
{
    bt_rect_t domain = bt_surface_domain(surface);
    return bt_xy(at.x - domain.width * floor((at.x - domain.x) / domain.width),
                 at.y - domain.height * floor((at.y - domain.y) / domain.height));
}

/* Completes @wing if the face is there, a @step in its direction from @foot. */
static bool
probe(const prober_t *prober, const bt_face_point_t *foot, double step, bt_wing_t *wing)
{
    const bt_face_index_t *face = wing->face;
    bt_point_t offset = bt_scale(wing->direction, step);
    bt_point_t at = bt_add(foot->at, bt_parameter_step(foot, offset));
    if (face->is_flat)
        return bt_face_holds(face, at);
    if (!bt_face_holds(face, at) && !bt_face_holds(face, at = wrap(face->surface, at)))
        return false;
    bt_point_t moved = bt_sub(bt_surface_point(face->surface, at.x, at.y, NULL), foot->point);
    *prober->steps += bt_surface_cost(face->surface);
    wing->bend = bt_scale(wing->normal, 2 * bt_dot(moved, wing->normal) / bt_dot(moved, moved));
    return bt_distance(moved, offset) < step / 2;
}

/* Keeps the wings in order of their gaps, and of too many the nearest. */
static void
add_wing(bt_wings_t *found, const bt_wing_t *wing)
{
    size_t i = found->count;
    found->count += found->count < BT_MOST_WINGS;
    for (; i > 0 && found->wings[i - 1].gap > wing->gap; i--)
        if (i < BT_MOST_WINGS)
            found->wings[i] = found->wings[i - 1];
    if (i < BT_MOST_WINGS)
        found->wings[i] = *wing;
}

/* A step must clear the error of the trim loop, and a second, shorter one serves a narrow face. */
static bool
probe_face(void *closure, const bt_tree_entry_t *entry)
{
    const prober_t *prober = closure;
    const bt_face_index_t *face = &prober->shell->faces[entry->number];
    bt_face_point_t foot;
    if (!bt_face_nearest(face, prober->point, widest_gap * prober->shell->size, &foot,
                         prober->steps))
        return true;
    bt_wing_t wing = {face, bt_distance(foot.point, prober->point),
                      .normal = bt_normal_at(face->surface, foot.at, foot.slopes)};
    if (fabs(bt_dot(wing.normal, prober->tangent)) > 0.1)
        return true;
    wing.direction = bt_normalize(bt_cross(wing.normal, prober->tangent));

    double step = bt_max(1e-3 * bt_box_size(face->box), 2 * usual_gap * prober->shell->size);
    bool is_found = false;
    for (int attempt = 0; attempt < 2 && !is_found; attempt++, step /= 16)
        for (int side = 0; side < 2; side++, wing.direction = bt_scale(wing.direction, -1))
            if (probe(prober, &foot, step, &wing)) {
                add_wing(prober->found, &wing);
                is_found = true;
            }
    return true;
}

void
bt_find_wings(const bt_shell_t *shell, const bt_curve_t *edge, double t, bt_wings_t *wings,
              double *steps)
{
    bt_point_t at[2];
    bt_curve_derivatives(edge, t, 1, at);
    prober_t prober = {shell, at[0], bt_normalize(at[1]), wings, steps};
    bt_box_tree_t tree = shell->tree;
    wings->count = 0;
    bt_box_tree_near(&tree, (bt_box_t){at[0], at[0]}, widest_gap * shell->size, probe_face,
                     &prober);
    *steps += 25 * (double)tree.looks;

    wings->gap = wings->count > 0 ? wings->wings[wings->count > 1].gap : 0;
    while (wings->count > 1 &&
           wings->wings[wings->count - 1].gap > 4 * wings->wings[0].gap + usual_gap * shell->size)
        wings->count--;
    /* Beside two faces that touch the edge, any that does not is no wing. */
    while (wings->count > 2 &&
           wings->wings[wings->count - 1].gap > 4 * wings->gap + 1e-7 * shell->size)
        wings->count--;
}

static bt_edge_kind_t
kind_of(const bt_wings_t *found, double size)
{
    const bt_wing_t *a = &found->wings[0], *b = &found->wings[1];
    if (found->count != 2 || bt_dot(a->direction, b->direction) > -tangent_cosine)
        return BT_EDGE_SHARP;
    double curvature = bt_norm(a->bend);
    bool goes_on = curvature * size > 0.1 && bt_dot(a->bend, b->bend) > 0 &&
                   fabs(bt_norm(b->bend) - curvature) < same_curvature * curvature;
    return a->face == b->face || goes_on ? BT_EDGE_SEAM : BT_EDGE_SMOOTH;
}

bt_edge_survey_t
bt_survey_edge(const bt_shell_t *shell, const bt_curve_t *edge, double *steps)
{
    /* No share is a simple fraction, where a knot or a neighbour's corner is likely to be. */
    static const double shares[BT_EDGE_SAMPLES] = {0.469, 0.137, 0.853};
    double first = bt_curve_first_parameter(edge), last = bt_curve_last_parameter(edge);
    bt_edge_survey_t survey = {.kind = BT_EDGE_SEAM};
    for (int i = 0; i < BT_EDGE_SAMPLES; i++) {
        double t = first + shares[i] * (last - first);
        bt_wings_t found;
        bt_find_wings(shell, edge, t, &found, steps);
        bt_edge_kind_t kind = kind_of(&found, shell->size);
        survey.kind = kind > survey.kind ? kind : survey.kind;
        survey.is_free |= found.count < 2;
        survey.gap = bt_max(survey.gap, found.gap);
        if (survey.kind == BT_EDGE_SHARP && survey.gap < 1e-7 * shell->size)
            break;
        if (survey.kind != BT_EDGE_SHARP) {
            survey.points[i] = bt_curve_point(edge, t);
            survey.normals[i] = found.wings[0].normal;
        }
    }
    return survey;
}
