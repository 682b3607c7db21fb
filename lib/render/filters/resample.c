#include "render/filters/resample.h"

/* One axis of the source, measured from the centre of its first pixel. */
typedef struct {
    double by_x, by_y, origin; /* give the place of a pixel of the target */
    float low, high;           /* the bounds */
    float last;
    float sharpness; /* pixels of the target to one of the source, across the bounds */
} axis_t;

typedef struct {
    const bt_filter_image_t *source;
    axis_t across, down;
} view_t;

/* Where the pixels of a run fall on an axis, and how much of each is within its bounds. */
typedef struct {
    int32_t before[BT_RUN];
    float fraction[BT_RUN], cover[BT_RUN];
} places_t;

static axis_t
make_axis(double by_x, double by_y, double origin, int start, int end, double low, double high)
{
    double first = start + 0.5;
    return (axis_t){
        .by_x = by_x,
        .by_y = by_y,
        .origin = origin + (by_x + by_y) / 2 - first,
        .low = (float)(bt_max(low, start) - first),
        .high = (float)(bt_min(high, end) - first),
        .last = (float)(end - start - 1),
        .sharpness = (float)(1 / hypot(by_x, by_y)),
    };
}

static void
find_places(axis_t axis, int x, int y, places_t *restrict places)
{
    float start = (float)(axis.by_x * x + axis.by_y * y + axis.origin), step = (float)axis.by_x;
    for (int i = 0; i < BT_RUN; i++) {
        float place = start + step * (float)i, above = place - axis.low, below = axis.high - place;
        places->cover[i] = bt_saturate((above < below ? above : below) * axis.sharpness + 0.5F, 1);
        place = bt_saturate(place, axis.last);
        places->before[i] = (int32_t)place;
        places->fraction[i] = place - (float)(int32_t)place;
    }
}

BT_VECTORIZED static void
shade_view(const void *closure, int x, int y, bt_pixel_run_t *restrict run)
{
    const view_t *view = closure;
    places_t u, v;
    find_places(view->across, x, y, &u);
    find_places(view->down, x, y, &v);

    /* Each pixel is fetched together with the one to its right, whose weight is 0 at the edge. */
    size_t width = bt_area_width(view->source->area), upper_index[BT_RUN], lower_index[BT_RUN];
    for (int i = 0; i < BT_RUN; i++) {
        upper_index[i] = v.before[i] * width + u.before[i];
        lower_index[i] = upper_index[i] + (v.fraction[i] > 0 ? width : 0);
    }
    for (int c = 0; c < 4; c++) {
        const uint16_t *plane = view->source->planes[c];
        if (!plane) {
            memset(run->channels[c], 0, sizeof run->channels[c]);
            continue;
        }
        uint16_t upper[BT_RUN][2], lower[BT_RUN][2];
        for (int i = 0; i < BT_RUN; i++) {
            memcpy(upper[i], plane + upper_index[i], sizeof upper[i]);
            memcpy(lower[i], plane + lower_index[i], sizeof lower[i]);
        }
        for (int i = 0; i < BT_RUN; i++) {
            float top = upper[i][0] + u.fraction[i] * (float)(upper[i][1] - upper[i][0]);
            float bottom = lower[i][0] + u.fraction[i] * (float)(lower[i][1] - lower[i][0]);
            run->channels[c][i] = (top + v.fraction[i] * (bottom - top)) * u.cover[i] * v.cover[i] *
                                  (1.0F / BT_OPAQUE);
        }
    }
}

void
bt_resample(const bt_filter_image_t *source, bt_box_t bounds, bt_matrix_t to_source,
            bt_pool_t *pool, bt_filter_image_t *target)
{
    bt_area_t area = source->area;
    bt_matrix_t m = to_source;
    view_t view = {
        source,
        make_axis(m.a, m.c, m.e, area.left, area.right, bounds.low.x, bounds.high.x),
        make_axis(m.b, m.d, m.f, area.top, area.bottom, bounds.low.y, bounds.high.y),
    };
    bt_filter_image_shade(target, pool, shade_view, &view);
}
