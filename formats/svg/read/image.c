/* <image>: raster pictures and other SVG files. */
#include "formats/svg/read/parts.h"

#include "formats/image/decode.h"

#include <string.h>

enum {

    STEPS_PER_FILE = 2000,

    LONGEST_FILE_NAME = 1024,
};

/* It has neither a bitmap nor content if it could not be had. */
typedef struct {
    const bt_bitmap_t *bitmap;
    bt_svg_content_t content; /* of an SVG image: its root group */
    bt_rect_t size, view;
} picture_t;

static batten_status_t
decode_svg(bt_svg_reader_t *reader, bt_input_t *input, long line, picture_t *picture)
{
    input->folder = input->root = NULL; /* as in browsers, an image may not load other files */
    if (reader->file_depth >= BT_SVG_MOST_FILES) {
        bt_warn(reader->context, line, "skipped an SVG image that is nested too deeply");
        return BATTEN_OK;
    }
    bt_page_t page = {.root = bt_group_create(reader->arena)};
    if (!page.root)
        return BATTEN_ERROR_MEMORY;
    picture->content = bt_svg_begin_content(reader);
    batten_status_t status = bt_svg_read_image(reader, input, &page);
    bt_svg_end_content(reader, &picture->content);
    if (bt_svg_excuse_damage(reader, status, line))
        return BATTEN_OK;
    picture->content.value = page.root;
    picture->size = (bt_rect_t){0, 0, bt_length_in(page.width, BT_UNIT_PX),
                                bt_length_in(page.height, BT_UNIT_PX)};
    picture->view = page.view;
    return status;
}

static batten_status_t
decode(bt_svg_reader_t *reader, const char *href, long line, picture_t *picture)
{
    bt_input_t input = {0};
    batten_status_t status = bt_svg_work(reader, STEPS_PER_FILE, line);
    if (!status)
        status = bt_svg_fetch(reader, reader->input, href, line, &input);
    if (!status && input.data && bt_xml_root_is(&input, "svg"))
        status = decode_svg(reader, &input, line, picture);
    else if (!status && input.data)
        status = bt_image_decode(reader->context, reader->arena, input.data, input.size, line,
                                 &picture->bitmap);
    if (picture->bitmap)
        picture->size = (bt_rect_t){0, 0, picture->bitmap->width, picture->bitmap->height};
    bt_input_release(&input);
    return status;
}

/* Equal addresses share one picture. A long one is known by where it is. */
static batten_status_t
find_picture(bt_svg_reader_t *reader, const char *href, long line, const picture_t **picture)
{
    size_t length = strnlen(href, LONGEST_FILE_NAME);
    const void *source = length < LONGEST_FILE_NAME ? bt_svg_share(reader, href, length + 1) : href;
    if (!source)
        return BATTEN_ERROR_MEMORY;
    bt_svg_key_t key = bt_svg_key(BT_CACHED_IMAGE, source, NULL);
    if ((*picture = bt_svg_recall(reader, key)))
        return bt_svg_reuse_content(reader, &(*picture)->content, line);

    picture_t fresh = {0};
    batten_status_t status = decode(reader, href, line, &fresh);
    if (status)
        return status;
    *picture = bt_svg_remember(reader, key, &fresh, sizeof fresh);
    return *picture ? BATTEN_OK : BATTEN_ERROR_MEMORY;
}

/* Stretches @picture over @place. */
static batten_status_t
add_picture(bt_svg_reader_t *reader, const bt_svg_scope_t *scope, const picture_t *picture,
            bt_rect_t place, bt_group_t *parent)
{
    if (picture->bitmap) {
        bt_image_t *image = bt_group_add(reader->arena, parent, BT_NODE_IMAGE);
        if (!image)
            return BATTEN_ERROR_MEMORY;
        image->bitmap = picture->bitmap;
        image->place = place;
        image->pixelated = bt_svg_keyword(scope->values[BT_CSS_IMAGE_RENDERING],
                                          "optimizeSpeed pixelated crisp-edges", -1) >= 0;
        return BATTEN_OK;
    }
    bt_group_t *group =
        bt_svg_add_viewport(reader, &place, bt_matrix_between(picture->view, place), parent);
    return group ? bt_svg_add_tree(reader, picture->content.value, group) : BATTEN_ERROR_MEMORY;
}

