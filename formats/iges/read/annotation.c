/* Notes, leaders, dimensions and hatching: 202 to 230. A dimension holds finished text and lines,
 * so to draw it is to draw its parts. */
#include "formats/iges/read/geometry.h"

#include "base/encoding.h"

/* The parameters of one string of a note, from its count of characters. */
enum {
    TEXT_WIDTH = 1,
    TEXT_HEIGHT,
    TEXT_FONT,
    TEXT_SLANT,
    TEXT_ANGLE,
    TEXT_MIRROR,
    TEXT_IS_VERTICAL,
    TEXT_ORIGIN,
    TEXT_STRING = TEXT_ORIGIN + 3,
    TEXT_SIZE,
    /* A 213 gives its typeface so far before, and has a character set in the place of the font. */
    NEW_TEXT_FACE = 3,
};

enum {
    HATCH_NONE = 0,
    HATCH_PLAIN = 1,
    HATCH_SOLID = 19,
};

/* The plotter fonts have one width for all characters, so such a font fills the box evenly. */
static const char *
family_of(int font)
{
    return font == 14 || font == 17 ? "serif" : font == 18 ? "sans-serif" : "monospace";
}

/* The characters stand one under another. Some writers give the angle of each character, and others
 * that of the column, which then points down. */
static batten_status_t
add_stacked(bt_cad_t *cad, const bt_cad_place_t *place, const bt_cad_text_t *text)
{
    double count = 0;
    for (const char *at = text->text; *at; count++)
        bt_utf8_next(&at);
    double pitch = text->width > 0 ? text->width / count : 1.5 * text->height;
    double column = sin(text->angle) < -0.99 ? text->angle : text->angle - M_PI / 2;
    bt_point_t along = bt_xy(cos(column), sin(column));
    bt_cad_text_t letter = *text;
    letter.anchor = bt_add_scaled(text->anchor, bt_xy(-along.y, along.x), text->height / 2);
    letter.angle = column + M_PI / 2;
    letter.height = bt_min(text->height, 0.85 * pitch);
    letter.width = 0;
    letter.align = 0.5;

    batten_status_t status = BATTEN_OK;
    for (const char *at = text->text; !status && *at;) {
        char character[5] = "";
        bt_utf8_put(character, bt_utf8_next(&at));
        letter.text = character;
        letter.anchor = bt_add_scaled(letter.anchor, along, pitch);
        status = bt_cad_add_text(cad, place, &letter);
    }
    return status;
}

static batten_status_t
add_string(bt_iges_t *reader, const bt_iges_entity_t *note, size_t at, const bt_cad_place_t *place)
{
    bt_iges_string_t string = bt_iges_string(&note->list, at + TEXT_STRING);
    int font = bt_iges_integer(note, at + TEXT_FONT);
    const bt_iges_entity_t *definition = bt_iges_entity(&reader->file, -font);
    if (definition) {
        bt_warn(reader->context, definition->line, "a font defined in the file is replaced");
        font = bt_iges_integer(definition, 1);
    }
    char *decoded;
    batten_status_t status;
    if ((status = bt_spend(reader->context, BT_ON_COPIES, (double)string.length / 8, note->line)) ||
        (status = bt_iges_decode(reader, string, font, &decoded)))
        return status;

    double slant = bt_iges_real(note, at + TEXT_SLANT);
    bt_cad_text_t text = {
        .text = decoded,
        .family = family_of(
            note->type == BT_IGES_NEW_NOTE ? bt_iges_integer(note, at - NEW_TEXT_FACE) : font),
        .width = bt_iges_real(note, at + TEXT_WIDTH),
        .height = bt_iges_real(note, at + TEXT_HEIGHT),
        .slant = slant == 0 || fabs(slant - M_PI / 2) < 1e-3 ? 0 : M_PI / 2 - slant,
        .angle = bt_iges_real(note, at + TEXT_ANGLE),
        .backwards = bt_iges_integer(note, at + TEXT_MIRROR) == 1,
        .upside_down = bt_iges_integer(note, at + TEXT_MIRROR) == 2,
        .anchor = bt_iges_xyz(note, at + TEXT_ORIGIN),
    };
    if (bt_iges_integer(note, at + TEXT_IS_VERTICAL) == 1)
        return add_stacked(&reader->cad, place, &text);
    return bt_cad_add_text(&reader->cad, place, &text);
}

