/* Curvature combs, frames and normals. */
#include "arrange/overlay/overlay.h"

#include <batten/surface.h>

#include "spline/toolkit/measure.h"

#include <stdlib.h>

/* The first two are counted along the diagonal of the drawing. */
enum {
    TEETH_ACROSS = 110,
    FRAMES_ACROSS = 6,
    MAX_TEETH = 1000,
    MAX_FRAMES = 100,
    MIN_ENVELOPE_STEPS = 4,
    NORMALS_EACH_WAY = 5,
};

/* Teeth of one contour, which point away from the centre of curvature. */
typedef struct {
    double scale;   /* from curvature to length */
    double longest; /* so that a cusp does not shoot off the page */
} comb_t;

static bt_point_t
tooth_tip(const comb_t *comb, const batten_frame_t *frame)
{
    double length = bt_min(comb->scale * frame->curvature, comb->longest);
    return bt_add_scaled(frame->point, frame->normal, -length);
}

static size_t
steps_along(double length, double step, double least, double most)
{
    return (size_t)bt_clamp(round(length / step), least, most);
}

static batten_frame_t
frame_at(const bt_ruler_t *ruler, size_t index, size_t steps)
{
    bt_location_t place = bt_ruler_locate(ruler, ruler->length * (double)index / (double)steps);
    return batten_curve_frame(&ruler->curves[place.curve], place.t);
}

/* Runs through the tips span by span, so that a jump in curvature shows as a step. */
static batten_status_t
mark_envelope(bt_overlay_t *overlay, const bt_curve_t *curve, const comb_t *comb, double spacing)
{
    bt_builder_t *builder = &overlay->marks[BT_MARK_ENVELOPE];
    bt_span_t span;
    for (size_t cursor = 0; curve->degree > 1 && bt_curve_next_span(curve, &cursor, &span);) {
        size_t steps =
            steps_along(bt_span_polygon_length(&span), spacing / 4, MIN_ENVELOPE_STEPS, MAX_TEETH);
        if (bt_spend(overlay->context, BT_ON_OVERLAYS, (double)steps, 0))
            return BATTEN_ERROR_LIMIT;
        for (size_t i = 0; i <= steps; i++) {
            batten_frame_t frame = bt_span_frame(&span, (double)i / (double)steps);
            bt_point_t tip = tooth_tip(comb, &frame);
            if (i == 0 && span.start == bt_curve_first_parameter(curve))
                bt_builder_move(builder, tip);
            else
                bt_builder_line(builder, tip);
        }
    }
    return BATTEN_OK;
}

static int
by_curvature(const void *first, const void *second)
{
    const batten_frame_t *a = first, *b = second;
    if (a->curvature != b->curvature)
        return a->curvature < b->curvature ? -1 : 1;
    return (a->point.x > b->point.x) - (a->point.x < b->point.x);
}

/* The scale suits the sharpest bend, unless that is far sharper than the rest of the contour. */
static batten_status_t
mark_comb(bt_overlay_t *overlay, bt_arena_t *scratch, const bt_contour_t *contour,
          const bt_ruler_t *ruler, double size)
{
    size_t steps = steps_along(ruler->length, overlay->size / TEETH_ACROSS, 8, MAX_TEETH),
           count = 0;
    batten_frame_t *teeth = bt_arena_alloc(scratch, steps + 1, sizeof *teeth);
    if (!teeth)
        return BATTEN_ERROR_MEMORY;
    for (size_t i = 0; i <= steps; i++) {
        teeth[count] = frame_at(ruler, i, steps);
        count += teeth[count].curvature * size > 1e-6;
    }
    if (count == 0)
        return BATTEN_OK;

    qsort(teeth, count, sizeof *teeth, by_curvature);
    double sharp = bt_min(teeth[count - 1].curvature, 5 * teeth[count * 4 / 5].curvature);
    comb_t comb = {0.11 * size / sharp, 0.16 * size};
    for (size_t i = 0; i < count; i++)
        bt_mark_line(overlay, BT_MARK_TOOTH, teeth[i].point, tooth_tip(&comb, &teeth[i]));
    batten_status_t status = bt_spend(overlay->context, BT_ON_OVERLAYS, 4 * (double)count, 0);
    for (size_t i = 0; i < contour->count && status == BATTEN_OK; i++)
        status = mark_envelope(overlay, &contour->curves[i], &comb, ruler->length / (double)steps);
    return status;
}

