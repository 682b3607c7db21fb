/* The "d" attribute. */
#include "formats/svg/read/reader.h"

#include "base/ascii.h"

#include <float.h>

enum {
    MOST_ARGUMENTS = 7
};

typedef struct {
    bt_builder_t *builder;
    char previous;      /* the last command, in lower case */
    bt_point_t control; /* its last control point */
} pen_t;

static int
argument_count(char command)
{
    switch (command) {
    case 'z':
        return 0;
    case 'h':
    case 'v':
        return 1;
    case 'm':
    case 'l':
    case 't':
        return 2;
    case 'q':
    case 's':
        return 4;
    case 'c':
        return 6;
    case 'a':
        return MOST_ARGUMENTS;
    default:
        return -1;
    }
}

/* An arc's flags are single digits, and need nothing after them. */
static bool
read_arguments(const char **cursor, int count, double *values)
{
    for (int i = 0; i < count; i++) {
        if (count == MOST_ARGUMENTS && (i == 3 || i == 4)) {
            if (**cursor != '0' && **cursor != '1')
                return false;
            values[i] = **cursor - '0';
            *cursor = bt_svg_skip_separator(*cursor + 1);
        } else if (!bt_svg_next_number(cursor, &values[i])) {
            return false;
        }
    }
    return count >= 0;
}

/* SVG 2, appendix B.2, worked in the space where the ellipse is the unit circle. There half the
 * chord is the sine of half the smaller sweep. */
static void
add_arc(bt_builder_t *builder, const double values[5], bt_point_t to)
{
    bt_point_t from = builder->current;
    if (bt_same_point(from, to))
        return;
    bt_matrix_t turn = bt_rotation(bt_radians(fmod(values[2], 360)));
    bt_point_t x_axis = bt_xy(turn.a, turn.b), y_axis = bt_xy(turn.c, turn.d);
    bt_point_t half = bt_scale(bt_sub(from, to), 0.5);
    double rx = fabs(values[0]), ry = fabs(values[1]);
    double x = bt_dot(half, x_axis) / rx, y = bt_dot(half, y_axis) / ry, reach = hypot(x, y);
    bool is_large = values[3] != 0, is_positive = values[4] != 0;
    if (!(reach * bt_max(rx, ry) < 4 * BT_SVG_LARGEST) || reach < (is_large ? DBL_MIN : 1e-12)) {
        bt_builder_line(builder, to);
        return;
    }

    bool is_half = reach > 1 - 4 * DBL_EPSILON;
    double growth = is_half ? reach : 1, sine = reach / growth;
    double offset = sqrt(1 - sine * sine) / reach * (is_large == is_positive ? -1 : 1);
    double cx = offset * y, cy = -offset * x;
    double sweep = is_large ? 2 * (M_PI - asin(sine)) : 2 * asin(sine);
    bt_arc_t arc = {
        .x_axis = bt_scale(x_axis, rx * growth),
        .y_axis = bt_scale(y_axis, ry * growth),
        .start = atan2(y - cy, x - cx),
        .sweep = is_positive ? sweep : -sweep,
    };
    arc.center = bt_add_scaled(bt_add_scaled(bt_add(to, half), arc.x_axis, cx), arc.y_axis, cy);
    bt_builder_arc(builder, &arc, to);
}

/* The last control point, mirrored in the pen, if the last command was @plain or @smooth. */
static bt_point_t
mirrored(const pen_t *pen, char plain, char smooth)
{
    bt_point_t current = pen->builder->current;
    bool follows = pen->previous == plain || pen->previous == smooth;
    return follows ? bt_sub(bt_scale(current, 2), pen->control) : current;
}

static inline bt_point_t
point_at(bt_point_t base, const double *values)
{
    return bt_xy(base.x + values[0], base.y + values[1]);
}

static void
draw(pen_t *pen, char command, bt_point_t base, const double *v)
{
    bt_builder_t *builder = pen->builder;
    bt_point_t first;
    switch (command) {
    case 'm':
        bt_builder_move(builder, point_at(base, v));
        break;
    case 'l':
        bt_builder_line(builder, point_at(base, v));
        break;
    case 'h':
        bt_builder_line(builder, bt_xy(base.x + v[0], builder->current.y));
        break;
    case 'v':
        bt_builder_line(builder, bt_xy(builder->current.x, base.y + v[0]));
        break;
    case 'c':
        pen->control = point_at(base, v + 2);
        bt_builder_cubic(builder, point_at(base, v), pen->control, point_at(base, v + 4));
        break;
    case 's':
        first = mirrored(pen, 'c', 's');
        pen->control = point_at(base, v);
        bt_builder_cubic(builder, first, pen->control, point_at(base, v + 2));
        break;
    case 'q':
        pen->control = point_at(base, v);
        bt_builder_quadratic(builder, pen->control, point_at(base, v + 2));
        break;
    case 't':
        pen->control = mirrored(pen, 'q', 't');
        bt_builder_quadratic(builder, pen->control, point_at(base, v));
        break;
    case 'a':
        add_arc(builder, v, point_at(base, v + 5));
        break;
    default:
        if (pen->previous != 'z')
            bt_builder_close(builder);
    }
    pen->previous = command;
}

/* Returns false at an error. Stops after @most commands. */
static bool
draw_all(bt_builder_t *builder, const char *p, double most, size_t *count)
{
    pen_t pen = {.builder = builder};
    char letter = '\0';
    if (*p && bt_lower(*p) != 'm')
        return false;
    for (; *p && (double)*count <= most; ++*count) {
        if (bt_is_letter(*p)) {
            letter = *p;
            p = bt_skip_space(p + 1);
        } else if (pen.previous == 'm') {
            letter = letter == 'm' ? 'l' : 'L';
        } else if (pen.previous == 'z') {
            return false;
        }
        char command = bt_lower(letter);
        double values[MOST_ARGUMENTS] = {0};
        if (!read_arguments(&p, argument_count(command), values))
            return false;
        draw(&pen, command, command == letter ? builder->current : bt_xy(0, 0), values);
    }
    return true;
}

batten_status_t
bt_svg_parse_path(bt_svg_reader_t *reader, const char *data, long line, bt_path_t *path)
{
    size_t count = 0;
    if (!draw_all(&reader->builder, bt_skip_space(data), bt_limit(reader->context, BT_ON_SEGMENTS),
                  &count))
        bt_warn(reader->context, line, "path data has an error, and is drawn only as far as that");
    batten_status_t status = bt_spend(reader->context, BT_ON_SEGMENTS, (double)count, line);
    return status ? status : bt_builder_finish(&reader->builder, path);
}
