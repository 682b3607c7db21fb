/* Anti-aliasing by coverage.
 *
 * A pixel that no curve touches is its sample. In any other, a ray runs from the sample to each of
 * some points spread over the pixel. A point has the sample's colour if its ray is clear, and
 * otherwise the colour that faces it on the last chord that the ray crosses.
 */
#include "diffusion/paint.h"

#include "diffusion/bands.h"

enum {
    POINTS = 32,
    LATTICE_STEP = 7, /* point i is in column i and row 7 i: no two share either, nor are close */
};

/* The chords that touch a pixel are a list, whose first number the pixel itself holds. */
typedef struct {
    uint32_t chord;
    uint32_t next; /* counts from 1 */
} touch_t;

typedef struct {
    const bt_solution_t *solution;
    const bt_bitmap_t *bitmap;
    bool is_opaque;
    bt_array_t touches;
    float point_x[POINTS], point_y[POINTS]; /* from the centre */
} painter_t;

static bool
note_touches(painter_t *painter, const bt_color_chord_t *chord, uint32_t number)
{
    const bt_bitmap_t *bitmap = painter->bitmap;
    double x = chord->ends[0][0] - painter->solution->left + 0.5;
    double y = chord->ends[0][1] - painter->solution->top + 0.5;
    double dx = chord->ends[1][0] - chord->ends[0][0], dy = chord->ends[1][1] - chord->ends[0][1];
    int bottom = (int)bt_min(floor(bt_max(y, y + dy)), bitmap->height - 1);
    for (int row = (int)bt_max(bt_min(y, y + dy), 0); row <= bottom; row++) {
        double from = x + dx * (dy == 0 ? 0 : bt_clamp((row - y) / dy, 0, 1));
        double to = x + dx * (dy == 0 ? 1 : bt_clamp((row + 1 - y) / dy, 0, 1));
        int right = (int)bt_min(floor(bt_max(from, to)), bitmap->width - 1);
        for (int column = (int)bt_max(bt_min(from, to), 0); column <= right; column++) {
            uint32_t *first = &bitmap->pixels[(size_t)row * (size_t)bitmap->width + (size_t)column];
            touch_t *touch = bt_array_push(&painter->touches, sizeof *touch);
            if (!touch)
                return false;
            *touch = (touch_t){number, *first};
            *first = (uint32_t)painter->touches.count;
        }
    }
    return true;
}

static inline bt_lanes_t
sample_at(const painter_t *painter, int x, int y)
{
    bt_lanes_t value = bt_field_at(&painter->solution->field, x, y);
    if (painter->is_opaque)
        value[3] = value[3] > 0.5F ? 1 : 0;
    return value;
}

/* A chord as it is seen from a sample. */
typedef struct {
    double x, y, dx, dy;
    double turn; /* positive if the sample is on its right */
} view_t;

static inline view_t
view_from(const bt_color_chord_t *chord, int x, int y)
{
    view_t view = {chord->ends[0][0] - x, chord->ends[0][1] - y,
                   chord->ends[1][0] - chord->ends[0][0], chord->ends[1][1] - chord->ends[0][1], 0};
    view.turn = view.x * view.dy - view.y * view.dx;
    return view;
}

/* The colour across @chord from the sample at (@x, @y). A barrier has none of its own, so the next
 * sample that way stands for it. */
static bt_lanes_t
color_across(const painter_t *painter, const bt_color_chord_t *chord, int x, int y)
{
    view_t view = view_from(chord, x, y);
    bt_ramp_kind_t side = view.turn > 0 ? BT_RAMP_LEFT : BT_RAMP_RIGHT;
    if (chord->curve->ramps[side].count > 0) {
        double along =
            -(view.x * view.dx + view.y * view.dy) / (view.dx * view.dx + view.dy * view.dy);
        return bt_chord_value(chord, side, bt_clamp(along, 0, 1));
    }
    const bt_sample_grid_t *grid = &painter->solution->field.grid;
    double scale = copysign(1 / bt_max(fabs(view.dx), fabs(view.dy)), view.turn);
    return sample_at(painter, (int)bt_clamp(x + rint(view.dy * scale), 0, grid->width - 1),
                     (int)bt_clamp(y - rint(view.dx * scale), 0, grid->height - 1));
}

