/* Joining, for cutters and plotters. Shapes are sorted into kinds that are alike enough to be
 * joined, each kind is chained, and the results are put back. */
#include "arrange/stages.h"
#include "model/walk.h"
#include "planar/chain.h"

/* Where a node stands. Nothing is joined across the edge of a group with an effect or a link. */
typedef struct {
    bt_matrix_t matrix;
    const bt_layer_t *layer;
    const bt_group_t *enclosure;
} setting_t;

typedef struct member {
    bt_owner_t owner;
    const bt_shape_t *shape;
    const bt_style_t *style;
    struct member *next;       /* in painting order */
    struct member *next_alike; /* of the same kind */
} member_t;

typedef struct kind {
    member_t *first, *last;
    struct kind *next;
} kind_t;

typedef struct {
    bt_arena_t *arena;
    bt_arena_t scratch;
    bt_map_t kinds_by_key;
    bt_map_t areas;    /* the latest member with each filled shape */
    bt_map_t unfilled; /* each style without its fill, by its address */
    bt_array_t key;    /* of bytes */
    kind_t *kinds;
    member_t *members, **tail;
} sorter_t;

/* Whether filling @path can paint anything. */
static bool
encloses_area(const bt_path_t *path)
{
    for (size_t i = 0; i < path->count; i++)
        if (path->contours[i].count > 1 || path->contours[i].curves->count > 2)
            return true;
    return false;
}

/* A line in SVG is filled unless it says otherwise, which would show once it is in an outline. */
static const bt_style_t *
without_fill(sorter_t *sorter, const bt_style_t *style)
{
    if (style->fill.kind == BT_PAINT_NONE)
        return style;
    void **slot = bt_map_slot(&sorter->unfilled, &style, sizeof(const bt_style_t *));
    if (slot && !*slot) {
        bt_style_t plain = *style;
        plain.fill = (bt_paint_t){.kind = BT_PAINT_NONE};
        *slot = bt_arena_copy(sorter->arena, &plain, 1, sizeof plain);
    }
    return slot ? *slot : NULL;
}

/* Sets the key to all that makes a line look as it does. Lengths are rounded to floats, since a
 * rotation leaves its scale a little off 1. */
static bool
make_key(sorter_t *sorter, const bt_shape_t *shape, const setting_t *setting)
{
    const bt_stroke_t *stroke = &shape->style->stroke;
    const bt_paint_t *paint = &stroke->paint;
    double scale = bt_matrix_stretch(setting->matrix);
    const void *things[] = {setting->layer, setting->enclosure, paint->gradient, paint->pattern};
    const int choices[] = {shape->role, paint->kind,  stroke->width_kind,
                           stroke->cap, stroke->join, stroke->is_thin};
    const float numbers[] = {
        (float)paint->color.red,
        (float)paint->color.green,
        (float)paint->color.blue,
        (float)paint->color.alpha,
        (float)(stroke->width_kind == BT_WIDTH_USER ? stroke->width * scale : stroke->width),
        (float)(stroke->dash_count ? scale : 0),
    };
    bool placed = paint->kind == BT_PAINT_GRADIENT || paint->kind == BT_PAINT_PATTERN;
    bt_array_t *key = &sorter->key;
    key->count = 0;
    return bt_array_append(key, things, sizeof things, 1) &&
           bt_array_append(key, choices, sizeof choices, 1) &&
           bt_array_append(key, numbers, sizeof numbers, 1) &&
           (!placed || bt_array_append(key, &setting->matrix, sizeof setting->matrix, 1)) &&
           (!stroke->dash_count ||
            bt_array_append(key, stroke->dashes, stroke->dash_count * sizeof(double), 1));
}

