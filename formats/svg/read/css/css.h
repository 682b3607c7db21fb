/* CSS: declarations, selectors, style sheets and the cascade. What is parsed lives in the reader's
 * scratch arena, and text that is passed as `char *` is cut up in place. */
#ifndef BT_SVG_CSS_H
#define BT_SVG_CSS_H

#include "formats/svg/read/parts.h"

typedef enum {
    BT_VALUE_PLAIN,
    BT_VALUE_INHERIT,
    BT_VALUE_INITIAL,
    BT_VALUE_COMPUTED, /* it contains var() */
    BT_VALUE_CUSTOM,   /* it defines a variable: the name, a NUL, then the value */
} bt_css_kind_t;

typedef struct {
    const char *value;
    bt_css_property_t property; /* BT_CSS_COUNT for a variable */
    uint8_t kind;               /* a bt_css_kind_t */
    bool important;
} bt_css_declaration_t;

typedef struct {
    const bt_css_declaration_t *items;
    size_t count;
} bt_css_block_t;

/* Text that is read again for each copy of an element makes the copy count for more. */
enum {
    BT_SVG_BYTES_PER_COPY = 512
};

/* The data of each element's node. */
typedef struct {
    bt_css_block_t declared;       /* what won the cascade, then any variables, the weakest first */
    const bt_xml_node_t *previous; /* the sibling element before it */
    uint32_t position;             /* among its sibling elements, from 1 */
    float weight;                  /* what a copy of it counts for in BT_ON_COPIES */
} bt_svg_element_t;

static inline bt_svg_element_t *
bt_svg_element(const bt_xml_node_t *node)
{
    return node->data;
}

/* The work of reading the attributes of @node again, beyond that for an ordinary element. */
static inline double
bt_svg_reading_steps(const bt_xml_node_t *node)
{
    return node->data ? bt_max(bt_svg_element(node)->weight - 1, 0) * BT_SVG_BYTES_PER_COPY : 0;
}

/* --- Declarations. --- */

void bt_css_blank_comments(char *text);

/* The first of the characters @stops that is outside strings and brackets, or the NUL. */
char *bt_css_scan(char *text, const char *stops);

/* Returns false if @value does not suit @property. */
bool bt_css_declare(bt_css_property_t property, const char *value,
                    bt_css_declaration_t *declaration);

/* Warns that such a @value is skipped, unless it is empty. */
void bt_css_warn_of_value(bt_svg_reader_t *reader, bt_css_property_t property, const char *value,
                          long line);

/* The block is made in the reader's scratch arena. */
batten_status_t bt_css_parse_block(bt_svg_reader_t *reader, char *text, long line,
                                   bt_css_block_t *block);

/* --- Selectors. --- */

typedef struct {
    const struct bt_css_test *tests;
    size_t count;
    uint32_t specificity;
    /* What a matching element must have: '#' and an id, '.' and a class, '<' and a name, or '*'. */
    char key_kind;
    const char *key;
} bt_css_selector_t;

/* Returns BATTEN_ERROR_UNSUPPORTED for what is not understood. */
batten_status_t bt_css_parse_selector(bt_arena_t *arena, const char *text,
                                      bt_css_selector_t *selector);

bool bt_css_matches(bt_svg_reader_t *reader, const bt_css_selector_t *selector,
                    const bt_xml_node_t *element);

/* --- Style sheets. --- */

typedef struct bt_css_rule {
    bt_css_selector_t selector;
    bt_css_block_t block;
    uint32_t order;
    const struct bt_css_rule *next; /* with the same key */
} bt_css_rule_t;

/* Rules filed by their selectors' keys, so that an element meets only those that may match it. */
typedef struct {
    bt_map_t by_id, by_class, by_name;
    void *universal;
    uint32_t count;
} bt_css_rules_t;

batten_status_t bt_css_add_style_element(bt_svg_reader_t *reader, const bt_xml_node_t *element,
                                         bt_css_rules_t *rules);

/* @instruction is the text of an <?xml-stylesheet?>. */
batten_status_t bt_css_add_linked_sheet(bt_svg_reader_t *reader, const char *instruction,
                                        bt_css_rules_t *rules);

void bt_css_rules_release(bt_css_rules_t *rules);

/* --- The cascade. --- */

/* Fills in what each element declares, from its attributes and from @rules. */
batten_status_t bt_css_cascade(bt_svg_reader_t *reader, const bt_css_rules_t *rules);

/* Counts the work of reading a @value that @element has from elsewhere, as many others may. */
void bt_css_count_shared(bt_svg_reader_t *reader, const char *value, const bt_xml_node_t *element);

/* The variables in force: those of @block, then the outer ones. */
typedef struct bt_svg_variables {
    const bt_css_block_t *block;
    const struct bt_svg_variables *outer;
} bt_svg_variables_t;

/* @value with each var() replaced, or NULL if one has no value. */
const char *bt_css_substitute(bt_svg_reader_t *reader, const bt_svg_variables_t *variables,
                              const char *value, long line);

#endif
