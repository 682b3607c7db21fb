/* The picture that diffusion curves make (Orzan et al. 2008). */
#ifndef BT_DIFFUSION_H
#define BT_DIFFUSION_H

#include "base/pool.h"
#include "diffusion/chords.h"

/* Makes in @arena the bitmap of @window, which lies on the canvas to within a sample. If all of it
 * is so blurred that less will do, @window becomes a coarser one that covers it. */
batten_status_t bt_diffusion_render(bt_context_t *context, bt_pool_t *pool, bt_arena_t *arena,
                                    const bt_diffusion_t *diffusion, bt_sample_grid_t *window,
                                    bt_bitmap_t *bitmap);

#endif