static kind_t *
kind_of(sorter_t *sorter, const bt_shape_t *shape, const setting_t *setting)
{
    if (!make_key(sorter, shape, setting))
        return NULL;
    void **slot = bt_map_slot(&sorter->kinds_by_key, sorter->key.items, sorter->key.count);
    if (!slot || *slot)
        return slot ? *slot : NULL;
    kind_t *kind = *slot = bt_arena_alloc(&sorter->scratch, 1, sizeof *kind);
    if (kind) {
        kind->next = sorter->kinds;
        sorter->kinds = kind;
    }
    return kind;
}

static member_t *
add_member(sorter_t *sorter, const bt_shape_t *shape, const bt_style_t *style, bt_owner_t owner)
{
    member_t *member = bt_arena_alloc(&sorter->scratch, 1, sizeof *member);
    if (member) {
        *member = (member_t){owner, shape, .style = style};
        *sorter->tail = member;
        sorter->tail = &member->next;
    }
    return member;
}

static bool
sort_lines(sorter_t *sorter, const bt_shape_t *shape, const setting_t *setting)
{
    kind_t *kind = kind_of(sorter, shape, setting);
    const bt_style_t *style = without_fill(sorter, shape->style);
    member_t *member = add_member(sorter, shape, style, (bt_owner_t){.matrix = setting->matrix});
    if (!kind || !style || !member)
        return false;
    *(kind->last ? &kind->last->next_alike : &kind->first) = member;
    kind->last = member;
    return true;
}

static bool
add_contour_to_key(bt_array_t *key, const bt_contour_t *contour)
{
    bool done = bt_array_append(key, &contour->count, sizeof contour->count, 1);
    for (const bt_curve_t *c = contour->curves; done && c < contour->curves + contour->count; c++) {
        const size_t sizes[] = {
            c->count * sizeof *c->points, c->weights ? c->count * sizeof(double) : 0,
            c->knots ? (c->count + c->degree + 1) * sizeof(double) : 0, c->degree, contour->closed};
        done = bt_array_append(key, sizes, sizeof sizes, 1) &&
               bt_array_append(key, c->points, sizes[0], 1) &&
               (!c->weights || bt_array_append(key, c->weights, sizes[1], 1)) &&
               (!c->knots || bt_array_append(key, c->knots, sizes[2], 1));
    }
    return done;
}

/* Joining would change what a filled shape covers, so it only gives way to an exact copy on top. */
static bool
sort_area(sorter_t *sorter, const bt_shape_t *shape, const setting_t *setting)
{
    const void *things[] = {setting->layer, setting->enclosure, shape->style};
    bt_array_t *key = &sorter->key;
    key->count = 0;
    bool done = bt_array_append(key, things, sizeof things, 1) &&
                bt_array_append(key, &setting->matrix, sizeof setting->matrix, 1);
    for (size_t i = 0; done && i < shape->path.count; i++)
        done = add_contour_to_key(key, &shape->path.contours[i]);
    void **slot = done ? bt_map_slot(&sorter->areas, key->items, key->count) : NULL;
    if (!slot)
        return false;
    if (*slot)
        ((member_t *)*slot)->owner.path.count = 0;
    *slot = add_member(sorter, shape, shape->style, (bt_owner_t){setting->matrix, shape->path});
    return *slot;
}

/* Annotations, isolines and points are not cut, and stay as they are. */
static bool
sort_shape(sorter_t *sorter, const bt_shape_t *shape, const setting_t *setting)
{
    bt_matrix_t inverse;
    if ((shape->role != BT_ROLE_CURVE && shape->role != BT_ROLE_EDGE) ||
        !bt_matrix_invert(setting->matrix, &inverse))
        return true;
    bool is_area = shape->style->fill.kind != BT_PAINT_NONE && encloses_area(&shape->path);
    return is_area ? sort_area(sorter, shape, setting) : sort_lines(sorter, shape, setting);
}

