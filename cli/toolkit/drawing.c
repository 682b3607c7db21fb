#include "cli/toolkit/drawing.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

chain_t *
chains_add(chains_t *chains, const chain_t *origin, bool closed)
{
    chain_t *chain = malloc(sizeof *chain);
    if (!chain)
        return NULL;
    *chain =
        (chain_t){.closed = closed, .contour = origin->contour, .first_curve = origin->first_curve};
    *(chains->last ? &chains->last->next : &chains->first) = chain;
    return chains->last = chain;
}

void
chains_release(chains_t *chains)
{
    for (chain_t *chain = chains->first, *next; chain; chain = next) {
        next = chain->next;
        for (size_t i = 0; i < chain->count; i++)
            batten_curve_destroy(chain->curves[i]);
        free(chain->curves);
        free(chain);
    }
    *chains = (chains_t){0};
}

batten_status_t
chain_take(chain_t *chain, batten_curve_t *curve)
{
    if (chain->count == chain->capacity) {
        size_t capacity = 2 * chain->capacity + 1;
        batten_curve_t **curves = realloc(chain->curves, capacity * sizeof(batten_curve_t *));
        if (!curves) {
            batten_curve_destroy(curve);
            return BATTEN_ERROR_MEMORY;
        }
        chain->curves = curves;
        chain->capacity = capacity;
    }
    chain->curves[chain->count++] = curve;
    return BATTEN_OK;
}

batten_status_t
chain_copy(chain_t *chain, const batten_curve_t *curve)
{
    batten_curve_t *copy;
    batten_status_t status = batten_curve_insert_knots(curve, NULL, 0, &copy, NULL);
    return status == BATTEN_OK ? chain_take(chain, copy) : status;
}

typedef struct {
    batten_point_t low, high;
} box_t;

#define EMPTY_BOX ((box_t){{INFINITY, INFINITY, INFINITY}, {-INFINITY, -INFINITY, -INFINITY}})

static void
grow_box(box_t *box, batten_point_t p)
{
    box->low =
        (batten_point_t){fmin(box->low.x, p.x), fmin(box->low.y, p.y), fmin(box->low.z, p.z)};
    box->high =
        (batten_point_t){fmax(box->high.x, p.x), fmax(box->high.y, p.y), fmax(box->high.z, p.z)};
}

/* A walk over the document's contours. */
typedef struct {
    const numbers_t *chosen;
    size_t contours, curves; /* that have been passed */
    chains_t loaded;
    box_t box;
    const chain_t *next; /* to be stored */
} walk_t;

/* Counts @contour, and tells whether it is one to edit. */
static bool
pass_contour(walk_t *walk, const batten_contour_t *contour)
{
    bool chosen = false;
    for (size_t i = 0; i < batten_contour_count(contour); i++)
        chosen = is_chosen(walk->chosen, walk->curves++) || chosen;
    walk->contours++;
    return chosen &&
           (walk->chosen->count || strcmp(batten_contour_role(contour), "annotation") != 0);
}

static batten_status_t
load_contour(void *closure, batten_contour_t *contour)
{
    walk_t *walk = closure;
    chain_t origin = {.contour = walk->contours, .first_curve = walk->curves};
    if (!pass_contour(walk, contour))
        return BATTEN_OK;
    chain_t *chain = chains_add(&walk->loaded, &origin, batten_contour_is_closed(contour));
    batten_status_t status = chain ? BATTEN_OK : BATTEN_ERROR_MEMORY;
    for (size_t i = 0; i < batten_contour_count(contour) && status == BATTEN_OK; i++) {
        box_t box;
        batten_curve_bounds(batten_contour_curve(contour, i), &box.low, &box.high);
        grow_box(&walk->box, box.low);
        grow_box(&walk->box, box.high);
        status = chain_copy(chain, batten_contour_curve(contour, i));
    }
    return status;
}

batten_status_t
drawing_load(drawing_t *drawing, batten_document_t *document, batten_error_t *error)
{
    walk_t walk = {drawing->chosen, .box = EMPTY_BOX};
    batten_status_t status = batten_document_edit(document, load_contour, &walk, error);
    drawing->chains = walk.loaded;
    drawing->curve_count = walk.curves;
    drawing->size = walk.loaded.first ? distance_between(walk.box.low, walk.box.high) : 0;
    return status;
}

