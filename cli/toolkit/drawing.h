/* Copies of a document's contours, which `batten edit` changes step by step and then puts back. */
#ifndef CLI_DRAWING_H
#define CLI_DRAWING_H

#include "cli/toolkit/values.h"

#include <math.h>

typedef struct chain {
    batten_curve_t **curves;
    size_t count, capacity;
    bool closed;
    size_t contour;     /* the index of the one that it takes the place of */
    size_t first_curve; /* the number that this contour's first curve has in the input */
    size_t kind; /* contours that follow each other on one layer and in one style share this */
    struct chain *next;
} chain_t;

/* All zeros is empty. */
typedef struct {
    chain_t *first, *last;
} chains_t;

/* Appends an empty chain that stands where @origin does, and returns it; or NULL. */
chain_t *chains_add(chains_t *chains, const chain_t *origin, bool closed);
void chains_release(chains_t *chains);

/* The first takes over @curve, even if it fails; the second copies it. */
batten_status_t chain_take(chain_t *chain, batten_curve_t *curve);
batten_status_t chain_copy(chain_t *chain, const batten_curve_t *curve);

static inline const batten_curve_t *const *
chain_curves(const chain_t *chain)
{
    return (const batten_curve_t *const *)chain->curves;
}

/* The chains of one page, or of the model space. */
typedef struct page {
    chains_t chains;
    size_t index;
    double unit; /* of their coordinates, in mm */
    struct page *next;
} page_t;

typedef struct {
    page_t *pages;
    const numbers_t *chosen;
    size_t curve_count; /* in the whole document */
    double size;        /* the diagonal of the chains' box */
} drawing_t;

/* Copies each contour that has one of the curves in @drawing's choice; with no choice, all but
 * annotation. */
batten_status_t drawing_load(drawing_t *drawing, batten_document_t *document,
                             batten_error_t *error);
batten_status_t drawing_store(const drawing_t *drawing, batten_document_t *document,
                              batten_error_t *error);
void drawing_release(drawing_t *drawing);

#endif
