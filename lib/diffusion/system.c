/* Finding where chords cut the links between samples. */
#include "diffusion/system.h"

#include <stdlib.h>

#define LEAST_DISTANCE 1e-3 /* keeps the weights well within a float's precision */
#define BORDER_SLACK 1e-3   /* a curve along the border counts as on the canvas */

/* The nearest thing in the way of a link. */
typedef struct {
    float distance; /* 0 if there is nothing */
    float along;
    uint32_t chord; /* counts from 1; 0 is the border */
    bt_ramp_kind_t side;
} hit_t;

typedef struct {
    hit_t hits[BT_LINK_COUNT];
} sample_hits_t;

typedef struct {
    const bt_problem_t *problem;
    int size[2];
    uint32_t *numbers;  /* of each sample's hits; 0 if it has none */
    bt_array_t samples; /* whose first is not used */
    bool failed;
} cutter_t;

static void
note_hit(cutter_t *cutter, int x, int y, bt_sample_link_t link, hit_t hit)
{
    uint32_t *number = &cutter->numbers[(size_t)y * (size_t)cutter->size[0] + (size_t)x];
    bool is_new = *number == 0;
    sample_hits_t *sample = is_new ? bt_array_push(&cutter->samples, sizeof *sample)
                                   : (sample_hits_t *)cutter->samples.items + *number;
    if (!sample) {
        cutter->failed = true;
        return;
    }
    if (is_new) {
        *sample = (sample_hits_t){0};
        *number = (uint32_t)cutter->samples.count - 1;
    }
    hit_t *nearest = &sample->hits[link];
    /* Of two curves in one place, the later is on top. */
    if (nearest->distance == 0 || (hit.chord && hit.distance <= nearest->distance))
        *nearest = hit;
}

/* Cuts the links that run along @axis. */
static void
cut_links(cutter_t *cutter, const bt_color_chord_t *chord, uint32_t number, int axis)
{
    double from = chord->ends[0][!axis], to = chord->ends[1][!axis];
    int first = (int)bt_max(ceil(bt_min(from, to)), 0);
    int end = (int)bt_min(ceil(bt_max(from, to)), cutter->size[!axis]);
    bool left_is_lower = (to < from) == (axis == 0);
    for (int line = first; line < end; line++) {
        double along = (line - from) / (to - from);
        double at = chord->ends[0][axis] + (chord->ends[1][axis] - chord->ends[0][axis]) * along;
        if (at < -0.5 - BORDER_SLACK || at > cutter->size[axis] - 0.5 + BORDER_SLACK)
            continue;
        for (int higher = 0; higher < 2; higher++) {
            int sample = (int)floor(at) + higher;
            hit_t hit = {(float)bt_max(fabs(at - sample), 1e-30), (float)along, number,
                         left_is_lower != higher ? BT_RAMP_LEFT : BT_RAMP_RIGHT};
            if (sample >= 0 && sample < cutter->size[axis])
                note_hit(cutter, axis ? line : sample, axis ? sample : line, 2 * axis + !higher,
                         hit);
        }
    }
}

static void
cut_borders(cutter_t *cutter)
{
    const hit_t border = {.distance = 0.5F};
    int width = cutter->size[0], height = cutter->size[1];
    for (int y = 0; y < height; y++) {
        note_hit(cutter, 0, y, BT_WEST, border);
        note_hit(cutter, width - 1, y, BT_EAST, border);
    }
    for (int x = 0; x < width; x++) {
        note_hit(cutter, x, 0, BT_NORTH, border);
        note_hit(cutter, x, height - 1, BT_SOUTH, border);
    }
}

static bt_lanes_t
value_beyond(const bt_problem_t *problem, int x, int y, bt_sample_link_t link)
{
    const bt_sample_grid_t *grid = &problem->grid;
    double across = x + 0.5 + 0.5 * ((link == BT_EAST) - (link == BT_WEST));
    double down = y + 0.5 + 0.5 * ((link == BT_SOUTH) - (link == BT_NORTH));
    bt_matrix_t matrix = bt_grid_matrix(&problem->surroundings->grid);
    bt_point_t at =
        bt_matrix_apply(&matrix, bt_xy(grid->area.x + grid->area.width * across / grid->width,
                                       grid->area.y + grid->area.height * down / grid->height));
    return bt_field_interpolate(problem->surroundings, at.x, at.y);
}

