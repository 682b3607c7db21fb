/* Flattens the same random cubics with batten and with Cairo, at the same tolerance.
 *
 * Each starts from the control points, so each pays for its own curve or path. Prints a line for
 * each: its name, its best processor time in seconds, and the number of segments.
 */
#include <batten/batten.h>

#include <cairo.h>
#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

enum {
    CUBICS = 50000,
    SIDE = 1000,
    ROUNDS = 5,
};

#define TOLERANCE 0.1

typedef struct {
    batten_point_t points[4];
} cubic_t;

/* Returns the number of segments, or 0 on failure. */
typedef size_t (*flatten_func_t)(const cubic_t *cubics);

static double
random_coordinate(uint64_t *state)
{
    *state = *state * 6364136223846793005U + 1442695040888963407U;
    return ldexp((double)(*state >> 11), -53) * SIDE;
}

static batten_status_t
count_vertex(void *closure, batten_point_t vertex)
{
    (void)vertex;
    ++*(size_t *)closure;
    return BATTEN_OK;
}

static size_t
flatten_with_batten(const cubic_t *cubics)
{
    size_t vertices = 0;
    for (const cubic_t *cubic = cubics; cubic < cubics + CUBICS; cubic++) {
        batten_curve_t *curve = NULL;
        batten_status_t status = batten_curve_create(3, cubic->points, 4, NULL, NULL, &curve, NULL);
        if (status == BATTEN_OK)
            status = batten_curve_flatten(curve, TOLERANCE, count_vertex, &vertices, NULL);
        batten_curve_destroy(curve);
        if (status != BATTEN_OK)
            return 0;
    }
    return vertices - CUBICS;
}

static size_t
flatten_with_cairo(const cubic_t *cubics)
{
    cairo_surface_t *surface = cairo_image_surface_create(CAIRO_FORMAT_A8, SIDE, SIDE);
    cairo_t *cairo = cairo_create(surface);
    cairo_set_tolerance(cairo, TOLERANCE);
    size_t segments = 0;
    for (const cubic_t *cubic = cubics; cubic < cubics + CUBICS; cubic++) {
        const batten_point_t *p = cubic->points;
        cairo_new_path(cairo);
        cairo_move_to(cairo, p[0].x, p[0].y);
        cairo_curve_to(cairo, p[1].x, p[1].y, p[2].x, p[2].y, p[3].x, p[3].y);
        cairo_path_t *path = cairo_copy_path_flat(cairo);
        segments += path->num_data / 2 - 1; /* a header and a point each, and one is the move */
        cairo_path_destroy(path);
    }
    if (cairo_status(cairo) != CAIRO_STATUS_SUCCESS)
        segments = 0;
    cairo_destroy(cairo);
    cairo_surface_destroy(surface);
    return segments;
}

static int
report(const char *name, flatten_func_t flatten, const cubic_t *cubics)
{
    double best = INFINITY;
    size_t segments = 0;
    for (int round = 0; round < ROUNDS; round++) {
        clock_t start = clock();
        segments = flatten(cubics);
        best = fmin(best, (double)(clock() - start) / CLOCKS_PER_SEC);
    }
    printf("%s %.6f %zu\n", name, best, segments);
    return segments > 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}

int
main(void)
{
    static cubic_t cubics[CUBICS];
    uint64_t state = 1;
    for (int i = 0; i < CUBICS; i++)
        for (int k = 0; k < 4; k++) {
            cubics[i].points[k].x = random_coordinate(&state);
            cubics[i].points[k].y = random_coordinate(&state);
        }
    int status = report("batten", flatten_with_batten, cubics);
    return status == EXIT_SUCCESS ? report("cairo", flatten_with_cairo, cubics) : status;
}
