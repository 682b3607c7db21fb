/* Turning placed clusters into the model's runs of text. */
#include "base/encoding.h"
#include "text/shape.h"

typedef struct {
    const bt_shaped_t *shaped;
    const bt_character_t *characters;
    const bt_cluster_t *clusters;
    size_t count;
    bool right_to_left;
} run_t;

static const bt_character_t *
first_character(const bt_shaped_t *shaped, const bt_cluster_t *cluster)
{
    return (const bt_character_t *)shaped->characters.items + cluster->first;
}

bool
bt_cluster_continues_run(const bt_shaped_t *shaped, size_t index)
{
    const bt_cluster_t *right = (const bt_cluster_t *)shaped->clusters.items + index;
    const bt_cluster_t *left = right - 1;
    const bt_character_t *a = first_character(shaped, left), *b = first_character(shaped, right);
    return left->face == right->face && a->type == b->type && a->level == b->level &&
           (a->level % 2 ? b + right->count == a : a + left->count == b);
}

static bt_matrix_t
cluster_matrix(const bt_cluster_t *cluster)
{
    double c = cluster->angle == 0 ? 1 : cos(cluster->angle);
    double s = cluster->angle == 0 ? 0 : sin(cluster->angle);
    return (bt_matrix_t){c * cluster->x_scale, s * cluster->x_scale, -s, c,
                         cluster->origin.x,    cluster->origin.y};
}

void
bt_cluster_add_cell(const bt_shaped_t *shaped, const bt_cluster_t *cluster, bt_box_t *box)
{
    double size = first_character(shaped, cluster)->type->size;
    const bt_typeface_metrics_t *m = &cluster->face->metrics;
    bt_rect_t cell = {0, -m->ascent * size, cluster->advance, (m->ascent + m->descent) * size};
    bt_box_add_box(box, bt_matrix_box(cluster_matrix(cluster), cell));
}

/* The cluster that is read in place @index. */
static const bt_cluster_t *
in_logical_order(const run_t *run, size_t index)
{
    return &run->clusters[run->right_to_left ? run->count - 1 - index : index];
}

/* Whether the run is as the shaper would set its text alone. */
static bool
is_plain(const run_t *run)
{
    const bt_cluster_t *first = in_logical_order(run, 0);
    const bt_cluster_t *last = in_logical_order(run, run->count - 1);
    const bt_character_t *start = &run->characters[first->first];
    const bt_shaped_glyph_t *leftmost =
        (const bt_shaped_glyph_t *)run->shaped->glyphs.items + run->clusters->first_glyph;
    size_t end = last->first + last->count;
    if (start->type->features || start->tied || leftmost->x != 0 || leftmost->y != 0 ||
        (end < run->shaped->characters.count && run->characters[end].tied))
        return false;

    bt_point_t pen = run->clusters->origin;
    for (const bt_cluster_t *c = run->clusters; c < run->clusters + run->count; c++) {
        if (c->angle != 0 || c->x_scale != 1 ||
            bt_distance(pen, c->origin) > 1e-5 * start->type->size)
            return false;
        pen.x += c->advance;
    }
    return true;
}

static bool
place_glyphs(bt_fonts_t *fonts, const run_t *run, const bt_cluster_t *cluster, size_t offset,
             bt_glyph_t *glyphs)
{
    const bt_shaped_glyph_t *shaped =
        (const bt_shaped_glyph_t *)run->shaped->glyphs.items + cluster->first_glyph;
    bt_matrix_t matrix = cluster_matrix(cluster);
    for (size_t i = 0; i < cluster->glyph_count; i++) {
        bt_point_t at = bt_matrix_apply(&matrix, bt_xy(shaped[i].x, shaped[i].y));
        glyphs[i] = (bt_glyph_t){
            .index = shaped[i].index,
            .cluster = (uint32_t)offset,
            .x = at.x,
            .y = at.y,
            .angle = cluster->angle,
            .x_scale = cluster->x_scale,
            .outline = bt_typeface_outline(cluster->face, &fonts->builder, shaped[i].index),
        };
        if (!glyphs[i].outline)
            return false;
    }
    return true;
}

/* Writes the cluster's characters at @text, unless that is NULL, and returns their length. */
static size_t
spell(const run_t *run, const bt_cluster_t *cluster, char *text)
{
    char unused[4];
    size_t length = 0;
    for (size_t i = 0; i < cluster->count; i++)
        length +=
            bt_utf8_put(text ? text + length : unused, run->characters[cluster->first + i].code);
    return length;
}

static batten_status_t
fill_in(bt_fonts_t *fonts, const run_t *run, bt_text_t *node)
{
    size_t length = 0;
    bt_box_t cell = BT_EMPTY_BOX;
    node->separable = true;
    for (const bt_cluster_t *c = run->clusters; c < run->clusters + run->count; c++) {
        length += spell(run, c, NULL);
        node->glyph_count += c->glyph_count;
        node->separable &= c->independent;
        bt_cluster_add_cell(run->shaped, c, &cell);
    }
    char *text = bt_arena_alloc(fonts->builder.arena, length + 1, 1);
    bt_glyph_t *glyphs = bt_arena_alloc(fonts->builder.arena, node->glyph_count, sizeof *glyphs);
    if (!text || !glyphs)
        return BATTEN_ERROR_MEMORY;

    for (size_t i = 0, offset = 0; i < run->count; i++) {
        const bt_cluster_t *cluster = in_logical_order(run, i);
        bt_glyph_t *own = glyphs + (cluster->first_glyph - run->clusters->first_glyph);
        if (!place_glyphs(fonts, run, cluster, offset, own))
            return BATTEN_ERROR_MEMORY;
        offset += spell(run, cluster, text + offset);
    }
    node->text = text;
    node->glyphs = glyphs;
    node->cell = bt_box_rect(cell);
    return BATTEN_OK;
}

batten_status_t
bt_add_run(bt_fonts_t *fonts, const bt_shaped_t *shaped, size_t first, size_t count,
           const bt_style_t *style, bt_group_t *parent)
{
    const bt_cluster_t *clusters = (const bt_cluster_t *)shaped->clusters.items + first;
    const bt_character_t *character = first_character(shaped, clusters);
    run_t run = {shaped, shaped->characters.items, clusters, count, character->level % 2};
    bt_text_t text = {
        .node.kind = BT_NODE_TEXT,
        .font = character->type->choice->style.italic ? clusters->face->italic_font
                                                      : clusters->face->font,
        .size = character->type->size,
        .right_to_left = run.right_to_left,
        .plain = is_plain(&run),
        .style = style,
    };
    batten_status_t status = fill_in(fonts, &run, &text);
    if (status)
        return status;

    bt_rect_t cell = text.cell;
    if (!isfinite(cell.x + cell.y + cell.width + cell.height + text.glyphs->x + text.glyphs->y)) {
        bt_warn(fonts->context, 0, "text whose size or place is out of range is left out");
        return BATTEN_OK;
    }
    return bt_group_add_copy(fonts->builder.arena, parent, &text.node) ? BATTEN_OK
                                                                       : BATTEN_ERROR_MEMORY;
}
