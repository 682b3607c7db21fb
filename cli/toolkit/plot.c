#include "cli/toolkit/plot.h"

#include "cli/toolkit/values.h"

#include <math.h>

/* The sizes of the plot are in px. */
enum {
    WIDTH = 640,
    HEIGHT = 320,
    LEFT = 64,
    RIGHT = 604,
    TOP = 36,
    BOTTOM = 256,
    LABEL_WIDTH = 32,
    DIGIT_WIDTH = 7,
    PEAK_SAMPLES = 200,
    MAX_LABELS = 32,
    MAX_KNOT_MARKS = 6,
};

/* Okabe and Ito's, less the yellow, which is faint on white. */
static const char *const colors[] = {"#0072b2", "#d55e00", "#009e73", "#b8568d",
                                     "#c98a00", "#3c9ad0", "#46505c"};

typedef struct {
    FILE *stream;
    const batten_curve_t *curve;
    size_t degree, count;
    bool rational;
    double start, end;
} plot_t;

static bool
is_rational(const batten_curve_t *curve)
{
    for (size_t i = 1; i < batten_curve_count(curve); i++)
        if (batten_curve_weight(curve, i) != batten_curve_weight(curve, 0))
            return true;
    return false;
}

void
find_basis_range(const batten_curve_t *curve, double *start, double *end)
{
    batten_curve_domain(curve, start, end);
    if (batten_curve_weight(curve, 0) == 1 && !is_rational(curve)) {
        *start = batten_curve_knot(curve, 0);
        *end = batten_curve_knot(curve,
                                 batten_curve_count(curve) + (size_t)batten_curve_degree(curve));
    }
}

static double
x_of(const plot_t *plot, double t)
{
    return LEFT + (RIGHT - LEFT) * (t - plot->start) / (plot->end - plot->start);
}

static double
y_of(double value)
{
    return BOTTOM + (TOP - BOTTOM) * value;
}

static double
knot_in_range(const plot_t *plot, size_t index)
{
    return fmin(fmax(batten_curve_knot(plot->curve, index), plot->start), plot->end);
}

/* The cubic through four values at even steps, which is exact up to degree 3. */
static void
draw_piece(const plot_t *plot, size_t index, double from, double to, bool is_first)
{
    double v[4], third = (to - from) / 3;
    for (int i = 0; i < 4; i++)
        v[i] = batten_curve_basis_function(plot->curve, index,
                                           i < 3 ? from + i * third : nextafter(to, from));
    if (is_first)
        fprintf(plot->stream, "M%.3f %.3f", x_of(plot, from), y_of(v[0]));
    fprintf(plot->stream, "C%.3f %.3f %.3f %.3f %.3f %.3f", x_of(plot, from + third),
            y_of((-5 * v[0] + 18 * v[1] - 9 * v[2] + 2 * v[3]) / 6), x_of(plot, to - third),
            y_of((2 * v[0] - 9 * v[1] + 18 * v[2] - 5 * v[3]) / 6), x_of(plot, to), y_of(v[3]));
}

static void
draw_function(const plot_t *plot, size_t index)
{
    fprintf(plot->stream, "<path stroke='%s' d='", colors[index % COUNT(colors)]);
    bool is_first = true;
    for (size_t k = index; k <= index + plot->degree; k++) {
        double from = knot_in_range(plot, k), to = knot_in_range(plot, k + 1);
        double width = x_of(plot, to) - x_of(plot, from);
        int pieces = plot->degree <= 3 && !plot->rational ? 1 : (int)ceil(width / 8);
        for (int i = 0; from < to && i < pieces; i++) {
            draw_piece(plot, index, from + (to - from) * i / pieces,
                       i + 1 == pieces ? to : from + (to - from) * (i + 1) / pieces, is_first);
            is_first = false;
        }
    }
    fputs("'/>\n", plot->stream);
}

static double
highest_at(const plot_t *plot, double t)
{
    double values[BATTEN_MAX_DEGREE + 1], highest = 0, start, end;
    batten_curve_domain(plot->curve, &start, &end);
    batten_curve_basis(plot->curve, t, values);
    for (size_t i = 0; i <= plot->degree && t >= start && t <= end; i++)
        highest = fmax(highest, values[i]);
    return highest;
}

