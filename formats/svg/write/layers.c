/* Gathering a drawing into layers as editors and cutters know them: one group each, at the top.
 *
 * A CAD file mixes its layers freely, so this changes the order of painting. Among lines that does
 * not matter. Something that would end up under a large fill that it should cover is put in a new
 * group of the same layer.
 */
#include "formats/svg/write/writer.h"

#include "model/bounds.h"

#include <string.h>

#define LARGE_FILL 0.02 /* of the page, in both directions */

enum {
    CELLS = 48, /* across and down the page, in the map of fills */
    BYTES_PER_COPY = 256,
};

/* A group on the way down to a node. */
typedef struct chain {
    const struct chain *outer;
    const bt_group_t *group;
    size_t number; /* tells it from every other visit */
    bt_matrix_t matrix;
    const bt_layer_t *layer;
} chain_t;

typedef struct {
    bt_group_t *group;
    size_t rank; /* in the order of painting, from 1 */
} bucket_t;

typedef struct {
    bt_context_t *context;
    bt_arena_t *arena;
    bt_rect_t page;
    bt_group_t *root;
    bucket_t *buckets; /* the latest for no layer, then for each layer */
    size_t last_rank, last_number;
    bt_map_t copies;        /* of groups, by bucket and visit */
    size_t (*fills)[CELLS]; /* the rank of the top large fill in each cell, or 0 */
    size_t top_fill;
} gathering_t;

/* The copy in @bucket of the innermost group of @chain; or NULL after a failure. */
static bt_group_t *
copy_of(gathering_t *gathering, const bucket_t *bucket, const chain_t *chain)
{
    if (!chain)
        return bucket->group;
    size_t key[] = {bucket->rank, chain->number};
    bt_group_t *copy = bt_map_get(&gathering->copies, key, sizeof key);
    if (copy)
        return copy;

    size_t bytes = (chain->group->name ? strlen(chain->group->name) : 0) +
                   (chain->group->link ? strlen(chain->group->link) : 0);
    if (bt_spend(gathering->context, BT_ON_COPIES, 1 + (double)bytes / BYTES_PER_COPY, 0))
        return NULL;
    bt_group_t *parent = copy_of(gathering, bucket, chain->outer);
    void **slot = parent ? bt_map_slot(&gathering->copies, key, sizeof key) : NULL;
    copy = slot ? bt_group_add_copy(gathering->arena, parent, &chain->group->node) : NULL;
    if (!copy)
        return NULL;
    copy->node.layer = NULL;
    return *slot = copy;
}

static bool
may_hide(const bt_node_t *node)
{
    const bt_style_t *style = bt_style_of(node);
    return node->kind != BT_NODE_TEXT && (!style || style->fill.kind != BT_PAINT_NONE);
}

static int
cell_at(double position, double start, double length)
{
    return (int)bt_clamp((position - start) / length * CELLS, 0, CELLS - 1);
}

/* Raises the fills in the cells that @box touches to @rank, and returns the highest. */
static size_t
raise_fills(gathering_t *gathering, bt_box_t box, size_t rank)
{
    bt_rect_t page = gathering->page;
    int left = cell_at(box.low.x, page.x, page.width),
        top = cell_at(box.low.y, page.y, page.height);
    int right = cell_at(box.high.x, page.x, page.width);
    int bottom = cell_at(box.high.y, page.y, page.height);
    size_t highest = rank;
    for (int y = top; y <= bottom; y++) {
        for (int x = left; x <= right; x++) {
            size_t *fill = &gathering->fills[y][x];
            *fill = *fill > rank ? *fill : rank;
            highest = *fill > highest ? *fill : highest;
        }
    }
    gathering->top_fill = rank > gathering->top_fill ? rank : gathering->top_fill;
    return highest;
}

