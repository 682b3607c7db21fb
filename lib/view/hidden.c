/* Hidden lines: each curve is tested against the depth buffer at every pixel, and cut exactly. */
#include "view/shading.h"

#include "spline/cost.h"
#include "spline/knots.h"
#include "spline/span.h"

/* These are in pixels. A line on a surface may be a little behind its triangles; and a short
 * glimpse of one is through a crack between two faces. */
static const double depth_slack = 1.5;
static const double least_glimpse = 3.5;
static const double piece_size = 24; /* that is sampled at even steps */

enum {
    MOST_HALVINGS = 40,
    SEGMENTS_PER_STRETCH = 4, /* and point of a span, by the memory that it takes */
};

typedef struct {
    bt_context_t *context;
    bt_builder_t *builder;
    const bt_depth_buffer_t *frame;
    bt_affine_t map;
    const bt_curve_t *curve;
    bool is_visible;
    double start, length; /* of the visible stretch: its parameter, and its pixels so far */
    bool is_cut;          /* some of the contour is hidden */
    bool is_joined;       /* the last stretch ran to the end of the last curve */
    bt_array_t stretches;
} viewer_t;

typedef struct {
    const bt_curve_t *curve;
    double from, to;
    bool is_joined;
} stretch_t;

/* The farthest depth in the four pixels around a point, so that a steep face does not hide its own
 * edge. */
static bool
is_visible(const bt_depth_buffer_t *frame, bt_point_t point)
{
    double x = point.x - frame->left - 0.5, y = point.y - frame->top - 0.5;
    size_t width = (size_t)frame->bitmap.width;
    if (!(x >= 0 && y >= 0 && x < frame->bitmap.width - 1 && y < frame->bitmap.height - 1))
        return true;
    const float *at = frame->depths + (size_t)y * width + (size_t)x;
    double farthest = bt_min(bt_min(at[0], at[1]), bt_min(at[width], at[width + 1]));
    return point.z - frame->z_origin >= farthest - depth_slack;
}

static void
end_stretch(viewer_t *viewer, double t, bool is_end)
{
    bool is_from_start = viewer->start == bt_curve_first_parameter(viewer->curve);
    stretch_t stretch = {viewer->curve, viewer->start, t, is_from_start && viewer->is_joined};
    bool is_kept =
        t > viewer->start && (viewer->length >= least_glimpse || (is_from_start && is_end));
    if (is_kept)
        viewer->builder->failed |=
            !bt_array_append(&viewer->stretches, &stretch, 1, sizeof stretch);
    viewer->is_joined = is_kept && is_end;
}

/* Notes how the curve is from the parameter @t on, for @length pixels. */
static void
note(viewer_t *viewer, double t, double length, bool is_seen)
{
    if (is_seen && !viewer->is_visible) {
        viewer->start = t;
        viewer->length = 0;
    } else if (!is_seen && viewer->is_visible) {
        end_stretch(viewer, t, false);
    }
    viewer->is_visible = is_seen;
    viewer->length += length;
    viewer->is_cut |= !is_seen;
    viewer->is_joined &= is_seen;
}

static void
view_span(viewer_t *viewer, const bt_span_t *span, double from, double to, int halvings)
{
    const bt_depth_buffer_t *frame = viewer->frame;
    bt_box_t box = BT_EMPTY_BOX;
    for (int i = 0; i <= span->degree; i++)
        bt_box_add(&box, bt_affine_apply(&viewer->map, bt_span_control_point(span, i)));
    double size = hypot(box.high.x - box.low.x, box.high.y - box.low.y);
    if (!isfinite(size) || box.high.x < frame->left ||
        box.low.x > frame->left + frame->bitmap.width || box.high.y < frame->top ||
        box.low.y > frame->top + frame->bitmap.height) {
        note(viewer, from, size, true);
    } else if (size > piece_size && halvings < MOST_HALVINGS) {
        bt_span_t left, right;
        bt_span_split(span, 0.5, &left, &right);
        view_span(viewer, &left, from, (from + to) / 2, halvings + 1);
        view_span(viewer, &right, (from + to) / 2, to, halvings + 1);
    } else {
        int steps = 1 + (int)bt_min(size, piece_size);
        for (int i = 0; i < steps; i++) {
            bt_point_t point =
                bt_affine_apply(&viewer->map, bt_span_point(span, (i + 0.5) / steps));
            note(viewer, from + (to - from) * i / steps, size / steps, is_visible(frame, point));
        }
    }
}