/* A 213 has 11 more parameters before its strings, and 8 more before each. */
batten_status_t
bt_iges_draw_note(bt_iges_t *reader, const bt_iges_entity_t *entity, const bt_iges_state_t *state)
{
    bool is_new = entity->type == BT_IGES_NEW_NOTE;
    size_t counted = is_new ? 12 : 1, extra = is_new ? 8 : 0, stride = extra + TEXT_SIZE;
    batten_status_t status = BATTEN_OK;
    for (size_t i = 0, count = bt_iges_count(entity, counted, stride); !status && i < count; i++)
        status = add_string(reader, entity, counted + 1 + i * stride + extra, &state->place);
    return status;
}

/* The arc about @vertex from @from to the direction of @to. */
static bt_arc_t
arc_towards(bt_point_t vertex, bt_point_t from, bt_point_t to, int turning)
{
    vertex.z = from.z;
    bt_point_t x = bt_sub(from, vertex), y = bt_scale(bt_xy(-x.y, x.x), turning);
    double sweep = atan2(bt_dot(bt_sub(to, vertex), y), bt_dot(bt_sub(to, vertex), x));
    return (bt_arc_t){vertex, x, y, 0, sweep < -1e-6 ? sweep + 2 * M_PI : sweep};
}

static bt_cad_arrow_t
arrow_of(const bt_iges_entity_t *leader)
{
    static const bt_cad_arrow_kind_t kinds[] = {
        BT_ARROW_OPEN,       BT_ARROW_OPEN,   BT_ARROW_TRIANGLE,      BT_ARROW_FILLED_TRIANGLE,
        BT_ARROW_NONE,       BT_ARROW_CIRCLE, BT_ARROW_FILLED_CIRCLE, BT_ARROW_BOX,
        BT_ARROW_FILLED_BOX, BT_ARROW_SLASH,  BT_ARROW_INTEGRAL,      BT_ARROW_TRIANGLE,
        BT_ARROW_CIRCLE,
    };
    size_t form = (size_t)leader->form < BT_COUNT(kinds) ? (size_t)leader->form : 0;
    return (bt_cad_arrow_t){kinds[form], fabs(bt_iges_real(leader, 2)),
                            fabs(bt_iges_real(leader, 3))};
}

batten_status_t
bt_iges_draw_leader(bt_iges_t *reader, const bt_iges_entity_t *entity, const bt_iges_state_t *state)
{
    bt_builder_t *builder = &reader->cad.builder;
    bt_cad_arrow_t arrow = arrow_of(entity);
    bt_point_t tip = bt_iges_xy(entity, 5, bt_iges_real(entity, 4)), tail = tip;
    if (state->head_only)
        return bt_cad_add_arrow(&reader->cad, &state->place, &arrow, tip,
                                bt_iges_xy(entity, 7, tip.z));
    bt_builder_move(builder, tip);
    for (size_t i = 0, count = bt_iges_count(entity, 1, 2);
         i < count && 8 + 2 * i < entity->list.count; i++) {
        bt_point_t to = bt_iges_xy(entity, 7 + 2 * i, tip.z);
        bt_arc_t arc = arc_towards(state->vertex, builder->current, to,
                                   i == 0 ? state->turning : -state->turning);
        if (state->turning && i < 2 && arc.sweep > 1e-6) {
            bt_builder_arc(builder, &arc, bt_arc_point(&arc, arc.sweep));
            to = bt_arc_point(&arc, bt_min(arrow.length / bt_norm(arc.x_axis), 1));
        } else if (!bt_same_point(to, builder->current)) {
            bt_builder_line(builder, to);
        }
        tail = bt_same_point(tail, tip) ? to : tail;
    }
    batten_status_t status = bt_cad_add_built(&reader->cad, &state->place);
    if (status || bt_same_point(tail, tip))
        return status;
    return bt_cad_add_arrow(&reader->cad, &state->place, &arrow, tip, tail);
}

batten_status_t
bt_iges_draw_dimension(bt_iges_t *reader, const bt_iges_entity_t *entity,
                       const bt_iges_state_t *state)
{
    bt_iges_state_t parts = *state;
    parts.head_only = entity->type == BT_IGES_CURVE_DIMENSION; /* its curves are its lines */
    batten_status_t status =
        bt_iges_draw_parts(reader, entity, 1, bt_iges_dimension_parts(entity), &parts);
    if (!status && entity->type == BT_IGES_RADIUS_DIMENSION && entity->form == 1)
        status = bt_iges_draw_parts(reader, entity, 5, 1, state);
    return status;
}

batten_status_t
bt_iges_draw_angular(bt_iges_t *reader, const bt_iges_entity_t *entity,
                     const bt_iges_state_t *state)
{
    batten_status_t status = bt_iges_draw_parts(reader, entity, 1, 3, state);
    bt_iges_state_t bent = *state;
    bent.vertex = bt_iges_xy(entity, 4, 0);
    for (size_t i = 0; !status && i < 2; i++) {
        bent.turning = i == 0 ? 1 : -1;
        status = bt_iges_draw_parts(reader, entity, 7 + i, 1, &bent);
    }
    return status;
}

