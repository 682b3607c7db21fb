/* Gathering the characters of a <text>, with the span and the position of each. */
#include "formats/svg/read/text/text.h"

#include "base/encoding.h"
#include "formats/svg/read/parts.h"

#include <locale.h>
#include <string.h>
#include <wctype.h>

/* The characters of UAX 9 that unicode-bidi stands for. Those for right to left are one more. */
enum {
    EMBED = 0x202a,
    END_EMBED = 0x202c,
    OVERRIDE = 0x202d,
    ISOLATE = 0x2066,
    ISOLATE_AS_FIRST_LETTER = 0x2068,
    END_ISOLATE = 0x2069,
};

enum {
    STEPS_ON_PATH = 200 /* to find the place of one character */
};

typedef enum {
    CASE_KEPT,
    CASE_UPPER,
    CASE_LOWER,
    CASE_CAPITALIZED,
} case_t;

typedef struct {
    bt_text_layout_t *text;
    bt_array_t paragraph; /* the characters, and among them controls, which have no type */
    bool after_space;     /* or at the start: a space that may collapse does */
    bool ends_in_collapsible;
    locale_t unicode; /* for changing case; made when it is needed */
} collector_t;

static batten_status_t collect_element(collector_t *collector, const bt_svg_scope_t *scope,
                                       bt_text_span_t *span);

static uint32_t
change_case(collector_t *collector, case_t change, uint32_t code)
{
    if (change == CASE_KEPT || (change == CASE_CAPITALIZED && !collector->after_space))
        return code;
    if (!collector->unicode)
        collector->unicode = newlocale(LC_CTYPE_MASK, "C.UTF-8", (locale_t)0);
    if (!collector->unicode)
        collector->unicode = newlocale(LC_CTYPE_MASK, "C", (locale_t)0);
    if (!collector->unicode)
        return code;
    return change == CASE_LOWER ? towlower_l(code, collector->unicode)
                                : towupper_l(code, collector->unicode);
}

static bool
is_blank(uint32_t code)
{
    return code <= ' ' || (code >= 0x7f && code < 0xa0) || code == 0x2028 || code == 0x2029;
}

/* Line ends become spaces, as they do in browsers. */
static batten_status_t
add_characters(collector_t *collector, const bt_svg_scope_t *scope, bt_text_span_t *span,
               const char *characters)
{
    case_t change = (case_t)bt_svg_keyword(scope->values[BT_CSS_TEXT_TRANSFORM],
                                           "none uppercase lowercase capitalize", CASE_KEPT);
    bt_text_layout_t *text = collector->text;
    double most = bt_limit(text->reader->context, BT_ON_COPIES) / 2;
    bt_slot_t slot = {span, NAN, NAN, NAN, NAN, NAN};
    while (*characters && span->type.choice) {
        uint32_t code = bt_utf8_next(&characters);
        bool blank = is_blank(code);
        if (blank && collector->after_space && !span->keeps_spaces)
            continue;
        if ((double)text->slots.count >= most)
            return bt_fail(text->reader->context, BATTEN_ERROR_LIMIT, text->line,
                           "a <text> has too many characters (--max-expansion)");
        bt_character_t character = {.type = &span->type,
                                    .code = blank ? ' ' : change_case(collector, change, code)};
        if (!bt_array_append(&collector->paragraph, &character, 1, sizeof character) ||
            !bt_array_append(&text->slots, &slot, 1, sizeof slot))
            return BATTEN_ERROR_MEMORY;
        collector->after_space = blank;
        collector->ends_in_collapsible = blank && !span->keeps_spaces;
    }
    return BATTEN_OK;
}

static batten_status_t
add_referenced_characters(collector_t *collector, const bt_svg_scope_t *scope, bt_text_span_t *span)
{
    bt_svg_reader_t *reader = collector->text->reader;
    const bt_xml_node_t *source = bt_svg_linked(reader, scope->element);
    const char *href = bt_svg_href(scope->element);
    batten_status_t status = BATTEN_OK;
    if (!source && href && *href != '#')
        status = bt_svg_find_external(reader, href, scope->element->line, &source);
    if (status)
        return status;
    if (!source || source->tag == BT_SVG_FOREIGN || source->tag == BT_SVG_UNKNOWN) {
        bt_warn(reader->context, scope->element->line,
                "a <tref> that names no SVG element is left out");
        return BATTEN_OK;
    }
    for (const bt_xml_node_t *node = source; node && !status;
         node = bt_xml_following(node, source)) {
        const char *characters = node->name ? "" : node->text;
        double copies = 1 + (double)strlen(characters);
        reader->nodes += copies;
        status = bt_spend(reader->context, BT_ON_COPIES, copies, scope->element->line);
        if (!status)
            status = add_characters(collector, scope, span, characters);
    }
    return status;
}

