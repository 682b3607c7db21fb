/* Inheritance, conditions, and the values that depend on them. */
#include "formats/svg/read/parts.h"

#include "base/ascii.h"
#include "base/number.h"
#include "formats/svg/read/css/css.h"

enum {
    MEDIUM_FONT_SIZE = 12, /* as in Inkscape, librsvg and resvg */
    STEPS_PER_SCOPE = 4,
};

#define FONT_SIZE_STEP 1.2

bt_svg_scope_t
bt_svg_initial_scope(void)
{
    return (bt_svg_scope_t){
        .font_size = MEDIUM_FONT_SIZE, .font_weight = 400, .matrix = BT_IDENTITY};
}

/* @scope still has its parent's size. */
static double
font_size(const bt_svg_reader_t *reader, const bt_svg_scope_t *scope, const char *text)
{
    /* The named sizes are one step apart, as in CSS 2, which SVG 1.1 refers to. */
    int named =
        bt_svg_keyword(text ? text : "medium",
                       "xx-small x-small small medium large x-large xx-large xxx-large", -1);
    if (named >= 0)
        return MEDIUM_FONT_SIZE * pow(FONT_SIZE_STEP, named - 3);
    double size = bt_svg_is(text, "larger") ? scope->font_size * FONT_SIZE_STEP
                  : bt_svg_is(text, "smaller")
                      ? scope->font_size / FONT_SIZE_STEP
                      : bt_svg_length(reader, scope, text, BT_AXIS_FONT, scope->font_size);
    return bt_clamp(size, 0, BT_SVG_LARGEST);
}

/* CSS Fonts 4, section 2.2.1. */
static int
font_weight(int inherited, const char *text)
{
    double weight;
    switch (bt_svg_keyword(text ? text : "normal", "normal bold bolder lighter", -1)) {
    case 0:
        return 400;
    case 1:
        return 700;
    case 2:
        return inherited < 350 ? 400 : inherited < 550 ? 700 : 900;
    case 3:
        return inherited < 550 ? 100 : inherited < 750 ? 400 : 700;
    default:
        return bt_svg_numbers(text, &weight, 1) && weight >= 1 && weight <= 1000 ? (int)weight
                                                                                 : inherited;
    }
}

static void
add_variables(bt_svg_reader_t *reader, const bt_css_block_t *block, bt_svg_scope_t *scope)
{
    bt_svg_variables_t link = {block, scope->variables};
    scope->variables = bt_arena_copy(&reader->scratch, &link, 1, sizeof link);
    if (!scope->variables)
        bt_fail(reader->context, BATTEN_ERROR_MEMORY, 0, "out of memory");
}

/* Returns false if the declaration leaves the value as it is. */
static bool
resolve(bt_svg_reader_t *reader, const bt_svg_scope_t *scope,
        const bt_css_declaration_t *declaration, const char **value)
{
    switch (declaration->kind) {
    case BT_VALUE_PLAIN:
        *value = declaration->value;
        return true;
    case BT_VALUE_INITIAL:
        *value = NULL;
        return true;
    case BT_VALUE_COMPUTED:
        *value =
            bt_css_substitute(reader, scope->variables, declaration->value, scope->element->line);
        return *value && bt_css_accepts(declaration->property, *value);
    default:
        if (declaration->property >= BT_CSS_INHERITED_COUNT && *value)
            bt_css_count_shared(reader, *value, scope->element);
        return false;
    }
}

void
bt_svg_enter(bt_svg_reader_t *reader, const bt_svg_scope_t *parent, const bt_xml_node_t *element,
             bt_svg_scope_t *scope)
{
    static const bt_css_block_t nothing;
    const bt_css_block_t *block = element->data ? &bt_svg_element(element)->declared : &nothing;
    const char *own[BT_CSS_COUNT - BT_CSS_INHERITED_COUNT] = {0};
    if (scope != parent)
        *scope = *parent;
    scope->element = element;
    if (block->count > 0 && block->items[block->count - 1].kind == BT_VALUE_CUSTOM)
        add_variables(reader, block, scope);

    for (size_t i = 0; i < block->count && block->items[i].kind != BT_VALUE_CUSTOM; i++) {
        bt_css_property_t property = block->items[i].property;
        const char *value = scope->values[property];
        if (!resolve(reader, scope, &block->items[i], &value) &&
            (property < BT_CSS_INHERITED_COUNT || block->items[i].kind != BT_VALUE_INHERIT))
            continue;
        if (property >= BT_CSS_INHERITED_COUNT)
            own[property - BT_CSS_INHERITED_COUNT] = value;
        else
            scope->values[property] = value;
        if (property < BT_CSS_INHERITED_COUNT && property != BT_CSS_STROKE_DASHARRAY)
            scope->excess += bt_svg_excess(value);
        if (property == BT_CSS_FONT_SIZE)
            scope->font_size = font_size(reader, scope, value);
        else if (property == BT_CSS_FONT_WEIGHT)
            scope->font_weight = font_weight(scope->font_weight, value);
    }
    memcpy(&scope->values[BT_CSS_INHERITED_COUNT], own, sizeof own);
    if (scope->excess > 0)
        bt_svg_work(reader, BT_SVG_STEPS_PER_BYTE * scope->excess, element->line);
}

