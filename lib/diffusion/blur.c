/* Blur that varies over the picture.
 *
 * A stack of uniformly blurred copies is made, each with twice the variance of the one before. Once
 * the deviation is two samples, the resolution is halved, so the whole stack costs little more than
 * its first few copies. A pixel blends the two copies that give its own variance.
 */
#include "diffusion/bands.h"
#include "diffusion/paint.h"

#include <stdlib.h>
#include <string.h>

enum {
    MOST_COPIES = 64,
    MOST_RADIUS = 5,
    FULL = 255 * 256,
};

#define FIRST_VARIANCE 0.5
#define HALVING_VARIANCE 3.9 /* in the copy's own samples */

typedef uint16_t texel_t __attribute__((vector_size(8)));

typedef struct {
    int width, height;
    double spacing; /* in pixels */
    double variance;
    texel_t *texels;
} copy_t;

/* The weights of a separable kernel, whose first applies to the sample @start from the centre. */
typedef struct {
    int start, count;
    int step; /* from one centre to the next */
    float weights[2 * MOST_RADIUS + 2];
} kernel_t;

typedef struct {
    const bt_reblur_t *reblur;
    const bt_bitmap_t *result;
    copy_t copies[MOST_COPIES];
    int count;
    kernel_t kernel; /* that makes the last copy from the one before */
    bt_lanes_t *rows;
    size_t row_size;
} stack_of_copies_t;

static inline bt_lanes_t
widen(texel_t texel)
{
    return __builtin_convertvector(__builtin_convertvector(texel, bt_whole_lanes_t), bt_lanes_t);
}

static inline texel_t
narrow(bt_lanes_t value)
{
    return __builtin_convertvector(__builtin_convertvector(value + 0.5F, bt_whole_lanes_t),
                                   texel_t);
}

/* The border reflects, as it does for the diffusion. */
static inline int
reflect(int index, int count)
{
    index = index < 0 ? -1 - index : index >= count ? 2 * count - 1 - index : index;
    return index < 0 ? 0 : index < count ? index : count - 1;
}

/* A sampled Gaussian. When it halves, it is centred between two samples. Returns its variance,
 * which is a little off that asked for. */
static double
make_kernel(double variance, bool halves, kernel_t *kernel)
{
    int radius = (int)bt_min(3.3 * sqrt(variance), MOST_RADIUS - halves);
    *kernel = (kernel_t){-radius, 2 * radius + 1 + halves, .step = 1 + halves};
    double weights[BT_COUNT(kernel->weights)], sum = 0, moment = 0;
    for (int i = 0; i < kernel->count; i++) {
        double distance = i - radius - 0.5 * halves;
        sum += weights[i] = exp(-distance * distance / (2 * variance));
        moment += weights[i] * distance * distance;
    }
    for (int i = 0; i < kernel->count; i++)
        kernel->weights[i] = (float)(weights[i] / sum);
    return moment / sum;
}

BT_VECTORIZED static void
unpack_band(void *closure, bt_band_t band)
{
    const stack_of_copies_t *stack = closure;
    const uint32_t *pixels = stack->reblur->sharp->pixels;
    texel_t *texels = stack->copies[0].texels;
    size_t width = (size_t)stack->copies[0].width;
    for (size_t i = (size_t)band.top * width; i < (size_t)band.bottom * width; i++)
        texels[i] = (texel_t){pixels[i] >> 8 & 0xff00, pixels[i] & 0xff00, pixels[i] << 8 & 0xff00,
                              pixels[i] >> 16 & 0xff00};
}

static inline void
add_row(bt_lanes_t *sums, float weight, const texel_t *texels, size_t count)
{
    typedef uint16_t texel_pair_t __attribute__((vector_size(16), aligned(2), may_alias));
    typedef int32_t whole_pair_t __attribute__((vector_size(32)));
    for (size_t i = 0; i + 1 < count; i += 2) {
        whole_pair_t pair =
            __builtin_convertvector(*(const texel_pair_t *)&texels[i], whole_pair_t);
        *(bt_lane_pair_t *)&sums[i] += weight * __builtin_convertvector(pair, bt_lane_pair_t);
    }
    if (count % 2)
        sums[count - 1] += weight * widen(texels[count - 1]);
}

BT_VECTORIZED static void
convolve_band(void *closure, bt_band_t band)
{
    const stack_of_copies_t *stack = closure;
    const kernel_t kernel = stack->kernel;
    const copy_t from = stack->copies[stack->count - 2], to = stack->copies[stack->count - 1];
    bt_lanes_t *row = stack->rows + stack->row_size * (size_t)band.worker + MOST_RADIUS + 1;
    for (int y = band.top; y < band.bottom; y++) {
        memset(row, 0, (size_t)from.width * sizeof *row);
        for (int k = 0; k < kernel.count; k++) {
            int source = reflect(y * kernel.step + kernel.start + k, from.height);
            add_row(row, kernel.weights[k], from.texels + (size_t)from.width * (size_t)source,
                    (size_t)from.width);
        }
        for (int i = 0; i <= MOST_RADIUS; i++) {
            row[-1 - i] = row[reflect(-1 - i, from.width)];
            row[from.width + i] = row[reflect(from.width + i, from.width)];
        }

        texel_t *texels = to.texels + (size_t)to.width * (size_t)y;
        for (int x = 0; x < to.width; x += 2) {
            const bt_lanes_t *taps = &row[x * kernel.step + kernel.start];
            bt_lanes_t first = {0}, second = {0};
            for (int k = 0; k < kernel.count; k++) {
                first += kernel.weights[k] * taps[k];
                second += kernel.weights[k] * taps[k + kernel.step];
            }
            texels[x] = narrow(first);
            if (x + 1 < to.width)
                texels[x + 1] = narrow(second);
        }
    }
}

