#include "base/vector.h"

bt_rect_t
bt_box_rect(bt_box_t box)
{
    if (bt_box_is_empty(box))
        return (bt_rect_t){0};
    return (bt_rect_t){box.low.x, box.low.y, box.high.x - box.low.x, box.high.y - box.low.y};
}

bt_box_t
bt_box_intersect(bt_box_t box, bt_box_t other)
{
    box.low.x = bt_max(box.low.x, other.low.x);
    box.low.y = bt_max(box.low.y, other.low.y);
    box.high.x = bt_min(box.high.x, other.high.x);
    box.high.y = bt_min(box.high.y, other.high.y);
    return bt_box_is_empty(box) ? BT_EMPTY_BOX : box;
}

bt_matrix_t
bt_translation(double x, double y)
{
    return (bt_matrix_t){1, 0, 0, 1, x, y};
}

bt_matrix_t
bt_scaling(double x, double y)
{
    return (bt_matrix_t){x, 0, 0, y, 0, 0};
}

bt_matrix_t
bt_rotation(double radians)
{
    double cosine = cos(radians), sine = sin(radians);
    return (bt_matrix_t){cosine, sine, -sine, cosine, 0, 0};
}

bt_matrix_t
bt_matrix_between(bt_rect_t from, bt_rect_t to)
{
    double x = to.width / from.width, y = to.height / from.height;
    return (bt_matrix_t){x, 0, 0, y, to.x - x * from.x, to.y - y * from.y};
}

bt_matrix_t
bt_matrix_multiply(bt_matrix_t outer, bt_matrix_t inner)
{
    return (bt_matrix_t){
        outer.a * inner.a + outer.c * inner.b,
        outer.b * inner.a + outer.d * inner.b,
        outer.a * inner.c + outer.c * inner.d,
        outer.b * inner.c + outer.d * inner.d,
        outer.a * inner.e + outer.c * inner.f + outer.e,
        outer.b * inner.e + outer.d * inner.f + outer.f,
    };
}

bool
bt_matrix_invert(bt_matrix_t m, bt_matrix_t *inverse)
{
    double determinant = m.a * m.d - m.b * m.c;
    if (!isnormal(determinant))
        return false;
    *inverse = (bt_matrix_t){
        m.d / determinant,
        -m.b / determinant,
        -m.c / determinant,
        m.a / determinant,
        (m.c * m.f - m.d * m.e) / determinant,
        (m.b * m.e - m.a * m.f) / determinant,
    };
    return isfinite(inverse->a + inverse->b + inverse->c + inverse->d + inverse->e + inverse->f);
}

bool
bt_matrix_is_identity(bt_matrix_t m)
{
    return m.a == 1 && m.b == 0 && m.c == 0 && m.d == 1 && m.e == 0 && m.f == 0;
}

/* The larger singular value: the sum of the sizes of the rotating and the mirroring part. */
double
bt_matrix_stretch(bt_matrix_t m)
{
    return (bt_norm(bt_xy(m.a + m.d, m.b - m.c)) + bt_norm(bt_xy(m.a - m.d, m.b + m.c))) / 2;
}

bt_box_t
bt_matrix_box(bt_matrix_t m, bt_rect_t rect)
{
    bt_box_t box = BT_EMPTY_BOX;
    for (int corner = 0; corner < 4; corner++)
        bt_box_add(&box, bt_matrix_apply(&m, bt_xy(rect.x + (corner & 1 ? rect.width : 0),
                                                   rect.y + (corner & 2 ? rect.height : 0))));
    return box;
}

bt_affine_t
bt_affine_multiply(const bt_affine_t *outer, const bt_affine_t *inner)
{
    return (bt_affine_t){bt_affine_vector(outer, inner->x), bt_affine_vector(outer, inner->y),
                         bt_affine_vector(outer, inner->z), bt_affine_apply(outer, inner->origin)};
}

bt_affine_t
bt_affine_from_matrix(bt_matrix_t m)
{
    return (bt_affine_t){{m.a, m.b, 0}, {m.c, m.d, 0}, {0, 0, 1}, {m.e, m.f, 0}};
}

bt_matrix_t
bt_affine_to_matrix(const bt_affine_t *map)
{
    return (bt_matrix_t){map->x.x, map->x.y, map->y.x, map->y.y, map->origin.x, map->origin.y};
}

bool
bt_affine_invert(const bt_affine_t *map, bt_affine_t *inverse)
{
    double factor = 1 / bt_dot(map->x, bt_cross(map->y, map->z));
    bt_point_t a = bt_scale(bt_cross(map->y, map->z), factor);
    bt_point_t b = bt_scale(bt_cross(map->z, map->x), factor);
    bt_point_t c = bt_scale(bt_cross(map->x, map->y), factor);
    *inverse = (bt_affine_t){.x = {a.x, b.x, c.x}, .y = {a.y, b.y, c.y}, .z = {a.z, b.z, c.z}};
    inverse->origin = bt_scale(bt_affine_vector(inverse, map->origin), -1);
    return bt_is_finite(a) && bt_is_finite(b) && bt_is_finite(c) && bt_is_finite(inverse->origin);
}

bt_box_t
bt_affine_box(const bt_affine_t *map, bt_box_t box)
{
    bt_box_t image = BT_EMPTY_BOX;
    for (int i = 0; i < 8 && !bt_box_is_empty(box); i++)
        bt_box_add(&image, bt_affine_apply(map, bt_box_corner(&box, i)));
    return image;
}

/* A normal is mapped by the cofactors, whose sign a reflection turns round. */
bt_plane_t
bt_plane_transform(const bt_plane_t *plane, const bt_affine_t *map)
{
    bt_affine_t cofactors = {bt_cross(map->y, map->z), bt_cross(map->z, map->x),
                             .z = bt_cross(map->x, map->y)};
    bt_point_t normal = bt_normalize(bt_affine_vector(&cofactors, plane->normal));
    normal = bt_scale(normal, bt_dot(map->x, cofactors.x) < 0 ? -1 : 1);
    return (bt_plane_t){
        normal, bt_dot(normal, bt_affine_apply(map, bt_scale(plane->normal, plane->offset)))};
}