/* Makes chord @number the last on each ray that it crosses further out than any before. */
static inline void
cross_rays(const painter_t *painter, view_t view, uint32_t number, float *restrict reaches,
           uint32_t *restrict lasts)
{
    float x = (float)view.x, y = (float)view.y, dx = (float)view.dx, dy = (float)view.dy;
    float turn = (float)view.turn;
    for (int i = 0; i < POINTS; i++) {
        float inverse = 1 / (painter->point_x[i] * dy - painter->point_y[i] * dx);
        float reach = turn * inverse;
        float along = (x * painter->point_y[i] - y * painter->point_x[i]) * inverse;
        int crosses = (reach > reaches[i]) & (reach < 1) & (along > -1e-4F) & (along < 1.0001F);
        reaches[i] = crosses ? reach : reaches[i];
        lasts[i] = crosses ? number : lasts[i];
    }
}

static inline bt_lanes_t
mix_by_coverage(const painter_t *painter, int x, int y, uint32_t first)
{
    const bt_color_chord_t *chords = painter->solution->chords.items;
    const touch_t *touches = painter->touches.items;
    float reaches[POINTS] = {0};
    uint32_t lasts[POINTS] = {0};
    for (uint32_t number = first; number; number = touches[number - 1].next)
        cross_rays(painter, view_from(&chords[touches[number - 1].chord], x, y), number, reaches,
                   lasts);

    bt_lanes_t own = sample_at(painter, x, y), change = {0};
    for (uint32_t number = first; number; number = touches[number - 1].next) {
        int count = 0;
        for (int i = 0; i < POINTS; i++)
            count += lasts[i] == number;
        const bt_color_chord_t *chord = &chords[touches[number - 1].chord];
        if (count > 0)
            change += (float)count * (color_across(painter, chord, x, y) - own);
    }
    return own + change / (float)POINTS;
}

BT_VECTORIZED static void
paint_band(void *closure, bt_band_t band)
{
    const painter_t *painter = closure;
    int width = painter->bitmap->width, left = painter->solution->left;
    for (int row = band.top; row < band.bottom; row++) {
        uint32_t *pixels = &painter->bitmap->pixels[(size_t)row * (size_t)width];
        int y = row + painter->solution->top;
        for (int i = 0; i < width; i++)
            pixels[i] =
                bt_lanes_to_pixel(pixels[i] ? mix_by_coverage(painter, left + i, y, pixels[i])
                                            : sample_at(painter, left + i, y));
    }
}

batten_status_t
bt_paint_solution(bt_pool_t *pool, const bt_solution_t *solution, bool is_opaque,
                  const bt_bitmap_t *bitmap)
{
    painter_t painter = {.solution = solution, .bitmap = bitmap, .is_opaque = is_opaque};
    for (int i = 0; i < POINTS; i++) {
        painter.point_x[i] = ((float)i + 0.5F) / POINTS - 0.5F;
        painter.point_y[i] = ((float)((i * LATTICE_STEP + 3) % POINTS) + 0.5F) / POINTS - 0.5F;
    }

    const bt_color_chord_t *chords = solution->chords.items;
    bool succeeded = true;
    for (size_t i = 0; succeeded && i < solution->chords.count; i++)
        succeeded = note_touches(&painter, &chords[i], (uint32_t)i);
    if (succeeded)
        bt_run_bands(pool, bitmap->height, paint_band, &painter);
    bt_array_release(&painter.touches);
    return succeeded ? BATTEN_OK : BATTEN_ERROR_MEMORY;
}
