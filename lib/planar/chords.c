#include "planar/chords.h"

#include "spline/toolkit/measure.h"

enum {
    MAX_FLAT_HALVINGS = 10,
    MAX_END_HALVINGS = 30,
};

typedef struct {
    bt_chords_t *chords;
    bt_chord_t last;
    double flatness;
    const double *end_lengths;
} cutting_t;

static bool
is_too_long(const cutting_t *cutting, const bt_span_t *span)
{
    if (!cutting->end_lengths || span->degree == 1)
        return false;
    double length = bt_span_polygon_length(span);
    return (span->start == bt_curve_first_parameter(cutting->last.curve) &&
            length > cutting->end_lengths[0]) ||
           (span->end == bt_curve_last_parameter(cutting->last.curve) &&
            length > cutting->end_lengths[1]);
}

static bool
cut(cutting_t *cutting, const bt_span_t *span, int depth)
{
    double bulge = bt_span_bulge(span);
    if ((depth < MAX_FLAT_HALVINGS && bulge > cutting->flatness) ||
        (depth < MAX_END_HALVINGS && is_too_long(cutting, span))) {
        bt_span_t left, right;
        bt_span_split(span, 0.5, &left, &right);
        return cut(cutting, &left, depth + 1) && cut(cutting, &right, depth + 1);
    }
    bt_chord_t *chord = &cutting->last;
    chord->from = span->start;
    chord->to = span->end;
    chord->start = chord->end;
    chord->end = span->end == bt_curve_last_parameter(chord->curve)
                     ? bt_curve_end(chord->curve)
                     : bt_span_control_point(span, span->degree);
    chord->bulge = bulge;
    bt_chords_t *all = cutting->chords;
    return all->chords.count < all->most && bt_array_append(&all->chords, chord, 1, sizeof *chord);
}

batten_status_t
bt_chords_add(bt_chords_t *chords, const bt_curve_t *curve, size_t tag, double flatness,
              const double end_lengths[2])
{
    cutting_t cutting = {chords, {curve, tag, .end = bt_curve_start(curve)}, flatness, end_lengths};
    bt_span_t span;
    for (size_t cursor = 0; bt_curve_next_span(curve, &cursor, &span);)
        if (!cut(&cutting, &span, 0))
            return BATTEN_ERROR_MEMORY;
    return BATTEN_OK;
}

bt_box_t
bt_chord_box(const bt_chord_t *chord)
{
    const bt_point_t ends[] = {bt_xy(chord->start.x, chord->start.y),
                               bt_xy(chord->end.x, chord->end.y)};
    return bt_box_grow(bt_box_around(ends, BT_COUNT(ends)), chord->bulge);
}

batten_status_t
bt_chords_index(bt_chords_t *chords)
{
    if (!bt_box_tree_begin(&chords->tree, chords->chords.count, true))
        return BATTEN_ERROR_MEMORY;
    for (size_t i = 0; i < chords->chords.count; i++) {
        bt_box_t box = bt_chord_box((const bt_chord_t *)chords->chords.items + i);
        chords->tree.entries[i].pair = (bt_pair_t){box.low, box.high};
    }
    return bt_box_tree_build(&chords->tree) ? BATTEN_OK : BATTEN_ERROR_MEMORY;
}

void
bt_chords_release(bt_chords_t *chords)
{
    bt_array_release(&chords->chords);
    bt_box_tree_release(&chords->tree);
}
