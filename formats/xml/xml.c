#include "formats/xml/xml.h"

#include "base/ascii.h"

/* Returns the place after the first @end at or after @text, or else that of the NUL. */
static const char *
skip_past(const char *text, const char *end)
{
    const char *found = strstr(text, end);
    return found ? found + strlen(end) : text + strlen(text);
}

/* A DOCTYPE ends here at the "[" of its subset, whose declarations are then skipped one by one. */
static const char *
skip_declaration(const char *p)
{
    while (*p && *p != '>' && *p != '[')
        p = *p == '"' ? skip_past(p + 1, "\"") : *p == '\'' ? skip_past(p + 1, "'") : p + 1;
    return *p ? p + 1 : p;
}

static const char *
skip_prolog(const char *p)
{
    for (;;) {
        p = bt_skip_space(p);
        if (strncmp(p, "<!--", 4) == 0)
            p = skip_past(p + 4, "-->");
        else if (strncmp(p, "<?", 2) == 0)
            p = skip_past(p, "?>");
        else if (strncmp(p, "<!", 2) == 0)
            p = skip_declaration(p);
        else if (*p == ']')
            p = skip_past(p, ">");
        else if (*p == '%')
            p = skip_past(p, ";");
        else
            return p;
    }
}

bool
bt_xml_root_is(const bt_input_t *input, const char *name)
{
    const char *p = skip_prolog(input->data);
    if (*p++ != '<')
        return false;
    size_t length = strcspn(p, ": \t\r\n/>");
    if (p[length] == ':') {
        p += length + 1;
        length = strcspn(p, " \t\r\n/>");
    }
    return length == strlen(name) && memcmp(p, name, length) == 0;
}

bool
bt_xml_is(const bt_xml_node_t *node, const char *name)
{
    return node->name && strcmp(node->name, name) == 0;
}

const bt_xml_node_t *
bt_xml_child(const bt_xml_node_t *node, const char *name)
{
    const bt_xml_node_t *child = node->first;
    while (child && !bt_xml_is(child, name))
        child = child->next;
    return child;
}

const char *
bt_xml_attribute(const bt_xml_node_t *node, const char *name)
{
    for (uint32_t i = 0; i < node->attribute_count; i++) {
        const bt_xml_attribute_t *attribute = &node->attributes[i];
        if (attribute->name[0] == name[0] && !attribute->space &&
            strcmp(attribute->name, name) == 0)
            return attribute->value;
    }
    return NULL;
}

const char *
bt_xml_attribute_in(const bt_xml_node_t *node, const char *space, const char *name)
{
    for (uint32_t i = 0; i < node->attribute_count; i++) {
        const bt_xml_attribute_t *attribute = &node->attributes[i];
        if (attribute->space && strcmp(attribute->name, name) == 0 &&
            strcmp(attribute->space, space) == 0)
            return attribute->value;
    }
    return NULL;
}

bt_xml_node_t *
bt_xml_following(const bt_xml_node_t *node, const bt_xml_node_t *top)
{
    if (node->first)
        return node->first;
    while (node != top && !node->next)
        node = node->parent;
    return node == top ? NULL : node->next;
}

char *
bt_xml_content(bt_arena_t *arena, const bt_xml_node_t *node)
{
    size_t length = 0;
    for (const bt_xml_node_t *part = node; part; part = bt_xml_following(part, node))
        length += part->name ? 0 : strlen(part->text);

    char *content = bt_arena_alloc(arena, length + 1, 1), *end = content;
    for (const bt_xml_node_t *part = node; content && part; part = bt_xml_following(part, node))
        if (!part->name)
            end = stpcpy(end, part->text);
    return content;
}
