/* Clips for SVG, whose <clipPath> holds no groups.
 *
 * Each shape is brought into the space of the clipped element. A clip on a group inside the clip
 * becomes a definition of its own, in that same space, which the group's shapes refer to.
 */
#include "formats/svg/write/writer.h"

typedef struct {
    bt_shape_t shape;
    size_t clip; /* the definition that clips it, or 0 */
} piece_t;

typedef struct {
    bt_svg_writer_t *writer;
    bt_array_t pieces;
    bt_arena_t arena;
} gathering_t;

static void write_clip(bt_svg_writer_t *writer, const bt_group_t *content, bt_matrix_t matrix,
                       size_t id, size_t outer);

static batten_status_t
add_piece(gathering_t *gathering, const bt_node_t *node, bt_matrix_t matrix, size_t clip)
{
    static const bt_style_t non_zero;
    piece_t piece = {{.node.kind = BT_NODE_SHAPE, .style = &non_zero}, clip};
    bt_path_t *path = &piece.shape.path;
    batten_status_t status = BATTEN_OK;
    if (node->kind == BT_NODE_SHAPE)
        piece.shape = *(const bt_shape_t *)node;
    else if (node->kind == BT_NODE_TEXT)
        status = bt_text_outline(&gathering->arena, (const bt_text_t *)node, path);
    else
        return BATTEN_OK;

    bt_affine_t map = bt_affine_from_matrix(matrix);
    if (!status && !bt_matrix_is_identity(matrix))
        status = bt_path_transform(&gathering->arena, path, &map, path);
    if (!status && !bt_array_append(&gathering->pieces, &piece, 1, sizeof piece))
        status = BATTEN_ERROR_MEMORY;
    return status;
}

static void
gather(gathering_t *gathering, const bt_group_t *group, bt_matrix_t matrix, size_t outer)
{
    bt_svg_writer_t *writer = gathering->writer;
    matrix = bt_matrix_multiply(matrix, group->transform);
    for (const bt_clip_t *clip = group->clip; clip; clip = clip->next) {
        size_t id = ++writer->last_id;
        write_clip(writer, clip->content, matrix, id, outer);
        outer = id;
    }
    for (const bt_node_t *node = group->first; node && !writer->xml.status; node = node->next) {
        if (node->kind == BT_NODE_GROUP)
            gather(gathering, (const bt_group_t *)node, matrix, outer);
        else
            bt_xml_writer_fail(&writer->xml, add_piece(gathering, node, matrix, outer));
    }
}

/* The clip numbered @outer, unless that is 0, cuts the result further. */
static void
write_clip(bt_svg_writer_t *writer, const bt_group_t *content, bt_matrix_t matrix, size_t id,
           size_t outer)
{
    gathering_t gathering = {.writer = writer};
    gather(&gathering, content, matrix, outer);

    bt_xml_begin(&writer->xml, "clipPath");
    bt_svg_put_id(writer, id);
    const piece_t *pieces = gathering.pieces.items;
    for (size_t i = 0; i < gathering.pieces.count; i++) {
        bt_xml_begin(&writer->xml, "path");
        bt_svg_put_style(writer, pieces[i].shape.style);
        if (pieces[i].clip)
            bt_svg_put_url(writer, "clip-path", pieces[i].clip);
        bt_svg_put_path(writer, &pieces[i].shape.path);
        bt_xml_end(&writer->xml);
    }
    bt_xml_end(&writer->xml);
    bt_array_release(&gathering.pieces);
    bt_arena_release(&gathering.arena);
}

void
bt_svg_write_flat_clip(bt_svg_writer_t *writer, const bt_group_t *content, size_t id)
{
    write_clip(writer, content, BT_IDENTITY, id, 0);
}
