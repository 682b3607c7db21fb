/* Points, boxes and affine maps. */
#ifndef BT_VECTOR_H
#define BT_VECTOR_H

#include <batten/core.h>

#include <math.h>

typedef batten_point_t bt_point_t;

/* Unlike fmin() and fmax() these are one instruction. If either is not a number they give @b. */
static inline double
bt_min(double a, double b)
{
    return a < b ? a : b;
}

static inline double
bt_max(double a, double b)
{
    return a > b ? a : b;
}

/* Gives @low for what is not a number. */
static inline double
bt_clamp(double value, double low, double high)
{
    return bt_min(bt_max(value, low), high);
}

static inline double
bt_radians(double degrees)
{
    return degrees * (M_PI / 180);
}

static inline bt_point_t
bt_xy(double x, double y)
{
    return (bt_point_t){x, y, 0};
}

static inline bt_point_t
bt_add(bt_point_t a, bt_point_t b)
{
    return (bt_point_t){a.x + b.x, a.y + b.y, a.z + b.z};
}

static inline bt_point_t
bt_sub(bt_point_t a, bt_point_t b)
{
    return (bt_point_t){a.x - b.x, a.y - b.y, a.z - b.z};
}

static inline bt_point_t
bt_scale(bt_point_t a, double factor)
{
    return (bt_point_t){a.x * factor, a.y * factor, a.z * factor};
}

/* a + factor b */
static inline bt_point_t
bt_add_scaled(bt_point_t a, bt_point_t b, double factor)
{
    return bt_add(a, bt_scale(b, factor));
}

/* Interpolates so as to give exactly @a at 0 and @b at 1. */
static inline bt_point_t
bt_lerp(bt_point_t a, bt_point_t b, double t)
{
    return bt_add(bt_scale(a, 1 - t), bt_scale(b, t));
}

static inline double
bt_dot(bt_point_t a, bt_point_t b)
{
    return a.x * b.x + a.y * b.y + a.z * b.z;
}

