#include "flatten/clip.h"

enum {
    MOST_HALVINGS = 64, /* beyond these a double no longer places the curve within the window */
};

void
bt_span_to_device(bt_span_t *span, const bt_matrix_t *matrix)
{
    bt_span_transform(span, matrix);
    for (int i = 0; i <= span->degree; i++)
        span->points[i].z = 0;
    span->start = 0;
    span->end = 1;
}

bt_box_t
bt_span_hull(const bt_span_t *span)
{
    bt_box_t hull = BT_EMPTY_BOX;
    for (int i = 0; i <= span->degree; i++)
        bt_box_add(&hull, bt_span_control_point(span, i));
    return hull;
}

/* One axis of Liang and Barsky's method. */
static bool
narrow_to_slab(double from, double to, double low, double high, double *enter, double *leave)
{
    if (from == to)
        return from >= low && from <= high;
    double at_low = (low - from) / (to - from), at_high = (high - from) / (to - from);
    *enter = bt_max(*enter, bt_min(at_low, at_high));
    *leave = bt_min(*leave, bt_max(at_low, at_high));
    return *enter <= *leave;
}

bool
bt_clip_line(const bt_box_t *window, bt_point_t from, bt_point_t to, double *enter, double *leave)
{
    *enter = 0;
    *leave = 1;
    return narrow_to_slab(from.x, to.x, window->low.x, window->high.x, enter, leave) &&
           narrow_to_slab(from.y, to.y, window->low.y, window->high.y, enter, leave);
}

static bool
span_is_finite(const bt_span_t *span)
{
    double sum = 0;
    for (int i = 0; i <= span->degree; i++)
        sum += span->points[i].x + span->points[i].y;
    return isfinite(sum);
}

static batten_status_t
clip_span(const bt_box_t *window, const bt_span_t *span, int halvings, bt_piece_func_t emit,
          void *closure)
{
    bt_box_t hull = bt_span_hull(span), near = bt_box_grow(*window, BT_CLIP_MARGIN);
    if (!bt_box_meets(window, &hull) || halvings == MOST_HALVINGS || !span_is_finite(span))
        return emit(closure, span, false);
    if (bt_box_holds_box(&near, &hull))
        return emit(closure, span, true);

    bt_span_t left, right;
    bt_span_split(span, 0.5, &left, &right);
    left.end = 1;
    right.start = 0;
    batten_status_t status = clip_span(window, &left, halvings + 1, emit, closure);
    return status ? status : clip_span(window, &right, halvings + 1, emit, closure);
}

batten_status_t
bt_clip_span(const bt_box_t *window, const bt_span_t *span, bt_piece_func_t emit, void *closure)
{
    return clip_span(window, span, 0, emit, closure);
}