static void
enter_from_root(bt_svg_reader_t *reader, const bt_xml_node_t *element, bt_svg_scope_t *scope)
{
    if (element->parent)
        enter_from_root(reader, element->parent, scope);
    bt_svg_work(reader, STEPS_PER_SCOPE, element->line);
    bt_svg_enter(reader, scope, element, scope);
}

void
bt_svg_enter_definition(bt_svg_reader_t *reader, const bt_svg_scope_t *user,
                        const bt_xml_node_t *element, bt_svg_scope_t *scope)
{
    bt_rect_t viewport = user->viewport;
    bt_matrix_t matrix = user->matrix;
    *scope = bt_svg_initial_scope();
    scope->viewport = viewport;
    scope->matrix = matrix;
    if (element->tag < BT_SVG_A)
        bt_svg_work(reader, bt_svg_reading_steps(element), element->line);
    enter_from_root(reader, element, scope);
}

const char *
bt_svg_declared(const bt_xml_node_t *element, bt_css_property_t property)
{
    const bt_svg_element_t *data = bt_svg_element(element);
    for (size_t i = 0; data && i < data->declared.count; i++)
        if (data->declared.items[i].property == property)
            return data->declared.items[i].value;
    return NULL;
}

/* Either tag may be the more precise: "en" suits "en-GB", and the other way round. */
static bool
speaks(const char *language, const char *list)
{
    for (const char *p = list; *(p += strspn(p, ", \t\r\n")); p += strcspn(p, ",")) {
        size_t i = 0;
        while (language[i] && bt_lower(p[i]) == bt_lower(language[i]))
            i++;
        bool tag_ends = !p[i] || p[i] == ',' || bt_is_space(p[i]);
        if (language[i] ? tag_ends && language[i] == '-' : tag_ends || p[i] == '-')
            return true;
    }
    return false;
}

/* As in SVG 2 and browsers, requiredFeatures always holds. */
bool
bt_svg_meets_conditions(const bt_svg_reader_t *reader, const bt_xml_node_t *element)
{
    const char *languages = bt_xml_attribute(element, "systemLanguage");
    const char *language = reader->context->options->language;
    return !bt_xml_attribute(element, "requiredExtensions") &&
           (!languages || speaks(language ? language : "en", languages));
}

bool
bt_svg_is_displayed(const bt_svg_reader_t *reader, const bt_svg_scope_t *scope)
{
    return !bt_svg_is(scope->values[BT_CSS_DISPLAY], "none") &&
           bt_svg_meets_conditions(reader, scope->element);
}

bool
bt_svg_is_visible(const bt_svg_scope_t *scope)
{
    const char *visibility = scope->values[BT_CSS_VISIBILITY];
    return !visibility || bt_svg_is(visibility, "visible");
}

static double
whole_length(const bt_svg_scope_t *scope, bt_svg_axis_t axis)
{
    switch (axis) {
    case BT_AXIS_X:
        return scope->viewport.width;
    case BT_AXIS_Y:
        return scope->viewport.height;
    case BT_AXIS_DIAGONAL:
        return hypot(scope->viewport.width, scope->viewport.height) / M_SQRT2;
    case BT_AXIS_FONT:
        return scope->font_size;
    default:
        return 1;
    }
}

static bool
read_unit(const bt_svg_reader_t *reader, const bt_svg_scope_t *scope, const char **cursor,
          double *value)
{
    double vw = reader->root_viewport.width / 100, vh = reader->root_viewport.height / 100;
    const struct {
        const char *name;
        double size;
    } units[] = {
        {"em", scope->font_size},
        {"ex", scope->font_size / 2},
        {"ch", scope->font_size / 2},
        {"rem", reader->root_font_size},
        {"q", 96 / 25.4 / 4},
        {"vw", vw},
        {"vh", vh},
        {"vmin", bt_min(vw, vh)},
        {"vmax", bt_max(vw, vh)},
    };
    bt_unit_t unit;
    const char *p = *cursor;
    if (bt_parse_unit(&p, &unit)) {
        *value = bt_length_in((bt_length_t){*value, unit}, BT_UNIT_PX);
        *cursor = p;
        return true;
    }
    for (size_t i = 0; i < BT_COUNT(units); i++) {
        if (bt_svg_starts(*cursor, units[i].name)) {
            *value *= units[i].size;
            *cursor += strlen(units[i].name);
            return true;
        }
    }
    return false;
}

bool
bt_svg_next_length(const bt_svg_reader_t *reader, const bt_svg_scope_t *scope, const char **cursor,
                   bt_svg_axis_t axis, double *length)
{
    const char *p = bt_skip_space(*cursor);
    double value;
    if (!bt_parse_number(&p, &value))
        return false;
    if (*p == '%') {
        value = value * whole_length(scope, axis) / 100;
        p++;
    } else if (bt_is_letter(*p) && !read_unit(reader, scope, &p, &value)) {
        return false;
    }
    if (!(fabs(value) <= BT_SVG_LARGEST))
        return false;
    *length = value;
    *cursor = bt_svg_skip_separator(p);
    return true;
}

