/* The one set-up of libxml2. Its own tree is not built: SAX events go straight into an arena. */
#include "formats/xml/xml.h"

#include "base/ascii.h"
#include "formats/xml/prepare.h"
#include "formats/xml/quiet.h"

#include <libxml/SAX2.h>
#include <libxml/parserInternals.h>
#include <limits.h>

enum {
    ATTRIBUTE_FIELDS = 5,   /* name, prefix, URI, start and end of the value */
    MOST_NAMESPACES = 1000, /* in force at once: libxml2 searches them for each name */
    BYTES_PER_NODE = 24,    /* what one counts for if it is not written out */
};

typedef struct {
    bt_context_t *context;
    bt_xml_t *xml;
    xmlParserCtxtPtr parser;
    bt_xml_node_t *open;     /* the element that is being filled */
    bt_xml_node_t *previous; /* its last child so far */
    bt_array_t characters;
    bt_array_t scopes; /* of int: how many namespaces are in force in each open element */
} builder_t;

/* Before libxml2 2.13, an entity in content gets a parser of its own, which inherits this pointer.
 */
static builder_t *
builder_of(void *parser)
{
    return ((xmlParserCtxtPtr)parser)->_private;
}

static long
current_line(const builder_t *builder)
{
    return builder->parser->inputNr > 0 ? builder->parser->inputTab[0]->line : 0;
}

static int
count_namespaces(const builder_t *builder)
{
    return builder->scopes.count ? ((const int *)builder->scopes.items)[builder->scopes.count - 1]
                                 : 0;
}

static bool
is_in_entity(const builder_t *builder, xmlParserCtxtPtr parser)
{
    return parser != builder->parser || parser->inputNr > 1;
}

/* Stops @parser if anything has failed, @status included, and says whether it did. */
static bool
has_stopped(xmlParserCtxtPtr parser, batten_status_t status)
{
    bt_context_t *context = builder_of(parser)->context;
    if (status == BATTEN_ERROR_MEMORY)
        bt_fail(context, status, 0, "out of memory");
    if (context->error.status == BATTEN_OK)
        return false;
    parser->wellFormed = 0;
    xmlStopParser(parser);
    return true;
}

static bt_xml_node_t *
add_node(builder_t *builder)
{
    bt_xml_node_t *node = bt_arena_alloc(&builder->xml->arena, 1, sizeof *node);
    if (!node)
        return NULL;
    node->parent = builder->open;
    node->line = (uint32_t)current_line(builder);
    if (builder->previous)
        builder->previous->next = node;
    else if (builder->open)
        builder->open->first = node;
    else
        builder->xml->root = node;
    return builder->previous = node;
}

/* Blanks between elements mean something only in text. */
static bool
is_in_text(const bt_xml_node_t *node)
{
    while (node->parent && bt_xml_is(node, "a"))
        node = node->parent;
    return bt_xml_is(node, "text") || bt_xml_is(node, "tspan") || bt_xml_is(node, "textPath");
}

static batten_status_t
flush_characters(builder_t *builder)
{
    const char *text = builder->characters.items;
    size_t length = builder->characters.count, blanks = 0;
    builder->characters.count = 0;
    while (blanks < length && bt_is_space(text[blanks]))
        blanks++;
    if (length == 0 || !builder->open || (blanks == length && !is_in_text(builder->open)))
        return BATTEN_OK;

    bt_xml_node_t *node = add_node(builder);
    if (node)
        node->text = bt_arena_text(&builder->xml->arena, text, length);
    return node && node->text ? BATTEN_OK : BATTEN_ERROR_MEMORY;
}

static void
on_characters(void *parser, const xmlChar *text, int length)
{
    if (!bt_array_append(&builder_of(parser)->characters, text, (size_t)length, 1))
        has_stopped(parser, BATTEN_ERROR_MEMORY);
}

/* Files often use the prefix "xlink" without declaring it. */
static const char *
attribute_space(const xmlChar *prefix, const xmlChar *uri)
{
    if (uri || !prefix)
        return (const char *)uri;
    return strcmp((const char *)prefix, "xlink") == 0 ? "http://www.w3.org/1999/xlink" : "";
}

static batten_status_t
copy_attributes(bt_arena_t *arena, bt_xml_node_t *node, const xmlChar **fields, int count)
{
    node->attributes = bt_arena_alloc(arena, (size_t)count, sizeof *node->attributes);
    if (!node->attributes)
        return BATTEN_ERROR_MEMORY;
    for (int i = 0; i < count; i++, fields += ATTRIBUTE_FIELDS) {
        char *value =
            bt_arena_text(arena, (const char *)fields[3], (size_t)(fields[4] - fields[3]));
        if (!value)
            return BATTEN_ERROR_MEMORY;
        node->attributes[node->attribute_count++] = (bt_xml_attribute_t){
            (const char *)fields[0], attribute_space(fields[1], fields[2]), value};
    }
    return BATTEN_OK;
}

