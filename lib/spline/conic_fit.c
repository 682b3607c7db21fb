#include "spline/conic_fit.h"

enum {
    LEAST_POINTS = 7, /* five make a conic, and the others test it */
    UNITING_SAMPLES = 8,
};

/* The points, and a frame in their plane. */
typedef struct {
    const bt_point_t *points;
    size_t count;
    double tolerance;
    bt_affine_t frame;
} sample_t;

/* xx x^2 + xy x y + yy y^2 + x x + y y + one = 0 */
typedef struct {
    double xx, xy, yy, x, y, one;
} equation_t;

static bt_point_t
in_plane(const sample_t *sample, size_t index)
{
    return bt_affine_into_frame(&sample->frame, sample->points[index]);
}

static bool
is_straight(const bt_point_t *points, size_t count, double tolerance)
{
    for (size_t i = 1; i + 1 < count; i++)
        if (!(bt_segment_distance2(points[i], points[0], points[count - 1]) <=
              tolerance * tolerance))
            return false;
    return true;
}

/* The three points that span the plane are spread so as to suit a closed curve too. */
static bool
find_plane(sample_t *sample)
{
    const bt_point_t *p = sample->points;
    bt_point_t x = bt_normalize(bt_sub(p[sample->count / 3], p[0]));
    bt_point_t z = bt_normalize(bt_cross(x, bt_sub(p[2 * sample->count / 3], p[0])));
    sample->frame = (bt_affine_t){x, bt_cross(z, x), z, p[0]};
    for (size_t i = 0; i < sample->count; i++)
        if (!(fabs(in_plane(sample, i).z) <= sample->tolerance))
            return false;
    return bt_norm(z) > 0;
}

static double
value_at(const equation_t *e, bt_point_t p)
{
    return (e->xx * p.x + e->xy * p.y + e->x) * p.x + (e->yy * p.y + e->y) * p.y + e->one;
}

static bt_point_t
gradient_at(const equation_t *e, bt_point_t p)
{
    return bt_xy(2 * e->xx * p.x + e->xy * p.y + e->x, e->xy * p.x + 2 * e->yy * p.y + e->y);
}

static bool
fits(const sample_t *sample, const equation_t *e)
{
    for (size_t i = 0; i < sample->count; i++) {
        bt_point_t p = in_plane(sample, i);
        if (!(fabs(value_at(e, p)) < sample->tolerance * bt_norm(gradient_at(e, p))))
            return false;
    }
    return true;
}

/* The circle through the points that span the plane, of which the first is the origin and the
 * second is on the x axis. */
static equation_t
circle_through(const sample_t *sample)
{
    bt_point_t a = in_plane(sample, sample->count / 3), b = in_plane(sample, 2 * sample->count / 3);
    return (equation_t){.xx = 1, .yy = 1, .x = -a.x, .y = (a.x * b.x - bt_dot(b, b)) / b.y};
}

/* The line through two points, as the coefficients of x, y and 1. */
static bt_point_t
line_through(bt_point_t a, bt_point_t b)
{
    return bt_cross((bt_point_t){a.x, a.y, 1}, (bt_point_t){b.x, b.y, 1});
}

static equation_t
line_pair(bt_point_t l, bt_point_t m)
{
    return (equation_t){
        l.x * m.x, l.x * m.y + l.y * m.x, l.y * m.y, l.x * m.z + l.z * m.x, l.y * m.z + l.z * m.y,
        l.z * m.z};
}

/* Every conic through four points is a sum of two of their line pairs. The fifth picks one. */
static equation_t
conic_through(const sample_t *sample)
{
    bt_point_t p[5];
    for (size_t i = 0; i < 5; i++)
        p[i] = in_plane(sample, i * (sample->count - 2) / 4);
    equation_t e = line_pair(line_through(p[0], p[1]), line_through(p[3], p[4]));
    equation_t f = line_pair(line_through(p[0], p[4]), line_through(p[1], p[3]));
    double s = value_at(&f, p[2]), t = -value_at(&e, p[2]);
    return (equation_t){s * e.xx + t * f.xx, s * e.xy + t * f.xy, s * e.yy + t * f.yy,
                        s * e.x + t * f.x,   s * e.y + t * f.y,   s * e.one + t * f.one};
}

