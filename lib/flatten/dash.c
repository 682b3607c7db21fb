/* Cutting a path into dashes. All lengths are in the pen's space. */
#include "flatten/pen.h"
#include "spline/flatten.h"

#include <stdlib.h>
#include <string.h>

#define STUB (100 * BT_SAME_PLACE) /* gives a dash of no length a direction for its caps */
#define CHORD_COST 200.0           /* in steps of work: a chord that draws nothing is no segment */

typedef struct {
    bt_outline_t *outline;
    const bt_tracing_t *tracing;
    const bt_pen_t *pen;
    double *ends; /* of each dash and gap, from the start of the pattern */

    size_t index; /* of the dash or gap that the pen is in; dashes are even */
    double left;  /* of its length */
    bool down;    /* a dash has been started in the outline */
    bt_point_t at;

    const bt_span_t *piece;
    bool piece_is_visible;
    double reached; /* the piece's parameter at the pen */
    size_t chords;  /* of the piece, so far */
} dasher_t;

/* Puts the pen at @distance along the repeating pattern. */
static void
seek(dasher_t *dasher, double distance)
{
    double period = dasher->pen->period, phase = isfinite(distance) ? fmod(distance, period) : 0;
    size_t low = 0, high = dasher->pen->stroke->dash_count - 1;
    while (phase > 0 && low < high) {
        size_t middle = low + (high - low) / 2;
        if (dasher->ends[middle] > phase)
            high = middle;
        else
            low = middle + 1;
    }
    dasher->index = low;
    dasher->left = bt_max(dasher->ends[low] - phase, 0);
}

static void
skip(dasher_t *dasher, double length)
{
    if (length > 0) {
        seek(dasher, dasher->ends[dasher->index] - dasher->left + length);
        dasher->down = false;
    }
}

static void
draw(dasher_t *dasher, bt_point_t from, bt_point_t to, bt_verb_t verb)
{
    bt_outline_t *outline = dasher->outline;
    if (!dasher->down) {
        if (!outline->status)
            outline->status =
                bt_spend(outline->context, BT_ON_DASHES, bt_dash_cost(dasher->pen), 0);
        bt_outline_move(outline, from);
        dasher->down = true;
    }
    bt_outline_line(outline, to, verb);
}

/* Dashes a visible line that stands for @length of the path. */
static void
follow(dasher_t *dasher, bt_point_t from, bt_point_t to, double length, bt_verb_t verb)
{
    const bt_stroke_t *stroke = dasher->pen->stroke;
    bt_point_t step = bt_scale(bt_sub(to, from), 1 / length);
    double done = 0;
    while (dasher->left <= length - done && !dasher->outline->status) {
        if (dasher->index % 2 == 0) {
            double drawn = dasher->down ? dasher->left : bt_max(dasher->left, STUB);
            draw(dasher, bt_add_scaled(from, step, done), bt_add_scaled(from, step, done + drawn),
                 BT_VERB_LINE);
        }
        done += dasher->left;
        dasher->down = false;
        dasher->index = (dasher->index + 1) % stroke->dash_count;
        dasher->left = stroke->dashes[dasher->index] * dasher->pen->scale;
    }
    if (dasher->index % 2 == 0 && length - done > BT_SAME_PLACE)
        draw(dasher, bt_add_scaled(from, step, done), to, verb);
    dasher->left -= length - done;
}

static void
travel(dasher_t *dasher, bt_point_t to, double length, bt_verb_t verb)
{
    bt_point_t from = dasher->at;
    double enter, leave;
    dasher->at = to;
    if (!dasher->piece_is_visible ||
        !bt_clip_line(&dasher->tracing->window, from, to, &enter, &leave)) {
        skip(dasher, length);
        return;
    }
    skip(dasher, length * enter);
    if (length * (leave - enter) > 0)
        follow(dasher, bt_lerp(from, to, enter), bt_lerp(from, to, leave), length * (leave - enter),
               verb);
    skip(dasher, length * (1 - leave));
}

static void
travel_straight(dasher_t *dasher, bt_point_t to)
{
    travel(dasher, to, bt_pen_length(dasher->pen, bt_sub(to, dasher->at)), BT_VERB_LINE);
}

/* A chord is shorter than its arc, and dashes would drift. Huygens's rule, from the chord and the
 * two half chords, leaves an error of the fifth order. */
static batten_status_t
travel_chord(void *closure, bt_point_t to, double t)
{
    dasher_t *dasher = closure;
    const bt_pen_t *pen = dasher->pen;
    bt_point_t middle = bt_span_point(dasher->piece, (dasher->reached + t) / 2);
    double whole = bt_pen_length(pen, bt_sub(to, dasher->at));
    double halves =
        bt_pen_length(pen, bt_sub(middle, dasher->at)) + bt_pen_length(pen, bt_sub(to, middle));
    dasher->reached = t;
    dasher->chords++;
    travel(dasher, to, halves + (halves - whole) / 3, t < 1 ? BT_VERB_CHORD : BT_VERB_LINE);
    return dasher->outline->status;
}

