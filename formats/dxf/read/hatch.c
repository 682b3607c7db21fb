/* HATCH and MPOLYGON: boundary loops, filled with a colour, a gradient or a pattern of lines. */
#include "formats/dxf/read/reader.h"

#include "base/ascii.h"
#include "formats/dxf/colors.h"

enum {
    LOOP_EXTERNAL = 1,
    LOOP_POLYLINE = 2,
    LOOP_OUTERMOST = 16,

    EDGE_LINE = 1,
    EDGE_ARC = 2,
    EDGE_ELLIPSE = 3,
    EDGE_SPLINE = 4,

    ISLANDS_OUTER = 1, /* only the outermost islands are left blank */
    ISLANDS_IGNORED = 2,
};

/* An elliptical edge gives true angles, where the ELLIPSE entity gives parameters. */
static double
parameter_at(double degrees, double ratio)
{
    double angle = bt_radians(degrees);
    return atan2(sin(angle), ratio * cos(angle));
}

/* An edge that runs clockwise measures its angles clockwise too. */
static batten_status_t
make_arc_edge(bt_arena_t *arena, bt_dxf_tags_t tags, bool is_ellipse, bt_curve_t *curve)
{
    double size = bt_dxf_number(tags, 40, 1), ratio = is_ellipse ? size : 1;
    double start = bt_dxf_number(tags, 50, 0), end = bt_dxf_number(tags, 51, 360);
    double sweep = bt_dxf_sweep(start, end, 360), sense = bt_dxf_int(tags, 73, 1) ? 1 : -1;
    bt_arc_t arc = {.center = bt_dxf_point(tags, 10),
                    .x_axis = is_ellipse ? bt_dxf_point(tags, 11) : bt_xy(size, 0),
                    .start = parameter_at(start, ratio)};
    arc.y_axis = bt_scale(bt_xy(-arc.x_axis.y, arc.x_axis.x), ratio * sense);
    arc.sweep = sweep == 360 || sweep == 0
                    ? 2 * M_PI
                    : bt_dxf_sweep(arc.start, parameter_at(end, ratio), 2 * M_PI);
    return bt_curve_from_arc(arena, &arc, curve);
}

static batten_status_t
make_edge(const bt_dxf_entity_t *entity, bt_dxf_tags_t tags, bt_curve_t *curve)
{
    int type = bt_dxf_int(tags, 72, 0);
    *curve = (bt_curve_t){0};
    if (type == EDGE_LINE) {
        bt_point_t ends[] = {bt_dxf_point(tags, 10), bt_dxf_point(tags, 11)};
        return bt_curve_from_points(entity->scratch, ends, 2, curve);
    }
    if (type == EDGE_ARC || type == EDGE_ELLIPSE)
        return make_arc_edge(entity->scratch, tags, type == EDGE_ELLIPSE, curve);
    if (type == EDGE_SPLINE) {
        bt_dxf_spline_t spline = {tags, bt_dxf_int(tags, 94, 3), 42, bt_dxf_int(tags, 74, 0)};
        return bt_dxf_make_spline(entity, &spline, curve);
    }
    bt_warn(entity->reader->context, entity->place.line,
            "hatch edges of no known type are skipped");
    return BATTEN_OK;
}

static batten_status_t
build_edge_loop(const bt_dxf_entity_t *entity, bt_dxf_tags_t tags)
{
    bt_curve_t *edges = bt_arena_alloc(entity->scratch, bt_dxf_count(tags, 72), sizeof *edges);
    batten_status_t status = edges ? BATTEN_OK : BATTEN_ERROR_MEMORY;
    size_t count = 0;
    for (bt_dxf_tags_t edge; !status && bt_dxf_next(&tags, 72, &edge);) {
        status = make_edge(entity, edge, &edges[count]);
        count += !status && edges[count].count > 0;
    }
    if (!status)
        status = bt_orient_loop(&entity->cad->scratch, edges, count);
    if (status || count == 0)
        return status;

    for (size_t i = 0; i < count; i++)
        bt_builder_curve(&entity->cad->builder, &edges[i]);
    bt_builder_close(&entity->cad->builder);
    return BATTEN_OK;
}

/* The flags of which a loop needs one to count; 0 if all loops do. */
static int
loops_wanted(bt_dxf_tags_t loops, int islands)
{
    bool has_external = false;
    for (bt_dxf_tags_t loop; bt_dxf_next(&loops, 92, &loop);)
        has_external |= bt_dxf_int(loop, 92, 0) & LOOP_EXTERNAL;
    if (has_external && islands == ISLANDS_OUTER)
        return LOOP_EXTERNAL | LOOP_OUTERMOST;
    return has_external && islands == ISLANDS_IGNORED ? LOOP_EXTERNAL : 0;
}

