/* Writing the entities of an exchange file, each numbered as it is begun. */
#ifndef BT_STEP_ENTITIES_H
#define BT_STEP_ENTITIES_H

#include "base/array.h"
#include "base/output.h"
#include "spline/curve.h"

typedef struct {
    bt_output_t *output;
    size_t last; /* the number of the last entity */
} bt_step_sink_t;

/* Writes @pattern, in which %r stands for a reference (size_t), %f for a real, %p for the three of
 * a bt_point_t, %d for a size_t, %s for a string in UTF-8, and %l for a list of references (a
 * pointer to an array of size_t). */
void bt_step_put(bt_step_sink_t *sink, const char *pattern, ...);

/* The same for a whole entity, whose number it returns. */
size_t bt_step_add(bt_step_sink_t *sink, const char *pattern, ...);

/* Starts an entity, which the caller ends with ";\n". */
size_t bt_step_begin(bt_step_sink_t *sink);

size_t bt_step_add_point(bt_step_sink_t *sink, bt_point_t point);
size_t bt_step_add_frame(bt_step_sink_t *sink, bt_point_t origin, bt_point_t z, bt_point_t x);

/* A line, an arc of a circle or of an ellipse, or a spline. @curve must be clamped. */
size_t bt_step_add_curve(bt_step_sink_t *sink, const bt_curve_t *curve);

#endif
