/* batten XML: the whole model, with no number rounded. Structure and paint are the SVG writer's. */
#include "formats/format.h"
#include "formats/svg/write/writer.h"
#include "model/diffusion.h"
#include "model/viewport.h"

static void
put_points(bt_xml_writer_t *xml, const bt_point_t *points, size_t count, int dimension)
{
    bt_xml_begin_value(xml, "points");
    for (size_t i = 0; i < count; i++) {
        double coordinates[] = {points[i].x, points[i].y, points[i].z};
        for (int j = 0; j < (dimension == 3 ? 3 : 2); j++) {
            if (i > 0 || j > 0)
                bt_xml_add_char(xml, j > 0 ? ',' : ' ');
            bt_xml_add_exact(xml, coordinates[j]);
        }
    }
    bt_xml_end_value(xml);
}

static const char *
curve_element(const bt_curve_t *curve)
{
    return !curve->knots ? "bezier" : curve->weights ? "nurbs" : "bspline";
}

static void
put_curve(bt_svg_writer_t *writer, const bt_curve_t *curve)
{
    size_t order = (size_t)curve->degree + 1;
    int dimension = bt_svg_dimension(curve->points, curve->count);
    if (curve->knots || curve->count > order)
        bt_svg_put_number(writer, "degree", curve->degree);
    if (dimension == 3)
        bt_xml_put(&writer->xml, "dimension", "3");
    put_points(&writer->xml, curve->points, curve->count, dimension);
    if (curve->weights)
        bt_svg_put_numbers(writer, "weights", curve->weights, curve->count);
    if (curve->knots)
        bt_svg_put_numbers(writer, "knots", curve->knots, curve->count + order);
}

/* "true" would have the reader draw a line across a gap. */
static void
put_closure(bt_svg_writer_t *writer, const bt_contour_t *contour)
{
    if (!contour->closed)
        return;
    bool meets = bt_same_point(bt_curve_start(&contour->curves[0]),
                               bt_curve_end(&contour->curves[contour->count - 1]));
    bt_xml_put(&writer->xml, "closed", meets ? "true" : "loosely");
}

static void
write_contours(bt_svg_writer_t *writer, const bt_path_t *path)
{
    for (size_t i = 0; i < path->count; i++) {
        const bt_contour_t *contour = &path->contours[i];
        bt_xml_begin(&writer->xml, "contour");
        put_closure(writer, contour);
        for (size_t j = 0; j < contour->count; j++) {
            bt_xml_begin(&writer->xml, curve_element(&contour->curves[j]));
            put_curve(writer, &contour->curves[j]);
            bt_xml_end(&writer->xml);
        }
        bt_xml_end(&writer->xml);
    }
}

static bool
is_lone_curve(const bt_path_t *path)
{
    return path->count == 1 && path->contours[0].count == 1;
}

static const char *
path_element(const bt_path_t *path)
{
    return is_lone_curve(path) ? curve_element(&path->contours[0].curves[0]) : "shape";
}

static void
finish_path(bt_svg_writer_t *writer, const bt_path_t *path)
{
    if (is_lone_curve(path)) {
        put_closure(writer, &path->contours[0]);
        put_curve(writer, &path->contours[0].curves[0]);
    } else {
        write_contours(writer, path);
    }
}

static void
finish_patch(bt_svg_writer_t *writer, const bt_patch_t *patch)
{
    const bt_surface_t *surface = &patch->surface;
    const int *degree = surface->degree;
    const size_t *count = surface->count;
    if (patch->has_edges)
        bt_xml_put(&writer->xml, "edges", "drawn");
    if (patch->has_seams)
        bt_xml_put(&writer->xml, "seams", "drawn");
    bt_svg_put_numbers(writer, "degree", (double[]){degree[BT_U], degree[BT_V]}, 2);
    bt_svg_put_numbers(writer, "count", (double[]){count[BT_U], count[BT_V]}, 2);
    put_points(&writer->xml, surface->points, count[BT_U] * count[BT_V], 3);
    if (surface->weights)
        bt_svg_put_numbers(writer, "weights", surface->weights, count[BT_U] * count[BT_V]);
    for (int along = BT_U; along <= BT_V; along++)
        bt_svg_put_numbers(writer, along == BT_U ? "knots-u" : "knots-v", surface->knots[along],
                           count[along] + (size_t)degree[along] + 1);
    write_contours(writer, &patch->trim);
}

static void
add_stop_color(bt_svg_writer_t *writer, bt_color_t color)
{
    if (color.alpha == 1) {
        bt_svg_add_color(writer, color);
        return;
    }
    static const char *const separators[] = {"color(srgb ", " ", " ", " / "};
    double channels[] = {color.red, color.green, color.blue, color.alpha};
    for (size_t i = 0; i < BT_COUNT(channels); i++) {
        bt_xml_add(&writer->xml, separators[i]);
        bt_xml_add_exact(&writer->xml, channels[i]);
    }
    bt_xml_add_char(&writer->xml, ')');
}

static void
put_ramp(bt_svg_writer_t *writer, const bt_ramp_t *ramp, bt_ramp_kind_t kind)
{
    bt_xml_writer_t *xml = &writer->xml;
    if (ramp->count == 0 && kind == BT_RAMP_BLUR)
        return;
    bt_xml_begin_value(xml, bt_ramp_names[kind]);
    if (ramp->count == 0)
        bt_xml_add(xml, "barrier");
    for (size_t i = 0; i < ramp->count; i++) {
        const bt_stop_t *stop = &ramp->stops[i];
        bt_xml_add(xml, i > 0 ? ", " : "");
        if (kind == BT_RAMP_BLUR)
            bt_xml_add_exact(xml, stop->color.red);
        else
            add_stop_color(writer, stop->color);
        if (ramp->count > 1 || stop->offset != 0) {
            bt_xml_add_char(xml, ' ');
            bt_xml_add_exact(xml, stop->offset);
        }
    }
    bt_xml_end_value(xml);
}