/* Adds the controls that open the element's unicode-bidi, or those that close it. */
static batten_status_t
add_controls(collector_t *collector, const bt_svg_scope_t *scope, const bt_text_span_t *span,
             bool opening)
{
    uint32_t turn = span->right_to_left;
    const uint32_t controls[][2][2] = {
        {{0}, {0}},
        {{END_EMBED}, {EMBED + turn}},
        {{END_EMBED}, {OVERRIDE + turn}},
        {{END_ISOLATE}, {ISOLATE + turn}},
        {{END_EMBED, END_ISOLATE}, {ISOLATE_AS_FIRST_LETTER, OVERRIDE + turn}},
        {{END_ISOLATE}, {ISOLATE_AS_FIRST_LETTER}},
    };
    int mode = bt_svg_keyword(scope->values[BT_CSS_UNICODE_BIDI],
                              "normal embed bidi-override isolate isolate-override plaintext", 0);
    for (int i = 0; i < 2 && controls[mode][opening][i]; i++) {
        bt_character_t control = {.code = controls[mode][opening][i]};
        if (!bt_array_append(&collector->paragraph, &control, 1, sizeof control))
            return BATTEN_ERROR_MEMORY;
    }
    return BATTEN_OK;
}

/* Gives the slots from @first on the lengths in an attribute, where an inner element has not. */
static void
assign_lengths(const bt_text_layout_t *text, const bt_svg_scope_t *scope, size_t first,
               const char *name, size_t field, bt_svg_axis_t axis)
{
    const char *list = bt_xml_attribute(scope->element, name);
    double length;
    for (size_t i = first; list && i < text->slots.count &&
                           bt_svg_next_length(text->reader, scope, &list, axis, &length);
         i++) {
        double *value = (double *)((char *)((bt_slot_t *)text->slots.items + i) + field);
        if (isnan(*value))
            *value = length;
    }
}

/* The last angle holds for the rest of the element. */
static void
assign_angles(const bt_text_layout_t *text, const char *list, size_t first)
{
    double degrees = NAN;
    const char *end = list;
    while (bt_svg_next_number(&end, &degrees))
        continue;
    for (size_t i = first; !*end && i < text->slots.count; i++) {
        bt_slot_t *slot = (bt_slot_t *)text->slots.items + i;
        bt_svg_next_number(&list, &degrees);
        if (isnan(slot->rotate))
            slot->rotate = bt_radians(degrees);
    }
}

static void
assign_positions(const bt_text_layout_t *text, const bt_svg_scope_t *scope, size_t first)
{
    if (scope->element->tag == BT_SVG_TEXT_PATH || scope->element->tag == BT_SVG_A)
        return;
    assign_lengths(text, scope, first, "x", offsetof(bt_slot_t, x), BT_AXIS_X);
    assign_lengths(text, scope, first, "y", offsetof(bt_slot_t, y), BT_AXIS_Y);
    assign_lengths(text, scope, first, "dx", offsetof(bt_slot_t, dx), BT_AXIS_X);
    assign_lengths(text, scope, first, "dy", offsetof(bt_slot_t, dy), BT_AXIS_Y);
    const char *angles = bt_xml_attribute(scope->element, "rotate");
    if (angles && !bt_svg_work(text->reader, (double)(text->slots.count - first), text->line))
        assign_angles(text, angles, first);
}

