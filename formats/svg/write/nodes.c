/* Groups, shapes and images as elements. */
#include "formats/svg/write/writer.h"

#include "base/ascii.h"
#include "formats/link.h"
#include "formats/png/encode.h"
#include "model/viewport.h"

#include <stdio.h>

enum {
    LONGEST_ID = 200
};

/* How often @id has been asked for, this time included; or 0 if memory runs out. */
static size_t
claim_id(bt_svg_writer_t *writer, const char *id)
{
    void **slot = bt_map_slot(&writer->names, id, strlen(id));
    if (slot && !*slot)
        *slot = bt_arena_alloc(&writer->arena, 1, sizeof(size_t));
    if (slot && *slot)
        return ++*(size_t *)*slot;
    bt_xml_writer_fail(&writer->xml, BATTEN_ERROR_MEMORY);
    return 0;
}

/* An id is an XML name that no other element has: "*U 1", twice, gives "g-U-1" and "g-U-1-2". */
static void
put_unique_id(bt_svg_writer_t *writer, const char *name)
{
    char stem[LONGEST_ID + 1] = "g", id[2 * LONGEST_ID];
    size_t length = !bt_is_letter(*name);
    for (; *name && length < LONGEST_ID; name++) {
        bool allowed = bt_is_letter(*name) || bt_is_digit(*name) || strchr("._", *name);
        if (allowed || stem[length - 1] != '-' || *name == '-')
            stem[length++] = (char)(allowed ? *name : '-');
    }
    stem[length] = '\0';

    for (;;) {
        size_t claims = claim_id(writer, stem);
        snprintf(id, sizeof id, claims > 1 ? "%s-%zu" : "%s", stem, claims);
        if (claims <= 1 || claim_id(writer, id) <= 1)
            break;
    }
    bt_xml_put(&writer->xml, "id", id);
}

static bool
starts_layer(const bt_svg_writer_t *writer, const bt_node_t *node)
{
    return node->layer && node->layer != writer->layer && !writer->in_defs;
}

static void
put_layer(bt_svg_writer_t *writer, const bt_layer_t *layer)
{
    if (writer->dialect->exact) {
        bt_xml_put(&writer->xml, "layer", layer->name);
    } else {
        bt_xml_put(&writer->xml, "inkscape:groupmode", "layer");
        bt_xml_put(&writer->xml, "inkscape:label", layer->name);
    }
}

/* A shape, a patch, a diffusion or a viewport, in its own style. */
static void
write_geometry(bt_svg_writer_t *writer, const bt_node_t *node)
{
    const bt_style_t *style = bt_style_of(node);
    writer->dialect->begin(writer, node);
    if (starts_layer(writer, node))
        put_layer(writer, node->layer);
    if (style)
        bt_svg_put_style(writer, style);
    writer->dialect->finish(writer, node);
    bt_xml_end(&writer->xml);
}

void
bt_svg_write_outlines(bt_svg_writer_t *writer, const bt_text_t *text)
{
    bt_arena_t arena = {0};
    bt_style_t style = *text->style;
    style.even_odd = false;
    bt_shape_t shape = {.node.kind = BT_NODE_SHAPE, .style = &style, .role = BT_ROLE_ANNOTATION};
    bt_xml_writer_fail(&writer->xml, bt_text_outline(&arena, text, &shape.path));
    if (!writer->xml.status && !bt_same_point(text->lift, bt_xy(0, 0))) {
        bt_affine_t lift = {
            {1, 0, text->lift.x}, {0, 1, text->lift.y}, {0, 0, 1}, {0, 0, text->lift.z}};
        bt_xml_writer_fail(&writer->xml,
                           bt_path_transform(&arena, &shape.path, &lift, &shape.path));
    }
    if (!writer->xml.status && shape.path.count > 0)
        write_geometry(writer, &shape.node);
    bt_arena_release(&arena);
}

