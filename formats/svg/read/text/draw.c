/* From a <text> to runs and decorations in the model. */
#include "formats/svg/read/text/text.h"

#include "formats/svg/read/parts.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
    bt_text_layout_t *text;
    const bt_cluster_t *clusters;
    const bt_cluster_place_t *places;
    bt_rect_t box; /* of the whole <text>, which is what its spans' paints and effects go by */
} drawing_t;

static batten_status_t
settle_style(const drawing_t *drawing, bt_text_span_t *span)
{
    return span->style
               ? BATTEN_OK
               : bt_text_style(drawing->text->reader, span->scope, drawing->box, &span->style);
}

/* Makes the group of a span that has effects or is a link, and those around it. */
static batten_status_t
settle_group(const drawing_t *drawing, bt_text_span_t *span)
{
    if (span->group)
        return BATTEN_OK;
    bt_svg_reader_t *reader = drawing->text->reader;
    batten_status_t status = settle_group(drawing, span->parent->owner);
    if (status)
        return status;
    if (!(span->group = bt_group_create(reader->arena)))
        return BATTEN_ERROR_MEMORY;

    const bt_xml_node_t *element = span->scope->element;
    const char *link = element->tag == BT_SVG_A ? bt_svg_href(element) : NULL;
    if (link && !(span->group->link = bt_svg_share(reader, link, strlen(link) + 1)))
        return BATTEN_ERROR_MEMORY;

    bool hidden = false;
    status = bt_svg_add_effects(reader, span->scope, drawing->box, span->group, &hidden);
    if (!status && !hidden)
        bt_group_append(span->parent->owner->group, &span->group->node);
    return status;
}

/* How far above the baseline the middle of a decoration lies. */
static double
decoration_height(const bt_text_layout_t *text, const bt_text_span_t *span, bt_decoration_t kind)
{
    const bt_typeface_metrics_t *m = bt_text_span_metrics(span);
    const double heights[][BT_DECORATION_COUNT] = {
        {m->underline, m->ascent, m->strikeout},
        {-m->descent, m->ascent, (m->ascent - m->descent) / 2},
    };
    return heights[text->vertical][kind] * span->type.size;
}

static batten_status_t
add_bar(const drawing_t *drawing, const bt_cluster_place_t *start, double length,
        bt_decoration_t kind)
{
    bt_svg_reader_t *reader = drawing->text->reader;
    bt_text_span_t *span = start->span->decorators[kind];
    double thickness = bt_text_span_metrics(span)->line_thickness * span->type.size;
    double top = start->offset - decoration_height(drawing->text, span, kind) - thickness / 2;
    bt_point_t corners[] = {bt_place_point(start, 0, top), bt_place_point(start, length, top),
                            bt_place_point(start, length, top + thickness),
                            bt_place_point(start, 0, top + thickness)};
    if (!bt_is_finite(bt_add(bt_add(corners[0], corners[1]), bt_add(corners[2], corners[3]))))
        return BATTEN_OK;

    bt_path_t path;
    bt_builder_move(&reader->builder, corners[0]);
    for (size_t i = 1; i < BT_COUNT(corners); i++)
        bt_builder_line(&reader->builder, corners[i]);
    bt_builder_close(&reader->builder);
    batten_status_t status = bt_builder_finish(&reader->builder, &path);
    if (!status)
        status = bt_spend(reader->context, BT_ON_TEXT, 4, drawing->text->line);
    if (!status)
        status = settle_style(drawing, span);
    if (status)
        return status;
    bt_shape_t *bar =
        bt_group_add_shape(reader->arena, start->span->owner->group, path, span->style);
    if (!bar)
        return BATTEN_ERROR_MEMORY;
    bar->role = BT_ROLE_ANNOTATION;
    return BATTEN_OK;
}

/* One bar runs under as many clusters as lie in a straight row. */
static batten_status_t
add_decoration(const drawing_t *drawing, size_t first, size_t end, bt_decoration_t kind)
{
    const bt_cluster_place_t *places = drawing->places;
    batten_status_t status = BATTEN_OK;
    while (!status && first < end) {
        const bt_cluster_place_t *start = &places[first++];
        const bt_text_span_t *decorator = start->span->decorators[kind];
        if (!decorator || !start->span->visible)
            continue;
        double length = start->advance;
        while (first < end && places[first].follows && places[first].angle == start->angle &&
               places[first].offset == start->offset && places[first].span->visible &&
               places[first].span->decorators[kind] == decorator)
            length += places[first++].advance;
        status = add_bar(drawing, start, length, kind);
    }
    return status;
}