/* The loops follow their count (91), and end at the style (75) or the type of pattern (76). */
static batten_status_t
make_loops(const bt_dxf_entity_t *entity, bt_path_t *path)
{
    bt_dxf_tags_t loops = bt_dxf_after(entity->tags, 91, NULL);
    loops = bt_dxf_before(bt_dxf_before(bt_dxf_before(loops, 75, NULL), 76, NULL), 98, NULL);
    int wanted = loops_wanted(loops, bt_dxf_int(entity->tags, 75, 0));
    batten_status_t status = BATTEN_OK;
    for (bt_dxf_tags_t loop; !status && bt_dxf_next(&loops, 92, &loop);) {
        int flags = bt_dxf_int(loop, 92, 0);
        if (wanted && !(flags & wanted))
            continue;
        status = flags & LOOP_POLYLINE ? bt_dxf_build_polyline(entity, loop, true)
                                       : build_edge_loop(entity, loop);
    }
    return status ? status : bt_builder_finish(&entity->cad->builder, path);
}

/* The lines of a pattern are stored already scaled and turned. */
static batten_status_t
add_pattern(const bt_dxf_entity_t *entity, const bt_cad_place_t *place, const bt_path_t *loops)
{
    bt_dxf_tags_t tags = bt_dxf_after(entity->tags, 78, NULL);
    bt_hatch_family_t *families =
        bt_arena_alloc(entity->scratch, bt_dxf_count(tags, 53), sizeof *families);
    if (!families)
        return BATTEN_ERROR_MEMORY;
    size_t count = 0;
    for (bt_dxf_tags_t line; bt_dxf_next(&tags, 53, &line); count++) {
        bt_hatch_family_t *family = &families[count];
        family->angle = bt_radians(line.first->number);
        family->origin = bt_xy(bt_dxf_number(line, 43, 0), bt_dxf_number(line, 44, 0));
        family->step = bt_xy(bt_dxf_number(line, 45, 0), bt_dxf_number(line, 46, 0));
        family->dashes.lengths = bt_dxf_numbers(entity->scratch, line, 49, &family->dashes.count);
        if (!family->dashes.lengths)
            return BATTEN_ERROR_MEMORY;
    }
    if (count > 0)
        return bt_cad_add_hatch(entity->cad, place, loops, families, count);

    /* LibreCAD and QCAD write only the name of a pattern that they keep in a file of their own. */
    double angle = bt_radians(bt_dxf_number(entity->tags, 52, 0) + 45);
    double spacing = 3.175 * bt_dxf_number(entity->tags, 41, 1);
    if (entity->reader->unit == 25.4)
        spacing /= 25.4;
    if (!bt_equal_caseless(bt_dxf_string(entity->tags, 2), "ANSI31"))
        bt_warn(entity->reader->context, place->line,
                "hatch patterns that the file does not define are drawn as plain lines");
    bt_hatch_family_t plain = {.step = bt_scale(bt_xy(-sin(angle), cos(angle)), spacing),
                               .angle = angle};
    return bt_cad_add_hatch(entity->cad, place, loops, &plain, 1);
}

/* Gradients */

static bt_color_t
stop_color(bt_dxf_tags_t tags)
{
    int index = (int)bt_clamp(bt_dxf_int(tags, 63, BT_DXF_WHITE), 1, BT_DXF_WHITE);
    return bt_dxf_color((uint32_t)bt_dxf_int(tags, 421, (int)bt_dxf_palette(index)));
}

