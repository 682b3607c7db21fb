/* The one budget: what a call may spend before it is refused.
 *
 * Each kind of expense has a price in the unit of one limit, and words that name it in a refusal.
 * Both are in the table of budget.c.
 */
#ifndef BT_BUDGET_H
#define BT_BUDGET_H

#include "base/options.h"

#include <stdatomic.h>

typedef struct bt_context bt_context_t;

typedef enum {
    BT_ON_INPUT,    /* bytes, after decompression */
    BT_ON_ELEMENTS, /* of XML, JSON objects, rows */
    BT_ON_VALUES,   /* attributes, numbers, groups of DXF and parameters of IGES */
    BT_ON_ENTITIES, /* bytes that XML entities expand to */
    BT_ON_DEPTH,    /* levels of nesting, references included */
    BT_ON_DEGREE,
    BT_ON_PAGES,

    BT_ON_COPIES,       /* simple elements, made again by a reference */
    BT_ON_COPIED_BYTES, /* the memory that copies take */
    BT_ON_SEARCHES,     /* steps through selectors, ancestors and templates */
    BT_ON_EFFECTS,      /* uses of a clip, mask, filter, pattern or marker */
    BT_ON_TEXT,         /* characters, and changes of format */
    BT_ON_HATCHING,     /* strokes */
    BT_ON_RECORDING,    /* plain marks, in the memory that Cairo keeps until a page ends */

    BT_ON_SEGMENTS, /* lines and cubics */
    BT_ON_SURFACES, /* the same, for meshes and isolines */
    BT_ON_OVERLAYS, /* the same, for the marks of "show" */
    BT_ON_DXF_TEXT, /* bytes */
    BT_ON_DASHES,

    BT_ON_PIXELS,  /* of an output picture, which is made in bands */
    BT_ON_SHADING, /* pixels of shaded images, which are all kept */
    BT_ON_AREA,    /* pixels held at once */

    /* Steps of about a nanosecond of one processor, reckoned from sizes and never from a clock.
     * They bound what the other limits multiply to, such as a page painted over many times. */
    BT_ON_WORK,
    BT_ON_FITTING, /* steps of a reader's mathematics, beyond what the size of its file explains */
    BT_EXPENSE_COUNT,
} bt_expense_t;

/* Each call has its own. A worker's is added to its parent's when it is joined, except for work,
 * which they share as they go. */
typedef struct {
    double stored_size;    /* of the input in bytes, before any unpacking; 0 if unknown */
    const void *stack_top; /* where the job began */
    double depth;          /* of the deepest nesting so far */
    double counts[BT_EXPENSE_COUNT];
    double granted[BT_EXPENSE_COUNT]; /* so many of each are free */
    double spent[BT_LIMIT_COUNT];
    atomic_ullong work;
    atomic_ullong *shared_work; /* which a worker adds to, in place of its own */
} bt_budget_t;

/* Adds @count of @expense. Fails with BATTEN_ERROR_LIMIT, naming the cause and the option that
 * raises the limit, once the sum is over it or is not a number. To refuse at once, spend before the
 * work is done. */
batten_status_t bt_spend(bt_context_t *context, bt_expense_t expense, double count, long line);

/* Spends @steps of mathematics on work; and on fitting too, if a reader has granted some of that.
 */
batten_status_t bt_spend_on_geometry(bt_context_t *context, double steps);

/* As bt_spend(), for @count alone, which is not added to anything. */
batten_status_t bt_check_limit(bt_context_t *context, bt_expense_t expense, double count,
                               long line);

/* Fails unless this thread's stack has room for @depth levels. A check of BT_ON_DEPTH includes it.
 */
batten_status_t bt_check_stack(bt_context_t *context, double depth, long line);

/* How many of @expense the whole limit is worth, and how many of those have been spent. */
double bt_limit(const bt_context_t *context, bt_expense_t expense);
double bt_spent(bt_context_t *context, bt_expense_t expense);

void bt_budget_fork(bt_budget_t *parent, bt_budget_t *worker);
/* Fails @context, if what @worker has spent takes it over a limit. */
void bt_budget_join(bt_context_t *context, const bt_budget_t *worker);

#endif
