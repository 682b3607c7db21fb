/* The area that a pen covers along a polyline.
 *
 * The boundary runs up one side of the line and back down the other. Directions and offsets are in
 * the pen's space, and only the points that they start from are the device's.
 */
#include "flatten/pen.h"

typedef struct {
    bt_outline_t *outline;
    const bt_pen_t *pen;
    double step_cos, step_sin; /* of the widest turn that one chord of the pen's circle may span */
    bool started;              /* a contour of the boundary is open */
} stroker_t;

typedef struct {
    bt_point_t direction; /* a unit vector */
    double length;
} segment_t;

static inline bt_point_t
side_of(bt_point_t direction)
{
    return bt_xy(direction.y, -direction.x);
}

/* Adds the point that is @offset, in radii, from @center. */
static inline void
add_point(stroker_t *stroker, bt_point_t center, bt_point_t offset)
{
    const bt_pen_t *pen = stroker->pen;
    bt_point_t point = bt_add_scaled(center, bt_matrix_apply(&pen->to_device, offset), pen->radius);
    if (stroker->started)
        bt_outline_line(stroker->outline, point, BT_VERB_LINE);
    else
        bt_outline_move(stroker->outline, point);
    stroker->started = true;
}

static void
close_boundary(stroker_t *stroker)
{
    bt_outline_close(stroker->outline);
    stroker->started = false;
}

/* Adds the pen's circle strictly between two unit offsets, turning x towards y by at most half a
 * turn. */
static void
add_rim(stroker_t *stroker, bt_point_t center, bt_point_t from, bt_point_t to)
{
    double c = stroker->step_cos, s = stroker->step_sin;
    while (bt_dot(from, to) < c && !stroker->outline->status) {
        from = bt_xy(c * from.x - s * from.y, s * from.x + c * from.y);
        add_point(stroker, center, from);
        if (from.x * to.y - from.y * to.x < 0)
            break;
    }
}

/* Adds the end of a line that arrives at @center along @direction. */
static void
add_cap(stroker_t *stroker, bt_point_t center, bt_point_t direction)
{
    bt_point_t side = side_of(direction), other = bt_scale(side, -1);
    bt_point_t ahead = stroker->pen->stroke->cap == BT_CAP_SQUARE ? direction : bt_xy(0, 0);
    add_point(stroker, center, bt_add(side, ahead));
    if (stroker->pen->stroke->cap == BT_CAP_ROUND) {
        add_rim(stroker, center, side, direction);
        add_point(stroker, center, direction);
        add_rim(stroker, center, direction, other);
    }
    add_point(stroker, center, bt_add(other, ahead));
}

/* Whether the two offset lines may simply run on until they cross. Inside a turn they cross
 * tan(turn / 2) radii before the vertex, which must be on both segments. Outside, the mitre is
 * 1 / cos(turn / 2) radii long. */
static bool
sides_meet(const stroker_t *stroker, segment_t in, segment_t out, double cos, double sin,
           bt_join_t join)
{
    const bt_pen_t *pen = stroker->pen;
    if (sin < 0)
        return -2 * sin * pen->radius < (1 + cos) * bt_min(in.length, out.length);
    double limit = pen->stroke->miter_limit;
    return cos > stroker->step_cos || (join == BT_JOIN_MITER && limit * limit * (1 + cos) >= 2);
}

static void
add_join(stroker_t *stroker, bt_vertex_t vertex, segment_t in, segment_t out)
{
    bt_join_t join = vertex.verb == BT_VERB_CHORD ? BT_JOIN_ROUND : stroker->pen->stroke->join;
    bt_point_t center = bt_vertex_point(vertex);
    bt_point_t before = side_of(in.direction), after = side_of(out.direction);
    double cos = bt_dot(before, after), sin = before.x * after.y - before.y * after.x;
    if (sides_meet(stroker, in, out, cos, sin, join)) {
        add_point(stroker, center, bt_scale(bt_add(before, after), 1 / (1 + cos)));
        return;
    }
    add_point(stroker, center, before);
    if (sin < 0)
        add_point(stroker, center, bt_xy(0, 0));
    else if (join == BT_JOIN_ROUND)
        add_rim(stroker, center, before, after);
    add_point(stroker, center, after);
}

/* Returns false if the two are at the same place. */
static inline bool
measure(const bt_pen_t *pen, bt_vertex_t from, bt_vertex_t to, segment_t *segment)
{
    bt_point_t along = bt_matrix_apply(&pen->from_device, bt_xy(to.x - from.x, to.y - from.y));
    double length = sqrt(along.x * along.x + along.y * along.y);
    *segment = (segment_t){bt_xy(along.x / length, along.y / length), length};
    return length > BT_SAME_PLACE;
}

/* Adds the joins along one side of @count vertices, from @vertex by steps of @step, and finds the
 * first and last segments. Returns false if there is none. */
static bool
add_side(stroker_t *stroker, const bt_vertex_t *vertex, size_t count, ptrdiff_t step,
         segment_t *first, segment_t *last)
{
    bool moved = false;
    bt_vertex_t corner = *vertex;
    for (size_t i = 1; i < count; i++) {
        segment_t next;
        vertex += step;
        if (!measure(stroker->pen, corner, *vertex, &next))
            continue;
        if (moved)
            add_join(stroker, corner, *last, next);
        else
            *first = next;
        moved = true;
        *last = next;
        corner = *vertex;
    }
    return moved;
}

static void
add_dot(stroker_t *stroker, bt_point_t center)
{
    if (stroker->pen->stroke->cap == BT_CAP_BUTT)
        return;
    add_cap(stroker, center, bt_xy(1, 0));
    add_cap(stroker, center, bt_xy(-1, 0));
    close_boundary(stroker);
}

static void
stroke_contour(stroker_t *stroker, const bt_vertex_t *vertices, size_t count)
{
    const bt_vertex_t *ends[2] = {vertices, vertices + count - 1};
    bool closed = ends[1]->verb == BT_VERB_CLOSE;
    for (int side = 0; side < 2; side++) {
        segment_t first, last;
        bt_vertex_t end = *ends[1 - side];
        if (!add_side(stroker, ends[side], count, side ? -1 : 1, &first, &last)) {
            add_dot(stroker, bt_vertex_point(end));
            break;
        }
        if (closed) {
            add_join(stroker, end, last, first);
            close_boundary(stroker);
            if (count == 3)
                break; /* there and back: the first side has gone all the way round */
        } else {
            add_cap(stroker, bt_vertex_point(end), last.direction);
        }
    }
    if (stroker->started)
        close_boundary(stroker);
}

void
bt_outline_add_stroke(bt_outline_t *outline, const bt_outline_t *line, const bt_pen_t *pen,
                      double tolerance)
{
    /* A chord that spans a turn a lies 1 - cos(a / 2) radii inside the circle. */
    double half_cos = 1 - bt_clamp(tolerance / pen->radius, 1e-9, 1 - cos(M_PI / 8));
    stroker_t stroker = {
        .outline = outline,
        .pen = pen,
        .step_cos = 2 * half_cos * half_cos - 1,
        .step_sin = 2 * half_cos * sqrt(1 - half_cos * half_cos),
    };
    const bt_vertex_t *vertices = bt_outline_vertices(line);
    size_t count = line->vertices.count;
    for (size_t start = 0, end = 0; start < count && !outline->status; start = end) {
        do
            end++;
        while (end < count && vertices[end].verb != BT_VERB_MOVE);
        stroke_contour(&stroker, vertices + start, end - start);
    }
}
