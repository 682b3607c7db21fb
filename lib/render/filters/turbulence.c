/* feTurbulence: Perlin's noise, with the random numbers that the specification prescribes. */
#include "render/filters/primitives.h"

enum {
    CELLS = 256, /* the lattice repeats after this many */
};

typedef struct {
    double frequency;    /* cells to the unit of user space */
    double scale, shift; /* of the grid */
    double period, wrap; /* to stitch, cells from @wrap on are those a @period before */
} axis_t;

typedef struct {
    const bt_turbulence_t *turbulence;
    axis_t across, down;
    uint8_t shuffle[CELLS];
    struct {
        float x[4], y[4];
    } gradients[CELLS]; /* for each channel */
} noise_t;

/* The minimal standard generator of Park and Miller. */
static int
next_random(int64_t *state)
{
    *state = *state * 16807 % INT32_MAX;
    return (int)*state;
}

static void
seed_lattice(noise_t *noise, int64_t seed)
{
    int64_t state = seed <= 0          ? -seed % (INT32_MAX - 1) + 1
                    : seed < INT32_MAX ? seed
                                       : INT32_MAX - 1;
    for (int c = 0; c < 4; c++)
        for (int i = 0; i < CELLS; i++) {
            int x = next_random(&state) % (2 * CELLS) - CELLS;
            int y = next_random(&state) % (2 * CELLS) - CELLS;
            bt_point_t gradient = bt_normalize(bt_xy(x, y));
            noise->gradients[i].x[c] = (float)gradient.x;
            noise->gradients[i].y[c] = (float)gradient.y;
        }
    for (int i = 0; i < CELLS; i++)
        noise->shuffle[i] = (uint8_t)i;
    for (int i = CELLS - 1; i > 0; i--) {
        int other = next_random(&state) % CELLS;
        uint8_t kept = noise->shuffle[i];
        noise->shuffle[i] = noise->shuffle[other];
        noise->shuffle[other] = kept;
    }
}

/* Moves the frequency to the nearest, by ratio, that fits whole cells in the tile. */
static void
stitch(axis_t *axis, double start, double length)
{
    double cells = length * axis->frequency, fewer = floor(cells), more = ceil(cells);
    axis->period = bt_min(cells * cells < fewer * more ? fewer : more, 1e9);
    axis->frequency = axis->period / length;
    axis->wrap = floor(start * axis->frequency) + axis->period;
}

/* The two lattice lines around a pixel, and its place between them. */
typedef struct {
    uint8_t before, after;
    float offset, eased;
} crossing_t;

static inline crossing_t
cross(const axis_t *axis, int pixel, double octave)
{
    double user = (pixel + 0.5 - axis->shift) / axis->scale;
    double place = bt_clamp(user * axis->frequency * octave, -1e15, 1e15);
    double cell = floor(place), next = cell + 1;
    float t = (float)(place - cell);
    double wrap = axis->wrap * octave, period = axis->period * octave;
    return (crossing_t){(uint8_t)(int64_t)(cell >= wrap ? cell - period : cell),
                        (uint8_t)(int64_t)(next >= wrap ? next - period : next), t,
                        t * t * (3 - 2 * t)};
}

static inline void
add_corner(const noise_t *noise, int column, int row, float x, float y, float weight, float sum[4])
{
    int index = noise->shuffle[(noise->shuffle[column] + row) % CELLS];
    for (int c = 0; c < 4; c++)
        sum[c] += weight * (x * noise->gradients[index].x[c] + y * noise->gradients[index].y[c]);
}

BT_VECTORIZED static void
shade_noise(const void *closure, int x, int y, bt_pixel_run_t *run)
{
    const noise_t *noise = closure;
    bool fractal = noise->turbulence->fractal;
    float sums[BT_RUN][4] = {{0}};
    for (int k = 0; k < noise->turbulence->octaves && k < BT_MAX_OCTAVES; k++) {
        crossing_t v = cross(&noise->down, y, 1 << k);
        float amplitude = 1 / (float)(1 << k);
        for (int i = 0; i < BT_RUN; i++) {
            crossing_t u = cross(&noise->across, x + i, 1 << k);
            float value[4] = {0}, s = u.eased, t = v.eased;
            add_corner(noise, u.before, v.before, u.offset, v.offset, (1 - s) * (1 - t), value);
            add_corner(noise, u.after, v.before, u.offset - 1, v.offset, s * (1 - t), value);
            add_corner(noise, u.before, v.after, u.offset, v.offset - 1, (1 - s) * t, value);
            add_corner(noise, u.after, v.after, u.offset - 1, v.offset - 1, s * t, value);
            for (int c = 0; c < 4; c++)
                sums[i][c] += amplitude * (fractal ? value[c] : fabsf(value[c]));
        }
    }
    for (int i = 0; i < BT_RUN; i++)
        for (int c = 0; c < 4; c++)
            run->channels[c][i] = fractal ? (sums[i][c] + 1) / 2 : sums[i][c];
    bt_run_premultiply(run);
}

bool
bt_apply_turbulence(const bt_job_t *job)
{
    const bt_turbulence_t *turbulence = &job->primitive->turbulence;
    const bt_grid_t *grid = job->grid;
    noise_t noise = {
        .turbulence = turbulence,
        .across = {turbulence->frequency.x, grid->scale.x, grid->shift.x, 0, 0},
        .down = {turbulence->frequency.y, grid->scale.y, grid->shift.y, 0, 0},
    };
    if (turbulence->stitch) {
        bt_rect_t tile = job->primitive->region;
        stitch(&noise.across, tile.x, tile.width);
        stitch(&noise.down, tile.y, tile.height);
    }
    seed_lattice(&noise, turbulence->seed);
    bt_filter_image_shade(job->output, job->pool, shade_noise, &noise);
    return true;
}
