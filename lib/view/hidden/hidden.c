#include "view/hidden/sight.h"

batten_status_t
bt_sight_pay(bt_sight_t *sight)
{
    double steps = sight->steps;
    sight->steps = 0;
    if (!sight->allowance)
        return bt_spend(sight->context, BT_ON_WORK, steps, 0);
    long long whole = (long long)steps;
    return atomic_fetch_sub(sight->allowance, whole) < whole ? BATTEN_ERROR_LIMIT : BATTEN_OK;
}

bt_point_t
bt_toward_eye(const bt_sight_t *sight, bt_point_t point)
{
    double distance = sight->hiding->projection.distance;
    if (distance == 0)
        return sight->from_view.z;
    return bt_sub(bt_affine_apply(&sight->from_view, (bt_point_t){0, 0, distance}), point);
}

batten_status_t
bt_hide_lines(const bt_assembly_t *assembly, const bt_hiding_t *hiding, bt_group_t **result)
{
    static batten_status_t (*const stages[])(bt_sight_t *) = {
        bt_list_occluders, bt_list_lines, bt_make_legs, bt_find_contacts, bt_find_stretches};
    bt_sight_t sight = {assembly->context, .hiding = hiding};
    if (hiding->caps)
        sight.assemblies[sight.assembly_count++] = hiding->caps;
    sight.assemblies[sight.assembly_count++] = assembly;

    batten_status_t status = BATTEN_OK;
    if (!bt_affine_invert(&hiding->projection.view, &sight.from_view))
        status = bt_fail(sight.context, BATTEN_ERROR_INPUT, 0, "the model is too large to view");
    for (size_t i = 0; i < BT_COUNT(stages) && bt_next_stage(sight.context, "arranging", &status);
         i++)
        status = stages[i](&sight);
    if (!status)
        status = bt_make_visible_tree(&sight, result);

    bt_array_release(&sight.lines);
    bt_array_release(&sight.legs);
    bt_array_release(&sight.stretches);
    bt_array_release(&sight.occluders);
    bt_box_tree_release(&sight.leg_tree);
    bt_box_tree_release(&sight.occluder_tree);
    bt_arena_release(&sight.scratch);
    return status;
}
