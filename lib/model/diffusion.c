#include "model/diffusion.h"

#include "spline/span.h"

const char *const bt_ramp_names[BT_RAMP_COUNT] = {"left", "right", "blur"};

/* The number of stops at or before @offset. */
static size_t
count_passed(const bt_ramp_t *ramp, double offset)
{
    size_t low = 0, high = ramp->count;
    while (low < high) {
        size_t middle = low + (high - low) / 2;
        if (ramp->stops[middle].offset <= offset)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

bt_color_t
bt_ramp_premultiplied(const bt_ramp_t *ramp, double offset)
{
    if (ramp->count == 0)
        return (bt_color_t){0};
    size_t passed = count_passed(ramp, offset);
    const bt_stop_t *from = &ramp->stops[passed > 0 ? passed - 1 : 0];
    const bt_stop_t *to = &ramp->stops[passed < ramp->count ? passed : passed - 1];
    double t = from == to ? 0 : (offset - from->offset) / (to->offset - from->offset);
    double a = (1 - t) * from->color.alpha, b = t * to->color.alpha;
    return (bt_color_t){a * from->color.red + b * to->color.red,
                        a * from->color.green + b * to->color.green,
                        a * from->color.blue + b * to->color.blue, a + b};
}

bt_color_t
bt_ramp_color(const bt_ramp_t *ramp, double offset)
{
    bt_color_t color = bt_ramp_premultiplied(ramp, offset);
    double scale = color.alpha > 0 ? 1 / color.alpha : 0;
    return (bt_color_t){color.red * scale, color.green * scale, color.blue * scale, color.alpha};
}

double
bt_contour_turning_area(const bt_contour_t *contour)
{
    const int steps = 8;
    bt_point_t start = bt_curve_start(&contour->curves[0]), from = {0};
    double area = 0;
    for (size_t i = 0; i < contour->count; i++) {
        bt_span_t span;
        for (size_t cursor = 0; bt_curve_next_span(&contour->curves[i], &cursor, &span);) {
            for (int step = 1; step <= steps; step++) {
                bt_point_t to = bt_sub(bt_span_point(&span, (double)step / steps), start);
                area += bt_cross(from, to).z / 2;
                from = to;
            }
        }
    }
    return area;
}

batten_status_t
bt_diffusion_curve_transform(bt_arena_t *arena, const bt_diffusion_curve_t *curve,
                             bt_matrix_t matrix, bt_diffusion_curve_t *result)
{
    bt_diffusion_curve_t image = *curve;
    bt_affine_t map = bt_affine_from_matrix(matrix);
    bt_path_t path = {&image.contour, 1};
    const bt_ramp_t *blur = &curve->ramps[BT_RAMP_BLUR];
    bt_stop_t *stops = bt_arena_copy(arena, blur->stops, blur->count, sizeof *stops);
    if (!stops || bt_path_transform(arena, &path, &map, &path) != BATTEN_OK)
        return BATTEN_ERROR_MEMORY;
    image.contour = path.contours[0];

    double determinant = matrix.a * matrix.d - matrix.b * matrix.c;
    for (size_t i = 0; i < blur->count; i++)
        stops[i].color.red *= sqrt(fabs(determinant));
    image.ramps[BT_RAMP_BLUR].stops = stops;
    if (determinant < 0) {
        image.ramps[BT_RAMP_LEFT] = curve->ramps[BT_RAMP_RIGHT];
        image.ramps[BT_RAMP_RIGHT] = curve->ramps[BT_RAMP_LEFT];
    }
    *result = image;
    return BATTEN_OK;
}
