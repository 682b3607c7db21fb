/* Pens as styles, each made once. */
#include "formats/cad/cad.h"

/* Each use of a pattern with more lengths counts as expansion. AutoCAD allows 12. */
enum {
    USUAL_DASHES = 16
};

/* It has no padding, so that its bytes can be a key. */
typedef struct {
    double paint_kind, fill_rule; /* the rule is 0 for a stroke */
    bt_color_t color;
    double weight, width, dash_scale;
    uint64_t dashes, dash_count, is_nominal;
} style_key_t;

/* Joins runs of dashes and of gaps, so that they alternate from a dash to a gap. */
static bool
set_dashes(bt_arena_t *arena, bt_dash_pattern_t pattern, double scale, bt_stroke_t *stroke)
{
    double *dashes = bt_arena_alloc(arena, pattern.count + 2, sizeof *dashes);
    if (!dashes)
        return false;
    size_t last = 0;
    double gaps = 0, period = 0;
    for (size_t i = 0; i < pattern.count; i++) {
        double length = fabs(pattern.lengths[i]) * scale;
        bool is_gap = pattern.lengths[i] < 0;
        last += is_gap != (last % 2 == 1);
        dashes[last] += length;
        period += length;
        gaps += is_gap ? length : 0;
    }
    if (!(gaps > 0) || !isfinite(period))
        return true;

    size_t count = last + 1;
    if (pattern.lengths[0] < 0 && count > 2) { /* the leading gap goes to the end */
        stroke->dash_offset = period - dashes[1];
        dashes[count % 2 ? count++ : last] += dashes[1];
        dashes += 2;
        count -= 2;
    } else if (count % 2) { /* the last dash joins the first */
        stroke->dash_offset = dashes[last];
        dashes[0] += dashes[--count];
    }
    stroke->dashes = dashes;
    stroke->dash_count = count;
    return true;
}

static const bt_style_t *
make_stroke_style(bt_arena_t *arena, const bt_cad_pen_t *pen)
{
    bt_style_t style = bt_default_pen;
    style.stroke.paint = pen->paint;
    style.stroke.width = pen->weight;
    if (pen->width > 0 && isfinite(pen->width)) {
        style.stroke.width = pen->width;
        style.stroke.width_kind = BT_WIDTH_USER;
        style.stroke.cap = BT_CAP_BUTT;
        style.stroke.join = BT_JOIN_MITER;
    }
    if (pen->dashes.count > 0 && pen->dash_scale > 0 &&
        !set_dashes(arena, pen->dashes, pen->dash_scale, &style.stroke))
        return NULL;
    style.stroke.dash_unit = pen->is_nominal && style.stroke.dash_count > 0 ? pen->dash_scale : 0;
    return bt_arena_copy(arena, &style, 1, sizeof style);
}

const bt_style_t *
bt_cad_stroke_style(bt_cad_t *cad, const bt_cad_pen_t *pen)
{
    style_key_t key = {.paint_kind = pen->paint.kind,
                       .color = pen->paint.color,
                       .weight = pen->weight,
                       .width = pen->width};
    if (pen->dashes.count > USUAL_DASHES &&
        bt_spend(cad->context, BT_ON_COPIES, (double)pen->dashes.count / 4, 0))
        return NULL;
    if (pen->dashes.count > 0) {
        key.dashes = (uintptr_t)pen->dashes.lengths;
        key.dash_count = pen->dashes.count;
        key.dash_scale = pen->dash_scale;
        key.is_nominal = pen->is_nominal;
    }
    void **slot = bt_map_slot(&cad->styles, &key, sizeof key);
    if (slot && !*slot)
        *slot = (void *)make_stroke_style(&cad->document->arena, pen);
    return slot ? *slot : NULL;
}

const bt_style_t *
bt_cad_fill_style(bt_cad_t *cad, bt_paint_t paint, bool even_odd)
{
    style_key_t key = {.paint_kind = paint.kind, .fill_rule = 1 + even_odd, .color = paint.color};
    void **slot = bt_map_slot(&cad->styles, &key, sizeof key);
    if (slot && !*slot) {
        bt_style_t style = {.fill = paint, .even_odd = even_odd};
        *slot = bt_arena_copy(&cad->document->arena, &style, 1, sizeof style);
    }
    return slot ? *slot : NULL;
}

const bt_style_t *
bt_cad_face_style(bt_cad_t *cad, const bt_cad_pen_t *pen, bt_paint_t fill)
{
    const bt_style_t *lines = bt_cad_stroke_style(cad, pen);
    if (!lines || fill.kind != BT_PAINT_COLOR)
        return lines;
    struct {
        uint64_t lines;
        bt_color_t color;
    } key = {(uintptr_t)lines, fill.color};
    void **slot = bt_map_slot(&cad->styles, &key, sizeof key);
    if (slot && !*slot) {
        bt_style_t style = {.fill = fill, .stroke = lines->stroke};
        *slot = bt_arena_copy(&cad->document->arena, &style, 1, sizeof style);
    }
    return slot ? *slot : NULL;
}
