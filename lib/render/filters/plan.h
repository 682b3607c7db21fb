/* A chain of filters as one list of steps on a grid of pixels, each cut to what is needed of it. */
#ifndef BT_PLAN_H
#define BT_PLAN_H

#include "base/context.h"
#include "model/filter.h"
#include "render/filters/image.h"

/* The pixels that filters work on. They follow the axes of user space; where the output's do too,
 * they are the output's. */
typedef struct {
    bt_point_t scale, shift; /* a point of user space is at scale p + shift */
} bt_grid_t;

static inline bt_matrix_t
bt_grid_matrix(const bt_grid_t *grid)
{
    return (bt_matrix_t){grid->scale.x, 0, 0, grid->scale.y, grid->shift.x, grid->shift.y};
}

/* A @length of user space in pixels, along each axis. */
static inline bt_point_t
bt_grid_length(const bt_grid_t *grid, bt_point_t length)
{
    return bt_xy(length.x * grid->scale.x, length.y * grid->scale.y);
}

/* An @offset in whole pixels, which keeps what is moved sharp. */
bt_point_t bt_grid_offset(const bt_grid_t *grid, bt_point_t offset);

/* The grid for the chain @filter under @matrix. */
bt_grid_t bt_choose_grid(const bt_filter_t *filter, bt_matrix_t matrix);

typedef enum {
    BT_STEP_CHILDREN, /* draws them */
    BT_STEP_GRAPHIC,  /* cuts the result of one filter to the region of the next */
    BT_STEP_ALPHA,
    BT_STEP_NOTHING,
    BT_STEP_PRIMITIVE,
} bt_filter_step_kind_t;

typedef struct bt_step {
    bt_filter_step_kind_t kind;
    const bt_primitive_t *primitive;
    struct bt_step **inputs;
    size_t input_count;

    bt_box_t bounds;  /* its subregion within the filter region, on the grid */
    bt_area_t region; /* the pixels that those touch */
    bt_area_t extent; /* the part of the region where the result may show */
    bt_area_t needed; /* the part of the extent that the window depends on */
    size_t readers;   /* later steps that have yet to read the result */
    bt_filter_image_t result;
} bt_filter_step_t;

typedef struct {
    bt_grid_t grid;
    bt_filter_step_t *steps; /* the last gives the result */
    size_t count;
    bt_arena_t arena;
} bt_plan_t;

/* Fills in @plan, which has its grid, for the pixels in @window. The caller releases the arena,
 * even if memory runs out. */
batten_status_t bt_plan_filters(const bt_filter_t *filter, bt_box_t window, bt_plan_t *plan);

/* Counts the work of @plan, and fails if that or its memory would be past a limit. */
batten_status_t bt_spend_on_plan(bt_context_t *context, const bt_plan_t *plan, bt_box_t window);

/* The pixels that @box touches, as far as an int counts safely. */
bt_area_t bt_area_around(bt_box_t box);

#endif
