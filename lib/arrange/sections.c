/* The planes that "section" names, and what is drawn of each. */
#include "arrange/solids.h"

#include "base/number.h"
#include "brep/slice.h"
#include "view/section.h"

#include <stdio.h>

enum {
    SEGMENTS_PER_PLANE = 300, /* the least that a plane of a series costs */
};

static const char hatch_layer[] = "HATCH";

/* A plane that is seen at less than this sine shows no hatching. */
static const double grazing = 0.02;

static bt_point_t
normal_of(const bt_planes_option_t *planes)
{
    return (bt_point_t){planes->normal[0], planes->normal[1], planes->normal[2]};
}

/* The fronts of the square planes are those of the views from the right, the front and the top. */
static bt_plane_t
plane_at(const bt_planes_option_t *planes, double value)
{
    bt_point_t normal = normal_of(planes);
    bt_plane_t plane = {bt_normalize(normal), value / bt_norm(normal)};
    return planes->axis == 'y' ? bt_plane_reversed(plane) : plane;
}

static double
count_planes(const bt_planes_option_t *planes)
{
    double span = fabs(bt_length_in_mm(planes->last) - bt_length_in_mm(planes->first));
    return planes->step.value > 0 ? floor(span / bt_length_in_mm(planes->step) + 1e-9) + 1 : 1;
}

static double
value_at(const bt_planes_option_t *planes, double index)
{
    double step = copysign(bt_length_in_mm(planes->step),
                           bt_length_in_mm(planes->last) - bt_length_in_mm(planes->first));
    double value = bt_length_in_mm(planes->first) + index * step;
    return fabs(value) <= 1e-9 * fabs(step) ? 0 : value;
}

bool
bt_has_series(const batten_options_t *options)
{
    return options->sections.count > 1 || options->sections.items[0].step.value > 0;
}

bt_plane_t
bt_section_plane(const batten_options_t *options, const bt_camera_t *camera)
{
    bt_plane_t plane = plane_at(options->sections.items, value_at(options->sections.items, 0));
    return camera && bt_dot(plane.normal, camera->toward_eye) < -1e-9 ? bt_plane_reversed(plane)
                                                                      : plane;
}

void
bt_face_sections(const bt_arranger_t *a, bt_drawing_t *drawing)
{
    const bt_sections_option_t *sections = &a->options->sections;
    const bt_camera_t *chosen = bt_drawing_camera(a, drawing);
    if (bt_has_direction(&a->options->view))
        return;
    bt_point_t normal = bt_section_plane(a->options, NULL).normal;
    bt_camera_t camera = bt_camera_facing(normal);
    for (size_t i = 1; i < sections->count; i++)
        if (bt_norm(bt_cross(normal, plane_at(&sections->items[i], 0).normal)) > 1e-9)
            camera = bt_camera_at(45, BT_ISOMETRIC_ELEVATION);
    camera.target = chosen->target;
    camera.distance = chosen->distance;
    drawing->camera = camera;
}

/* Such as "x=12". It is in the unit that the series was given in. */
static void
name_plane(const bt_arranger_t *a, const bt_planes_option_t *planes, double value, char *name,
           size_t size)
{
    char number[BT_NUMBER_SIZE];
    bt_unit_t unit = planes->first.unit == BT_UNIT_NONE ? planes->step.unit : planes->first.unit;
    bt_format_fixed(
        number, unit == BT_UNIT_NONE ? value : bt_length_in((bt_length_t){value, BT_UNIT_MM}, unit),
        6);
    if (planes->axis)
        snprintf(name, size, "%c=%s%s", planes->axis, number,
                 unit == BT_UNIT_NONE ? "" : bt_unit_name(unit));
    else
        snprintf(name, size, "SECTION %d", (int)(planes - a->options->sections.items) + 1);
}

static batten_status_t
report_miss(const bt_arranger_t *a, const bt_assembly_t *assembly, const bt_planes_option_t *planes)
{
    double range[2];
    bt_box_heights(&assembly->box, &(bt_plane_t){.normal = normal_of(planes)}, range);
    return bt_fail(a->context, BATTEN_ERROR_INPUT, 0,
                   "the section misses the model, which has %c from about %.3g to %.3g mm",
                   planes->axis ? planes->axis : 'D', range[0], range[1]);
}

