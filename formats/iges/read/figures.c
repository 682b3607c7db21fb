/* Drawing curves, surfaces and faces. Making them can take far longer than placing them, so one
 * that is drawn again, in another copy of a subfigure, is kept. */
#include "formats/iges/read/geometry.h"

static batten_status_t
read_curve(bt_iges_t *reader, bt_iges_entity_t *entity, bt_iges_figure_t *figure)
{
    if (entity->type == BT_IGES_LINE && entity->form != 0) {
        bt_warn(reader->context, entity->line, "skipped a line that has no end");
        return BATTEN_OK;
    }
    bt_wire_t chain;
    batten_status_t status = bt_iges_read_chain(reader, entity, &chain);
    return status ? status : bt_wire_path(&reader->brep, &chain, reader->resolution, &figure->path);
}

/* A fault leaves the figure empty. */
static batten_status_t
read_figure(bt_iges_t *reader, bt_iges_entity_t *entity, bt_iges_figure_t *figure)
{
    *figure = (bt_iges_figure_t){.map = BT_AFFINE_IDENTITY};
    batten_status_t status = bt_iges_is_curve(entity->type) ? read_curve(reader, entity, figure)
                             : bt_iges_is_surface(entity->type)
                                 ? bt_iges_read_bare_surface(reader, entity, figure)
                                 : bt_iges_read_face(reader, entity, figure);
    if (status)
        *figure = (bt_iges_figure_t){0};
    return status == BT_IGES_FAULT ? BATTEN_OK : status;
}

static void
exchange_arenas(bt_iges_t *reader)
{
    bt_arena_t scratch = reader->cad.scratch;
    reader->cad.scratch = reader->figures;
    reader->figures = scratch;
}

static batten_status_t
keep_figure(bt_iges_t *reader, bt_iges_entity_t *entity)
{
    bt_iges_figure_t *figure = bt_arena_alloc(&reader->figures, 1, sizeof *figure);
    if (!figure)
        return BATTEN_ERROR_MEMORY;
    exchange_arenas(reader);
    batten_status_t status = read_figure(reader, entity, figure);
    exchange_arenas(reader);
    entity->figure = figure;
    return status;
}

/* The pale greys and tints that suit a lit face would leave its edges faint on paper. */
static void
darken(bt_color_t *color)
{
    static const double palest = 0.35;
    double paleness = bt_min(color->red, bt_min(color->green, color->blue));
    double factor = paleness > palest ? palest / paleness : 1;
    *color = (bt_color_t){factor * color->red, factor * color->green, factor * color->blue,
                          color->alpha};
}

/* Adds those curves of @loop that no neighbouring face has drawn already. */
static batten_status_t
add_edges(bt_iges_t *reader, bt_cad_place_t place, const bt_body_t *body, const bt_wire_t *loop)
{
    bt_edge_scope_t scope = {{place.instance, place.parent->visibility, place.layer}};
    bt_wire_t kept;
    bt_path_t path;
    batten_status_t status;
    reader->edges.resolution = reader->resolution * reader->unit;
    if ((status = bt_edge_set_add(&reader->brep, &reader->edges, scope, body, &place.map, loop,
                                  &kept)) ||
        (status = bt_wire_path(&reader->brep, &kept, reader->resolution, &path)))
        return status;
    place.role = place.role == BT_ROLE_CURVE ? BT_ROLE_EDGE : place.role;
    return bt_cad_add_path(&reader->cad, &place, &path);
}

static batten_status_t
place_figure(bt_iges_t *reader, const bt_iges_figure_t *figure, bt_iges_state_t state)
{
    if (figure->path.count > 0)
        return bt_cad_add_path(&reader->cad, &state.place, &figure->path);
    if (state.face.kind != BT_PAINT_COLOR)
        bt_iges_apply_color(reader, figure->color, &state);
    bt_cad_place_t place = bt_cad_within(&state.place, &figure->map);
    darken(&place.pen.paint.color);
    batten_status_t status = BATTEN_OK;
    bt_patch_t patch = figure->patch;
    if (patch.surface.points && state.body &&
        !(patch.face = bt_body_add_face(state.body, figure->edges, figure->edge_count,
                                        state.is_reversed, &place.map)))
        return BATTEN_ERROR_MEMORY;
    if (patch.surface.points)
        status = bt_cad_add_patch(&reader->cad, &place, &patch, state.face);
    for (size_t i = 0; !status && i < figure->edge_count; i++)
        status = add_edges(reader, place, patch.face ? patch.face->body : NULL, &figure->edges[i]);
    return status;
}

typedef struct {
    double points;
    double excess; /* what they count for beyond that, being of a high degree */
} bulk_t;

static void
add_points(bulk_t *bulk, size_t count, int degree)
{
    bulk->points += (double)count;
    bulk->excess += (double)count * (bt_degree_weight(degree) - 1);
}

static void
add_path(bulk_t *bulk, const bt_path_t *path)
{
    for (size_t i = 0; i < path->count; i++)
        for (size_t j = 0; j < path->contours[i].count; j++)
            add_points(bulk, path->contours[i].curves[j].count, path->contours[i].curves[j].degree);
}

static batten_status_t
spend_on_copy(bt_iges_t *reader, const bt_iges_figure_t *figure, long line)
{
    enum {
        STEPS_PER_POINT = 250
    };
    const bt_surface_t *surface = &figure->patch.surface;
    bulk_t bulk = {0};
    add_path(&bulk, &figure->path);
    add_path(&bulk, &figure->patch.trim);
    add_points(&bulk, surface->count[BT_U] * surface->count[BT_V],
               (int)bt_max(surface->degree[BT_U], surface->degree[BT_V]));
    for (size_t i = 0; i < figure->edge_count; i++)
        for (size_t j = 0; j < figure->edges[i].count; j++)
            add_points(&bulk, figure->edges[i].pieces[j].curve.count,
                       figure->edges[i].pieces[j].curve.degree);
    batten_status_t status = bt_spend(reader->context, BT_ON_COPIES, 0.5 + bulk.points / 4, line);
    return status ? status : bt_spend_on_geometry(reader->context, STEPS_PER_POINT * bulk.excess);
}

static batten_status_t
read_and_place(bt_iges_t *reader, bt_iges_entity_t *entity, const bt_iges_state_t *state)
{
    batten_status_t status;
    if (!entity->was_drawn) {
        bt_iges_figure_t figure;
        entity->was_drawn = true;
        status = read_figure(reader, entity, &figure);
        return status ? status : place_figure(reader, &figure, *state);
    }
    if ((!entity->figure && (status = keep_figure(reader, entity))) ||
        (status = spend_on_copy(reader, entity->figure, entity->line)))
        return status;
    return place_figure(reader, entity->figure, *state);
}

/* An assembly has all its parts in subfigures, most of them used once. So copies are counted here,
 * against what the size of the file allows, and not again as the content of an instance. */
batten_status_t
bt_iges_draw_figure(bt_iges_t *reader, bt_iges_entity_t *entity, const bt_iges_state_t *state)
{
    int depth = reader->cad.depth;
    reader->cad.depth = 0;
    batten_status_t status = read_and_place(reader, entity, state);
    reader->cad.depth = depth;
    return status;
}
