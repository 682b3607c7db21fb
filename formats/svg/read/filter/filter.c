/* The "filter" property: a list of references and functions. */
#include "formats/svg/read/filter/filter.h"

#include "base/ascii.h"
#include "model/bounds.h"

bool
bt_svg_filter_check(bt_svg_reader_t *reader, bool done)
{
    if (!done)
        bt_record_failure(reader->context, BATTEN_ERROR_MEMORY, 0, "out of memory");
    return done;
}

void *
bt_svg_filter_keep(bt_svg_reader_t *reader, const void *items, size_t count, size_t size)
{
    void *copy = bt_arena_copy(reader->arena, items, count, size);
    bt_svg_filter_check(reader, copy);
    return copy;
}

int
bt_svg_filter_choice(const char *text, const char *const *names, int count, int fallback)
{
    for (int i = 0; i < count; i++)
        if (bt_svg_is(text, names[i]))
            return i;
    return fallback;
}

typedef struct {
    bt_svg_filtered_t filtered;
    const bt_group_t *group;
    const bt_filter_t *first;
    bt_filter_t *last;
    bool misses_element;
} chain_t;

static void
append(chain_t *chain, const bt_filter_t *filter)
{
    bt_filter_t *kept = bt_svg_filter_keep(chain->filtered.reader, filter, 1, sizeof *filter);
    if (kept) {
        *(chain->last ? &chain->last->next : &chain->first) = kept;
        chain->last = kept;
    }
}

static bt_rect_t
grow(bt_rect_t rect, double across, double down)
{
    return bt_rect_grow(rect, bt_min(across, 1e30), bt_min(down, 1e30));
}

/* A function has no region, so it gets one that holds all that it can paint. The margin is for
 * mitres, and costs nothing where nothing is drawn. */
static bt_rect_t
function_region(const chain_t *chain, const bt_primitive_t *primitive)
{
    bt_rect_t input;
    if (chain->last) {
        input = chain->last->region;
    } else {
        input = bt_box_rect(bt_children_bounds(chain->group, BT_IDENTITY, BT_BOUNDS_PAINTED));
        double margin = bt_max(input.width, input.height) / 2;
        input = grow(input, margin, margin);
    }
    return grow(input, 3 * primitive->radius.x + fabs(primitive->offset.x),
                3 * primitive->radius.y + fabs(primitive->offset.y));
}

static bool
read_function(chain_t *chain, const char **cursor)
{
    static const int graphic = BT_INPUT_GRAPHIC;
    bt_primitive_t primitive;
    if (!bt_svg_parse_filter_function(&chain->filtered, cursor, &primitive))
        return false;
    primitive.inputs = &graphic;
    primitive.input_count = 1;
    primitive.region = function_region(chain, &primitive);
    const bt_primitive_t *kept =
        bt_svg_filter_keep(chain->filtered.reader, &primitive, 1, sizeof primitive);
    if (kept)
        append(chain, &(bt_filter_t){primitive.region, kept, 1, NULL});
    return true;
}

static bool
read_reference(chain_t *chain, const char **cursor)
{
    bt_svg_reader_t *reader = chain->filtered.reader;
    const char *address;
    size_t length;
    if (!bt_svg_parse_url(cursor, &address, &length))
        return false;
    const bt_xml_node_t *element = bt_svg_find(reader, address, length);
    if (element && element->tag == BT_SVG_FILTER) {
        bt_filter_t filter = {0};
        bt_svg_read_filter(&chain->filtered, element, &filter);
        append(chain, &filter);
    } else {
        bt_warn(reader->context, chain->filtered.scope->element->line,
                "skipped a reference to a missing filter");
        chain->misses_element = true;
    }
    return true;
}

batten_status_t
bt_svg_filter(bt_svg_reader_t *reader, const bt_svg_scope_t *scope, bt_rect_t box,
              bt_group_t *group, bool *hidden)
{
    bt_context_t *context = reader->context;
    chain_t chain = {{reader, scope, box}, .group = group};
    for (const char *text = scope->values[BT_CSS_FILTER]; *text; text = bt_skip_space(text)) {
        if (!read_reference(&chain, &text) && !read_function(&chain, &text)) {
            bt_warn(context, scope->element->line, "skipped a filter property that is in error");
            return context->error.status;
        }
        bt_spend(context, BT_ON_EFFECTS, 1, scope->element->line);
        if (context->error.status != BATTEN_OK)
            return context->error.status;
    }
    *hidden |= chain.last ? chain.last->count == 0 : chain.misses_element;
    group->filter = chain.first;
    return BATTEN_OK;
}