static batten_status_t
view_contour(viewer_t *viewer, const bt_contour_t *contour)
{
    bt_builder_t *builder = viewer->builder;
    viewer->stretches.count = 0;
    viewer->is_cut = viewer->is_joined = false;
    for (size_t i = 0; i < contour->count; i++) {
        viewer->curve = &contour->curves[i];
        viewer->is_visible = false;
        bt_span_t span;
        for (size_t cursor = 0; bt_curve_next_span(viewer->curve, &cursor, &span);) {
            size_t before = viewer->stretches.count;
            view_span(viewer, &span, span.start, span.end, 0);
            double cuts = (double)(viewer->stretches.count - before);
            batten_status_t status = bt_spend(viewer->context, BT_ON_SURFACES,
                                              cuts * SEGMENTS_PER_STRETCH * (span.degree + 1), 0);
            if (status)
                return status;
        }
        if (viewer->is_visible)
            end_stretch(viewer, bt_curve_last_parameter(viewer->curve), true);
    }

    const stretch_t *stretches = viewer->stretches.items;
    for (size_t i = 0; i < viewer->stretches.count; i++) {
        bt_curve_t part = *stretches[i].curve;
        if (viewer->is_cut && bt_curve_trim(builder->arena, stretches[i].curve, stretches[i].from,
                                            stretches[i].to, &part))
            return BATTEN_ERROR_MEMORY;
        if (!stretches[i].is_joined)
            bt_builder_move(builder, bt_curve_start(&part));
        bt_builder_curve(builder, &part);
    }
    if (contour->closed && !viewer->is_cut)
        bt_builder_close(builder);
    return BATTEN_OK;
}

batten_status_t
bt_visible_parts(bt_context_t *context, bt_builder_t *builder, const bt_depth_buffer_t *frame,
                 bt_matrix_t matrix, const bt_path_t *path, bt_path_t *result)
{
    viewer_t viewer = {
        .context = context, .builder = builder, .frame = frame, .map = bt_device_map(matrix)};
    batten_status_t status = BATTEN_OK;
    for (size_t i = 0; !status && i < path->count; i++)
        status = view_contour(&viewer, &path->contours[i]);
    bt_array_release(&viewer.stretches);
    return status ? status : bt_builder_finish(builder, result);
}

/* A curve is no longer than its control polygon. */
static double
pixels_along(const bt_curve_t *curve, const bt_matrix_t *matrix, bt_box_t window)
{
    double pixels = 0;
    for (size_t i = 1; i < curve->count; i++) {
        bt_point_t ends[] = {bt_matrix_apply(matrix, curve->points[i - 1]),
                             bt_matrix_apply(matrix, curve->points[i])};
        bt_rect_t seen = bt_box_rect(bt_box_intersect(bt_box_around(ends, 2), window));
        pixels += bt_max(seen.width, seen.height);
    }
    return pixels;
}

double
bt_hiding_cost(const bt_path_t *path, bt_matrix_t matrix, bt_box_t window)
{
    double cost = 0;
    for (size_t i = 0; i < path->count; i++)
        for (size_t j = 0; j < path->contours[i].count; j++) {
            const bt_curve_t *curve = &path->contours[i].curves[j];
            cost += pixels_along(curve, &matrix, window) * bt_curve_cost(curve);
        }
    return cost;
}
