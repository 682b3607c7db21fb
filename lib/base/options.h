/* The options as the library reads them. A zero or NULL field was not given. */
#ifndef BT_OPTIONS_H
#define BT_OPTIONS_H

#include <batten/options.h>

#include "base/arena.h"
#include "base/color.h"
#include "base/length.h"

/* What each counts is in base/budget.h. */
typedef enum {
    BT_LIMIT_INPUT,
    BT_LIMIT_ELEMENTS,
    BT_LIMIT_DEPTH,
    BT_LIMIT_EXPANSION,
    BT_LIMIT_ENTITIES,
    BT_LIMIT_DEGREE,
    BT_LIMIT_SEGMENTS,
    BT_LIMIT_DASHES,
    BT_LIMIT_PIXELS,
    BT_LIMIT_AREA,
    BT_LIMIT_PAGES,
    BT_LIMIT_WORK,
    BT_LIMIT_COUNT,
} bt_limit_t;

/* The values of an option that may be repeated, in the order given. */
typedef struct bt_string_list {
    const char *string;
    struct bt_string_list *next;
} bt_string_list_t;

typedef enum {
    BT_SURFACES_AUTO,
    BT_SURFACES_EDGES,
    BT_SURFACES_WIRE,
    BT_SURFACES_POINTS,
    BT_SURFACES_SHADED,
} bt_surfaces_t;

typedef enum {
    BT_HIDDEN_AUTO,
    BT_HIDDEN_REMOVE,
    BT_HIDDEN_DASHED,
    BT_HIDDEN_SHOW,
} bt_hidden_t;

typedef enum {
    BT_ANGLE_UNSTATED,
    BT_FIRST_ANGLE,
    BT_THIRD_ANGLE,
} bt_angle_t;

typedef enum {
    BT_DXF_2000,
    BT_DXF_R12,
} bt_dxf_version_t;

/* The angle whose tangent is 1 / sqrt(2), in degrees. */
#define BT_ISOMETRIC_ELEVATION 35.264389682754654

typedef struct {
    bool given;
    bool automatic;
    double azimuth;   /* degrees anticlockwise from the front, seen from above */
    double elevation; /* degrees above the xy plane */
} bt_view_option_t;

static inline bool
bt_has_direction(const bt_view_option_t *view)
{
    return view->given && !view->automatic;
}

typedef enum {
    BT_VIEW_TOP,
    BT_VIEW_BOTTOM,
    BT_VIEW_FRONT,
    BT_VIEW_BACK,
    BT_VIEW_RIGHT,
    BT_VIEW_LEFT,
    BT_VIEW_ISO,
    BT_VIEW_COUNT,
} bt_view_name_t;

extern const char *const bt_view_names[BT_VIEW_COUNT];
extern const bt_view_option_t bt_named_views[BT_VIEW_COUNT];

typedef struct {
    bool given;
    bool has[BT_VIEW_COUNT];
} bt_views_option_t;

/* The planes normal . p = d, for d from @first to @last by @step. */
typedef struct {
    char axis; /* 'x', 'y' or 'z'; 0 if the normal was given */
    double normal[3];
    bt_length_t first, last, step; /* a single plane has no step */
} bt_planes_option_t;

enum {
    BT_MOST_SECTIONS = 8
};

typedef struct {
    bt_planes_option_t items[BT_MOST_SECTIONS];
    size_t count;
} bt_sections_option_t;

typedef struct {
    bool control, hull, knots, comb, frames, construction;
    double at; /* the parameter of the construction */
} bt_show_option_t;

static inline bool
bt_has_overlays(const bt_show_option_t *show)
{
    return show->control || show->hull || show->knots || show->comb || show->frames ||
           show->construction;
}

typedef struct {
    bool given;
    bt_color_t color;
} bt_background_option_t;

typedef struct {
    bt_length_t size[2]; /* width, height */
    bool is_named;       /* and so free to be turned */
} bt_page_option_t;

typedef struct {
    bool given;
    bt_length_t length;
} bt_gap_option_t;

typedef struct {
    bool fit;
    double ratio;
} bt_scale_option_t;

struct batten_options {
    const char *from, *format;
    bool strict;
    int threads;

    bt_length_t width, height;
    double zoom, dpi;
    bt_length_t region[4]; /* x, y, width, height */
    bt_background_option_t background;

    bt_length_t tolerance;
    bool flatten;

    bt_view_option_t view;
    bool perspective;
    bt_hidden_t hidden;
    bt_sections_option_t sections;
    bt_views_option_t views;
    bt_angle_t projection;
    const char *layers;
    bt_unit_t unit;
    bt_length_t line_width;
    bool monochrome;
    bt_surfaces_t surfaces;
    bt_length_t join;
    bool keep_splines;
    bt_dxf_version_t dxf_version;

    bt_page_option_t page;
    bool landscape, portrait;
    bt_gap_option_t margin, overlap;
    bt_scale_option_t scale;
    bool tile, marks;
    bt_length_t bleed;
    const char *title, *author;

    bt_string_list_t *font_dirs;
    bt_string_list_t *font_families; /* "GENERIC=NAME" */
    bool no_system_fonts, text_as_paths;
    const char *resource_root;
    const char *language;

    bool no_blur, diffuse;
    bt_show_option_t show;

    double limits[BT_LIMIT_COUNT];

    batten_warning_func_t warn;
    void *warn_closure;
    batten_progress_func_t progress;
    void *progress_closure;
    batten_output_func_t approve;
    void *approve_closure;
    batten_input_func_t note_input;
    void *input_closure;
    bt_arena_t arena;
};

#endif
