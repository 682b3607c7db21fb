#include "diffusion/arc_table.h"

#include "spline/span.h"

enum {
    STEPS = 32 /* to a span: lengths come out right to about one part in 10,000 */
};

static bool
mark_span(bt_array_t *marks, const bt_span_t *span)
{
    if (!bt_array_reserve(marks, STEPS + 1, sizeof(double)))
        return false;
    double *lengths = marks->items;
    if (marks->count == 0)
        lengths[marks->count++] = 0;
    bt_point_t from = bt_span_control_point(span, 0);
    for (int i = 1; i <= STEPS; i++, marks->count++) {
        bt_point_t to = bt_span_point(span, (double)i / STEPS);
        lengths[marks->count] = lengths[marks->count - 1] + hypot(to.x - from.x, to.y - from.y);
        from = to;
    }
    return true;
}

batten_status_t
bt_arc_table_measure(bt_arc_table_t *table, const bt_contour_t *contour, bool by_length)
{
    table->span_count = table->marks.count = 0;
    for (size_t i = 0; i < contour->count; i++) {
        bt_span_t span;
        for (size_t cursor = 0; bt_curve_next_span(&contour->curves[i], &cursor, &span);) {
            table->span_count++;
            if (by_length && !mark_span(&table->marks, &span))
                return BATTEN_ERROR_MEMORY;
        }
    }

    double *marks = table->marks.items;
    double length = table->marks.count ? marks[table->marks.count - 1] : 0;
    if (!(length > 0 && isfinite(length)))
        table->marks.count = 0;
    for (size_t i = 0; i < table->marks.count; i++)
        marks[i] /= length;
    return BATTEN_OK;
}

void
bt_arc_table_release(bt_arc_table_t *table)
{
    bt_array_release(&table->marks);
}

double
bt_arc_table_offset(const bt_arc_table_t *table, double position)
{
    if (table->marks.count == 0)
        return position / (double)table->span_count;
    const double *marks = table->marks.items;
    size_t i = (size_t)bt_clamp(position * STEPS, 0, (double)table->marks.count - 2);
    return marks[i] + (marks[i + 1] - marks[i]) * (position * STEPS - (double)i);
}

double
bt_arc_table_position(const bt_arc_table_t *table, double offset)
{
    if (table->marks.count == 0)
        return offset * (double)table->span_count;
    const double *marks = table->marks.items;
    size_t low = 0, high = table->marks.count - 1;
    while (high - low > 1) {
        size_t middle = low + (high - low) / 2;
        *(marks[middle] <= offset ? &low : &high) = middle;
    }
    double part = bt_clamp((offset - marks[low]) / (marks[high] - marks[low]), 0, 1);
    return ((double)low + part) / STEPS;
}