double
bt_svg_length(const bt_svg_reader_t *reader, const bt_svg_scope_t *scope, const char *text,
              bt_svg_axis_t axis, double fallback)
{
    double length;
    if (text && bt_svg_next_length(reader, scope, &text, axis, &length) && !*text)
        return length;
    if (text && bt_svg_starts(text, "calc("))
        bt_warn(reader->context, scope->element->line, "skipped a length that uses calc()");
    return fallback;
}

bt_rect_t
bt_svg_rect(const bt_svg_reader_t *reader, const bt_svg_scope_t *scope, const char *const texts[4],
            const bt_rect_t *box)
{
    double v[4];
    for (int i = 0; i < 4; i++)
        v[i] = bt_svg_length(reader, scope, texts[i],
                             box     ? BT_AXIS_UNIT
                             : i % 2 ? BT_AXIS_Y
                                     : BT_AXIS_X,
                             0);
    if (!box)
        return (bt_rect_t){v[0], v[1], v[2], v[3]};
    return (bt_rect_t){box->x + v[0] * box->width, box->y + v[1] * box->height, v[2] * box->width,
                       v[3] * box->height};
}

bool
bt_svg_parse_color(const bt_svg_scope_t *scope, const char **cursor, bt_color_t *color)
{
    if (!bt_svg_starts(*cursor, "currentColor"))
        return bt_parse_color(cursor, color);
    const char *current = scope->values[BT_CSS_COLOR];
    if (!current || !bt_parse_color(&current, color))
        *color = (bt_color_t){.alpha = 1};
    *cursor += strlen("currentColor");
    return true;
}

/* One word of a position: an offset into @size, and the axis that it insists on, or -1. */
static bool
read_offset(const bt_svg_reader_t *reader, const bt_svg_scope_t *scope, const char **cursor,
            int place, const double size[2], double *offset, int *axis)
{
    static const struct {
        const char *name;
        int axis;
        double share;
    } words[] = {
        {"left", 0, 0}, {"right", 0, 1}, {"top", 1, 0}, {"bottom", 1, 1}, {"center", -1, 0.5}};

    for (size_t i = 0; i < BT_COUNT(words); i++) {
        if (bt_svg_starts(*cursor, words[i].name)) {
            *cursor = bt_skip_space(*cursor + strlen(words[i].name));
            *axis = words[i].axis;
            *offset = *axis < 0 ? 0 : words[i].share * size[*axis];
            return true;
        }
    }
    bt_svg_scope_t inside = *scope;
    inside.viewport = (bt_rect_t){0, 0, size[0], size[1]};
    *axis = place;
    return bt_svg_next_length(reader, &inside, cursor, place ? BT_AXIS_Y : BT_AXIS_X, offset);
}

bool
bt_svg_parse_position(const bt_svg_reader_t *reader, const bt_svg_scope_t *scope,
                      const char **cursor, bt_rect_t box, bt_point_t *point)
{
    double size[2] = {box.width, box.height}, at[2] = {box.width / 2, box.height / 2}, offset;
    int count = 0;
    for (int axis; count < 2 && read_offset(reader, scope, cursor, count, size, &offset, &axis);
         count++)
        if (axis >= 0)
            at[axis] = offset;
    *point = bt_xy(box.x + at[0], box.y + at[1]);
    return count > 0;
}

bt_matrix_t
bt_svg_transform_of(bt_svg_reader_t *reader, const bt_svg_scope_t *scope, const char *text,
                    bt_rect_t box)
{
    if (!text || bt_svg_is(text, "none"))
        return BT_IDENTITY;
    const char *kind = scope->values[BT_CSS_TRANSFORM_BOX];
    if (!kind || bt_svg_is(kind, "view-box"))
        box = (bt_rect_t){0, 0, scope->viewport.width, scope->viewport.height};

    bt_matrix_t matrix;
    if (!bt_svg_parse_transform(text, box, &matrix)) {
        bt_warn(reader->context, scope->element->line, "skipped a transform that is not valid");
        return BT_IDENTITY;
    }
    const char *position = scope->values[BT_CSS_TRANSFORM_ORIGIN];
    bt_point_t origin;
    if (!position || !bt_svg_parse_position(reader, scope, &position, box, &origin))
        origin = bt_xy(box.x, box.y);
    if (origin.x == 0 && origin.y == 0)
        return matrix;
    return bt_matrix_multiply(bt_matrix_multiply(bt_translation(origin.x, origin.y), matrix),
                              bt_translation(-origin.x, -origin.y));
}

bt_matrix_t
bt_svg_transform(bt_svg_reader_t *reader, const bt_svg_scope_t *scope, bt_rect_t box)
{
    return bt_svg_transform_of(reader, scope, scope->values[BT_CSS_TRANSFORM], box);
}
