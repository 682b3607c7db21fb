/* What can be told of a document. */
#ifndef BT_SUMMARY_H
#define BT_SUMMARY_H

#include "base/context.h"
#include "base/output.h"
#include "model/document.h"
#include "spline/toolkit/measure.h"

/* These measure the geometry that spline JSON lists, in its coordinates. */
typedef struct {
    const bt_document_t *document;
    bt_box_t bounds;
    double length;
    size_t nodes[BT_NODE_KIND_COUNT];
    size_t contours, closed, curves, rational, control_points;
    size_t by_degree[BATTEN_MAX_DEGREE + 1];
    size_t by_role[BT_ROLE_POINT];
    size_t joints[BATTEN_CONTINUITY_C2 + 1];
    size_t *by_layer; /* curves, by the layer's index */
} bt_summary_t;

void bt_summary_write_text(const bt_summary_t *summary, bt_output_t *output);
void bt_summary_write_json(const bt_summary_t *summary, bt_output_t *output);

#endif
