/* The exact splines that a <path> may carry beside its data. "M" starts a contour and "Z" closes
 * it; "N degree dimension coordinates" is a curve, which "W weights" and "K knots" may follow. */
#include "formats/svg/read/parts.h"

#include "base/ascii.h"
#include "formats/svg/check.h"

#include <inttypes.h>
#include <stdio.h>

typedef struct {
    bt_svg_reader_t *reader;
    const char *p;
    bt_array_t numbers, curves, contours;
} parser_t;

static bool
accept(parser_t *parser, char letter)
{
    if (*parser->p != letter)
        return false;
    parser->p = bt_skip_space(parser->p + 1);
    return true;
}

static batten_status_t
read_numbers(parser_t *parser)
{
    parser->numbers.count = 0;
    for (double value; bt_svg_next_number(&parser->p, &value);)
        if (!bt_array_append(&parser->numbers, &value, 1, sizeof value))
            return BATTEN_ERROR_MEMORY;
    return BATTEN_OK;
}

static batten_status_t
read_optional(parser_t *parser, char letter, size_t count, double **values)
{
    if (!accept(parser, letter))
        return BATTEN_OK;
    batten_status_t status = read_numbers(parser);
    if (status || parser->numbers.count != count)
        return status ? status : BATTEN_ERROR_INPUT;
    *values = bt_arena_copy(parser->reader->arena, parser->numbers.items, count, sizeof(double));
    return *values ? BATTEN_OK : BATTEN_ERROR_MEMORY;
}

static batten_status_t
read_points(parser_t *parser, bt_curve_t *curve)
{
    batten_status_t status = read_numbers(parser);
    const double *v = parser->numbers.items;
    if (status || parser->numbers.count < 2 || v[0] < 1 || v[0] > BATTEN_MAX_DEGREE ||
        v[0] > bt_limit(parser->reader->context, BT_ON_DEGREE) || (v[1] != 2 && v[1] != 3))
        return status ? status : BATTEN_ERROR_INPUT;
    size_t dimension = v[1] == 3 ? 3 : 2, coordinates = parser->numbers.count - 2;
    if (coordinates % dimension != 0)
        return BATTEN_ERROR_INPUT;

    status = bt_curve_alloc(parser->reader->arena, (int)v[0], coordinates / dimension, false, false,
                            curve);
    v += 2;
    for (size_t i = 0; !status && i < curve->count; i++, v += dimension)
        curve->points[i] = (bt_point_t){v[0], v[1], dimension == 3 ? v[2] : 0};
    return status;
}

static batten_status_t
read_curve(parser_t *parser)
{
    bt_curve_t curve = {0};
    batten_status_t status = read_points(parser, &curve);
    if (!status)
        status = read_optional(parser, 'W', curve.count, &curve.weights);
    if (!status)
        status = read_optional(parser, 'K', curve.count + (size_t)curve.degree + 1, &curve.knots);
    if (!status)
        status = bt_curve_validate(&curve, NULL);
    return status || bt_array_append(&parser->curves, &curve, 1, sizeof curve)
               ? status
               : BATTEN_ERROR_MEMORY;
}

static batten_status_t
read_contour(parser_t *parser)
{
    batten_status_t status = BATTEN_OK;
    parser->curves.count = 0;
    while (!status && accept(parser, 'N'))
        status = read_curve(parser);
    size_t count = parser->curves.count;
    if (status || count == 0)
        return status ? status : BATTEN_ERROR_INPUT;
    bt_contour_t contour = {
        bt_arena_copy(parser->reader->arena, parser->curves.items, count, sizeof(bt_curve_t)),
        count, accept(parser, 'Z')};
    return contour.curves && bt_array_append(&parser->contours, &contour, 1, sizeof contour)
               ? BATTEN_OK
               : BATTEN_ERROR_MEMORY;
}

static batten_status_t
parse(bt_svg_reader_t *reader, const char *text, bt_path_t *path)
{
    parser_t parser = {.reader = reader, .p = bt_skip_space(text)};
    batten_status_t status = BATTEN_OK;
    while (!status && *parser.p)
        status = accept(&parser, 'M') ? read_contour(&parser) : BATTEN_ERROR_INPUT;
    if (!status) {
        path->count = parser.contours.count;
        path->contours =
            bt_arena_copy(reader->arena, parser.contours.items, path->count, sizeof(bt_contour_t));
        status = path->contours ? BATTEN_OK : BATTEN_ERROR_MEMORY;
    }
    bt_array_release(&parser.numbers);
    bt_array_release(&parser.curves);
    bt_array_release(&parser.contours);
    return status;
}

batten_status_t
bt_svg_kept_splines(bt_svg_reader_t *reader, const bt_xml_node_t *element, const char *data,
                    bt_path_t *path)
{
    const char *text = bt_xml_attribute_in(element, BT_BATTEN_NAMESPACE, "splines");
    if (!text)
        return BATTEN_OK;
    char check[2 * sizeof(uint64_t) + 1];
    snprintf(check, sizeof check, "%016" PRIx64, bt_svg_check(data, strlen(data)));
    bool matches = bt_svg_is(bt_xml_attribute_in(element, BT_BATTEN_NAMESPACE, "check"), check);
    batten_status_t status = matches ? parse(reader, text, path) : BATTEN_ERROR_INPUT;
    if (status == BATTEN_OK || status == BATTEN_ERROR_MEMORY)
        return status;
    bt_warn(reader->context, element->line,
            "skipped the exact splines of a path that has been edited");
    return BATTEN_OK;
}
