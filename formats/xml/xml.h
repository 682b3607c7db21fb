/* Reading XML safely: nothing outside the input is ever loaded. */
#ifndef BT_XML_H
#define BT_XML_H

#include "base/input.h"

#include <stdint.h>

typedef struct {
    const char *name;  /* without its prefix */
    const char *space; /* the URI of its namespace, or NULL */
    char *value;
} bt_xml_attribute_t;

/* An element, or the characters between two tags. Comments and processing instructions are gone. */
typedef struct bt_xml_node {
    const char *name;  /* without its prefix; NULL for characters */
    const char *space; /* the URI of its namespace, or NULL */
    union {
        bt_xml_attribute_t *attributes;
        char *text; /* of characters */
    };
    struct bt_xml_node *parent, *first, *next;
    uint32_t attribute_count;
    uint32_t line;
    int tag;    /* 0, and free for the reader of a format to use */
    void *data; /* NULL, and likewise */
} bt_xml_node_t;

typedef struct {
    bt_xml_node_t *root;
    bt_array_t style_sheets; /* of const char *: the text of each <?xml-stylesheet?> */
    bt_arena_t arena;
    void *names; /* owns the names and URIs */
} bt_xml_t;

/* Whether the root element of @input is called @name, with any prefix. */
bool bt_xml_root_is(const bt_input_t *input, const char *name);

/* Fills @xml, which is to be released even after a failure. All text arrives as UTF-8. */
batten_status_t bt_xml_read(bt_context_t *context, const bt_input_t *input, bt_xml_t *xml);
void bt_xml_release(bt_xml_t *xml);

/* Whether @node is an element called @name. */
bool bt_xml_is(const bt_xml_node_t *node, const char *name);

/* The first child element of @node called @name, or NULL. */
const bt_xml_node_t *bt_xml_child(const bt_xml_node_t *node, const char *name);

/* The value of an attribute in no namespace, or in @space; or NULL. */
const char *bt_xml_attribute(const bt_xml_node_t *node, const char *name);
const char *bt_xml_attribute_in(const bt_xml_node_t *node, const char *space, const char *name);

/* The node after @node in document order that is still under @top, or NULL. */
bt_xml_node_t *bt_xml_following(const bt_xml_node_t *node, const bt_xml_node_t *top);

/* All the characters under @node, or NULL if memory runs out. */
char *bt_xml_content(bt_arena_t *arena, const bt_xml_node_t *node);

#endif