batten_status_t
bt_svg_load_image(bt_svg_reader_t *reader, const bt_svg_scope_t *scope, const char *href,
                  bt_group_t **content, bt_rect_t *size)
{
    const picture_t *picture;
    *content = NULL;
    batten_status_t status = find_picture(reader, href, scope->element->line, &picture);
    if (status || !bt_svg_has_area(picture->size))
        return status;
    *size = picture->size;
    *content = bt_group_create(reader->arena);
    return *content ? add_picture(reader, scope, picture, *size, *content) : BATTEN_ERROR_MEMORY;
}

/* A missing side follows from the other and the picture's shape. */
static bt_rect_t
image_frame(bt_svg_reader_t *reader, const bt_svg_scope_t *scope, bt_rect_t size)
{
    double width = bt_svg_length(reader, scope, scope->values[BT_CSS_WIDTH], BT_AXIS_X, -1);
    double height = bt_svg_length(reader, scope, scope->values[BT_CSS_HEIGHT], BT_AXIS_Y, -1);
    if (width < 0)
        width = height < 0 ? size.width : height * size.width / size.height;
    return (bt_rect_t){bt_svg_length(reader, scope, scope->values[BT_CSS_X], BT_AXIS_X, 0),
                       bt_svg_length(reader, scope, scope->values[BT_CSS_Y], BT_AXIS_Y, 0), width,
                       height < 0 ? width * size.height / size.width : height};
}

/* "clip: rect(top, right, bottom, left)", which SVG 1.1 measures inwards from each side. */
static bool
apply_clip(bt_svg_reader_t *reader, const bt_svg_scope_t *scope, bt_rect_t *frame)
{
    const char *p = scope->values[BT_CSS_CLIP];
    if (!p || !bt_svg_starts(p, "rect("))
        return false;
    double insets[4] = {0};
    p = bt_svg_skip_separator(p + 5);
    for (int i = 0; i < 4; i++) {
        if (bt_svg_starts(p, "auto"))
            p = bt_svg_skip_separator(p + 4);
        else if (!bt_svg_next_length(reader, scope, &p, i % 2 ? BT_AXIS_X : BT_AXIS_Y, &insets[i]))
            return false;
    }
    *frame =
        (bt_rect_t){frame->x + insets[3], frame->y + insets[0],
                    frame->width - insets[1] - insets[3], frame->height - insets[0] - insets[2]};
    return true;
}

batten_status_t
bt_svg_add_image(bt_svg_reader_t *reader, const bt_svg_scope_t *scope, bt_svg_bounds_t *bounds,
                 bt_group_t *parent)
{
    const char *href = bt_svg_href(scope->element);
    if (!href || !bt_svg_is_visible(scope))
        return BATTEN_OK;
    const picture_t *picture;
    batten_status_t status = find_picture(reader, href, scope->element->line, &picture);
    if (status || !bt_svg_has_area(picture->size))
        return status;

    bt_rect_t frame = image_frame(reader, scope, picture->size), place = frame;
    bounds->rect = frame;
    bounds->known = true;
    const char *aspect = bt_xml_attribute(scope->element, "preserveAspectRatio");
    if (!bt_svg_is(aspect, "none"))
        place = bt_box_rect(bt_matrix_box(bt_svg_fit(picture->size, frame, aspect), picture->size));
    bool is_cut = apply_clip(reader, scope, &frame) || (aspect && strstr(aspect, "slice"));
    if (!bt_svg_has_area(frame) || !bt_svg_has_area(place))
        return BATTEN_OK;
    parent = bt_svg_add_viewport(reader, is_cut ? &frame : NULL, BT_IDENTITY, parent);
    return parent ? add_picture(reader, scope, picture, place, parent) : BATTEN_ERROR_MEMORY;
}