static inline bt_point_t
bt_cross(bt_point_t a, bt_point_t b)
{
    return (bt_point_t){a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}

static inline double
bt_norm(bt_point_t a)
{
    return sqrt(bt_dot(a, a));
}

static inline double
bt_distance(bt_point_t a, bt_point_t b)
{
    return bt_norm(bt_sub(a, b));
}

/* The zero vector stays zero. */
static inline bt_point_t
bt_normalize(bt_point_t a)
{
    double norm = bt_norm(a);
    return norm > 0 ? bt_scale(a, 1 / norm) : a;
}

static inline bool
bt_same_point(bt_point_t a, bt_point_t b)
{
    return a.x == b.x && a.y == b.y && a.z == b.z;
}

static inline bool
bt_is_finite(bt_point_t a)
{
    return isfinite(a.x) && isfinite(a.y) && isfinite(a.z);
}

/* The square of the distance from @point to the segment from @a to @b. */
static inline double
bt_segment_distance2(bt_point_t point, bt_point_t a, bt_point_t b)
{
    bt_point_t along = bt_sub(b, a), offset = bt_sub(point, a);
    double t = bt_clamp(bt_dot(offset, along) / bt_dot(along, along), 0, 1);
    bt_point_t gap = bt_add_scaled(offset, along, -t);
    return bt_dot(gap, gap);
}

/* The points p with normal . p = offset. The normal is a unit vector, and points to the front. */
typedef struct {
    bt_point_t normal;
    double offset;
} bt_plane_t;

static inline bt_plane_t
bt_plane_reversed(bt_plane_t plane)
{
    return (bt_plane_t){bt_scale(plane.normal, -1), -plane.offset};
}

static inline double
bt_plane_height(const bt_plane_t *plane, bt_point_t point)
{
    return bt_dot(plane->normal, point) - plane->offset;
}

typedef struct {
    double x, y, width, height;
} bt_rect_t;

/* Moves the left and right sides out by @x, and the other two by @y. */
static inline bt_rect_t
bt_rect_grow(bt_rect_t rect, double x, double y)
{
    return (bt_rect_t){rect.x - x, rect.y - y, rect.width + 2 * x, rect.height + 2 * y};
}

typedef struct {
    bt_point_t low, high;
} bt_box_t;

#define BT_EMPTY_BOX ((bt_box_t){{INFINITY, INFINITY, INFINITY}, {-INFINITY, -INFINITY, -INFINITY}})
#define BT_WHOLE_BOX ((bt_box_t){{-INFINITY, -INFINITY, -INFINITY}, {INFINITY, INFINITY, INFINITY}})

static inline bool
bt_box_is_empty(bt_box_t box)
{
    return !(box.low.x <= box.high.x && box.low.y <= box.high.y);
}

static inline void
bt_box_add_box(bt_box_t *box, bt_box_t other)
{
    box->low = (bt_point_t){bt_min(other.low.x, box->low.x), bt_min(other.low.y, box->low.y),
                            bt_min(other.low.z, box->low.z)};
    box->high = (bt_point_t){bt_max(other.high.x, box->high.x), bt_max(other.high.y, box->high.y),
                             bt_max(other.high.z, box->high.z)};
}

static inline void
bt_box_add(bt_box_t *box, bt_point_t point)
{
    bt_box_add_box(box, (bt_box_t){point, point});
}

static inline bt_box_t
bt_box_around(const bt_point_t *points, size_t count)
{
    bt_box_t box = BT_EMPTY_BOX;
    for (size_t i = 0; i < count; i++)
        bt_box_add(&box, points[i]);
    return box;
}

/* Returns the length of the diagonal, or 0 for an empty box. */
static inline double
bt_box_size(bt_box_t box)
{
    return bt_box_is_empty(box) ? 0 : bt_distance(box.low, box.high);
}

static inline bt_box_t
bt_box_grow(bt_box_t box, double distance)
{
    bt_point_t step = bt_xy(distance, distance);
    return (bt_box_t){bt_sub(box.low, step), bt_add(box.high, step)};
}

/* Corner @index, from 0 to 7. */
static inline bt_point_t
bt_box_corner(const bt_box_t *box, int index)
{
    return (bt_point_t){index & 1 ? box->high.x : box->low.x, index & 2 ? box->high.y : box->low.y,
                        index & 4 ? box->high.z : box->low.z};
}

/* Each of these three looks at x and y alone. */

static inline bool
bt_box_holds(const bt_box_t *box, bt_point_t point)
{
    return point.x >= box->low.x && point.x <= box->high.x && point.y >= box->low.y &&
           point.y <= box->high.y;
}

static inline bool
bt_box_holds_box(const bt_box_t *box, const bt_box_t *other)
{
    return bt_box_holds(box, other->low) && bt_box_holds(box, other->high);
}

static inline bool
bt_box_meets(const bt_box_t *box, const bt_box_t *other)
{
    return other->high.x >= box->low.x && other->low.x <= box->high.x &&
           other->high.y >= box->low.y && other->low.y <= box->high.y;
}

/* All zeros for an empty box. */
bt_rect_t bt_box_rect(bt_box_t box);

/* The part of @box that is over @other, in x and y. */
bt_box_t bt_box_intersect(bt_box_t box, bt_box_t other);

/* A map of the plane, as in SVG: x' = a x + c y + e, y' = b x + d y + f. It leaves z alone. */
typedef struct {
    double a, b, c, d, e, f;
} bt_matrix_t;

#define BT_IDENTITY ((bt_matrix_t){1, 0, 0, 1, 0, 0})

static inline bt_point_t
bt_matrix_apply(const bt_matrix_t *m, bt_point_t p)
{
    return (bt_point_t){m->a * p.x + m->c * p.y + m->e, m->b * p.x + m->d * p.y + m->f, p.z};
}

bt_matrix_t bt_translation(double x, double y);
bt_matrix_t bt_scaling(double x, double y);
/* Turns x towards y. */
bt_matrix_t bt_rotation(double radians);
/* The map that takes @from onto @to. */
bt_matrix_t bt_matrix_between(bt_rect_t from, bt_rect_t to);

/* Applies @inner, then @outer. */
bt_matrix_t bt_matrix_multiply(bt_matrix_t outer, bt_matrix_t inner);
/* Returns false if @m is singular or not finite. */
bool bt_matrix_invert(bt_matrix_t m, bt_matrix_t *inverse);
bool bt_matrix_is_identity(bt_matrix_t m);
/* The most that @m stretches any length. */
double bt_matrix_stretch(bt_matrix_t m);
/* The box around the image of @rect. */
bt_box_t bt_matrix_box(bt_matrix_t m, bt_rect_t rect);

/* A map of space: the images of the three axes and of the origin. */
typedef struct {
    bt_point_t x, y, z, origin;
} bt_affine_t;

#define BT_AFFINE_IDENTITY ((bt_affine_t){{1, 0, 0}, {0, 1, 0}, {0, 0, 1}, {0, 0, 0}})

static inline bt_affine_t
bt_affine_scaling(double factor)
{
    return (bt_affine_t){{factor, 0, 0}, {0, factor, 0}, {0, 0, factor}, {0, 0, 0}};
}

static inline bt_point_t
bt_affine_vector(const bt_affine_t *map, bt_point_t v)
{
    return bt_add_scaled(bt_add_scaled(bt_scale(map->x, v.x), map->y, v.y), map->z, v.z);
}

static inline bt_point_t
bt_affine_apply(const bt_affine_t *map, bt_point_t p)
{
    return bt_add(bt_affine_vector(map, p), map->origin);
}

/* The inverse of bt_affine_apply(), for a @frame whose axes are unit vectors at right angles. */
static inline bt_point_t
bt_affine_into_frame(const bt_affine_t *frame, bt_point_t p)
{
    p = bt_sub(p, frame->origin);
    return (bt_point_t){bt_dot(p, frame->x), bt_dot(p, frame->y), bt_dot(p, frame->z)};
}

bt_affine_t bt_affine_multiply(const bt_affine_t *outer, const bt_affine_t *inner);
/* Returns false if @map is singular or not finite. */
bool bt_affine_invert(const bt_affine_t *map, bt_affine_t *inverse);

/* The image of @plane, with its front on the side that the old front goes to. */
bt_plane_t bt_plane_transform(const bt_plane_t *plane, const bt_affine_t *map);
/* The box around the image of @box. */
bt_box_t bt_affine_box(const bt_affine_t *map, bt_box_t box);
bt_affine_t bt_affine_from_matrix(bt_matrix_t m);
/* What @map does to the xy plane, seen along z. */
bt_matrix_t bt_affine_to_matrix(const bt_affine_t *map);

#endif