/* Returns false for a barrier. */
static bool
value_on_curve(const bt_problem_t *problem, const hit_t *hit, bt_lanes_t *value)
{
    const bt_color_chord_t *chord =
        (const bt_color_chord_t *)problem->chords->items + hit->chord - 1;
    if (problem->blur_unit == 0) {
        *value = bt_chord_value(chord, hit->side, hit->along);
        return chord->curve->ramps[hit->side].count > 0;
    }
    float blur = bt_chord_value(chord, BT_RAMP_BLUR, hit->along)[0];
    *value = (bt_lanes_t){(float)bt_clamp(blur / problem->blur_unit, 0, 1)};
    return true;
}

static bt_cut_sample_t
make_equation(const bt_problem_t *problem, bt_system_t *system, const hit_t *hits, int x, int y)
{
    bt_cut_sample_t cut = {.x = x};
    for (int link = 0; link < BT_LINK_COUNT; link++) {
        const hit_t *hit = &hits[link];
        bt_lanes_t value;
        if (hit->distance == 0) {
            cut.diagonal += cut.weights[link] = 1;
            continue;
        }
        if (hit->chord == 0 && !problem->is_open[link])
            continue;
        if (hit->chord == 0) {
            value = value_beyond(problem, x, y, link);
        } else if (!value_on_curve(problem, hit, &value)) {
            system->has_barriers = true;
            continue;
        }
        float weight = (float)(1 / bt_max(hit->distance, LEAST_DISTANCE));
        cut.diagonal += weight;
        cut.load += weight * value;
        system->has_color = true;
    }

    if (cut.diagonal == 0)
        cut.diagonal = 1;
    cut.load /= cut.diagonal;
    return cut;
}

static void
list_cuts(const cutter_t *cutter, bt_system_t *system)
{
    const sample_hits_t *samples = cutter->samples.items;
    size_t count = 0;
    for (int y = 0; y < system->height; y++) {
        const uint32_t *numbers = &cutter->numbers[(size_t)y * (size_t)system->width];
        for (int plane = 0; plane < 2; plane++) {
            for (int x = (y + plane) & 1; x < system->width; x += 2)
                if (numbers[x])
                    system->cuts[count++] =
                        make_equation(cutter->problem, system, samples[numbers[x]].hits, x, y);
            system->starts[2 * y + plane + 1] = count;
        }
    }
}

batten_status_t
bt_system_build(const bt_problem_t *problem, bt_system_t *system)
{
    int width = problem->grid.width, height = problem->grid.height;
    *system = (bt_system_t){.width = width, .height = height};
    cutter_t cutter = {problem,
                       {width, height},
                       .numbers = bt_alloc_plane((size_t)width * (size_t)height, sizeof(uint32_t))};
    if (!cutter.numbers || !bt_array_push(&cutter.samples, sizeof(sample_hits_t))) {
        bt_free_plane(cutter.numbers);
        return BATTEN_ERROR_MEMORY;
    }

    const bt_color_chord_t *chords = problem->chords->items;
    for (size_t i = 0; i < problem->chords->count && !cutter.failed; i++)
        for (int axis = 0; axis < 2; axis++)
            cut_links(&cutter, &chords[i], (uint32_t)i + 1, axis);
    cut_borders(&cutter);

    system->cuts = bt_alloc_plane(cutter.samples.count, sizeof *system->cuts);
    system->starts = calloc(2 * (size_t)height + 1, sizeof *system->starts);
    bool succeeded = !cutter.failed && system->cuts && system->starts;
    if (succeeded)
        list_cuts(&cutter, system);
    bt_free_plane(cutter.numbers);
    bt_array_release(&cutter.samples);
    return succeeded ? BATTEN_OK : BATTEN_ERROR_MEMORY;
}

void
bt_system_release(bt_system_t *system)
{
    bt_free_plane(system->cuts);
    free(system->starts);
}

void
bt_field_release(bt_color_field_t *field)
{
    for (int i = 0; i < 2; i++) {
        bt_free_plane(field->planes[i]);
        field->planes[i] = NULL;
    }
}