static bool
add_copy(stack_of_copies_t *stack, copy_t copy)
{
    copy.texels = bt_alloc_plane((size_t)copy.width * (size_t)copy.height, sizeof(texel_t));
    stack->copies[stack->count++] = copy;
    return copy.texels != NULL;
}

static bool
add_blurred_copy(bt_pool_t *pool, stack_of_copies_t *stack)
{
    copy_t copy = stack->copies[stack->count - 1];
    double area = copy.spacing * copy.spacing, own = copy.variance / area;
    bool halves = 2 * own > HALVING_VARIANCE;
    copy.variance += area * make_kernel(bt_max(own, FIRST_VARIANCE), halves, &stack->kernel);
    if (halves)
        copy = (copy_t){(copy.width + 1) / 2, (copy.height + 1) / 2, 2 * copy.spacing,
                        .variance = copy.variance};
    if (!add_copy(stack, copy))
        return false;
    bt_run_bands(pool, copy.height, convolve_band, stack);
    return true;
}

/* The blur that is seen includes that of bilinear interpolation. */
static inline double
seen_variance(const copy_t *copy)
{
    return copy->variance + (copy->spacing > 1 ? copy->spacing * copy->spacing / 6 : 0);
}

static inline bt_lanes_t
look_up(const copy_t *copy, int x, int y)
{
    size_t width = (size_t)copy->width;
    if (copy->spacing == 1)
        return widen(copy->texels[(size_t)y * width + (size_t)x]);
    double scale = 1 / copy->spacing;
    double u = bt_clamp((x + 0.5) * scale - 0.5, 0, copy->width - 1);
    double v = bt_clamp((y + 0.5) * scale - 0.5, 0, copy->height - 1);
    int left = (int)u, top = (int)v;
    float across = (float)(u - left), down = (float)(v - top);
    const texel_t *above = &copy->texels[(size_t)top * width + (size_t)left];
    const texel_t *below = down > 0 ? above + width : above;
    bt_lanes_t first = (1 - down) * widen(above[0]) + down * widen(below[0]);
    bt_lanes_t second = (1 - down) * widen(above[across > 0]) + down * widen(below[across > 0]);
    return first + across * (second - first);
}

BT_VECTORIZED static void
blend_band(void *closure, bt_band_t band)
{
    const stack_of_copies_t *stack = closure;
    const bt_reblur_t reblur = *stack->reblur;
    const copy_t *less = stack->copies, *last = less + stack->count - 1;
    int width = stack->result->width;
    for (int y = band.top; y < band.bottom; y++) {
        uint32_t *pixels = &stack->result->pixels[(size_t)y * (size_t)width];
        for (int x = 0; x < width; x++) {
            bt_point_t at = bt_matrix_apply(&reblur.to_map, bt_xy(x, y));
            double deviation = bt_field_interpolate(reblur.map, at.x, at.y)[0] * reblur.unit;
            double variance = deviation * deviation;
            while (less > stack->copies && variance < seen_variance(less))
                less--;
            while (less + 1 < last && variance > seen_variance(less + 1))
                less++;
            double low = seen_variance(less), high = seen_variance(less + 1);
            float part = (float)bt_clamp((variance - low) / (high - low), 0, 1);
            bt_lanes_t first = look_up(less, reblur.left + x, reblur.top + y);
            bt_lanes_t second = look_up(less + 1, reblur.left + x, reblur.top + y);
            pixels[x] = bt_lanes_to_pixel((first + part * (second - first)) * (1.0F / FULL));
        }
    }
}

static bool
build_stack(bt_pool_t *pool, stack_of_copies_t *stack)
{
    const bt_reblur_t *reblur = stack->reblur;
    if (!add_copy(stack, (copy_t){reblur->sharp->width, reblur->sharp->height, .spacing = 1}))
        return false;
    bt_run_bands(pool, reblur->sharp->height, unpack_band, stack);
    do {
        if (!add_blurred_copy(pool, stack))
            return false;
    } while (stack->count < MOST_COPIES &&
             seen_variance(&stack->copies[stack->count - 1]) < reblur->largest * reblur->largest);
    return true;
}

batten_status_t
bt_reblur(bt_pool_t *pool, const bt_reblur_t *reblur, const bt_bitmap_t *result)
{
    stack_of_copies_t stack = {reblur, result,
                               .row_size = (size_t)reblur->sharp->width + 2 * (MOST_RADIUS + 2)};
    stack.rows = calloc(stack.row_size * (size_t)bt_pool_size(pool), sizeof *stack.rows);
    bool succeeded = stack.rows && build_stack(pool, &stack);
    if (succeeded)
        bt_run_bands(pool, result->height, blend_band, &stack);
    for (int i = 0; i < stack.count; i++)
        bt_free_plane(stack.copies[i].texels);
    free(stack.rows);
    return succeeded ? BATTEN_OK : BATTEN_ERROR_MEMORY;
}