static double
find_peak(const plot_t *plot, size_t index)
{
    double from = knot_in_range(plot, index), to = knot_in_range(plot, index + plot->degree + 1);
    double peak = from, height = -1;
    for (int i = 0; i <= PEAK_SAMPLES; i++) {
        double t = i == PEAK_SAMPLES ? nextafter(to, from) : from + (to - from) * i / PEAK_SAMPLES;
        double value = batten_curve_basis_function(plot->curve, index, t);
        if (value > height) {
            height = value;
            peak = t;
        }
    }
    return peak;
}

/* Whether a function runs through a label whose baseline is centred on (@x, @y). */
static bool
is_crossed(const plot_t *plot, double x, double y)
{
    for (int dx = -LABEL_WIDTH / 2; dx <= LABEL_WIDTH / 2; dx++) {
        double t = plot->start + (plot->end - plot->start) * (x + dx - LEFT) / (RIGHT - LEFT);
        for (size_t i = 0; i < plot->count && t >= plot->start && t <= plot->end; i++)
            if (fabs(y_of(batten_curve_basis_function(plot->curve, i, t)) - (y - 4)) < 10)
                return true;
    }
    return false;
}

/* Each name stands over its function's peak, or as near to that as it is clear of the rest. */
static void
label_functions(const plot_t *plot)
{
    static const int shifts[][2] = {{0, 0},   {6, 0},  {-6, 0},  {12, 0}, {-12, 0}, {18, 0},
                                    {-18, 0}, {24, 2}, {-24, 2}, {0, -8}, {0, -16}};
    double last_x = -INFINITY, last_y = 0;
    for (size_t i = 0; i < plot->count && plot->count <= MAX_LABELS; i++) {
        double t = find_peak(plot, i), height = batten_curve_basis_function(plot->curve, i, t);
        double x = fmin(fmax(x_of(plot, t), LEFT + 18), RIGHT - 12), y = y_of(height) - 9;
        size_t k = 0;
        while (k < COUNT(shifts) && (x + shifts[k][0] < LEFT + 18 ||
                                     is_crossed(plot, x + shifts[k][0], y + shifts[k][1])))
            k++;
        x += k < COUNT(shifts) ? shifts[k][0] : 0;
        y = k < COUNT(shifts) ? y + shifts[k][1] : y;
        if (height == 0 || (fabs(x - last_x) < LABEL_WIDTH && fabs(y - last_y) < 16))
            continue;
        fprintf(plot->stream,
                "<text x='%.1f' y='%.1f' fill='%s'><tspan font-style='italic'>%c</tspan>"
                "<tspan dy='3.5' font-size='10'>%zu,%zu</tspan></text>\n",
                x, y, colors[i % COUNT(colors)], plot->rational ? 'R' : 'N', i, plot->degree);
        last_x = x;
        last_y = y;
    }
}

/* A line for each knot, a triangle under it for each time it is repeated, and its value where there
 * is room. */