/* Default values multiply as entities do, and an element takes more memory than its text. */
static void
count_element(const builder_t *builder, xmlParserCtxtPtr parser, const xmlChar **attributes,
              int count, int defaulted)
{
    long line = current_line(builder);
    double bytes = is_in_entity(builder, parser) ? BYTES_PER_NODE : 0;
    for (int i = count - defaulted; i < count; i++) {
        const xmlChar **fields = attributes + (size_t)i * ATTRIBUTE_FIELDS;
        bytes += BYTES_PER_NODE + (double)(fields[4] - fields[3]);
    }
    if (bytes > 0)
        bt_spend(builder->context, BT_ON_ENTITIES, bytes, line);
    bt_check_limit(builder->context, BT_ON_DEPTH, (double)builder->scopes.count, line);
    if (count_namespaces(builder) > MOST_NAMESPACES)
        bt_fail(builder->context, BATTEN_ERROR_INPUT, line, "over %d namespaces are in force",
                MOST_NAMESPACES);
}

static void
on_start(void *parser, const xmlChar *name, const xmlChar *prefix, const xmlChar *uri,
         int namespace_count, const xmlChar **namespaces, int attribute_count, int defaulted,
         const xmlChar **attributes)
{
    (void)namespaces;
    builder_t *builder = builder_of(parser);
    namespace_count += count_namespaces(builder);
    if (!bt_array_append(&builder->scopes, &namespace_count, 1, sizeof namespace_count))
        bt_fail(builder->context, BATTEN_ERROR_MEMORY, 0, "out of memory");
    count_element(builder, parser, attributes, attribute_count, defaulted);
    if (has_stopped(parser, flush_characters(builder)))
        return;

    bt_xml_node_t *node = add_node(builder);
    if (!node) {
        has_stopped(parser, BATTEN_ERROR_MEMORY);
        return;
    }
    node->name = (const char *)name;
    node->space = prefix && !uri ? "" : (const char *)uri;
    if (!node->space && parser != builder->parser && builder->open)
        node->space = builder->open->space; /* libxml2 loses it inside an entity */
    builder->open = node;
    builder->previous = NULL;
    has_stopped(parser, copy_attributes(&builder->xml->arena, node, attributes, attribute_count));
}

static void
on_end(void *parser, const xmlChar *name, const xmlChar *prefix, const xmlChar *uri)
{
    (void)name, (void)prefix, (void)uri;
    builder_t *builder = builder_of(parser);
    if (has_stopped(parser, flush_characters(builder)))
        return;
    builder->scopes.count--;
    builder->previous = builder->open;
    builder->open = builder->open->parent;
}

static void
on_instruction(void *parser, const xmlChar *target, const xmlChar *data)
{
    bt_xml_t *xml = builder_of(parser)->xml;
    if (!data || strcmp((const char *)target, "xml-stylesheet") != 0)
        return;
    const char *copy = bt_arena_string(&xml->arena, (const char *)data);
    if (!copy || !bt_array_append(&xml->style_sheets, &copy, 1, sizeof copy))
        has_stopped(parser, BATTEN_ERROR_MEMORY);
}

/* Only internal general entities are declared; a use of any other is then an error. */
static void
on_entity(void *parser, const xmlChar *name, int type, const xmlChar *public_id,
          const xmlChar *system_id, xmlChar *content)
{
    if (type == XML_INTERNAL_GENERAL_ENTITY && content &&
        !bt_xml_screen(builder_of(parser)->context, (const char *)content))
        xmlSAX2EntityDecl(parser, name, type, public_id, system_id, content);
}

/* With no tree to copy from, libxml2 asks again at each use, nested ones included. A use has a
 * cost of its own, and more if it takes a parser, so that empty entities are no way round. */
static xmlEntityPtr
on_entity_use(void *closure, const xmlChar *name)
{
    xmlParserCtxtPtr parser = closure;
    builder_t *builder = builder_of(parser);
    xmlEntityPtr entity = xmlGetDocEntity(builder->parser->myDoc, name);
    if (!entity)
        return NULL;
    double cost = entity->length + 16;
#if LIBXML_VERSION < 21300
    cost += parser->instate == XML_PARSER_ATTRIBUTE_VALUE ? 0 : 112 + 2 * count_namespaces(builder);
#endif
    bt_spend(builder->context, BT_ON_ENTITIES, cost, current_line(builder));
    return has_stopped(parser, BATTEN_OK) ? NULL : entity;
}

