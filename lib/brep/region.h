/* The part of a patch's domain that its trim loops keep. */
#ifndef BT_REGION_H
#define BT_REGION_H

#include "base/context.h"
#include "spline/path.h"
#include "spline/surface.h"

enum {
    BT_SEGMENTS_PER_CHORD = 8 /* by the memory that it takes */
};

typedef struct {
    double from[2], to[2]; /* by direction */
} bt_trim_chord_t;

typedef struct {
    double low[2], high[2];  /* a box around it, within the domain; low < high unless it is empty */
    bt_trim_chord_t *chords; /* of the loops; none if it is the whole box */
    size_t chord_count;

    /* The box is cut into strips of v. Strip i has the chords from starts[i] to starts[i + 1]. */
    size_t strip_count;
    size_t *starts;
    const bt_trim_chord_t **members;
} bt_region_t;

/* The loops are followed to within @precision, as a share of their extent in u and in v. */
batten_status_t bt_region_init(bt_context_t *context, bt_arena_t *arena,
                               const bt_surface_t *surface, const bt_path_t *trim, double precision,
                               bt_region_t *region);

static inline bool
bt_region_is_empty(const bt_region_t *region)
{
    return !(region->low[BT_U] < region->high[BT_U] && region->low[BT_V] < region->high[BT_V]);
}

/* The value in direction @d that is a @share of the way across the box. */
static inline double
bt_region_value(const bt_region_t *region, int d, double share)
{
    return (1 - share) * region->low[d] + share * region->high[d];
}

bool bt_region_contains(const bt_region_t *region, double u, double v);
/* The steps that this takes, on average for v from @low to @high. */
double bt_region_cost(const bt_region_t *region, double low, double high);

/* Appends to an array of doubles the share of the way from @a to @b, which have u as x and v as y,
 * at each place where a loop crosses. Returns false if memory runs out. */
bool bt_region_cross(const bt_region_t *region, bt_point_t a, bt_point_t b, bt_array_t *shares);

/* Fills an array of doubles with the start and end of each stretch of an isoline that is inside. */
batten_status_t bt_region_cut(const bt_region_t *region, bt_direction_t along, double at,
                              bt_array_t *ends);

#endif