typedef struct {
    size_t character; /* any of its own */
    size_t first, count;
} run_t;

static int
compare_runs(const void *a, const void *b)
{
    size_t left = ((const run_t *)a)->character, right = ((const run_t *)b)->character;
    return (left > right) - (left < right);
}

/* Runs are painted in the order in which they are read. */
static batten_status_t
add_runs(const drawing_t *drawing, size_t first, size_t end)
{
    static const bt_style_t unpainted;
    bt_text_layout_t *text = drawing->text;
    run_t *runs = bt_arena_alloc(&text->arena, end - first, sizeof *runs);
    if (!runs)
        return BATTEN_ERROR_MEMORY;
    size_t count = 0;
    for (size_t i = first; i < end; i++) {
        if (i == first || !bt_cluster_continues_run(&text->shaped, i))
            runs[count++] = (run_t){drawing->clusters[i].first, i, 0};
        runs[count - 1].count++;
    }
    qsort(runs, count, sizeof *runs, compare_runs);

    batten_status_t status = BATTEN_OK;
    for (const run_t *run = runs; !status && run < runs + count; run++) {
        bt_text_span_t *span = drawing->places[run->first].span;
        status = settle_style(drawing, span);
        if (!status)
            status = bt_add_run(text->reader->fonts, &text->shaped, run->first, run->count,
                                span->visible ? span->style : &unpainted, span->owner->group);
    }
    return status;
}

/* Draws clusters that share a group. */
static batten_status_t
draw_stretch(const drawing_t *drawing, size_t first, size_t end)
{
    batten_status_t status = settle_group(drawing, drawing->places[first].span->owner);
    if (!status)
        status = add_decoration(drawing, first, end, BT_UNDERLINE);
    if (!status)
        status = add_decoration(drawing, first, end, BT_OVERLINE);
    if (!status)
        status = add_runs(drawing, first, end);
    return status ? status : add_decoration(drawing, first, end, BT_LINE_THROUGH);
}

static batten_status_t
draw(bt_text_layout_t *text)
{
    drawing_t drawing = {
        .text = text, .clusters = text->shaped.clusters.items, .places = text->places.items};
    const bt_cluster_place_t *places = drawing.places;
    size_t count = text->places.count;
    bt_box_t box = BT_EMPTY_BOX;
    for (size_t i = 0; i < count; i++)
        if (!places[i].hidden)
            bt_cluster_add_cell(&text->shaped, &drawing.clusters[i], &box);
    drawing.box = bt_box_rect(box);

    batten_status_t status = BATTEN_OK;
    for (size_t first = 0, end; !status && first < count; first = end) {
        end = first + 1;
        if (places[first].hidden)
            continue;
        while (end < count && !places[end].hidden &&
               places[end].span->owner == places[first].span->owner)
            end++;
        status = draw_stretch(&drawing, first, end);
    }
    return status;
}

batten_status_t
bt_svg_add_text(bt_svg_reader_t *reader, const bt_svg_scope_t *scope, bt_group_t *parent)
{
    if (!reader->fonts && !(reader->fonts = bt_fonts_create(reader->context, reader->arena)))
        return BATTEN_ERROR_MEMORY;
    bt_text_layout_t text = {
        .reader = reader,
        .line = scope->element->line,
        .right_to_left = bt_svg_is(scope->values[BT_CSS_DIRECTION], "rtl"),
        .is_measured = scope->measured && !scope->clipping,
        .vertical = bt_svg_keyword(scope->values[BT_CSS_WRITING_MODE],
                                   "tb tb-rl vertical-rl vertical-lr sideways-rl", -1) >= 0,
    };
    bt_text_span_t root = {.owner = &root, .group = parent};
    batten_status_t status = bt_text_collect(&text, scope, &root);
    if (!status)
        status = bt_text_lay_out(&text);
    if (!status)
        status = draw(&text);

    bt_array_release(&text.slots);
    bt_array_release(&text.places);
    bt_shaped_release(&text.shaped);
    bt_arena_release(&text.arena);
    return status;
}