/* Appends a group on the layer of the plane, unless that is left out. */
static batten_status_t
add_section(const bt_arranger_t *a, const bt_section_t *section, const char *name,
            bt_group_t *parent, bt_group_t *hatching)
{
    const bt_layer_t *layer;
    batten_status_t status = bt_make_layer(a, name, &layer);
    if (status || !layer)
        return status;
    bt_group_t *group = bt_group_add_group(a->arena, parent);
    if (!group)
        return BATTEN_ERROR_MEMORY;
    group->node.layer = layer;
    return bt_draw_section(section, group, hatching);
}

typedef struct {
    const bt_arranger_t *arranger;
    const bt_assembly_t *assembly;
    bt_group_t *outlines, *hatching; /* the second may be NULL */
    size_t hits;
} saw_t;

static batten_status_t
cut_once(saw_t *saw, const bt_planes_option_t *planes, double value, bt_plane_t plane)
{
    const bt_arranger_t *a = saw->arranger;
    bt_section_t section = {saw->assembly, a->arena, .plane = plane};
    batten_status_t status = bt_cut_section(&section);
    if (!status && section.slices.count > 0) {
        char name[BT_NUMBER_SIZE + 16];
        name_plane(a, planes, value, name, sizeof name);
        status = add_section(a, &section, name, saw->outlines, saw->hatching);
        saw->hits++;
    }
    bt_array_release(&section.slices);
    return status;
}

static batten_status_t
cut_series(saw_t *saw, const bt_planes_option_t *planes)
{
    double count = count_planes(planes);
    size_t before = saw->hits;
    batten_status_t status =
        bt_spend(saw->arranger->context, BT_ON_SURFACES, SEGMENTS_PER_PLANE * count, 0);
    for (size_t i = 0;
         (double)i < count && bt_next_stage(saw->arranger->context, "arranging", &status); i++) {
        double value = value_at(planes, (double)i);
        status = cut_once(saw, planes, value, plane_at(planes, value));
    }
    double misses = count - (double)(saw->hits - before);
    if (!status && misses == count)
        return report_miss(saw->arranger, saw->assembly, planes);
    if (!status && misses > 0)
        bt_warn(saw->arranger->context, 0, "%.0f of the %.0f planes of a series cut nothing",
                misses, count);
    return status;
}

batten_status_t
bt_outline_sections(const bt_arranger_t *a, const bt_assembly_t *assembly, bt_group_t **result)
{
    saw_t saw = {a, assembly, .outlines = bt_group_create(a->arena)};
    batten_status_t status = (*result = saw.outlines) ? BATTEN_OK : BATTEN_ERROR_MEMORY;
    for (size_t i = 0; !status && i < a->options->sections.count; i++)
        status = cut_series(&saw, &a->options->sections.items[i]);
    return status;
}

static batten_status_t
add_hatching(const bt_arranger_t *a, const bt_hiding_t *hiding, bt_group_t *hatching,
             bt_group_t *root)
{
    if (!hatching->first ||
        fabs(bt_project_plane(&hiding->projection, hiding->cut).normal.z) < grazing)
        return BATTEN_OK;
    batten_status_t status = bt_make_layer(a, hatch_layer, &hatching->node.layer);
    if (hatching->node.layer)
        bt_group_append(root, &hatching->node);
    return status;
}

batten_status_t
bt_hide_behind_section(const bt_arranger_t *a, const bt_assembly_t *assembly, bt_hiding_t hiding,
                       const bt_plane_t *plane, bt_group_t **result)
{
    const bt_planes_option_t *planes = a->options->sections.items;
    saw_t saw = {a, assembly, bt_group_create(a->arena), .hatching = bt_group_create(a->arena)};
    if (!saw.outlines || !saw.hatching)
        return BATTEN_ERROR_MEMORY;
    batten_status_t status = cut_once(&saw, planes, value_at(planes, 0), *plane);
    if (status || saw.hits == 0)
        return status ? status : report_miss(a, assembly, planes);

    bt_assembly_t caps;
    hiding.cut = plane;
    hiding.caps = &caps;
    if (!(status = bt_assembly_init(a->context, saw.outlines, &caps)) &&
        !(status = bt_hide_lines(assembly, &hiding, result)))
        status = add_hatching(a, &hiding, saw.hatching, *result);
    bt_assembly_release(&caps);
    return status;
}
