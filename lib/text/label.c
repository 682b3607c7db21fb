#include "text/label.h"

#include "base/encoding.h"
#include "text/bidi.h"

static batten_status_t
shape(bt_fonts_t *fonts, const bt_label_t *label, const bt_type_t *type, bt_shaped_t *shaped)
{
    bt_array_t *characters = &shaped->characters;
    for (const char *cursor = label->text; *cursor;) {
        uint32_t code = bt_utf8_next(&cursor);
        bt_character_t *character = bt_array_push(characters, sizeof *character);
        if (!character)
            return BATTEN_ERROR_MEMORY;
        bool is_control = code < ' ' || (code >= 0x7f && code < 0xa0);
        *character = (bt_character_t){.type = type, .code = is_control ? ' ' : code};
    }
    batten_status_t status =
        bt_bidi_resolve(fonts->context, characters->items, characters->count, BT_AS_FIRST_LETTER);
    return status ? status : bt_shape_line(fonts, shaped, 0, characters->count, label->line);
}

static batten_status_t
add_runs(bt_fonts_t *fonts, const bt_shaped_t *shaped, const bt_style_t *style, bt_group_t *parent)
{
    batten_status_t status = BATTEN_OK;
    for (size_t first = 0, end; !status && first < shaped->clusters.count; first = end) {
        end = first + 1;
        while (end < shaped->clusters.count && bt_cluster_continues_run(shaped, end))
            end++;
        status = bt_add_run(fonts, shaped, first, end - first, style, parent);
    }
    return status;
}

static bt_label_metrics_t
measure(const bt_shaped_t *shaped, const bt_type_t *type)
{
    const bt_typeface_metrics_t *m = &type->choice->faces[0]->metrics;
    bt_label_metrics_t metrics = {0, m->ascent * type->size, m->descent * type->size,
                                  m->cap_height * type->size};
    for (size_t i = 0; i < shaped->clusters.count; i++)
        metrics.advance += ((const bt_cluster_t *)shaped->clusters.items)[i].advance;
    return metrics;
}

batten_status_t
bt_label_add(bt_fonts_t *fonts, const bt_label_t *label, bt_group_t *parent,
             bt_label_metrics_t *metrics)
{
    if (metrics)
        *metrics = (bt_label_metrics_t){0, label->size, 0, label->size};
    bt_type_t type = {.size = label->size};
    bt_font_style_t style = {label->bold ? 700 : 400, 100, label->italic};
    batten_status_t status = bt_fonts_choose(fonts, label->family ? label->family : "sans-serif",
                                             style, label->line, &type.choice);
    if (status || type.choice->count == 0 || !(label->size > 0))
        return status;
    if (label->size_is_cap_height)
        type.size /= type.choice->faces[0]->metrics.cap_height;

    bt_shaped_t shaped = {0};
    status = shape(fonts, label, &type, &shaped);
    if (!status && parent)
        status = add_runs(fonts, &shaped, label->style, parent);
    if (!status && metrics)
        *metrics = measure(&shaped, &type);
    bt_shaped_release(&shaped);
    return status;
}