static bool
sort_node(sorter_t *sorter, const bt_node_t *node, setting_t setting)
{
    setting.layer = node->layer ? node->layer : setting.layer;
    if (node->kind == BT_NODE_SHAPE)
        return sort_shape(sorter, (const bt_shape_t *)node, &setting);
    if (node->kind != BT_NODE_GROUP)
        return true;

    const bt_group_t *group = (const bt_group_t *)node;
    setting.matrix = bt_matrix_multiply(setting.matrix, group->transform);
    if (bt_group_needs_layer(group) || group->clip || group->link)
        setting.enclosure = group;
    for (const bt_node_t *child = group->first; child; child = child->next)
        if (!sort_node(sorter, child, setting))
            return false;
    return true;
}

/* Gives each owner its results, which are side by side in the list. */
static batten_status_t
hand_out(const bt_joiner_t *joiner)
{
    const bt_strand_t *results = joiner->results.items;
    bt_contour_t *contours = bt_arena_alloc(joiner->arena, joiner->results.count, sizeof *contours);
    if (!contours)
        return BATTEN_ERROR_MEMORY;
    for (size_t i = 0; i < joiner->results.count; i++) {
        contours[i] = results[i].contour;
        if (results[i].owner->path.count++ == 0)
            results[i].owner->path.contours = &contours[i];
    }
    return BATTEN_OK;
}

static batten_status_t
join_kind(bt_joiner_t *joiner, const kind_t *kind)
{
    joiner->strands.count = 0;
    for (member_t *member = kind->first; member; member = member->next_alike) {
        const bt_path_t *path = &member->shape->path;
        for (size_t i = 0; i < path->count; i++) {
            bt_strand_t strand = {path->contours[i], &member->owner};
            if (!bt_array_append(&joiner->strands, &strand, 1, sizeof strand))
                return BATTEN_ERROR_MEMORY;
        }
    }
    batten_status_t status = bt_remove_overlaps(joiner);
    return status == BATTEN_OK ? bt_chain_strands(joiner) : status;
}

/* Nodes arrive in the order in which the members were listed. */
static batten_status_t
replace_shape(void *closure, const bt_node_t *node, const bt_place_t *place, bt_group_t *parent)
{
    (void)place;
    sorter_t *sorter = closure;
    const member_t *member = sorter->members;
    if (!member || &member->shape->node != node)
        return bt_group_add_copy(sorter->arena, parent, node) ? BATTEN_OK : BATTEN_ERROR_MEMORY;

    sorter->members = member->next;
    if (member->owner.path.count == 0)
        return BATTEN_OK;
    bt_shape_t *shape = bt_group_add_copy(sorter->arena, parent, node);
    if (!shape)
        return BATTEN_ERROR_MEMORY;
    shape->path = member->owner.path;
    shape->style = member->style;
    return BATTEN_OK;
}

batten_status_t
bt_join(bt_context_t *context, bt_arena_t *arena, bt_group_t *root, double distance,
        bt_group_t **result)
{
    (void)context;
    sorter_t sorter = {.arena = arena, .tail = &sorter.members};
    bt_joiner_t joiner = {.arena = arena, .distance = distance};
    bool sorted = sort_node(&sorter, &root->node, (setting_t){.matrix = BT_IDENTITY});
    batten_status_t status = sorted ? BATTEN_OK : BATTEN_ERROR_MEMORY;
    for (const kind_t *kind = sorter.kinds; kind && status == BATTEN_OK; kind = kind->next)
        status = join_kind(&joiner, kind);
    if (status == BATTEN_OK)
        status = hand_out(&joiner);

    *result = root;
    if (status == BATTEN_OK && sorter.members)
        status = bt_rewrite(arena, root, BT_IDENTITY, replace_shape, &sorter, result);
    bt_array_release(&joiner.strands);
    bt_array_release(&joiner.results);
    bt_array_release(&sorter.key);
    bt_map_release(&sorter.kinds_by_key);
    bt_map_release(&sorter.areas);
    bt_map_release(&sorter.unfilled);
    bt_arena_release(&sorter.scratch);
    return status;
}
