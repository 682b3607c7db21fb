#include "formats/pdf/paper.h"

#include "base/clock.h"
#include "render/to_cairo.h"

#include <stdio.h>

batten_status_t
bt_prepare_paper(bt_context_t *context, cairo_surface_t *surface, const bt_placement_t *placement)
{
    if (!(bt_max(placement->window.high.x, placement->window.high.y) <= BT_LONGEST_PAPER))
        return bt_fail(context, BATTEN_ERROR_UNSUPPORTED, 0,
                       "the page is longer than 1.4 km, far past the 200 inches that PDF allows; "
                       "--scale or --page makes it smaller");

    /* For what the format cannot express, such as transparency in PostScript. */
    double dpi = 72 * bt_fallback_resolution(context, placement, placement->window);
    cairo_surface_set_fallback_resolution(surface, dpi, dpi);
    return BATTEN_OK;
}

/* Cairo writes out an unfinished page as well, which can take very long. */
static void
wipe(cairo_surface_t *surface)
{
    cairo_t *cairo = cairo_create(surface);
    cairo_set_operator(cairo, CAIRO_OPERATOR_CLEAR);
    cairo_paint(cairo);
    cairo_destroy(cairo);
}

batten_status_t
bt_finish_paper(bt_vector_device_t *device, cairo_surface_t *surface, batten_status_t status)
{
    if (status)
        wipe(surface);
    cairo_surface_finish(surface);
    if (!status)
        status = bt_cairo_verdict(device->base.context, cairo_surface_status(surface));
    cairo_surface_destroy(surface);
    bt_vector_device_release(device);
    return status;
}

void
bt_format_paper_date(char date[BT_DATE_SIZE])
{
    struct tm now = bt_output_date();
    snprintf(date, BT_DATE_SIZE, "%04d-%02d-%02dT%02d:%02d:%02dZ", now.tm_year + 1900,
             now.tm_mon + 1, now.tm_mday, now.tm_hour, now.tm_min, now.tm_sec);
}
