/* The PNG writer's own scanner against Cairo's, on random and awkward paths. Cairo draws each path
 * enlarged, so that its own sampling adds little error, and the result is averaged down. */
#include "tests/support/support.h"

#include "base/array.h"
#include "base/output.h"

#include <cairo.h>
#include <math.h>
#include <string.h>

enum {
    SIDE = 48,
    ZOOM = 8,
    MOST_POINTS = 600,
    CASES = 150, /* for each kind of path and each use */
};

typedef enum {
    FILL,
    STROKE,
    CLIP,
} use_t;

typedef struct {
    batten_point_t points[MOST_POINTS];
    int count, corners; /* every so many points make a contour */
    bool closed, even_odd;
    double width;
    cairo_line_cap_t cap;
    cairo_line_join_t join;
} path_t;

typedef void shape_func_t(uint64_t *seed, path_t *path);

static int
random_below(uint64_t *seed, int end)
{
    return (int)random_between(seed, 0, end);
}

/* On the grid of 1/256 px that both scanners round to. Some are off the picture. */
static batten_point_t
random_point(uint64_t *seed, double step)
{
    double x = random_between(seed, -4, SIDE + 4), y = random_between(seed, -4, SIDE + 4);
    return (batten_point_t){round(x / step) * step, round(y / step) * step, 0};
}

static void
scribble(uint64_t *seed, path_t *path)
{
    path->corners = 3 + random_below(seed, 12);
    path->count = path->corners * (1 + random_below(seed, 4));
    for (int i = 0; i < path->count; i++)
        path->points[i] = random_point(seed, 1.0 / 256);
}

/* Corners on a coarse lattice, so that edges coincide, touch and run opposite ways. */
static void
lattice(uint64_t *seed, path_t *path)
{
    path->corners = 3 + random_below(seed, 3);
    path->count = path->corners * (2 + random_below(seed, 6));
    for (int i = 0; i < path->count; i++)
        path->points[i] = random_point(seed, 12.25);
}

/* Upright rectangles that turn either way and share sides. */
static void
boxes(uint64_t *seed, path_t *path)
{
    path->corners = 4;
    path->count = 4 * (2 + random_below(seed, 100));
    for (batten_point_t *p = path->points; p < path->points + path->count; p += 4) {
        p[0] = random_point(seed, 5.125);
        p[2] = random_point(seed, 5.125);
        p[2].x += p[2].x == p[0].x ? 5.125 : 0;
        p[2].y += p[2].y == p[0].y ? 5.125 : 0;
        p[1] = (batten_point_t){p[2].x, p[0].y, 0};
        p[3] = (batten_point_t){p[0].x, p[2].y, 0};
    }
}

/* A plot with many points to each pixel. */
static void
noise(uint64_t *seed, path_t *path)
{
    double height = random_between(seed, 0.5, 10);
    path->corners = path->count = 100 + random_below(seed, MOST_POINTS - 100);
    for (int i = 0; i < path->count; i++)
        path->points[i] =
            (batten_point_t){4 + i / 16.0, 24 + random_between(seed, -1, 1) * height, 0};
}

/* One contour many times over, each time a little further on. */
static void
retraced(uint64_t *seed, path_t *path)
{
    double shift = random_below(seed, 3) * 29 / 256.0;
    path->even_odd &= shift == 0; /* or its stripes would be too fine for any sub-scanlines */
    path->corners = 3;
    path->count = 3 * (2 + random_below(seed, 60));
    for (int i = 0; i < path->count; i++) {
        path->points[i] = i < 3 ? random_point(seed, 1.0 / 256) : path->points[i - 3];
        path->points[i].y += shift;
    }
}

static void
write_svg(const path_t *path, use_t use, bt_output_t *svg)
{
    static const char *const caps[] = {"butt", "round", "square"};
    static const char *const joins[] = {"miter", "round", "bevel"};
    const char *rule = path->even_odd ? "evenodd" : "nonzero";
    bt_output_format(svg, "<svg xmlns='http://www.w3.org/2000/svg' width='%d' height='%d'>%s<path ",
                     SIDE, SIDE, use == CLIP ? "<clipPath id='c'>" : "");
    if (use == STROKE)
        bt_output_format(svg,
                         "fill='none' stroke='#000' stroke-width='%.17g' stroke-linecap='%s' "
                         "stroke-linejoin='%s' ",
                         path->width, caps[path->cap], joins[path->join]);
    bt_output_format(svg, "fill-rule='%s' clip-rule='%s' d='", rule, rule);
    for (int i = 0; i < path->count; i++)
        bt_output_format(svg, "%s%.17g %.17g%s", i % path->corners ? "L" : "M", path->points[i].x,
                         path->points[i].y,
                         path->closed && (i + 1) % path->corners == 0 ? "z" : "");
    bt_output_format(svg, "'/>%s</svg>",
                     use == CLIP ? "</clipPath><rect width='99' height='99' clip-path='url(#c)'/>"
                                 : "");
}