void
bt_svg_put_bitmap(bt_svg_writer_t *writer, const bt_bitmap_t *bitmap, bt_rect_t place)
{
    bt_xml_writer_t *xml = &writer->xml;
    bt_svg_put_rect(writer, place);
    bt_xml_put(xml, "preserveAspectRatio", "none");
    bt_xml_begin_value(xml, writer->dialect->href);
    bt_xml_add(xml, "data:");
    bt_xml_add(xml, bitmap->file ? bitmap->media_type : "image/png");
    bt_xml_add(xml, ";base64,");
    if (bitmap->file) {
        bt_xml_add_base64(xml, bitmap->file, bitmap->file_size);
    } else {
        bt_array_t file = {0};
        bt_xml_writer_fail(xml, bt_png_encode_bitmap(writer->context, bitmap, &file));
        bt_xml_add_base64(xml, file.items, file.count);
        bt_array_release(&file);
    }
    bt_xml_end_value(xml);
}

static void
write_image(bt_svg_writer_t *writer, const bt_image_t *image)
{
    const bt_bitmap_t *bitmap = image->bitmap;
    size_t id = bt_svg_bitmap_id(writer, bitmap);
    bt_xml_begin(&writer->xml, id ? "use" : "image");
    if (image->pixelated)
        bt_xml_put(&writer->xml, "image-rendering", "optimizeSpeed");
    if (id) {
        bt_rect_t pixels = {0, 0, bitmap->width, bitmap->height};
        bt_svg_put_matrix(writer, "transform", bt_matrix_between(pixels, image->place));
        bt_svg_put_href(writer, id);
    } else {
        bt_svg_put_bitmap(writer, bitmap, image->place);
    }
    bt_xml_end(&writer->xml);
}

static void
write_leaf(bt_svg_writer_t *writer, const bt_node_t *node)
{
    if (node->kind == BT_NODE_TEXT)
        bt_svg_write_text(writer, (const bt_text_t *)node);
    else if (node->kind == BT_NODE_IMAGE)
        write_image(writer, (const bt_image_t *)node);
    else
        write_geometry(writer, node);
}

static bool
are_alike(const bt_node_t *a, const bt_node_t *b)
{
    return b && a->kind == BT_NODE_SHAPE && b->kind == BT_NODE_SHAPE && a->layer == b->layer &&
           bt_svg_same_style(bt_style_of(a), bt_style_of(b));
}

/* Writes @first and, in SVG, the shapes like it that follow, in a group that says once what they
 * share. Returns the node after them. */
static const bt_node_t *
write_run(bt_svg_writer_t *writer, const bt_node_t *first)
{
    bool exact = writer->dialect->exact;
    bool is_run = !exact && are_alike(first, first->next);
    bool holds_layer = exact && first->kind != BT_NODE_TEXT && first->kind != BT_NODE_IMAGE;
    if (!is_run && (holds_layer || !starts_layer(writer, first))) {
        write_leaf(writer, first);
        return first->next;
    }

    const bt_layer_t *outer = writer->layer;
    bt_xml_begin(&writer->xml, "g");
    if (starts_layer(writer, first))
        put_layer(writer, writer->layer = first->layer);
    if (is_run)
        bt_svg_put_inheritable_style(writer, writer->inherited = bt_style_of(first));
    const bt_node_t *node = first;
    do {
        write_leaf(writer, node);
        node = node->next;
    } while (is_run && are_alike(first, node));
    bt_xml_end(&writer->xml);
    writer->inherited = NULL;
    writer->layer = outer;
    return node;
}

static void
put_compositing(bt_svg_writer_t *writer, const bt_group_t *group)
{
    bt_xml_writer_t *xml = &writer->xml;
    if (group->opacity < 1)
        bt_svg_put_number(writer, "opacity", group->opacity);
    if (group->blend == BT_BLEND_NORMAL && !group->isolated)
        return;
    bt_xml_begin_value(xml, "style");
    if (group->blend != BT_BLEND_NORMAL) {
        bt_xml_add(xml, "mix-blend-mode:");
        bt_xml_add(xml, bt_blend_names[group->blend]);
        bt_xml_add(xml, group->isolated ? ";" : "");
    }
    bt_xml_add(xml, group->isolated ? "isolation:isolate" : "");
    bt_xml_end_value(xml);
}

/* An element takes one clip and one mask, so each further pair begins another group. */
static void
put_clips_and_masks(bt_svg_writer_t *writer, const bt_clip_t *clip, const bt_mask_t *mask)
{
    for (bool first = true; clip || mask; first = false) {
        if (!first)
            bt_xml_begin(&writer->xml, "g");
        if (clip) {
            bt_svg_put_url(writer, "clip-path", bt_svg_define_clip(writer, clip));
            clip = clip->next;
        }
        if (mask) {
            bt_svg_put_url(writer, "mask", bt_svg_define_mask(writer, mask));
            mask = mask->next;
        }
    }
}

