/* Meshes into pixels, through a depth buffer with several samples to the pixel. The picture is made
 * in bands, which threads share. */
#include "view/shading.h"

#include "base/pool.h"

#include <stdlib.h>

enum {
    BAND_HEIGHT = 16, /* pixels */

    /* These costs are in steps of work. */
    COST_OF_SAMPLE = 2,
    COST_OF_ROW = 25,
    COST_OF_LOOK = 3, /* at a cell, by a band */
};

typedef struct {
    float depth;
    uint32_t color; /* 0 where nothing has been drawn */
} sample_t;

typedef struct {
    const bt_lit_grid_t *meshes;
    size_t count;
    bt_depth_buffer_t *frame;
    sample_t *samples; /* a band for each worker */
} job_t;

/* Its space has the samples at whole numbers, from 0. */
typedef struct {
    sample_t *samples;
    int width, height;
    bt_point_t origin; /* of that space, on the device */
    const bt_plane_t *cut;
} band_t;

/* A quantity that is linear over a triangle. */
typedef struct {
    double at_origin, per_x, per_y;
} plane_t;

typedef struct {
    bt_point_t corners[3];
    plane_t depth, light, shine, u, v;
    plane_t height; /* above the plane that cuts the model */
    const bt_lit_grid_t *mesh;
    bool is_cut;
} triangle_t;

static plane_t
plane_through(const bt_point_t p[3], double area, double a, double b, double c)
{
    double per_x = ((b - a) * (p[2].y - p[0].y) - (c - a) * (p[1].y - p[0].y)) / area;
    double per_y = ((c - a) * (p[1].x - p[0].x) - (b - a) * (p[2].x - p[0].x)) / area;
    return (plane_t){a - per_x * p[0].x - per_y * p[0].y, per_x, per_y};
}

static inline double
plane_at(const plane_t *plane, int x, int y)
{
    return plane->at_origin + plane->per_y * y + plane->per_x * x;
}

static inline uint32_t
channel(double color, double light, double shine)
{
    return (uint32_t)(255 * bt_clamp(color * light + shine, 0, 1) + 0.5);
}

/* The samples of a pixel's row share their colour, which is what takes the time. */
static void
draw_row(const triangle_t *triangle, sample_t *row, int y, int from, int to)
{
    const bt_lit_grid_t *mesh = triangle->mesh;
    uint32_t color = 0;
    for (int x = from, stale = from; x < to; x++) {
        float depth = (float)plane_at(&triangle->depth, x, y);
        if (!(depth > row[x].depth) || plane_at(&triangle->height, x, y) > 0 ||
            (triangle->is_cut &&
             !bt_region_contains(&mesh->grid.region, plane_at(&triangle->u, x, y),
                                 plane_at(&triangle->v, x, y))))
            continue;
        if (x >= stale) {
            double light = plane_at(&triangle->light, x, y),
                   shine = plane_at(&triangle->shine, x, y);
            color = 0xff000000 | channel(mesh->color.red, light, shine) << 16 |
                    channel(mesh->color.green, light, shine) << 8 |
                    channel(mesh->color.blue, light, shine);
            stale = x + BT_SAMPLES;
        }
        row[x] = (sample_t){depth, color};
    }
}

/* The first sample at or after @value, held to 0..@count. */
static int
first_from(double value, int count)
{
    double held = bt_clamp(value, 0, count);
    int whole = (int)held;
    return whole + (whole < held);
}

/* Both triangles on an edge work it out from its upper end, so no sample falls between them. */
static double
edge_x(bt_point_t top, bt_point_t bottom, int y)
{
    return top.x + (bottom.x - top.x) * ((y - top.y) / (bottom.y - top.y));
}

static void
scan_triangle(const band_t *band, const triangle_t *triangle)
{
    bt_point_t p[] = {triangle->corners[0], triangle->corners[1], triangle->corners[2]};
    for (int i = 0; i < 3; i++) {
        bt_point_t *pair = p + i % 2, first = pair[0];
        if (pair[1].y < first.y) {
            pair[0] = pair[1];
            pair[1] = first;
        }
    }
    for (int y = first_from(p[0].y, band->height), end = first_from(p[2].y, band->height); y < end;
         y++) {
        double a = edge_x(p[0], p[2], y),
               b = y < p[1].y ? edge_x(p[0], p[1], y) : edge_x(p[1], p[2], y);
        draw_row(triangle, band->samples + (size_t)y * (size_t)band->width, y,
                 first_from(bt_min(a, b), band->width), first_from(bt_max(a, b), band->width));
    }
}

