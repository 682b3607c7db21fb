/* feDiffuseLighting and feSpecularLighting: the input's alpha as a relief, in Phong's model. */
#include "render/filters/primitives.h"

/* A run with a pixel at each end, rounded up to whole vectors. */
enum {
    WIDE_RUN = BT_RUN + 8
};

typedef struct {
    float x[BT_RUN], y[BT_RUN], z[BT_RUN];
} vectors_t;

/* Places are in pixels of the grid. */
typedef struct {
    const bt_job_t *job;
    const bt_lighting_t *lighting;
    bt_point_t position; /* of the light; for a distant one, the way to it */
    bt_point_t axis;     /* of a spot light */
    float cone_cosine;
    float color[4];
} scene_t;

static inline void
normalize(vectors_t *v)
{
    for (int i = 0; i < BT_RUN; i++) {
        float factor =
            1 / sqrtf(v->x[i] * v->x[i] + v->y[i] * v->y[i] + v->z[i] * v->z[i] + 1e-30F);
        v->x[i] *= factor;
        v->y[i] *= factor;
        v->z[i] *= factor;
    }
}

/* The alpha of a run and of one more pixel at each end. */
static void
read_heights(const bt_filter_image_t *input, int x, int y, float heights[WIDE_RUN])
{
    bt_pixel_run_t run;
    bt_filter_image_read(input, input->linear, x, y, &run);
    heights[0] = bt_filter_image_sample(input, BT_ALPHA, x - 1, y);
    memcpy(heights + 1, run.channels[BT_ALPHA], sizeof run.channels[BT_ALPHA]);
    heights[BT_RUN + 1] = bt_filter_image_sample(input, BT_ALPHA, x + BT_RUN, y);
}

/* The specification's nine pairs of Sobel kernels are one rule: twice the slope between the
 * neighbours that exist, averaged with weights 1, 2, 1 over the lines that exist. */
static inline void
find_normals(const scene_t *scene, int x, int y, float *heights, vectors_t *normals)
{
    bt_area_t region = scene->job->step->region;
    int up = y > region.top, down = y + 1 < region.bottom;
    float rows[3][WIDE_RUN] = {{0}};
    read_heights(scene->job->input, x, y - up, rows[0]);
    read_heights(scene->job->input, x, y, rows[1]);
    read_heights(scene->job->input, x, y + down, rows[2]);
    memcpy(heights, rows[1] + 1, BT_RUN * sizeof *heights);

    float level[WIDE_RUN], rise[WIDE_RUN];
    float above = (float)up, below = (float)down;
    float mean = 1 / (above + 2 + below), per_row = up && down ? 0.5F : 1;
    for (int i = 0; i < WIDE_RUN; i++) {
        level[i] = (above * rows[0][i] + 2 * rows[1][i] + below * rows[2][i]) * mean;
        rise[i] = (rows[2][i] - rows[0][i]) * per_row;
    }
    float scale = -2 * (float)scene->lighting->surface_scale;
    for (int i = 0; i < BT_RUN; i++) {
        float left = x + i > region.left ? 1 : 0, right = x + i + 1 < region.right ? 1 : 0;
        float slope = left * (level[i + 1] - level[i]) + right * (level[i + 2] - level[i + 1]);
        normals->x[i] = scale * slope * (1 - left * right / 2);
        normals->y[i] =
            scale * (left * rise[i] + 2 * rise[i + 1] + right * rise[i + 2]) / (left + 2 + right);
        normals->z[i] = 1;
    }
    normalize(normals);
}

static inline void
find_light(const scene_t *scene, int x, int y, const float *heights, vectors_t *to_light)
{
    float near = scene->lighting->light == BT_LIGHT_DISTANT ? 0 : 1;
    float scale = near * (float)scene->lighting->surface_scale;
    for (int i = 0; i < BT_RUN; i++) {
        to_light->x[i] = (float)(scene->position.x - near * (double)(x + i));
        to_light->y[i] = (float)(scene->position.y - near * (double)y);
        to_light->z[i] = (float)scene->position.z - scale * heights[i];
    }
    normalize(to_light);
}

