/* Finding values among tags. */
#include "formats/dxf/read/tags.h"

#include "base/ascii.h"

bool
bt_dxf_is(const bt_dxf_record_t *record, const char *type)
{
    return bt_lower(*record->type) == bt_lower(*type) && bt_equal_caseless(record->type, type);
}

double
bt_dxf_number(bt_dxf_tags_t tags, int code, double absent)
{
    const bt_dxf_tag_t *tag = bt_dxf_find(tags, code);
    return tag ? tag->number : absent;
}

int
bt_dxf_int(bt_dxf_tags_t tags, int code, int absent)
{
    double number = bt_clamp(bt_dxf_number(tags, code, absent), -INT32_MAX, UINT32_MAX);
    return (int)(number > INT32_MAX ? ceil(number) - 0x1p32 : number);
}

const char *
bt_dxf_string(bt_dxf_tags_t tags, int code)
{
    const bt_dxf_tag_t *tag = bt_dxf_find(tags, code);
    return tag ? tag->string : "";
}

bt_point_t
bt_dxf_point(bt_dxf_tags_t tags, int code)
{
    return (bt_point_t){bt_dxf_number(tags, code, 0), bt_dxf_number(tags, code + 10, 0),
                        bt_dxf_number(tags, code + 20, 0)};
}

bt_dxf_tags_t
bt_dxf_before(bt_dxf_tags_t tags, int code, const char *string)
{
    const bt_dxf_tag_t *tag = tags.first;
    while (tag < tags.end &&
           (tag->code != code || (string && !bt_equal_caseless(tag->string, string))))
        tag++;
    return (bt_dxf_tags_t){tags.first, tag};
}

bt_dxf_tags_t
bt_dxf_after(bt_dxf_tags_t tags, int code, const char *string)
{
    const bt_dxf_tag_t *tag = bt_dxf_before(tags, code, string).end;
    return (bt_dxf_tags_t){tag < tags.end ? tag + 1 : tag, tags.end};
}

bt_dxf_tags_t
bt_dxf_extended(const bt_dxf_record_t *record, const char *application)
{
    return bt_dxf_before(bt_dxf_after(record->extra, 1001, application), 1001, NULL);
}

bool
bt_dxf_next(bt_dxf_tags_t *rest, int code, bt_dxf_tags_t *item)
{
    const bt_dxf_tag_t *first = bt_dxf_find(*rest, code);
    if (!first)
        return false;
    rest->first = bt_dxf_before((bt_dxf_tags_t){first + 1, rest->end}, code, NULL).end;
    *item = (bt_dxf_tags_t){first, rest->first};
    return true;
}

size_t
bt_dxf_count(bt_dxf_tags_t tags, int code)
{
    size_t count = 0;
    for (const bt_dxf_tag_t *tag = tags.first; tag < tags.end; tag++)
        count += tag->code == code;
    return count;
}

double *
bt_dxf_numbers(bt_arena_t *arena, bt_dxf_tags_t tags, int code, size_t *count)
{
    double *numbers = bt_arena_alloc(arena, bt_dxf_count(tags, code), sizeof *numbers);
    *count = 0;
    for (const bt_dxf_tag_t *tag = tags.first; numbers && tag < tags.end; tag++)
        if (tag->code == code)
            numbers[(*count)++] = tag->number;
    return numbers;
}

bt_point_t *
bt_dxf_points(bt_arena_t *arena, bt_dxf_tags_t tags, int code, size_t *count)
{
    bt_point_t *points = bt_arena_alloc(arena, bt_dxf_count(tags, code), sizeof *points);
    *count = 0;
    for (bt_dxf_tags_t item; points && bt_dxf_next(&tags, code, &item);)
        points[(*count)++] = bt_dxf_point(item, code);
    return points;
}
