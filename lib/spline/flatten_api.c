/* The public calls that approximate a curve. */
#include "base/error.h"
#include "spline/flatten.h"

typedef struct {
    batten_vertex_func_t emit;
    void *closure;
} listener_t;

static batten_status_t
check_tolerance(double tolerance, batten_error_t *error)
{
    if (tolerance > 0 && isfinite(tolerance))
        return BATTEN_OK;
    return bt_error(error, BATTEN_ERROR_ARGUMENT, "the tolerance must be finite and positive");
}

static batten_status_t
pass_vertex(void *closure, bt_point_t to, double t)
{
    (void)t;
    const listener_t *listener = closure;
    return listener->emit(listener->closure, to);
}

batten_status_t
batten_curve_flatten(const batten_curve_t *curve, double tolerance, batten_vertex_func_t emit,
                     void *closure, batten_error_t *error)
{
    if (check_tolerance(tolerance, error))
        return BATTEN_ERROR_ARGUMENT;
    listener_t listener = {emit, closure};
    return bt_error_plain(error, bt_flatten_curve(curve, tolerance, pass_vertex, &listener));
}

batten_status_t
batten_curve_to_cubics(const batten_curve_t *curve, double tolerance, batten_cubic_func_t emit,
                       void *closure, batten_error_t *error)
{
    if (check_tolerance(tolerance, error))
        return BATTEN_ERROR_ARGUMENT;
    batten_status_t status = BATTEN_OK;
    bt_span_t span;
    for (size_t cursor = 0; !status && bt_curve_next_span(curve, &cursor, &span);)
        status = bt_span_to_cubics(&span, tolerance, emit, closure);
    return bt_error_plain(error, status);
}