static cairo_status_t
read_bytes(void *closure, unsigned char *data, unsigned size)
{
    const char **cursor = closure;
    memcpy(data, *cursor, size);
    *cursor += size;
    return CAIRO_STATUS_SUCCESS;
}

static cairo_surface_t *
draw_with_batten(const path_t *path, use_t use)
{
    bt_array_t text = {0}, png = {0};
    bt_output_t svg;
    bt_output_init(&svg, bt_write_to_array, &text);
    write_svg(path, use, &svg);
    assert_ok(bt_output_flush(&svg));

    batten_document_t *document;
    batten_options_t *options = batten_options_create();
    assert_ok(batten_options_set(options, "tolerance", "0.01", NULL));
    assert_ok(batten_document_read_memory(text.items, text.count, "path", NULL, &document, NULL));
    assert_ok(batten_document_write(document, "png", options, bt_write_to_array, &png, NULL));
    const char *cursor = png.items;
    cairo_surface_t *surface = cairo_image_surface_create_from_png_stream(read_bytes, &cursor);
    batten_document_destroy(document);
    batten_options_destroy(options);
    bt_array_release(&text);
    bt_array_release(&png);
    return surface;
}

static cairo_surface_t *
draw_with_cairo(const path_t *path, use_t use)
{
    cairo_surface_t *surface =
        cairo_image_surface_create(CAIRO_FORMAT_A8, ZOOM * SIDE, ZOOM * SIDE);
    cairo_t *cairo = cairo_create(surface);
    cairo_scale(cairo, ZOOM, ZOOM);
    for (int i = 0; i < path->count; i++) {
        (i % path->corners ? cairo_line_to : cairo_move_to)(cairo, path->points[i].x,
                                                            path->points[i].y);
        if (path->closed && (i + 1) % path->corners == 0)
            cairo_close_path(cairo);
    }
    cairo_set_fill_rule(cairo, path->even_odd ? CAIRO_FILL_RULE_EVEN_ODD : CAIRO_FILL_RULE_WINDING);
    cairo_set_line_width(cairo, path->width);
    cairo_set_line_cap(cairo, path->cap);
    cairo_set_line_join(cairo, path->join);
    cairo_set_miter_limit(cairo, 4);
    (use == STROKE ? cairo_stroke : cairo_fill)(cairo);
    cairo_destroy(cairo);
    cairo_surface_flush(surface);
    return surface;
}

/* In levels of 255. */
static double
error_at(cairo_surface_t *ours, cairo_surface_t *enlarged, int x, int y)
{
    const unsigned char *samples = cairo_image_surface_get_data(enlarged);
    int stride = cairo_image_surface_get_stride(enlarged), sum = 0;
    for (int i = 0; i < ZOOM * ZOOM; i++)
        sum += samples[(ZOOM * y + i / ZOOM) * stride + ZOOM * x + i % ZOOM];
    uint32_t pixel;
    memcpy(&pixel, cairo_image_surface_get_data(ours) + 4 * (SIDE * y + x), sizeof pixel);
    return (pixel >> 24) - (double)sum / (ZOOM * ZOOM);
}

/* Stripes finer than a pixel beat against its 16 sub-scanlines, each of which is worth 16 levels.
 * No pixel may be off by more than two and a half of those, nor the picture as a whole by one
 * level. */
static void
compare(const path_t *path, use_t use, int number)
{
    cairo_surface_t *ours = draw_with_batten(path, use), *theirs = draw_with_cairo(path, use);
    double worst = 0, sum = 0;
    for (int i = 0; i < SIDE * SIDE; i++) {
        double error = error_at(ours, theirs, i % SIDE, i / SIDE);
        worst = fmax(worst, fabs(error));
        sum += error;
    }
    cairo_surface_destroy(ours);
    cairo_surface_destroy(theirs);
    if (worst > 40 || fabs(sum) > SIDE * SIDE)
        fail_msg("case %d: %.1f levels off at worst, and %.2f on average", number, worst,
                 sum / (SIDE * SIDE));
}

static void
gives_the_picture_of_cairo(void **state)
{
    shape_func_t *shape = *(shape_func_t **)*state;
    uint64_t seed = 1;
    for (int i = 0; i < 3 * CASES; i++) {
        path_t path = {.closed = i % 2};
        path.even_odd = random_below(&seed, 2);
        path.width = exp2(random_between(&seed, -3, 3));
        path.cap = random_below(&seed, 3);
        path.join = random_below(&seed, 3);
        shape(&seed, &path);
        compare(&path, i % 3, i);
    }
}

int
main(void)
{
    static shape_func_t *shapes[] = {scribble, lattice, boxes, noise, retraced};
    const struct CMUnitTest tests[] = {
        {"scribbles", gives_the_picture_of_cairo, .initial_state = &shapes[0]},
        {"edges that coincide", gives_the_picture_of_cairo, .initial_state = &shapes[1]},
        {"boxes", gives_the_picture_of_cairo, .initial_state = &shapes[2]},
        {"noisy plots", gives_the_picture_of_cairo, .initial_state = &shapes[3]},
        {"retraced contours", gives_the_picture_of_cairo, .initial_state = &shapes[4]},
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