/* NULL if memory runs out. */
static const bucket_t *
choose_bucket(gathering_t *gathering, const bt_node_t *node, const chain_t *chain)
{
    const bt_layer_t *layer = node->layer ? node->layer : chain->layer;
    bucket_t *bucket = &gathering->buckets[layer ? layer->index + 1 : 0];
    bool may_be_hidden = bucket->rank < gathering->top_fill;
    bt_box_t box = BT_EMPTY_BOX;
    if (may_be_hidden || may_hide(node))
        box = bt_node_bounds(node, chain->matrix, BT_BOUNDS_OBJECT);

    if (!bucket->group || (may_be_hidden && raise_fills(gathering, box, 0) > bucket->rank)) {
        *bucket = (bucket_t){bt_group_add_group(gathering->arena, gathering->root),
                             ++gathering->last_rank};
        if (!bucket->group)
            return NULL;
        bucket->group->node.layer = layer;
    }

    bt_rect_t extent = bt_box_rect(box);
    if (may_hide(node) && extent.width > LARGE_FILL * gathering->page.width &&
        extent.height > LARGE_FILL * gathering->page.height)
        raise_fills(gathering, box, bucket->rank);
    return bucket;
}

static batten_status_t
place(gathering_t *gathering, const bt_node_t *node, const chain_t *chain)
{
    const bucket_t *bucket = choose_bucket(gathering, node, chain);
    bt_group_t *parent = bucket ? copy_of(gathering, bucket, chain) : NULL;
    bt_node_t *copy = parent ? bt_group_add_copy(gathering->arena, parent, node) : NULL;
    if (!copy)
        return gathering->context->error.status ? gathering->context->error.status
                                                : BATTEN_ERROR_MEMORY;
    copy->layer = NULL;
    if (node->kind == BT_NODE_GROUP)
        bt_group_share_children((bt_group_t *)copy, (const bt_group_t *)node);
    return BATTEN_OK;
}

/* A group that is composited as a whole cannot be shared out. */
static bool
can_divide(const bt_node_t *node)
{
    return node->kind == BT_NODE_GROUP && !bt_group_needs_layer((const bt_group_t *)node);
}

static batten_status_t
gather(gathering_t *gathering, const bt_group_t *group, const chain_t *outer)
{
    chain_t chain = {outer, group, gathering->last_number++, group->transform, group->node.layer};
    if (outer)
        chain.matrix = bt_matrix_multiply(outer->matrix, group->transform);
    if (outer && !chain.layer)
        chain.layer = outer->layer;

    batten_status_t status = BATTEN_OK;
    for (const bt_node_t *node = group->first; !status && node; node = node->next)
        status = can_divide(node) ? gather(gathering, (const bt_group_t *)node, &chain)
                                  : place(gathering, node, &chain);
    return status;
}

/* Where only groups have layers, as in a drawing from an editor, they are in order already. */
static bool
has_loose_layers(const bt_group_t *group)
{
    for (const bt_node_t *node = group->first; node; node = node->next)
        if (node->kind == BT_NODE_GROUP ? has_loose_layers((const bt_group_t *)node)
                                        : node->layer != NULL)
            return true;
    return false;
}

batten_status_t
bt_svg_gather_layers(bt_svg_writer_t *writer, const bt_document_t *document, const bt_page_t *page,
                     const bt_group_t **root)
{
    *root = page->root;
    if (document->layers.count == 0 || !can_divide(&page->root->node) ||
        !(page->is_sheet || has_loose_layers(page->root)))
        return BATTEN_OK;

    bt_arena_t *arena = &writer->arena;
    gathering_t gathering = {
        .context = writer->context,
        .arena = arena,
        .page = page->view,
        .root = bt_group_create(arena),
        .buckets = bt_arena_alloc(arena, document->layers.count + 1, sizeof(bucket_t)),
        .fills = bt_arena_alloc(arena, CELLS, sizeof *gathering.fills),
    };
    if (!gathering.root || !gathering.buckets || !gathering.fills)
        return BATTEN_ERROR_MEMORY;
    batten_status_t status = gather(&gathering, page->root, NULL);
    bt_map_release(&gathering.copies);
    *root = gathering.root;
    return status;
}