static inline void
find_strength(const scene_t *scene, const vectors_t *to_light, float *strength)
{
    float constant = (float)scene->lighting->constant, focus = (float)scene->lighting->focus;
    for (int i = 0; i < BT_RUN; i++)
        strength[i] = constant;
    if (scene->lighting->light != BT_LIGHT_SPOT)
        return;
    float x = (float)scene->axis.x, y = (float)scene->axis.y, z = (float)scene->axis.z;
    float edge = scene->cone_cosine;
    for (int i = 0; i < BT_RUN; i++) {
        float cosine = -(to_light->x[i] * x + to_light->y[i] * y + to_light->z[i] * z);
        strength[i] *= cosine > edge ? bt_power(cosine, focus) : 0;
    }
}

static inline float
facing(const vectors_t *a, const vectors_t *b, int i)
{
    return bt_saturate(a->x[i] * b->x[i] + a->y[i] * b->y[i] + a->z[i] * b->z[i], 1);
}

BT_VECTORIZED static void
shade_relief(const void *closure, int x, int y, bt_pixel_run_t *run)
{
    const scene_t *scene = closure;
    float heights[BT_RUN], strength[BT_RUN];
    vectors_t normals, light;
    find_normals(scene, x, y, heights, &normals);
    find_light(scene, x, y, heights, &light);
    find_strength(scene, &light, strength);

    bool specular = scene->job->primitive->kind == BT_FE_SPECULAR;
    if (specular) {
        for (int i = 0; i < BT_RUN; i++)
            light.z[i] += 1; /* half way to the eye */
        normalize(&light);
        float exponent = (float)scene->lighting->exponent;
        for (int i = 0; i < BT_RUN; i++)
            strength[i] *= bt_power(facing(&normals, &light, i), exponent);
    } else {
        for (int i = 0; i < BT_RUN; i++)
            strength[i] *= facing(&normals, &light, i);
    }

    float red = scene->color[0], green = scene->color[1], blue = scene->color[2];
    float brightest = (float)bt_max(red, bt_max(green, blue));
    float least_alpha = specular ? 0 : 1;
    for (int i = 0; i < BT_RUN; i++) {
        run->channels[0][i] = strength[i] * red;
        run->channels[1][i] = strength[i] * green;
        run->channels[2][i] = strength[i] * blue;
        run->channels[BT_ALPHA][i] = least_alpha + strength[i] * brightest;
    }
}

/* Returns the place on the grid, measured from the centre of pixel (0, 0). */
static bt_point_t
place_on_grid(const bt_grid_t *grid, bt_point_t point)
{
    bt_point_t place = bt_add(bt_grid_length(grid, point), bt_sub(grid->shift, bt_xy(0.5, 0.5)));
    place.z = point.z * bt_norm(grid->scale) * M_SQRT1_2;
    return place;
}

bool
bt_apply_lighting(const bt_job_t *job)
{
    const bt_lighting_t *lighting = job->primitive->lighting;
    scene_t scene = {job, lighting, .position = place_on_grid(job->grid, lighting->position)};
    bt_job_color(job, scene.color);
    scene.axis = bt_normalize(bt_sub(place_on_grid(job->grid, lighting->target), scene.position));
    scene.cone_cosine = (float)bt_max(cos(bt_radians(lighting->cone)), 0);
    if (lighting->light == BT_LIGHT_DISTANT) {
        double azimuth = bt_radians(lighting->azimuth), elevation = bt_radians(lighting->elevation);
        scene.position = (bt_point_t){cos(azimuth) * cos(elevation), sin(azimuth) * cos(elevation),
                                      sin(elevation)};
    }
    bt_filter_image_shade(job->output, job->pool, shade_relief, &scene);
    return true;
}