/* Returns false unless @e is an ellipse that is not too large beside the points to keep digits. */
static bool
find_arc(const sample_t *sample, const equation_t *e, bt_arc_t *arc)
{
    double determinant = 4 * e->xx * e->yy - e->xy * e->xy;
    bt_point_t center = bt_xy((e->xy * e->y - 2 * e->yy * e->x) / determinant,
                              (e->xy * e->x - 2 * e->xx * e->y) / determinant);
    double turn = atan2(e->xy, e->xx - e->yy) / 2, level = -value_at(e, center);
    double mean = (e->xx + e->yy) / 2, spread = hypot(e->xx - e->yy, e->xy) / 2;
    double a = sqrt(level / (mean + spread)), b = sqrt(level / (mean - spread));
    if (!(determinant > 0 &&
          a + b < 1e3 * bt_box_size(bt_box_around(sample->points, sample->count))))
        return false;

    const bt_affine_t *frame = &sample->frame;
    *arc = (bt_arc_t){.center = bt_affine_apply(frame, center),
                      .x_axis = bt_affine_vector(frame, bt_xy(a * cos(turn), a * sin(turn))),
                      .y_axis = bt_affine_vector(frame, bt_xy(-b * sin(turn), b * cos(turn)))};
    double angle = arc->start = bt_arc_angle(arc, sample->points[0]);
    for (size_t i = 1; i < sample->count; i++) {
        double next = bt_arc_angle(arc, sample->points[i]);
        arc->sweep += remainder(next - angle, 2 * M_PI);
        angle = next;
    }
    if (fabs(arc->sweep) > M_PI &&
        bt_distance(sample->points[0], sample->points[sample->count - 1]) <= sample->tolerance)
        arc->sweep = copysign(2 * M_PI, arc->sweep);
    return true;
}

/* A rational quadratic whose middle control point is where the end tangents meet. Its weight
 * follows from the barycentric coordinates of one more point (Farin, Curves and Surfaces for
 * CAGD, 12.3). */
static batten_status_t
make_span(bt_arena_t *arena, const sample_t *sample, const equation_t *e, bt_curve_t *curve)
{
    bt_point_t a = in_plane(sample, 0), b = in_plane(sample, sample->count - 1);
    bt_point_t m = gradient_at(e, a), n = gradient_at(e, b),
               p = in_plane(sample, sample->count / 2);
    m.z = -bt_dot(m, a);
    n.z = -bt_dot(n, b);
    bt_point_t apex = bt_cross(m, n);
    apex = bt_xy(apex.x / apex.z, apex.y / apex.z);

    double area = bt_cross(bt_sub(apex, a), bt_sub(b, a)).z;
    double first = bt_cross(bt_sub(apex, p), bt_sub(b, p)).z / area;
    double last = bt_cross(bt_sub(a, p), bt_sub(apex, p)).z / area;
    double weight = (1 - first - last) / (2 * sqrt(first * last));
    if (!(first > 0 && last > 0 && weight > 0.1 && weight < 100))
        return BATTEN_OK;
    if (bt_curve_alloc(arena, 2, 3, true, false, curve))
        return BATTEN_ERROR_MEMORY;
    curve->points[0] = sample->points[0];
    curve->points[1] = bt_affine_apply(&sample->frame, apex);
    curve->points[2] = sample->points[sample->count - 1];
    curve->weights[0] = curve->weights[2] = 1;
    curve->weights[1] = weight;
    return BATTEN_OK;
}

batten_status_t
bt_fit_conic(bt_arena_t *arena, const bt_point_t *points, size_t count, double tolerance,
             bt_curve_t *curve)
{
    *curve = (bt_curve_t){0};
    if (is_straight(points, count, tolerance))
        return bt_curve_from_points(arena, (bt_point_t[]){points[0], points[count - 1]}, 2, curve);
    sample_t sample = {points, count, .tolerance = tolerance};
    if (count < 4 || !find_plane(&sample))
        return BATTEN_OK;
    equation_t e = circle_through(&sample);
    if (!fits(&sample, &e)) {
        if (count < LEAST_POINTS)
            return BATTEN_OK;
        e = conic_through(&sample);
        if (!fits(&sample, &e))
            return BATTEN_OK;
    }
    bt_arc_t arc;
    return find_arc(&sample, &e, &arc) ? bt_curve_from_arc(arena, &arc, curve)
                                       : make_span(arena, &sample, &e, curve);
}

batten_status_t
bt_unite_conics(bt_arena_t *arena, bt_curve_t *first, const bt_curve_t *second, double tolerance,
                bool *is_united)
{
    *is_united = false;
    bool are_lines = first->count == 2 && second->count == 2;
    if (!(are_lines || (first->degree == 2 && second->degree == 2)) ||
        bt_distance(bt_curve_end(first), bt_curve_start(second)) > tolerance)
        return BATTEN_OK;

    bt_point_t points[2 * UNITING_SAMPLES + 1] = {bt_curve_start(first)};
    for (int i = 1; i <= UNITING_SAMPLES; i++) {
        points[i] = bt_curve_point_at_share(first, (double)i / UNITING_SAMPLES);
        points[UNITING_SAMPLES + i] = bt_curve_point_at_share(second, (double)i / UNITING_SAMPLES);
    }
    const bt_point_t *joint = points + UNITING_SAMPLES;
    if (bt_dot(bt_sub(joint[0], joint[-1]), bt_sub(joint[1], joint[0])) <= 0)
        return BATTEN_OK;
    bt_curve_t whole;
    batten_status_t status = bt_fit_conic(arena, points, BT_COUNT(points), tolerance, &whole);
    *is_united = !status && whole.count > 0;
    *first = *is_united ? whole : *first;
    return status;
}