static void
finish_diffusion(bt_svg_writer_t *writer, const bt_diffusion_t *diffusion)
{
    bt_svg_put_rect(writer, diffusion->canvas);
    for (size_t i = 0; i < diffusion->count; i++) {
        const bt_diffusion_curve_t *curve = &diffusion->curves[i];
        bt_contour_t contour = curve->contour;
        bt_path_t path = {&contour, 1};
        bt_xml_begin(&writer->xml, path_element(&path));
        for (int kind = 0; kind < BT_RAMP_COUNT; kind++)
            put_ramp(writer, &curve->ramps[kind], kind);
        if (curve->by_spans)
            bt_xml_put(&writer->xml, "along", "spans");
        finish_path(writer, &path);
        bt_xml_end(&writer->xml);
    }
}

static void
finish_viewport(bt_svg_writer_t *writer, const bt_viewport_t *viewport)
{
    static const char *const names[] = {"min-x", "min-y", "max-x", "max-y"};
    const bt_affine_t *m = &viewport->camera;
    const bt_box_t *window = &viewport->window;
    const double camera[] = {m->x.x, m->x.y, m->x.z, m->y.x,      m->y.y,      m->y.z,
                             m->z.x, m->z.y, m->z.z, m->origin.x, m->origin.y, m->origin.z};
    const double sides[] = {window->low.x, window->low.y, window->high.x, window->high.y};
    if (viewport->number != 0)
        bt_svg_put_number(writer, "number", viewport->number);
    bt_svg_put_numbers(writer, "camera", camera, BT_COUNT(camera));
    for (size_t i = 0; i < BT_COUNT(sides); i++)
        if (isfinite(sides[i]))
            bt_svg_put_number(writer, names[i], sides[i]);
}

static void
finish_mesh(bt_xml_writer_t *xml, const bt_mesh_t *mesh)
{
    put_points(xml, mesh->points, mesh->point_count, 3);
    bt_xml_begin_value(xml, "triangles");
    for (size_t i = 0; i < 3 * mesh->triangle_count; i++) {
        if (i > 0)
            bt_xml_add_char(xml, i % 3 ? ',' : ' ');
        bt_xml_add_exact(xml, (double)mesh->corners[i]);
    }
    bt_xml_end_value(xml);
}

static void
begin_geometry(bt_svg_writer_t *writer, const bt_node_t *node)
{
    if (node->kind != BT_NODE_SHAPE) {
        static const char *const names[] = {[BT_NODE_PATCH] = "surface",
                                            [BT_NODE_MESH] = "mesh",
                                            [BT_NODE_DIFFUSION] = "diffusion",
                                            [BT_NODE_VIEWPORT] = "viewport"};
        bt_xml_begin(&writer->xml, names[node->kind]);
        return;
    }
    const bt_shape_t *shape = (const bt_shape_t *)node;
    bt_xml_begin(&writer->xml, path_element(&shape->path));
    if (shape->role != BT_ROLE_CURVE)
        bt_xml_put(&writer->xml, "role", bt_role_names[shape->role]);
}

static void
finish_geometry(bt_svg_writer_t *writer, const bt_node_t *node)
{
    if (node->kind == BT_NODE_SHAPE)
        finish_path(writer, &((const bt_shape_t *)node)->path);
    else if (node->kind == BT_NODE_PATCH)
        finish_patch(writer, (const bt_patch_t *)node);
    else if (node->kind == BT_NODE_MESH)
        finish_mesh(&writer->xml, (const bt_mesh_t *)node);
    else if (node->kind == BT_NODE_VIEWPORT)
        finish_viewport(writer, (const bt_viewport_t *)node);
    else
        finish_diffusion(writer, (const bt_diffusion_t *)node);
}

static void
write_model(bt_svg_writer_t *writer, const bt_document_t *document)
{
    bt_xml_begin(&writer->xml, "model");
    if (document->source_unit)
        bt_xml_put(&writer->xml, "source-unit", document->source_unit);
    bt_svg_write_tree(writer, document->model);
    bt_xml_end(&writer->xml);
}

static void
write_page(bt_svg_writer_t *writer, const bt_page_t *page)
{
    bt_xml_begin(&writer->xml, "page");
    bt_svg_put_page_size(writer, page);
    if (page->is_sheet)
        bt_xml_put(&writer->xml, "sheet", "true");
    bt_svg_write_title(writer, page->title);
    bt_svg_write_tree(writer, page->root);
    bt_xml_end(&writer->xml);
}

batten_status_t
bt_batten_write(bt_context_t *context, const bt_document_t *document, bt_output_t *output)
{
    static const bt_svg_dialect_t batten = {
        .exact = true, .href = "href", .begin = begin_geometry, .finish = finish_geometry};
    bt_svg_writer_t writer;
    bt_svg_writer_open(&writer, context, &batten, output);
    bt_xml_begin(&writer.xml, "batten");
    bt_xml_put(&writer.xml, "version", "1");
    if (document->author)
        bt_xml_put(&writer.xml, "author", document->author);
    bt_svg_write_title(&writer, document->title);
    bt_svg_write_layer_list(&writer, document, "layer");
    if (document->model)
        write_model(&writer, document);
    for (size_t i = 0; i < document->pages.count; i++)
        write_page(&writer, bt_document_page(document, i));
    bt_xml_end(&writer.xml);
    return bt_svg_writer_close(&writer);
}
