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
    *chain = (chain_t){.closed = closed,
                       .contour = origin->contour,
                       .first_curve = origin->first_curve,
                       .kind = origin->kind};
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
    batten_curve_t *copy = batten_curve_copy(curve);
    return copy ? chain_take(chain, copy) : BATTEN_ERROR_MEMORY;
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
    page_t *first, *page;
    box_t box;
    char *look; /* of the last contour that was loaded */
    size_t kind;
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

/* All that would be lost if @contour became a part of another. The caller frees it. */
static char *
describe_look(const batten_contour_t *contour)
{
    char values[3][128];
    batten_contour_style(contour, "stroke", values[0], sizeof *values);
    batten_contour_style(contour, strcmp(values[0], "none") ? "stroke-width" : "fill", values[1],
                         sizeof *values);
    batten_contour_style(contour, "stroke-dasharray", values[2], sizeof *values);
    const char *layer = batten_contour_layer(contour) ? batten_contour_layer(contour) : "";
    size_t size = sizeof values + strlen(layer) + 32;
    char *look = malloc(size);
    if (look)
        snprintf(look, size, "%s,%s,%s,%s,%s", values[0], values[1], values[2],
                 batten_contour_role(contour), layer);
    return look;
}

/* Brings the walk's page and kind up to @contour. Returns false if memory runs out. */
static bool
follow_contour(walk_t *walk, const batten_contour_t *contour)
{
    char *look = describe_look(contour);
    walk->kind += look && walk->look && strcmp(look, walk->look) != 0;
    free(walk->look);
    walk->look = look;
    if (!look || (walk->page && walk->page->index == batten_contour_page(contour)))
        return look;
    page_t *page = malloc(sizeof *page);
    if (!page)
        return false;
    *page = (page_t){.index = batten_contour_page(contour), .unit = batten_contour_unit(contour)};
    *(walk->page ? &walk->page->next : &walk->first) = page;
    walk->page = page;
    return true;
}

static batten_status_t
load_contour(void *closure, batten_contour_t *contour)
{
    walk_t *walk = closure;
    chain_t origin = {.contour = walk->contours, .first_curve = walk->curves};
    if (!pass_contour(walk, contour))
        return BATTEN_OK;
    if (!follow_contour(walk, contour))
        return BATTEN_ERROR_MEMORY;
    origin.kind = walk->kind;
    chain_t *chain = chains_add(&walk->page->chains, &origin, batten_contour_is_closed(contour));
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
    free(walk.look);
    drawing->pages = walk.first;
    drawing->curve_count = walk.curves;
    drawing->size = walk.first ? distance_between(walk.box.low, walk.box.high) : 0;
    return status;
}

static batten_status_t
store_contour(void *closure, batten_contour_t *contour)
{
    walk_t *walk = closure;
    size_t index = walk->contours;
    if (!pass_contour(walk, contour))
        return BATTEN_OK;
    if (walk->page->index != batten_contour_page(contour)) {
        walk->page = walk->page->next;
        walk->next = walk->page->chains.first;
    }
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
    walk_t walk = {drawing->chosen, .page = drawing->pages};
    walk.next = walk.page ? walk.page->chains.first : NULL;
    return batten_document_edit(document, store_contour, &walk, error);
}

void
drawing_release(drawing_t *drawing)
{
    for (page_t *page = drawing->pages, *next; page; page = next) {
        next = page->next;
        chains_release(&page->chains);
        free(page);
    }
}