static batten_status_t
travel_piece(void *closure, const bt_span_t *piece, bool visible)
{
    dasher_t *dasher = closure;
    bt_box_t hull = bt_span_hull(piece);
    double size = bt_distance(hull.low, hull.high);
    dasher->piece = piece;
    dasher->piece_is_visible = visible;
    dasher->reached = 0;
    dasher->chords = 0;
    if (piece->degree == 1 || !isfinite(size)) {
        travel_straight(dasher, bt_span_control_point(piece, piece->degree));
        return dasher->outline->status;
    }

    /* A dash may end on any chord, so a wide pen needs them all to follow the tangent. */
    double tolerance = dasher->tracing->tolerance;
    tolerance =
        visible ? tolerance / bt_clamp(dasher->pen->radius, 1, 32) : bt_max(tolerance, 1e-4 * size);
    batten_status_t status = bt_flatten_span(piece, tolerance, travel_chord, dasher);
    return status ? status
                  : bt_spend(dasher->outline->context, BT_ON_WORK,
                             CHORD_COST * (double)dasher->chords, 0);
}

static void
bridge_gap(dasher_t *dasher, bt_point_t to)
{
    dasher->piece_is_visible = true;
    if (bt_distance(dasher->at, to) > BT_SAME_PLACE)
        travel_straight(dasher, to);
}

/* Carries the last dash of a closed contour on into its first, which is at vertex @first. */
static void
join_ends(bt_outline_t *outline, size_t first)
{
    size_t end = first + 1, count = outline->vertices.count;
    while (end < count && bt_outline_vertices(outline)[end].verb != BT_VERB_MOVE)
        end++;
    if (end == count) {
        bt_outline_close(outline);
        return;
    }
    for (size_t i = first + 1; i < end; i++) {
        bt_vertex_t vertex = bt_outline_vertices(outline)[i];
        bt_outline_line(outline, bt_vertex_point(vertex), vertex.verb);
    }
    bt_vertex_t *vertices = outline->vertices.items;
    memmove(vertices + first, vertices + end, (outline->vertices.count - end) * sizeof *vertices);
    outline->vertices.count -= end - first;
}

static void
dash_curve(dasher_t *dasher, const bt_curve_t *curve)
{
    bt_span_t span;
    for (size_t cursor = 0;
         !dasher->outline->status && bt_curve_next_span(curve, &cursor, &span);) {
        bt_span_to_device(&span, &dasher->tracing->matrix);
        bridge_gap(dasher, bt_span_control_point(&span, 0));
        dasher->outline->status =
            bt_clip_span(&dasher->tracing->window, &span, travel_piece, dasher);
    }
}

static void
dash_contour(dasher_t *dasher, const bt_contour_t *contour)
{
    bt_outline_t *outline = dasher->outline;
    bt_point_t start = bt_matrix_apply(&dasher->tracing->matrix, bt_curve_start(contour->curves));
    start.z = 0;
    seek(dasher, bt_pen_phase(dasher->pen));
    dasher->at = start;
    dasher->down = false;
    bool starts_in_dash = dasher->index % 2 == 0 && bt_box_holds(&dasher->tracing->window, start);
    size_t first = outline->vertices.count;

    for (size_t i = 0; i < contour->count; i++)
        dash_curve(dasher, &contour->curves[i]);
    if (contour->closed)
        bridge_gap(dasher, start);

    if (!starts_in_dash || outline->status)
        return;
    if (outline->vertices.count == first)
        draw(dasher, start, start, BT_VERB_LINE);
    else if (contour->closed && dasher->down)
        join_ends(outline, first);
}

void
bt_outline_add_dashes(bt_outline_t *outline, const bt_path_t *path, const bt_tracing_t *tracing,
                      const bt_pen_t *pen)
{
    const bt_stroke_t *stroke = pen->stroke;
    dasher_t dasher = {.outline = outline, .tracing = tracing, .pen = pen};
    dasher.ends = calloc(stroke->dash_count, sizeof *dasher.ends);
    if (!dasher.ends) {
        outline->status = BATTEN_ERROR_MEMORY;
        return;
    }
    double sum = 0;
    for (size_t i = 0; i < stroke->dash_count; i++) {
        sum += stroke->dashes[i];
        dasher.ends[i] = sum * pen->scale;
    }
    for (size_t i = 0; i < path->count && !outline->status; i++)
        if (path->contours[i].count > 0)
            dash_contour(&dasher, &path->contours[i]);
    free(dasher.ends);
}