/* Made in a space where the loops just fill the square from -1 to 1 once turned by the angle. */
static const bt_gradient_t *
make_gradient(bt_arena_t *arena, bt_dxf_tags_t tags, const bt_affine_t *map, const bt_path_t *loops)
{
    const char *name = bt_dxf_string(tags, 470);
    bool is_inverted = bt_text_is_caseless(name, strnlen(name, 3), "INV");
    name += is_inverted ? 3 : 0;
    bool is_cylinder = bt_equal_caseless(name, "CYLINDER");
    bool is_dome = bt_equal_caseless(name, "HEMISPHERICAL") || bt_equal_caseless(name, "CURVED");
    bool is_radial = is_dome || bt_equal_caseless(name, "SPHERICAL");

    double angle = bt_dxf_number(tags, 460, 0);
    bt_matrix_t upright = bt_rotation(-angle);
    bt_box_t box = BT_EMPTY_BOX;
    bt_path_add_bounds(loops, &upright, &box);
    bt_matrix_t square = bt_matrix_multiply(
        bt_rotation(angle), bt_matrix_between((bt_rect_t){-1, -1, 2, 2}, bt_box_rect(box)));

    bt_stop_t *stops = bt_arena_alloc(arena, 2, sizeof *stops);
    if (!stops)
        return NULL;
    bool from_second = (is_cylinder || is_radial) != is_inverted;
    bt_dxf_tags_t first = bt_dxf_after(tags, 463, NULL), second = bt_dxf_after(first, 463, NULL);
    first = bt_dxf_before(first, 463, NULL);
    stops[0] = (bt_stop_t){0, stop_color(from_second ? second : first)};
    stops[1] = (bt_stop_t){1, stop_color(from_second ? first : second)};

    bt_point_t center = bt_xy(0, is_dome ? -1 : 0);
    bt_gradient_t gradient = {.radial = is_radial,
                              .from = is_radial || is_cylinder ? center : bt_xy(-1, 0),
                              .to = is_radial ? center : bt_xy(1, 0),
                              .to_radius = is_dome ? 2 : M_SQRT2,
                              .spread = is_cylinder ? BT_SPREAD_REFLECT : BT_SPREAD_PAD,
                              .transform = bt_matrix_multiply(bt_affine_to_matrix(map), square),
                              .stops = stops,
                              .stop_count = 2};
    return bt_arena_copy(arena, &gradient, 1, sizeof gradient);
}

static batten_status_t
add_gradient(const bt_dxf_entity_t *entity, const bt_cad_place_t *place, const bt_path_t *loops)
{
    bt_arena_t *arena = &entity->cad->document->arena;
    bt_dxf_tags_t tags = bt_dxf_after(entity->tags, 450, NULL);
    bt_style_t style = {.fill = {.kind = BT_PAINT_GRADIENT,
                                 .color = place->pen.paint.color,
                                 .gradient = make_gradient(arena, tags, &place->map, loops)},
                        .even_odd = true};
    if (!style.fill.gradient)
        return BATTEN_ERROR_MEMORY;
    if (!bt_matrix_invert(style.fill.gradient->transform, &(bt_matrix_t){0}))
        return bt_cad_add_fill(entity->cad, place, loops);
    return bt_cad_add_shape(entity->cad, place, loops,
                            bt_arena_copy(arena, &style, 1, sizeof style));
}

static batten_status_t
add_background(const bt_dxf_entity_t *entity, bt_cad_place_t place, const bt_path_t *loops)
{
    bt_dxf_tags_t data = bt_dxf_extended(entity->record, "HATCHBACKGROUNDCOLOR");
    int packed = bt_dxf_int(data, 1071, 0);
    if (packed == 0 || (uint32_t)packed >> 24 == 0xc8) /* none */
        return BATTEN_OK;
    place.pen.paint = bt_dxf_packed_paint(entity, packed);
    return bt_cad_add_fill(entity->cad, &place, loops);
}

/* An MPOLYGON is a hatch with its outline drawn, and a colour of its own for the inside. */
static batten_status_t
add_polygon(const bt_dxf_entity_t *entity, const bt_cad_place_t *place, const bt_path_t *loops)
{
    bt_cad_place_t inside = *place;
    inside.pen.paint = bt_dxf_indexed_paint(entity, bt_dxf_int(entity->tags, 63, BT_DXF_BY_BLOCK));
    batten_status_t status = BATTEN_OK;
    if (bt_dxf_find(entity->tags, 53))
        status = add_pattern(entity, &inside, loops);
    else if (bt_dxf_int(entity->tags, 71, 0))
        status = bt_cad_add_fill(entity->cad, &inside, loops);
    return status ? status : bt_cad_add_path(entity->cad, place, loops);
}

batten_status_t
bt_dxf_draw_hatch(const bt_dxf_entity_t *entity)
{
    bt_cad_place_t place = bt_dxf_object_place(entity, bt_dxf_number(entity->tags, 30, 0));
    bt_path_t loops;
    batten_status_t status = make_loops(entity, &loops);
    if (status || loops.count == 0)
        return status;

    if (bt_dxf_is(entity->record, "MPOLYGON")) {
        bt_point_t offset = bt_dxf_point(bt_dxf_after(entity->tags, 76, NULL), 11);
        place.map.origin = bt_affine_apply(&place.map, offset);
        return add_polygon(entity, &place, &loops);
    }
    if (bt_dxf_int(entity->tags, 450, 0) == 1)
        return add_gradient(entity, &place, &loops);
    if (bt_dxf_int(entity->tags, 70, 0) & 1)
        return bt_cad_add_fill(entity->cad, &place, &loops);
    status = add_background(entity, place, &loops);
    return status ? status : add_pattern(entity, &place, &loops);
}
