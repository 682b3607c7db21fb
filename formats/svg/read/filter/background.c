/* BackgroundImage, as a copy of what has been read since an ancestor began a new background. */
#include "base/ascii.h"
#include "formats/svg/read/filter/filter.h"

/* A background holds the earlier elements that read it, and so their copies of it too. Each further
 * reading doubles the work of drawing. */
enum {
    MOST_READINGS = 5
};

/* Whether the value is "new", with or without a rectangle, or the element is isolated. */
static bool
begins_background(const bt_svg_scope_t *scope, bt_rect_t *bounds)
{
    const char *text = scope->values[BT_CSS_ENABLE_BACKGROUND];
    *bounds = (bt_rect_t){0};
    if (bt_svg_is(text, "new") || bt_svg_is(scope->values[BT_CSS_ISOLATION], "isolate"))
        return true;
    double v[5];
    if (!text || strlen(text) < 3 || !bt_text_is_caseless(text, 3, "new") ||
        bt_svg_numbers(text + 3, v, 5) != 4)
        return false;
    *bounds = (bt_rect_t){v[0], v[1], v[2], v[3]};
    return bt_svg_has_area(*bounds);
}

/* Appends what has been drawn by the elements from @top down to @frame, without their effects. */
static bool
add_frames(bt_svg_reader_t *reader, const bt_svg_frame_t *frame, const bt_svg_frame_t *top,
           bt_matrix_t from_page, bt_group_t *parent)
{
    if (frame != top && !add_frames(reader, frame->outer, top, from_page, parent))
        return false;
    bt_group_t drawn = {
        .node.kind = BT_NODE_GROUP,
        .first = frame->group->first,
        .last = frame->group->last,
        .transform = bt_matrix_multiply(from_page, frame->scope->matrix),
        .opacity = 1,
    };
    return !drawn.first || bt_svg_add_tree(reader, &drawn, parent) == BATTEN_OK;
}

const bt_group_t *
bt_svg_background(const bt_svg_filtered_t *filtered)
{
    bt_svg_reader_t *reader = filtered->reader;
    long line = filtered->scope->element->line;
    bt_svg_frame_t *parent = reader->frames, *top;
    if (parent && parent->scope == filtered->scope)
        parent = parent->outer;
    bt_rect_t bounds = {0};
    for (top = parent; top && !begins_background(top->scope, &bounds);)
        top = top->outer;
    bt_matrix_t from_page, from_top;
    if (!top || !bt_matrix_invert(filtered->scope->matrix, &from_page) ||
        !bt_matrix_invert(top->scope->matrix, &from_top))
        return NULL;
    if (++top->backgrounds > MOST_READINGS) {
        bt_warn(reader->context, line, "skipped a BackgroundImage: only %d filters may read one",
                MOST_READINGS);
        return NULL;
    }
    bt_svg_content_t content = {.nodes = reader->nodes - top->nodes_before,
                                .levels = reader->deepest - reader->depth + 3};
    if (bt_svg_reuse_content(reader, &content, line) != BATTEN_OK)
        return NULL;

    bt_group_t *image = bt_group_create(reader->arena);
    bt_group_t *cut = image ? bt_group_add_group(reader->arena, image) : NULL;
    bool done = cut && add_frames(reader, parent, top, from_top, cut);
    if (done) {
        cut->transform = bt_matrix_multiply(from_page, top->scope->matrix);
        if (bt_svg_has_area(bounds))
            done = (cut->clip = bt_svg_rect_clip(reader, bounds)) != NULL;
    }
    return bt_svg_filter_check(reader, done) && cut && cut->first ? image : NULL;
}