static void
draw_knots(const plot_t *plot)
{
    size_t count = plot->count + plot->degree + 1;
    double free_from = -INFINITY, last_x = -INFINITY;
    for (size_t i = 0, repeats; i < count; i += repeats) {
        double knot = batten_curve_knot(plot->curve, i), x = x_of(plot, knot);
        for (repeats = 1;
             i + repeats < count && batten_curve_knot(plot->curve, i + repeats) == knot;)
            repeats++;
        if (knot < plot->start || knot > plot->end || (x - last_x < 4 && knot < plot->end))
            continue;
        last_x = x;
        fprintf(plot->stream, "<path stroke='#dde1e6' d='M%.2f %dV%d'/>\n<path fill='#46505c' d='",
                x, TOP, BOTTOM);
        for (size_t k = 0; k < (repeats > MAX_KNOT_MARKS ? 1 : repeats); k++)
            fprintf(plot->stream, "M%.2f %zul3 4.5h-6z", x, BOTTOM + 23 + 6 * k);
        fputs("'/>\n", plot->stream);
        if (repeats > MAX_KNOT_MARKS)
            fprintf(plot->stream, "<text x='%.2f' y='%d' font-size='11'>×%zu</text>\n", x,
                    BOTTOM + 40, repeats);

        char text[32];
        int digits =
            3 + (int)fmax(0, ceil(log10(fmax(fabs(knot), 1e-300) / (plot->end - plot->start))));
        double half = snprintf(text, sizeof text, "%.*g",
                               fabs(knot) >= 1000 && fabs(knot) < 1e6 ? digits + 3 : digits, knot) *
                          DIGIT_WIDTH / 2.0 +
                      3;
        if (knot < plot->end && (x - half < free_from || x + half > RIGHT - 4 * DIGIT_WIDTH))
            continue;
        free_from = x + half;
        fprintf(plot->stream,
                "<path stroke='#222' d='M%.2f %dv4'/><text x='%.2f' y='%d'>%s%s</text>\n", x,
                BOTTOM, x, BOTTOM + 18, knot < 0 ? "−" : "", text + (text[0] == '-'));
    }
}

static void
draw_scales(const plot_t *plot)
{
    double start, end;
    batten_curve_domain(plot->curve, &start, &end);
    if (start > plot->start || end < plot->end)
        fprintf(plot->stream,
                "<path fill='#f0f5fa' d='M%.2f %dV%dH%.2fV%dz'/>\n"
                "<text x='%.2f' y='%d' font-size='12' fill='#667'>domain</text>\n",
                x_of(plot, start), TOP, BOTTOM, x_of(plot, end), TOP, x_of(plot, (start + end) / 2),
                TOP - 22 * (highest_at(plot, (start + end) / 2) > 0.9) - 6);
    for (int i = 0; i <= 4; i++)
        fprintf(plot->stream,
                "<path stroke='#dde1e6' d='M%d %gH%d'/><path stroke='#222' d='M%d %gh-4'/>"
                "<text x='%d' y='%g' text-anchor='end'>%g</text>\n",
                LEFT, y_of(i / 4.0), RIGHT, LEFT, y_of(i / 4.0), LEFT - 8, y_of(i / 4.0) + 4.5,
                i / 4.0);
    draw_knots(plot);
    fprintf(plot->stream,
            "<path fill='none' stroke='#222' d='M%d %dV%dH%d'/>\n"
            "<text x='%d' y='%d' font-style='italic' font-size='15'>t</text>\n"
            "<text transform='translate(18 %d) rotate(-90)' font-size='15'>"
            "<tspan font-style='italic'>%c</tspan>"
            "<tspan dy='3.5' font-size='10'><tspan font-style='italic'>i</tspan>,%zu</tspan>"
            "<tspan dy='-3.5'>(<tspan font-style='italic'>t</tspan>)</tspan></text>\n",
            LEFT, TOP - 8, BOTTOM, RIGHT + 12, RIGHT + 22, BOTTOM + 5, (TOP + BOTTOM) / 2,
            plot->rational ? 'R' : 'N', plot->degree);
}

void
plot_basis(FILE *stream, const batten_curve_t *curve)
{
    plot_t plot = {stream, curve, (size_t)batten_curve_degree(curve), batten_curve_count(curve),
                   .rational = is_rational(curve)};
    find_basis_range(curve, &plot.start, &plot.end);
    fprintf(stream,
            "<svg xmlns='http://www.w3.org/2000/svg' width='%d' height='%d' font-family='serif' "
            "font-size='13' text-anchor='middle' fill='#222' stroke-width='0.8'>\n"
            "<rect width='100%%' height='100%%' fill='white'/>\n",
            WIDTH, HEIGHT);
    draw_scales(&plot);
    fputs("<g fill='none' stroke-width='1.8' stroke-linecap='round' stroke-linejoin='round'>\n",
          stream);
    for (size_t i = 0; i < plot.count; i++)
        draw_function(&plot, i);
    fputs("</g>\n<g font-size='14'>\n", stream);
    label_functions(&plot);
    fputs("</g>\n</svg>\n", stream);
}