static void
on_error(void *parser, bt_xml_error_t error)
{
    builder_t *builder = builder_of(parser);
    long line = current_line(builder);
    const char *text = error->message ? error->message : "not well-formed";
    int length = (int)strcspn(text, "\n");

    if (error->code == XML_ERR_NO_MEMORY)
        bt_fail(builder->context, BATTEN_ERROR_MEMORY, 0, "out of memory");
    else if (error->code == XML_WAR_UNDECLARED_ENTITY)
        bt_warn(builder->context, line, "%.*s", length, text);
    else if (error->level == XML_ERR_FATAL)
        bt_fail(builder->context, BATTEN_ERROR_INPUT, line, "bad XML: %.*s", length, text);

#if LIBXML_VERSION < 21300
    /* Stopping here would free the input under the parser; this state makes its loops end. */
    if (error->level == XML_ERR_FATAL)
        ((xmlParserCtxtPtr)parser)->instate = XML_PARSER_EOF;
#else
    if (error->level == XML_ERR_FATAL)
        xmlStopParser(parser);
#endif
}

static const xmlSAXHandler handler = {
    .initialized = XML_SAX2_MAGIC,
    .startDocument = xmlSAX2StartDocument,
    .internalSubset = xmlSAX2InternalSubset,
    .entityDecl = on_entity,
    .getEntity = on_entity_use,
    .startElementNs = on_start,
    .endElementNs = on_end,
    .characters = on_characters,
    .ignorableWhitespace = on_characters,
    .cdataBlock = on_characters,
    .processingInstruction = on_instruction,
    .serror = on_error,
};

static batten_status_t
parse(bt_context_t *context, const char *text, size_t size, int first_line,
      const bt_xml_quiet_t *quiet, bt_xml_t *xml)
{
    xmlParserCtxtPtr parser = xmlCreateMemoryParserCtxt(text, (int)size);
    if (!parser)
        return BATTEN_ERROR_MEMORY;
    builder_t builder = {.context = context, .xml = xml, .parser = parser};
    xmlCtxtUseOptions(parser,
                      XML_PARSE_NOENT | XML_PARSE_NONET | XML_PARSE_HUGE | XML_PARSE_IGNORE_ENC);
#if LIBXML_VERSION >= 21200
    xmlCtxtSetMaxAmplification(parser, UINT_MAX); /* the limit on entities takes its place */
#endif
    *parser->sax = handler;
    parser->_private = &builder;
    parser->input->line = first_line;
    xmlParseDocument(parser);
    if (quiet->out_of_memory)
        bt_fail(context, BATTEN_ERROR_MEMORY, 0, "out of memory");

    if (!parser->wellFormed || !xml->root || builder.open)
        bt_fail(context, BATTEN_ERROR_INPUT, current_line(&builder), "bad XML: not well-formed");
    xml->names = parser->dict;
    xmlDictReference(parser->dict);
    xmlFreeDoc(parser->myDoc);
    xmlFreeParserCtxt(parser);
    bt_array_release(&builder.characters);
    bt_array_release(&builder.scopes);
    return context->error.status;
}

batten_status_t
bt_xml_read(bt_context_t *context, const bt_input_t *input, bt_xml_t *xml)
{
    *xml = (bt_xml_t){0};
    const char *text = bt_skip_space(input->data);
    size_t size = input->size - (size_t)(text - input->data);
    while (size > 0 && text[size - 1] == '\0')
        size--;
    if (size == 0)
        return bt_fail(context, BATTEN_ERROR_INPUT, 0, "the file is empty");

    int first_line = 1;
    for (const char *p = input->data; p < text && first_line < INT_MAX / 2; p++)
        first_line += *p == '\n';

    bt_arena_t recoded = {0};
    batten_status_t status =
        input->is_utf8 ? BATTEN_OK : bt_xml_recode(context, &recoded, &text, &size);
    if (!status && size > INT_MAX)
        status = bt_fail(context, BATTEN_ERROR_UNSUPPORTED, 0, "XML of over 2 GB is not read");
    if (!status)
        status = bt_xml_weigh(context, text, size);
    if (!status)
        status = bt_xml_screen(context, text);
    if (!status) {
        bt_xml_quiet_t quiet;
        bt_xml_begin_quiet(&quiet);
        status = parse(context, text, size, first_line, &quiet, xml);
        bt_xml_end_quiet(&quiet);
    }
    bt_arena_release(&recoded);
    return status;
}

void
bt_xml_release(bt_xml_t *xml)
{
    xmlDictFree(xml->names);
    bt_array_release(&xml->style_sheets);
    bt_arena_release(&xml->arena);
    *xml = (bt_xml_t){0};
}