/* Each further filter takes a group of its own. The last to be applied is the outermost. */
static void
put_filters(bt_svg_writer_t *writer, const bt_filter_t *filter)
{
    bt_array_t ids = {0};
    for (; filter; filter = filter->next) {
        size_t id = bt_svg_define_filter(writer, filter);
        if (!bt_array_append(&ids, &id, 1, sizeof id))
            bt_xml_writer_fail(&writer->xml, BATTEN_ERROR_MEMORY);
    }
    for (size_t i = ids.count; i-- > 0;) {
        bt_svg_put_url(writer, "filter", ((size_t *)ids.items)[i]);
        if (i > 0)
            bt_xml_begin(&writer->xml, "g");
    }
    bt_array_release(&ids);
}

/* A script in a link would run in the browser that shows the SVG file. */
static bool
keeps_link(const bt_svg_writer_t *writer, const char *link)
{
    if (writer->dialect->exact || bt_link_is_relative(link) ||
        bt_link_has_safe_scheme(bt_skip_space(link)))
        return true;
    bt_warn(writer->context, 0,
            "skipped a link that is not relative, http, https, ftp, mailto or tel");
    return false;
}

/* Begins the elements that @group needs, if any, but for its effects. */
static void
begin_group(bt_svg_writer_t *writer, const bt_group_t *group)
{
    bt_xml_writer_t *xml = &writer->xml;
    bool is_layer = starts_layer(writer, &group->node);
    if (group->link && keeps_link(writer, group->link)) {
        bt_xml_begin(xml, "a");
        bt_xml_put(xml, writer->dialect->href, group->link);
    } else if (is_layer || group->name || group->clip ||
               (group->visibility && writer->dialect->exact) || bt_group_needs_layer(group) ||
               !bt_matrix_is_identity(group->transform)) {
        bt_xml_begin(xml, "g");
    }
    if (group->name && writer->dialect->exact)
        bt_xml_put(xml, "name", group->name);
    else if (group->name)
        put_unique_id(writer, group->name);
    if (is_layer)
        put_layer(writer, writer->layer = group->node.layer);
    bt_svg_put_matrix(writer, "transform", group->transform);
    put_compositing(writer, group);
}

/* It comes after the group's attributes. Only batten XML has a model space. */
static void
write_visibility(bt_svg_writer_t *writer, const bt_visibility_t *visibility)
{
    bt_xml_writer_t *xml = &writer->xml;
    bt_xml_put(xml, "viewports", "listed");
    for (size_t i = 0; i < visibility->count; i++) {
        const bt_appearance_t *look = &visibility->appearances[i];
        bt_xml_begin(xml, "shown-in");
        bt_svg_put_number(writer, "viewport", look->viewport);
        if (look->overrides) {
            bt_xml_begin_value(xml, "overrides");
            for (unsigned bit = 0, left = look->overrides; left; bit++, left >>= 1) {
                bt_xml_add(xml, left & 1 ? bt_override_names[bit] : "");
                bt_xml_add(xml, left & 1 && left > 1 ? " " : "");
            }
            bt_xml_end_value(xml);
            bt_svg_put_style(writer, look->pen);
        }
        bt_xml_end(xml);
    }
}

void
bt_svg_write_group(bt_svg_writer_t *writer, const bt_group_t *group)
{
    const bt_layer_t *layer = writer->layer;
    int depth = writer->xml.depth;
    begin_group(writer, group);
    double tolerance = bt_svg_enter_space(writer, group->transform);
    put_clips_and_masks(writer, group->clip, group->mask);
    put_filters(writer, group->filter);
    if (group->visibility && writer->dialect->exact)
        write_visibility(writer, group->visibility);

    for (const bt_node_t *node = group->first; node && !writer->xml.status;) {
        if (node->kind == BT_NODE_GROUP) {
            bt_svg_write_group(writer, (const bt_group_t *)node);
            node = node->next;
        } else {
            node = write_run(writer, node);
        }
    }
    while (writer->xml.depth > depth)
        bt_xml_end(&writer->xml);
    bt_svg_leave_space(writer, tolerance);
    writer->layer = layer;
}
