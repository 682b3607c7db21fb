#include "model/filter.h"

const char *const bt_primitive_names[BT_FE_COUNT] = {
    [BT_FE_BLEND] = "feBlend",
    [BT_FE_COLOR_MATRIX] = "feColorMatrix",
    [BT_FE_TRANSFER] = "feComponentTransfer",
    [BT_FE_COMPOSITE] = "feComposite",
    [BT_FE_CONVOLVE] = "feConvolveMatrix",
    [BT_FE_DIFFUSE] = "feDiffuseLighting",
    [BT_FE_DISPLACE] = "feDisplacementMap",
    [BT_FE_DROP_SHADOW] = "feDropShadow",
    [BT_FE_FLOOD] = "feFlood",
    [BT_FE_BLUR] = "feGaussianBlur",
    [BT_FE_IMAGE] = "feImage",
    [BT_FE_MERGE] = "feMerge",
    [BT_FE_MORPHOLOGY] = "feMorphology",
    [BT_FE_OFFSET] = "feOffset",
    [BT_FE_SPECULAR] = "feSpecularLighting",
    [BT_FE_TILE] = "feTile",
    [BT_FE_TURBULENCE] = "feTurbulence",
};

const char *const bt_transfer_names[BT_TRANSFER_COUNT] = {"identity", "table", "discrete", "linear",
                                                          "gamma"};
const char *const bt_transfer_element_names[4] = {"feFuncR", "feFuncG", "feFuncB", "feFuncA"};
const char *const bt_composite_names[BT_COMPOSITE_COUNT] = {"over", "in",      "out",       "atop",
                                                            "xor",  "lighter", "arithmetic"};
const char *const bt_edge_mode_names[BT_EDGE_COUNT] = {"duplicate", "wrap", "none"};
const char *const bt_light_names[BT_LIGHT_COUNT] = {"feDistantLight", "fePointLight",
                                                    "feSpotLight"};
const char *const bt_channel_names[4] = {"R", "G", "B", "A"};