/* @indices turn the way that u turns to v. */
static void
draw_triangle(const band_t *band, const bt_lit_grid_t *mesh, const size_t indices[3], bool is_cut)
{
    triangle_t triangle = {.mesh = mesh, .is_cut = is_cut};
    bt_point_t *p = triangle.corners;
    const bt_vertex_light_t *lights[3];
    for (int i = 0; i < 3; i++) {
        lights[i] = &mesh->lights[indices[i]];
        p[i] = bt_sub(mesh->grid.vertices[indices[i]].point, band->origin);
        p[i].x *= BT_SAMPLES;
        p[i].y *= BT_SAMPLES;
    }
    double area = bt_cross(bt_sub(p[1], p[0]), bt_sub(p[2], p[0])).z;
    if (!(fabs(area) > 1e-9))
        return;
    int side = area < 0;
    triangle.depth = plane_through(p, area, p[0].z, p[1].z, p[2].z);
    triangle.light = plane_through(p, area, lights[0]->light[side], lights[1]->light[side],
                                   lights[2]->light[side]);
    triangle.shine = plane_through(p, area, lights[0]->shine[side], lights[1]->shine[side],
                                   lights[2]->shine[side]);
    if (band->cut) {
        double heights[3];
        for (int i = 0; i < 3; i++)
            heights[i] = bt_plane_height(band->cut, mesh->grid.vertices[indices[i]].point);
        triangle.height = plane_through(p, area, heights[0], heights[1], heights[2]);
    }
    if (is_cut) {
        const double *u = mesh->grid.lines[BT_U], *v = mesh->grid.lines[BT_V];
        size_t row = mesh->grid.count[BT_U];
        triangle.u =
            plane_through(p, area, u[indices[0] % row], u[indices[1] % row], u[indices[2] % row]);
        triangle.v =
            plane_through(p, area, v[indices[0] / row], v[indices[1] / row], v[indices[2] / row]);
    }
    scan_triangle(band, &triangle);
}

static void
draw_mesh(const band_t *band, const bt_lit_grid_t *mesh)
{
    double top = band->origin.y, bottom = top + (double)band->height / BT_SAMPLES;
    if (mesh->grid.box.high.y < top || mesh->grid.box.low.y > bottom)
        return;
    size_t row = mesh->grid.count[BT_U];
    for (size_t j = 0; j + 1 < mesh->grid.count[BT_V]; j++)
        for (size_t i = j * row; i + 1 < (j + 1) * row; i++) {
            const bt_grid_vertex_t *a = &mesh->grid.vertices[i], *b = a + row;
            if (mesh->grid.cells[i] == BT_CELL_OUTSIDE ||
                bt_max(bt_max(a[0].point.y, a[1].point.y), bt_max(b[0].point.y, b[1].point.y)) <
                    top ||
                bt_min(bt_min(a[0].point.y, a[1].point.y), bt_min(b[0].point.y, b[1].point.y)) >
                    bottom)
                continue;
            bool is_cut = mesh->grid.cells[i] == BT_CELL_CUT;
            draw_triangle(band, mesh, (size_t[]){i, i + 1, i + row + 1}, is_cut);
            draw_triangle(band, mesh, (size_t[]){i, i + row + 1, i + row}, is_cut);
        }
}

static double
cell_cost(const bt_grid_vertex_t *a, const bt_grid_vertex_t *b, bt_box_t window, double sample_cost)
{
    bt_point_t p[] = {a[0].point, a[1].point, b[1].point, b[0].point};
    bt_rect_t seen = bt_box_rect(bt_box_intersect(bt_box_around(p, BT_COUNT(p)), window));
    bt_point_t diagonal = bt_sub(p[2], p[0]);
    double area = (fabs(bt_cross(diagonal, bt_sub(p[1], p[0])).z) +
                   fabs(bt_cross(diagonal, bt_sub(p[3], p[0])).z)) /
                  2;
    return BT_SAMPLES * (COST_OF_ROW * seen.height +
                         BT_SAMPLES * sample_cost * bt_min(area, 2 * seen.width * seen.height));
}

