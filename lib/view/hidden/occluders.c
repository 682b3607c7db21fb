/* Whether a face is in front of a point of a line. */
#include "view/hidden/sight.h"

#include "spline/cost.h"

enum {
    COST_OF_LOOK = 25,
    COST_OF_FACE = 60,
};

typedef struct {
    bt_sight_t *sight;
    const bt_group_t *window;
    bt_point_t image;   /* of the ray's origin */
    bt_ray_t ray;       /* in the assembly's space */
    double uncut;       /* the length of it that is behind the cutting plane */
    bt_point_t tangent; /* of the line */
    bool is_piercing;
} probe_t;

static bool
add_faces(bt_sight_t *sight, const bt_occurrence_t *occurrence, bool is_cap)
{
    const bt_shell_t *shell = &occurrence->part->shell;
    for (size_t i = 0; i < shell->count; i++)
        if (shell->faces[i].count > 0 &&
            !bt_array_append(&sight->occluders,
                             &(bt_occluder_t){&shell->faces[i], occurrence, is_cap}, 1,
                             sizeof(bt_occluder_t)))
            return false;
    return true;
}

static bt_pair_t
image_box(const bt_sight_t *sight, const bt_occluder_t *occluder)
{
    bt_box_t box = BT_EMPTY_BOX;
    for (int i = 0; i < 8; i++)
        bt_box_add(&box, bt_project_point(&sight->hiding->projection,
                                          bt_affine_apply(&occluder->occurrence->map,
                                                          bt_box_corner(&occluder->face->box, i))));
    return (bt_pair_t){box.low, box.high};
}

batten_status_t
bt_list_occluders(bt_sight_t *sight)
{
    for (size_t k = 0; k < sight->assembly_count && !sight->hiding->shows_all; k++) {
        const bt_array_t *all = &sight->assemblies[k]->occurrences;
        for (size_t i = 0; i < all->count; i++)
            if (!add_faces(sight, ((bt_occurrence_t **)all->items)[i],
                           sight->assemblies[k] == sight->hiding->caps))
                return BATTEN_ERROR_MEMORY;
    }
    size_t count = sight->occluders.count;
    if (bt_spend(sight->context, BT_ON_SURFACES, 4 * (double)count, 0))
        return BATTEN_ERROR_LIMIT;
    if (!bt_box_tree_begin(&sight->occluder_tree, count, true))
        return BATTEN_ERROR_MEMORY;
    for (size_t i = 0; i < count; i++)
        sight->occluder_tree.entries[i].pair =
            image_box(sight, (bt_occluder_t *)sight->occluders.items + i);
    return bt_box_tree_build(&sight->occluder_tree) ? BATTEN_OK : BATTEN_ERROR_MEMORY;
}

static bool
blocks(probe_t *probe, const bt_occluder_t *occluder)
{
    const bt_affine_t *inverse = &occluder->occurrence->inverse;
    bt_point_t direction = bt_affine_vector(inverse, probe->ray.direction);
    double stretch = bt_norm(direction);
    bt_ray_t ray = {bt_affine_apply(inverse, probe->ray.origin), bt_scale(direction, 1 / stretch),
                    stretch * (occluder->is_cap ? probe->ray.length : probe->uncut),
                    bt_affine_apply(inverse, probe->ray.subject),
                    probe->ray.slack / occluder->occurrence->scale};
    bt_hit_t hit;
    probe->sight->steps += COST_OF_FACE;
    if (occluder->occurrence->window != probe->window ||
        !bt_face_blocks(occluder->face, &ray, &hit, &probe->sight->steps))
        return false;
    bt_point_t tangent = bt_normalize(bt_affine_vector(inverse, probe->tangent));
    probe->is_piercing = hit.distance < 30 * ray.slack && fabs(bt_dot(tangent, hit.normal)) > 0.1;
    probe->sight->last_occluder = occluder;
    return true;
}

static bool
may_block(void *closure, const bt_bundle_t *bundle)
{
    const probe_t *probe = closure;
    return bt_box_holds(&bundle->box, probe->image) && bundle->box.high.z > probe->image.z;
}

static bool
passes(void *closure, const bt_tree_entry_t *entry)
{
    probe_t *probe = closure;
    const bt_occluder_t *occluder = (bt_occluder_t *)probe->sight->occluders.items + entry->number;
    return occluder == probe->sight->last_occluder || !blocks(probe, occluder);
}

static void
aim(probe_t *probe)
{
    const bt_hiding_t *hiding = probe->sight->hiding;
    bt_ray_t *ray = &probe->ray;
    ray->origin = bt_sight_source(probe->sight, probe->image);
    bt_point_t toward = bt_toward_eye(probe->sight, ray->origin);
    ray->direction = bt_normalize(toward);
    probe->uncut = ray->length = hiding->projection.distance > 0 ? bt_norm(toward) : INFINITY;
    double rise = hiding->cut ? bt_dot(hiding->cut->normal, ray->direction) : 0;
    if (hiding->cut && rise > 1e-9)
        probe->uncut = (-bt_plane_height(hiding->cut, ray->origin) - 0.1 * ray->slack) / rise;
}

/* The face that blocked the last ray is the likeliest to block this one. */
static bool
is_blocked(probe_t *probe, bt_point_t image)
{
    bt_sight_t *sight = probe->sight;
    probe->image = image;
    aim(probe);
    if (sight->last_occluder && blocks(probe, sight->last_occluder))
        return true;
    sight->occluder_tree.looks = 0;
    bool is_free =
        bt_box_tree_search(&sight->occluder_tree, BT_ENDLESS_PATIENCE, may_block, passes, probe);
    sight->steps += COST_OF_LOOK * (double)sight->occluder_tree.looks;
    return !is_free;
}

bt_verdict_t
bt_test_point(bt_sight_t *sight, const bt_line_t *line, double t, bool is_strict)
{
    bt_point_t at[2];
    bt_curve_derivatives(&line->image, t, 1, at);
    sight->steps += 2 * bt_curve_cost(&line->image);
    double sidestep = BT_SIDESTEP * line->size + line->gap;
    bt_point_t side = bt_normalize(bt_xy(-at[1].y, at[1].x));
    side = bt_scale(bt_norm(side) > 0 ? side : bt_xy(0.6, 0.8), sidestep);

    probe_t probe = {
        sight, line->member->occurrence->window, .ray.subject = bt_sight_source(sight, at[0]),
        .ray.slack = BT_NEARNESS * line->size + 8 * line->gap + 4 * is_strict * sidestep,
        .tangent = bt_affine_vector(&sight->from_view, at[1])};
    bool is_hidden = is_blocked(&probe, bt_add(at[0], side));
    if (is_hidden != is_strict)
        is_hidden = is_blocked(&probe, bt_sub(at[0], side));
    return (bt_verdict_t){is_hidden, is_hidden && probe.is_piercing};
}