static batten_status_t
collect_child(collector_t *collector, const bt_svg_scope_t *outer, bt_text_span_t *parent,
              const bt_xml_node_t *element)
{
    bt_text_layout_t *text = collector->text;
    bool is_path = element->tag == BT_SVG_TEXT_PATH && !parent->track;
    if (!is_path && element->tag != BT_SVG_TSPAN && element->tag != BT_SVG_TREF &&
        element->tag != BT_SVG_A)
        return BATTEN_OK;
    bt_svg_scope_t scope;
    bt_svg_enter(text->reader, outer, element, &scope);
    if (!bt_svg_is_displayed(text->reader, &scope))
        return BATTEN_OK;

    bt_text_span_t *span = bt_arena_copy(&text->arena, parent, 1, sizeof *span);
    if (!span)
        return BATTEN_ERROR_MEMORY;
    span->parent = parent;
    span->group = NULL;
    if (bt_svg_has_effects(&scope) || element->tag == BT_SVG_A)
        span->owner = span;
    batten_status_t status = is_path ? bt_track_read(text, &scope, &span->track) : BATTEN_OK;
    if (status || (is_path && !span->track)) {
        collector->after_space = false; /* the spaces on both sides of it stay */
        return status;
    }
    size_t first = text->slots.count;
    status = collect_element(collector, &scope, span);
    if (status || !is_path)
        return status;
    return bt_svg_work(text->reader, STEPS_ON_PATH * (double)(text->slots.count - first),
                       element->line);
}

static batten_status_t
read_paint(bt_text_layout_t *text, const bt_svg_scope_t *scope, bt_text_span_t *span)
{
    span->style = NULL;
    span->scope = NULL;
    if (!bt_svg_style_needs_box(scope) && (span->owner != span || !span->parent))
        return bt_text_style(text->reader, scope, (bt_rect_t){0}, &span->style);
    span->scope = bt_arena_copy(&text->arena, scope, 1, sizeof *scope);
    return span->scope ? BATTEN_OK : BATTEN_ERROR_MEMORY;
}

static batten_status_t
collect_content(collector_t *collector, const bt_svg_scope_t *scope, bt_text_span_t *span)
{
    if (scope->element->tag == BT_SVG_TREF)
        return add_referenced_characters(collector, scope, span);
    batten_status_t status = BATTEN_OK;
    for (const bt_xml_node_t *child = scope->element->first; child && !status; child = child->next)
        status = child->name ? collect_child(collector, scope, span, child)
                             : add_characters(collector, scope, span, child->text);
    return status;
}

/* The recursion is as deep as the XML, which is within the limit. */
static batten_status_t
collect_element(collector_t *collector, const bt_svg_scope_t *scope, bt_text_span_t *span)
{
    bt_text_layout_t *text = collector->text;
    size_t first = text->slots.count;
    batten_status_t status = bt_text_span_read(text, scope, span);
    if (!status)
        status = read_paint(text, scope, span);
    if (!status)
        status = add_controls(collector, scope, span, true);
    if (!status)
        status = collect_content(collector, scope, span);
    if (!status)
        status = add_controls(collector, scope, span, false);
    assign_positions(text, scope, first);
    return status;
}

/* Resolves the levels, and hands the paragraph over without its controls and its last space. */
static batten_status_t
finish_paragraph(collector_t *collector)
{
    bt_text_layout_t *text = collector->text;
    bt_character_t *characters = collector->paragraph.items;
    batten_status_t status =
        bt_bidi_resolve(text->reader->context, characters, collector->paragraph.count,
                        text->right_to_left ? BT_RIGHT_TO_LEFT : BT_LEFT_TO_RIGHT);
    text->slots.count -= collector->ends_in_collapsible;
    for (size_t from = 0, to = 0; to < text->slots.count; from++)
        if (characters[from].type)
            characters[to++] = characters[from];
    text->shaped.characters = collector->paragraph;
    text->shaped.characters.count = text->slots.count;
    collector->paragraph = (bt_array_t){0};
    return status;
}

batten_status_t
bt_text_collect(bt_text_layout_t *text, const bt_svg_scope_t *scope, bt_text_span_t *root)
{
    collector_t collector = {.text = text, .after_space = true};
    batten_status_t status = collect_element(&collector, scope, root);
    if (!status)
        status = bt_spend(text->reader->context, BT_ON_TEXT, (double)text->slots.count, text->line);
    if (!status)
        status = finish_paragraph(&collector);
    bt_array_release(&collector.paragraph);
    if (collector.unicode)
        freelocale(collector.unicode);
    return status;
}