/* The barbs lie towards @side and away from it. */
static void
mark_arrow(bt_overlay_t *overlay, bt_mark_t mark, bt_point_t from, bt_point_t direction,
           bt_point_t side, double length)
{
    bt_point_t tip = bt_add_scaled(from, direction, length);
    bt_point_t neck = bt_add_scaled(tip, direction, -0.18 * length);
    bt_mark_line(overlay, mark, from, neck);
    bt_mark_line(overlay, mark, tip, bt_add_scaled(neck, side, 0.05 * length));
    bt_builder_line(&overlay->marks[mark], bt_add_scaled(neck, side, -0.05 * length));
    bt_builder_close(&overlay->marks[mark]);
}

static void
mark_frames(bt_overlay_t *overlay, const bt_contour_t *contour, const bt_ruler_t *ruler,
            double size)
{
    size_t steps = steps_along(ruler->length, overlay->size / FRAMES_ACROSS, 2, MAX_FRAMES);
    double length = bt_min(0.085 * overlay->size, size / 3);
    for (size_t i = 0; i < steps + !contour->closed; i++) {
        batten_frame_t frame = frame_at(ruler, i, steps);
        mark_arrow(overlay, BT_MARK_TANGENT, frame.point, frame.tangent, frame.normal, length);
        mark_arrow(overlay, BT_MARK_NORMAL, frame.point, frame.normal, frame.tangent, length);
        if (!overlay->is_flat)
            mark_arrow(overlay, BT_MARK_BINORMAL, frame.point, frame.binormal, frame.tangent,
                       length);
        bt_mark_dot(overlay, BT_MARK_FOOT, frame.point);
    }
}

batten_status_t
bt_mark_bending(bt_overlay_t *overlay, const bt_contour_t *contour)
{
    const bt_show_option_t *show = &overlay->show;
    if (!show->comb && !show->frames)
        return BATTEN_OK;
    bt_box_t box = BT_EMPTY_BOX;
    bt_path_add_bounds(&(bt_path_t){(bt_contour_t *)contour, 1}, &BT_IDENTITY, &box);
    double size = bt_distance(box.low, box.high);
    if (!(size > 0 && isfinite(size * size)))
        return BATTEN_OK;

    bt_arena_t scratch = {0};
    bt_ruler_t ruler;
    batten_status_t status = bt_ruler_init(&scratch, contour->curves, contour->count, &ruler);
    if (status == BATTEN_OK && show->comb)
        status = mark_comb(overlay, &scratch, contour, &ruler, size);
    if (status == BATTEN_OK && show->frames)
        mark_frames(overlay, contour, &ruler, size);
    bt_arena_release(&scratch);
    return status;
}

void
bt_mark_normals(bt_overlay_t *overlay, const bt_surface_t *surface)
{
    bt_rect_t domain = bt_surface_domain(surface);
    for (int j = 0; j < NORMALS_EACH_WAY; j++) {
        for (int i = 0; i < NORMALS_EACH_WAY; i++) {
            double u = domain.x + domain.width * (i + 0.5) / NORMALS_EACH_WAY;
            double v = domain.y + domain.height * (j + 0.5) / NORMALS_EACH_WAY;
            bt_point_t partials[2], point = bt_surface_point(surface, u, v, partials);
            double reach = bt_max(bt_norm(partials[BT_U]) * domain.width,
                                  bt_norm(partials[BT_V]) * domain.height);
            mark_arrow(overlay, BT_MARK_BINORMAL, point, batten_surface_normal(surface, u, v),
                       bt_normalize(partials[BT_U]), bt_min(0.08 * overlay->size, reach / 4));
        }
    }
}
