#include "formats/cad/symbols.h"

#include "base/ascii.h"
#include "base/encoding.h"

#include <string.h>

enum {
    EM_SPACE = 0x2003, /* in UTF-8 it is as long as every symbol */
    GRID_HEIGHT = 10,
    GRID_DEPTH = 1,
};

/* Strokes on a grid that is 14 wide, with the baseline at 1 and the top of a capital at 11. Each
 * number is one hexadecimal digit. "M" starts a polyline through the pairs that follow; "O" is a
 * circle and "U" the upper half of one, by centre and radius. */
static const struct {
    uint32_t character;
    const char *strokes;
} symbols[] = {
    {EM_SPACE, ""},
    {0x2312, "U736"},                      /* profile of a line */
    {0x2313, "U736M13d3"},                 /* profile of a surface */
    {0x2316, "O764M16d6M707c"},            /* position */
    {0x232d, "O763M115bM91db"},            /* cylindricity */
    {0x232f, "M16d6M49a9M43a3"},           /* symmetry */
    {0x2330, "M6b1181dbM396b68Ma9dbd8"},   /* total run-out */
    {0x2332, "M16d6M3ab6323a"},            /* conical taper */
    {0x2333, "M1912d219"},                 /* slope */
    {0x2334, "M1911d1d9"},                 /* counterbore */
    {0x2335, "M1971d9"},                   /* countersink */
    {0x24c1, "O766M595393"},               /* least material */
    {0x24c2, "O766M434974a9a3"},           /* most material */
    {0x24c5, "O766M53598998978656"},       /* projected zone */
    {0x24c8, "O766M98896958579594836354"}, /* regardless of size */
};

static const char *
strokes_of(uint32_t character)
{
    for (size_t i = 0; character >= EM_SPACE && i < BT_COUNT(symbols); i++)
        if (symbols[i].character == character)
            return symbols[i].strokes;
    return NULL;
}

/* Moves past the next symbol and returns its strokes; or NULL at the end of the text. */
static const char *
next_symbol(const char **cursor)
{
    const char *strokes = NULL;
    while (**cursor && !strokes)
        strokes = strokes_of(bt_utf8_next(cursor));
    return strokes;
}

const char *
bt_cad_blank_symbols(bt_arena_t *arena, const char *text)
{
    char *copy = NULL;
    for (const char *cursor = text; next_symbol(&cursor);) {
        copy = copy ? copy : bt_arena_string(arena, text);
        if (!copy)
            return NULL;
        bt_utf8_put(copy + (cursor - text) - 3, EM_SPACE);
    }
    return copy ? copy : text;
}

static double
take_digit(const char **strokes)
{
    char digit = *(*strokes)++;
    return bt_is_digit(digit) ? digit - '0' : digit - 'a' + 10;
}

/* y points down, as in the runs. */
static void
build_symbol(bt_builder_t *builder, const char *strokes, bt_point_t origin, double step)
{
    while (*strokes) {
        char command = strchr("MOU", *strokes) ? *strokes++ : 'L';
        double x = take_digit(&strokes), y = take_digit(&strokes);
        bt_point_t point = bt_add_scaled(origin, bt_xy(x, GRID_DEPTH - y), step);
        if (command == 'M' || command == 'L') {
            (command == 'M' ? bt_builder_move : bt_builder_line)(builder, point);
            continue;
        }
        double radius = step * take_digit(&strokes);
        bt_arc_t arc = {point, bt_xy(radius, 0), bt_xy(0, -radius), 0,
                        command == 'O' ? 2 * M_PI : M_PI};
        bt_builder_move(builder, bt_add(point, arc.x_axis));
        bt_builder_arc(builder, &arc, bt_add_scaled(point, arc.x_axis, cos(arc.sweep)));
    }
}

void
bt_cad_build_symbols(bt_builder_t *builder, const char *text, const bt_group_t *shaped,
                     double height)
{
    for (const bt_node_t *node = shaped->first; node; node = node->next) {
        const bt_text_t *run = (const bt_text_t *)node;
        for (size_t i = 0; node->kind == BT_NODE_TEXT && i < run->glyph_count; i++) {
            const bt_glyph_t *glyph = &run->glyphs[i];
            const char *character = run->text + glyph->cluster;
            const char *strokes = bt_utf8_next(&character) == EM_SPACE ? next_symbol(&text) : NULL;
            if (strokes)
                build_symbol(builder, strokes, bt_xy(glyph->x, glyph->y), height / GRID_HEIGHT);
        }
    }
}
