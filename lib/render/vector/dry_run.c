/* The backend that draws nothing, and only goes into whatever holds more marks. */
#include "render/vector/marks.h"

static batten_status_t
pass_plot(bt_vector_device_t *device, const bt_plot_t *plot)
{
    (void)device;
    const bt_brush_t *const brushes[] = {plot->fill, plot->stroke};
    batten_status_t status = BATTEN_OK;
    for (size_t i = 0; i < BT_COUNT(brushes) && !status; i++)
        if (brushes[i] && brushes[i]->tile)
            status = bt_content_draw(brushes[i]->tile->content);
    return status;
}

static batten_status_t
pass_picture(bt_vector_device_t *device, const bt_picture_t *picture, void **kept)
{
    (void)picture;
    *kept = device;
    return BATTEN_OK;
}

static batten_status_t
pass_text(bt_vector_device_t *device, const bt_text_t *text, bt_matrix_t matrix,
          const bt_brush_t *fill)
{
    (void)device, (void)text, (void)matrix, (void)fill;
    return BATTEN_OK;
}

static batten_status_t
pass_clip(bt_vector_device_t *device, const bt_outline_t *outline, bool even_odd,
          bt_content_t content)
{
    (void)device, (void)outline, (void)even_odd;
    return bt_content_draw(content);
}

static batten_status_t
pass_group(bt_vector_device_t *device, bt_box_t box, double opacity, bt_blend_t blend,
           bt_content_t content)
{
    (void)device, (void)box, (void)opacity, (void)blend;
    return bt_content_draw(content);
}

static batten_status_t
pass_mask(bt_vector_device_t *device, bt_box_t box, bt_content_t mask, bt_content_t content)
{
    (void)device, (void)box;
    batten_status_t status = bt_content_draw(mask);
    return status ? status : bt_content_draw(content);
}

const bt_backend_t bt_dry_run_backend = {
    pass_plot, pass_picture, pass_text, pass_clip, pass_group, pass_mask, .needs_pixels = false,
};