static batten_status_t
store_contour(void *closure, batten_contour_t *contour)
{
    walk_t *walk = closure;
    size_t index = walk->contours;
    if (!pass_contour(walk, contour))
        return BATTEN_OK;
    batten_status_t status = batten_contour_replace(contour, NULL, 0, false);
    for (; status == BATTEN_OK && walk->next && walk->next->contour == index;
         walk->next = walk->next->next)
        status = batten_contour_replace(contour, chain_curves(walk->next), walk->next->count,
                                        walk->next->closed);
    return status;
}

batten_status_t
drawing_store(const drawing_t *drawing, batten_document_t *document, batten_error_t *error)
{
    walk_t walk = {drawing->chosen, .next = drawing->chains.first};
    return batten_document_edit(document, store_contour, &walk, error);
}

/* A closed chain as a polygon. */
typedef struct {
    batten_point_t *points;
    size_t count, capacity;
    box_t box;
    double area; /* positive if its inside is on its left */
} polygon_t;

static batten_status_t
add_vertex(void *closure, batten_point_t vertex)
{
    polygon_t *polygon = closure;
    if (polygon->count == polygon->capacity) {
        size_t capacity = 2 * polygon->capacity + 8;
        batten_point_t *points = realloc(polygon->points, capacity * sizeof *points);
        if (!points)
            return BATTEN_ERROR_MEMORY;
        polygon->points = points;
        polygon->capacity = capacity;
    }
    if (polygon->count) {
        batten_point_t origin = polygon->points[0], last = polygon->points[polygon->count - 1];
        polygon->area += ((last.x - origin.x) * (vertex.y - origin.y) -
                          (last.y - origin.y) * (vertex.x - origin.x)) /
                         2;
    }
    polygon->points[polygon->count++] = vertex;
    grow_box(&polygon->box, vertex);
    return BATTEN_OK;
}

/* Contours are taken not to cross, so one point of @inner tells. */
static bool
encloses(const polygon_t *outer, const polygon_t *inner)
{
    batten_point_t point = inner->points[0];
    if (fabs(outer->area) <= fabs(inner->area) || point.x < outer->box.low.x ||
        point.x > outer->box.high.x || point.y < outer->box.low.y || point.y > outer->box.high.y)
        return false;
    bool inside = false;
    for (size_t i = 0; i < outer->count; i++) {
        batten_point_t a = outer->points[i], b = outer->points[(i + 1) % outer->count];
        if ((a.y > point.y) != (b.y > point.y))
            inside ^= point.x < a.x + (b.x - a.x) * (point.y - a.y) / (b.y - a.y);
    }
    return inside;
}

static bool
make_polygons(const chains_t *chains, double tolerance, polygon_t *polygons)
{
    for (const chain_t *chain = chains->first; chain; chain = chain->next, polygons++) {
        polygons->box = EMPTY_BOX;
        for (size_t i = 0; chain->closed && i < chain->count; i++)
            if (batten_curve_flatten(chain->curves[i], tolerance, add_vertex, polygons, NULL))
                return false;
    }
    return true;
}

int *
find_outsides(const chains_t *chains, double tolerance, bool holes)
{
    size_t count = 0;
    for (const chain_t *chain = chains->first; chain; chain = chain->next)
        count++;
    polygon_t *polygons = calloc(count + 1, sizeof *polygons);
    if (!polygons)
        return NULL;
    int *sides =
        make_polygons(chains, tolerance, polygons) ? calloc(count + 1, sizeof *sides) : NULL;
    for (size_t i = 0; sides && i < count; i++) {
        sides[i] = polygons[i].area > 0 ? -1 : 1;
        for (size_t other = 0; holes && polygons[i].count && other < count; other++)
            if (encloses(&polygons[other], &polygons[i]))
                sides[i] = -sides[i];
    }
    for (size_t i = 0; i < count; i++)
        free(polygons[i].points);
    free(polygons);
    return sides;
}