double
bt_mesh_cost(const bt_lit_grid_t *mesh, bt_box_t window)
{
    size_t row = mesh->grid.count[BT_U];
    if (bt_box_is_empty(mesh->grid.box))
        return 0;
    double height =
        bt_min(mesh->grid.box.high.y, window.high.y) - bt_max(mesh->grid.box.low.y, window.low.y);
    double cost =
        COST_OF_LOOK * (double)(row * mesh->grid.count[BT_V]) * bt_max(height, 0) / BAND_HEIGHT;
    for (size_t j = 0; j + 1 < mesh->grid.count[BT_V]; j++) {
        double test = bt_region_cost(&mesh->grid.region, mesh->grid.lines[BT_V][j],
                                     mesh->grid.lines[BT_V][j + 1]);
        for (size_t i = j * row; i + 1 < (j + 1) * row; i++)
            if (mesh->grid.cells[i] != BT_CELL_OUTSIDE)
                cost += cell_cost(&mesh->grid.vertices[i], &mesh->grid.vertices[i + row], window,
                                  COST_OF_SAMPLE + (mesh->grid.cells[i] == BT_CELL_CUT ? test : 0));
    }
    return cost;
}

static uint32_t
resolve_pixel(const sample_t *samples, size_t stride)
{
    uint32_t even = 0, odd = 0, pixel = 0; /* two channels in each */
    for (size_t y = 0; y < BT_SAMPLES; y++)
        for (const sample_t *at = samples + y * stride; at < samples + y * stride + BT_SAMPLES;
             at++) {
            even += at->color & 0xff00ff;
            odd += at->color >> 8 & 0xff00ff;
        }
    const uint32_t sums[] = {even & 0xffff, odd & 0xffff, even >> 16, odd >> 16};
    for (unsigned i = 0; i < 4; i++)
        pixel |= (sums[i] + BT_SAMPLES * BT_SAMPLES / 2) / (BT_SAMPLES * BT_SAMPLES) << 8 * i;
    return pixel;
}

static void
draw_band(void *closure, size_t index, int worker)
{
    const job_t *job = closure;
    bt_depth_buffer_t *frame = job->frame;
    size_t width = (size_t)frame->bitmap.width, stride = BT_SAMPLES * width,
           first = index * BAND_HEIGHT;
    size_t height = (size_t)bt_min(BAND_HEIGHT, frame->bitmap.height - (double)first);
    band_t band = {
        .samples = job->samples + (size_t)worker * stride * BT_SAMPLES * BAND_HEIGHT,
        .width = (int)stride,
        .height = (int)height * BT_SAMPLES,
        .origin = {frame->left + 0.5 / BT_SAMPLES, frame->top + (double)first + 0.5 / BT_SAMPLES,
                   frame->z_origin},
        .cut = frame->cut,
    };
    for (size_t i = 0; i < stride * BT_SAMPLES * height; i++)
        band.samples[i] = (sample_t){-INFINITY, 0};
    for (size_t i = 0; i < job->count; i++)
        draw_mesh(&band, &job->meshes[i]);
    for (size_t y = 0, at = first * width; y < height; y++)
        for (size_t x = 0; x < width; x++, at++)
            frame->bitmap.pixels[at] =
                resolve_pixel(band.samples + BT_SAMPLES * (y * stride + x), stride);
}

batten_status_t
bt_draw_meshes(bt_context_t *context, const bt_lit_grid_t *meshes, size_t count,
               bt_depth_buffer_t *frame)
{
    bt_pool_t *pool = bt_pool_create(context->options->threads);
    job_t job = {meshes, count, frame,
                 calloc((size_t)bt_pool_size(pool) * (size_t)frame->bitmap.width,
                        sizeof(sample_t) * BT_SAMPLES * BT_SAMPLES * BAND_HEIGHT)};
    batten_status_t status = job.samples ? BATTEN_OK : BATTEN_ERROR_MEMORY;
    if (!status)
        bt_pool_run(pool, ((size_t)frame->bitmap.height + BAND_HEIGHT - 1) / BAND_HEIGHT, draw_band,
                    &job);
    free(job.samples);
    bt_pool_destroy(pool);
    return status;
}
