/* Following references within the file, and sharing what comes of them. */
#include "formats/svg/read/parts.h"

#include "base/ascii.h"

const char *
bt_svg_href(const bt_xml_node_t *element)
{
    const char *href = bt_xml_attribute(element, "href");
    return href ? href : bt_xml_attribute_in(element, BT_XLINK_NAMESPACE, "href");
}

const bt_xml_node_t *
bt_svg_find(const bt_svg_reader_t *reader, const char *address, size_t length)
{
    if (length < 2 || *address != '#')
        return NULL;
    const bt_xml_node_t *found = bt_map_get(&reader->ids, address + 1, length - 1);
    char id[256];
    if (found || length > sizeof id)
        return found;
    return bt_map_get(&reader->ids, id, bt_svg_unescape(address + 1, length - 1, id));
}

const bt_xml_node_t *
bt_svg_linked(const bt_svg_reader_t *reader, const bt_xml_node_t *element)
{
    const char *href = bt_svg_href(element);
    if (!href)
        return NULL;
    href = bt_skip_space(href);
    size_t length = *href == '#' ? strlen(href) : 0;
    while (length > 0 && bt_is_space(href[length - 1]))
        length--;
    return bt_svg_find(reader, href, length);
}

const char *
bt_svg_own_attribute(const bt_svg_reader_t *reader, const bt_xml_node_t *element, const char *name)
{
    const char *value = bt_xml_attribute_in(element, BT_BATTEN_NAMESPACE, name);
    bool may_be_bare =
        reader->is_batten || (element->space && element->space != reader->xml.root->space &&
                              strcmp(element->space, BT_BATTEN_NAMESPACE) == 0);
    return value || !may_be_bare ? value : bt_xml_attribute(element, name);
}

const bt_xml_node_t *
bt_svg_target(bt_svg_reader_t *reader, const bt_svg_scope_t *scope, const char *value,
              bt_svg_tag_t tag)
{
    if (!value || bt_svg_is(value, "none"))
        return NULL;
    const char *address;
    size_t length;
    const bt_xml_node_t *found =
        bt_svg_parse_url(&value, &address, &length) ? bt_svg_find(reader, address, length) : NULL;
    if (found && found->tag == (int)tag)
        return found;
    bt_warn(reader->context, scope->element->line, "skipped a reference to a missing %s",
            tag == BT_SVG_MASK     ? "mask"
            : tag == BT_SVG_MARKER ? "marker"
                                   : "clip path");
    return NULL;
}

bool
bt_svg_begin_visit(bt_svg_reader_t *reader, const bt_xml_node_t *element, bt_svg_visit_t *visit)
{
    int count = 0;
    for (const bt_svg_visit_t *other = reader->visits; other; other = other->outer, count++) {
        if (other->element == element) {
            bt_warn(reader->context, element->line, "cut a cycle of references to <%s>",
                    element->name);
            return false;
        }
    }
    if (bt_check_limit(reader->context, BT_ON_DEPTH, count + 1, element->line) ||
        bt_svg_work(reader, count / 4.0, element->line))
        return false;
    if (!reader->visits)
        reader->copy_memory -= bt_svg_memory(reader);
    *visit = (bt_svg_visit_t){element, reader->visits};
    reader->visits = visit;
    return true;
}

void
bt_svg_end_visit(bt_svg_reader_t *reader, const bt_svg_visit_t *visit)
{
    reader->visits = visit->outer;
    if (!reader->visits)
        reader->copy_memory += bt_svg_memory(reader);
}

static bool
is_gradient(const bt_xml_node_t *element)
{
    return element->tag == BT_SVG_LINEAR_GRADIENT || element->tag == BT_SVG_RADIAL_GRADIENT;
}

static bool
has_content(bt_svg_reader_t *reader, const bt_xml_node_t *element)
{
    for (const bt_xml_node_t *child = element->first; child; child = child->next, reader->work++)
        if (is_gradient(element)            ? child->tag == BT_SVG_STOP
            : element->tag == BT_SVG_FILTER ? child->tag == BT_SVG_PRIMITIVE
                                            : child->tag >= BT_SVG_A)
            return true;
    return false;
}

/* The two kinds of gradient share the attributes whose names are not those of coordinates. */
static void
take_from(bt_svg_reader_t *reader, const bt_xml_node_t *source, bool same_kind,
          const char *const *names, bt_svg_template_t *template)
{
    for (size_t i = 0; names[i]; i++, reader->work += source->attribute_count)
        if (!template->values[i] && (same_kind || strlen(names[i]) > 2))
            template->values[i] = bt_xml_attribute(source, names[i]);
    if (!template->content && has_content(reader, source))
        template->content = source;
}

const bt_svg_template_t *
bt_svg_template(bt_svg_reader_t *reader, const bt_xml_node_t *element, const char *const *names)
{
    bt_svg_key_t key = bt_svg_key(BT_CACHED_TEMPLATE, element, NULL);
    const bt_svg_template_t *known = bt_svg_recall(reader, key);
    if (known) {
        bt_svg_work(reader, BT_SVG_STEPS_PER_BYTE * known->excess, element->line);
        return known;
    }

    /* Going round a cycle again adds nothing, so it only has to be noticed some time (Brent). */
    bt_svg_template_t template = {0};
    const bt_xml_node_t *source = element, *mark = NULL;
    for (size_t count = 1; source && source != mark; count++) {
        bool same_kind = source->tag == element->tag;
        if ((!same_kind && !(is_gradient(source) && is_gradient(element))) ||
            bt_svg_work(reader, BT_SVG_TEMPLATE_SIZE, element->line))
            break;
        take_from(reader, source, same_kind, names, &template);
        mark = (count & (count - 1)) == 0 ? source : mark;
        source = bt_svg_linked(reader, source);
    }
    for (size_t i = 0; names[i]; i++)
        template.excess += bt_svg_excess(template.values[i]);
    return bt_svg_remember(reader, key, &template, sizeof template);
}

bt_svg_key_t
bt_svg_key(bt_svg_cached_t kind, const void *source, const bt_svg_scope_t *scope)
{
    if (!scope)
        return (bt_svg_key_t){.kind = kind, .source = source};
    return (bt_svg_key_t){kind,
                          source,
                          {scope->viewport.width, scope->viewport.height,
                           kind == BT_CACHED_CONTENT ? 0 : scope->font_size}};
}

void *
bt_svg_recall(const bt_svg_reader_t *reader, bt_svg_key_t key)
{
    return bt_map_get(&reader->cache, &key, sizeof key);
}

void *
bt_svg_remember(bt_svg_reader_t *reader, bt_svg_key_t key, const void *value, size_t size)
{
    void **slot = bt_map_slot(&reader->cache, &key, sizeof key);
    return slot ? *slot = bt_arena_copy(&reader->scratch, value, 1, size) : NULL;
}

const void *
bt_svg_share(bt_svg_reader_t *reader, const void *value, size_t size)
{
    void **slot = bt_map_slot(&reader->shared, value, size);
    if (slot && !*slot)
        *slot = bt_arena_copy(reader->arena, value, 1, size);
    return slot ? *slot : NULL;
}
