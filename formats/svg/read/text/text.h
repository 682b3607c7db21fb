/* One <text> element on its way to the model: collected, laid out, then drawn.
 *
 * Layout works along the line and across it, so that it is the same for horizontal text, vertical
 * text and text on a path. Across is towards the descenders. */
#ifndef BT_SVG_TEXT_H
#define BT_SVG_TEXT_H

#include "formats/svg/read/reader.h"
#include "text/bidi.h"

typedef enum {
    BT_UNDERLINE,
    BT_OVERLINE,
    BT_LINE_THROUGH,
    BT_DECORATION_COUNT,
} bt_decoration_t;

/* How glyphs stand in vertical text. */
typedef enum {
    BT_ORIENT_MIXED,
    BT_ORIENT_UPRIGHT,
    BT_ORIENT_SIDEWAYS,
} bt_orientation_t;

/* The path of a <textPath>. */
typedef struct {
    const struct bt_track_shape *shape;
    double start;
    bool reversed;
} bt_track_t;

/* A textLength. */
typedef struct {
    double length; /* less that of the fits inside it */
    bool stretches_glyphs;
    double natural_length;
    size_t count, done; /* of clusters */
} bt_fit_t;

/* The <text>, or an element inside it. */
typedef struct bt_text_span {
    struct bt_text_span *parent;
    bt_type_t type; /* has no choice if the span cannot be set */
    double letter_spacing, word_spacing;
    const char *baseline; /* that lies on the line, or NULL */
    double shift;         /* the sum of each baseline-shift, upwards */
    double anchor;        /* 0 at the start, 1 at the end */
    bool right_to_left, visible, keeps_spaces;
    bt_orientation_t orientation;
    const char *language;
    const bt_track_t *track;
    bt_fit_t *fit;
    struct bt_text_span *decorators[BT_DECORATION_COUNT];

    struct bt_text_span *owner;  /* the nearest that needs a group: itself, or the <text> at last */
    const bt_svg_scope_t *scope; /* kept only where the bounding box will be needed */
    const bt_style_t *style;     /* NULL until then */
    bt_group_t *group;
} bt_text_span_t;

/* What the attributes say of one character. Not a number means nothing. */
typedef struct {
    bt_text_span_t *span;
    double x, y, dx, dy, rotate;
} bt_slot_t;

/* Where a cluster went. */
typedef struct {
    bt_text_span_t *span;
    double advance; /* with spacing */
    bt_point_t at;  /* its start on the line, before any baseline shift */
    double angle;   /* of the line there */
    double offset;  /* of its baseline, across the line */
    bool upright;
    bool follows; /* it carries straight on from the cluster before */
    bool hidden;
} bt_cluster_place_t;

typedef struct {
    bt_svg_reader_t *reader;
    long line;
    bool vertical, right_to_left;
    bool is_measured; /* something needs its bounding box, in which invisible text counts */
    bt_arena_t arena;
    bt_shaped_t shaped;
    bt_array_t slots;  /* one for each character */
    bt_array_t places; /* one for each cluster */
} bt_text_layout_t;

/* collect.c: fills in the characters and their slots. @root is the span of the <text>. */
batten_status_t bt_text_collect(bt_text_layout_t *text, const bt_svg_scope_t *scope,
                                bt_text_span_t *root);

/* span.c */

/* Sets in @span, which starts as a copy of its parent, what @scope says of fonts and spacing. */
batten_status_t bt_text_span_read(bt_text_layout_t *text, const bt_svg_scope_t *scope,
                                  bt_text_span_t *span);
/* How far across the line the alphabetic baseline of @span lies. */
double bt_text_span_offset(const bt_text_layout_t *text, const bt_text_span_t *span);
batten_status_t bt_text_style(bt_svg_reader_t *reader, const bt_svg_scope_t *scope, bt_rect_t box,
                              const bt_style_t **style);

static inline const bt_typeface_metrics_t *
bt_text_span_metrics(const bt_text_span_t *span)
{
    return &span->type.choice->faces[0]->metrics;
}

/* track.c */

/* @track is NULL, after a warning, if the <textPath> of @scope has no path. */
batten_status_t bt_track_read(bt_text_layout_t *text, const bt_svg_scope_t *scope,
                              const bt_track_t **track);
/* The point at @distance from the start of the path, and the direction there. False if that is
 * beyond either end. */
bool bt_track_locate(const bt_track_t *track, double distance, bt_point_t *point, double *angle);

/* layout.c: shapes the characters and places the clusters. */
batten_status_t bt_text_lay_out(bt_text_layout_t *text);

/* orientation.c: whether @cluster stands upright in vertical text of mixed orientation. */
bool bt_stands_upright(const bt_cluster_t *cluster, uint32_t character);

/* The point that is @along and @across from the start of @place. */
static inline bt_point_t
bt_place_point(const bt_cluster_place_t *place, double along, double across)
{
    double c = cos(place->angle), s = sin(place->angle);
    return bt_xy(place->at.x + c * along - s * across, place->at.y + s * along + c * across);
}

#endif