/* The flag is twice as high as its text, a little longer, and has a point of 70 degrees. */
batten_status_t
bt_iges_draw_flag(bt_iges_t *reader, const bt_iges_entity_t *entity, const bt_iges_state_t *state)
{
    bt_iges_entity_t *note;
    batten_status_t status = bt_iges_require(reader, entity, 5, BT_IGES_NOTE, &note);
    if (status)
        return status;
    double height = 2 * bt_iges_real(note, 2 + TEXT_HEIGHT);
    double length = bt_iges_real(note, 2 + TEXT_WIDTH) + 0.2 * height;
    double point = length + height / 2 / tan(bt_radians(35));
    bt_point_t corners[] = {bt_xy(0, 0), bt_xy(length, 0), bt_xy(point, height / 2),
                            bt_xy(length, height), bt_xy(0, height)};
    bt_affine_t frame = bt_affine_from_matrix(bt_rotation(bt_iges_real(entity, 4)));
    frame.origin = bt_iges_xyz(entity, 1);
    bt_cad_place_t place = bt_cad_within(&state->place, &frame);
    if ((status = bt_cad_add_polyline(&reader->cad, &place, corners, BT_COUNT(corners), true)) ||
        (status = bt_iges_draw(reader, note, state)))
        return status;
    return bt_iges_draw_parts(reader, entity, 7, bt_iges_count(entity, 6, 1), state);
}

/* A note and a list: of leaders in a 210; in a 228 of curves, and then one of leaders. */
batten_status_t
bt_iges_draw_symbol(bt_iges_t *reader, const bt_iges_entity_t *entity, const bt_iges_state_t *state)
{
    size_t count = bt_iges_count(entity, 2, 1);
    batten_status_t status;
    if ((status = bt_iges_draw_parts(reader, entity, 1, 1, state)) ||
        (status = bt_iges_draw_parts(reader, entity, 3, count, state)) ||
        entity->type == BT_IGES_LABEL)
        return status;
    return bt_iges_draw_parts(reader, entity, 4 + count, bt_iges_count(entity, 3 + count, 1),
                              state);
}

static batten_status_t
read_hatch_loops(bt_iges_t *reader, const bt_iges_entity_t *entity, bt_path_t *loops)
{
    size_t islands = bt_iges_count(entity, 8, 1);
    *loops =
        (bt_path_t){bt_arena_alloc(&reader->cad.scratch, islands + 1, sizeof(bt_contour_t)), 0};
    batten_status_t status = loops->contours ? BATTEN_OK : BATTEN_ERROR_MEMORY;
    for (size_t i = bt_iges_integer(entity, 1) == 0; !status && i <= islands; i++) {
        bt_wire_t chain;
        if (!(status = bt_iges_chain_at(reader, entity, i == 0 ? 1 : 8 + i, &chain)))
            status = bt_wire_loop(&reader->brep, &chain, &loops->contours[loops->count++]);
    }
    return status;
}

static batten_status_t
fill_section(bt_iges_t *reader, const bt_iges_entity_t *entity, const bt_cad_place_t *place)
{
    int pattern = bt_iges_integer(entity, 2);
    double spacing = bt_iges_real(entity, 6), angle = bt_iges_value(&entity->list, 7, M_PI / 4);
    bt_path_t loops;
    batten_status_t status = read_hatch_loops(reader, entity, &loops);
    if (status || pattern == HATCH_NONE || loops.count == 0)
        return status;
    if (pattern == HATCH_SOLID)
        return bt_cad_add_fill(&reader->cad, place, &loops);
    if (pattern != HATCH_PLAIN)
        bt_warn(reader->context, entity->line, "hatch pattern %d is drawn as plain lines", pattern);
    if (spacing == 0)
        spacing = 3 / reader->unit;
    bt_hatch_family_t lines = {.origin = bt_iges_xyz(entity, 3),
                               .step = bt_scale(bt_xy(-sin(angle), cos(angle)), spacing),
                               .angle = angle};
    return bt_cad_add_hatch(&reader->cad, place, &loops, &lines, 1);
}

batten_status_t
bt_iges_draw_hatch(bt_iges_t *reader, const bt_iges_entity_t *entity, const bt_iges_state_t *state)
{
    batten_status_t status;
    if ((status = fill_section(reader, entity, &state->place)) ||
        (status = bt_iges_draw_parts(reader, entity, 1, 1, state)))
        return status;
    return bt_iges_draw_parts(reader, entity, 9, bt_iges_count(entity, 8, 1), state);
}
