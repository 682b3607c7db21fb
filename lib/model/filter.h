/* The steps of a filter, as in Filter Effects Module Level 1.
 *
 * Lengths and positions are in the user space of the filtered group's children. Defaults, names of
 * results and bounding-box units are gone, and a CSS filter function is the primitive that defines
 * it. Every number is finite. A filter's result is its last primitive's; with none, nothing shows.
 */
#ifndef BT_FILTER_H
#define BT_FILTER_H

#include "model/node.h"

typedef enum {
    BT_FE_BLEND,
    BT_FE_COLOR_MATRIX,
    BT_FE_TRANSFER,
    BT_FE_COMPOSITE,
    BT_FE_CONVOLVE,
    BT_FE_DIFFUSE,
    BT_FE_DISPLACE,
    BT_FE_DROP_SHADOW,
    BT_FE_FLOOD,
    BT_FE_BLUR,
    BT_FE_IMAGE,
    BT_FE_MERGE,
    BT_FE_MORPHOLOGY,
    BT_FE_OFFSET,
    BT_FE_SPECULAR,
    BT_FE_TILE,
    BT_FE_TURBULENCE,
    BT_FE_COUNT,
} bt_primitive_kind_t;

/* An input is one of these, or the index of an earlier primitive. */
enum {
    BT_INPUT_GRAPHIC = -1,
    BT_INPUT_ALPHA = -2,
    BT_INPUT_NOTHING = -3, /* transparent black */
};

typedef enum {
    BT_TRANSFER_IDENTITY,
    BT_TRANSFER_TABLE,
    BT_TRANSFER_DISCRETE,
    BT_TRANSFER_LINEAR,
    BT_TRANSFER_GAMMA,
    BT_TRANSFER_COUNT,
} bt_transfer_kind_t;

/* Linear and gamma are both scale x^exponent + offset. */
typedef struct {
    bt_transfer_kind_t kind;
    const double *values; /* at least one, in a table or a discrete function */
    size_t count;
    double scale, exponent, offset;
} bt_transfer_t;

typedef enum {
    BT_COMPOSITE_OVER,
    BT_COMPOSITE_IN,
    BT_COMPOSITE_OUT,
    BT_COMPOSITE_ATOP,
    BT_COMPOSITE_XOR,
    BT_COMPOSITE_LIGHTER,
    BT_COMPOSITE_ARITHMETIC,
    BT_COMPOSITE_COUNT,
} bt_composite_kind_t;

typedef struct {
    bt_composite_kind_t kind;
    double k[4];
} bt_composite_t;

typedef enum {
    BT_EDGE_DUPLICATE,
    BT_EDGE_WRAP,
    BT_EDGE_NONE,
    BT_EDGE_COUNT,
} bt_edge_mode_t;

typedef struct {
    int columns, rows;      /* positive */
    int target_x, target_y; /* within the kernel */
    const double *kernel;
    double divisor; /* not 0 */
    double bias;
    bt_edge_mode_t edge;
    bool preserve_alpha;
} bt_convolution_t;

typedef enum {
    BT_LIGHT_DISTANT,
    BT_LIGHT_POINT,
    BT_LIGHT_SPOT,
    BT_LIGHT_COUNT,
} bt_light_kind_t;

typedef struct {
    double surface_scale;
    double constant; /* diffuse or specular; not negative */
    double exponent; /* specular: 1 to 128 */
    bt_light_kind_t light;
    double azimuth, elevation; /* of a distant light, in degrees */
    bt_point_t position, target;
    double focus; /* a spot light's exponent */
    double cone;  /* its half angle in degrees; 180 if it has no limit */
} bt_lighting_t;

typedef struct {
    double scale;
    int x_channel, y_channel; /* 0 to 3: red, green, blue, alpha */
} bt_displacement_t;

typedef struct {
    bt_point_t frequency; /* not negative */
    int octaves;          /* not negative */
    int seed;
    bool fractal, stitch;
} bt_turbulence_t;

typedef struct bt_primitive {
    bt_primitive_kind_t kind;
    bt_rect_t region;  /* holds all of the result; it may have no area */
    bool linear;       /* works in linear RGB, not sRGB */
    const int *inputs; /* "in" and "in2", as many as the kind takes, or a merge's layers */
    size_t input_count;

    bt_color_t color;  /* of a flood, a shadow or a light */
    bt_point_t radius; /* not negative: of morphology, or a blur's or a shadow's deviation */
    bt_point_t offset; /* also a shadow's */
    union {
        bt_blend_t blend;
        const double *matrix;          /* 4 rows of 5 */
        const bt_transfer_t *transfer; /* red, green, blue and alpha */
        bt_composite_t composite;
        bt_convolution_t convolution;
        const bt_lighting_t *lighting;
        bt_displacement_t displacement;
        const bt_group_t *image;
        bool dilate; /* otherwise erode */
        bt_turbulence_t turbulence;
    };
} bt_primitive_t;

/* The names are spelled as in SVG. */
extern const char *const bt_primitive_names[BT_FE_COUNT];
extern const char *const bt_transfer_names[BT_TRANSFER_COUNT];
extern const char *const bt_transfer_element_names[4];
extern const char *const bt_composite_names[BT_COMPOSITE_COUNT];
extern const char *const bt_edge_mode_names[BT_EDGE_COUNT];
extern const char *const bt_light_names[BT_LIGHT_COUNT];
extern const char *const bt_channel_names[4];

#endif
