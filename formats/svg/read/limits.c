/* Counting what references and inheritance multiply: copies, their memory, and steps of work. */
#include "formats/svg/read/parts.h"

#include <string.h>

enum {
    BYTES_PER_ENTRY = 128, /* of a map or a list that grows with the copies */
    SHORT_VALUE = 64,
    SHORT_LIST = 32,
};

batten_status_t
bt_svg_work(bt_svg_reader_t *reader, double steps, long line)
{
    steps += reader->work;
    reader->work = 0;
    return bt_spend(reader->context, BT_ON_SEARCHES, steps, line);
}

double
bt_svg_excess(const char *value)
{
    return value ? bt_max((double)strlen(value) - SHORT_VALUE, 0) : 0;
}

batten_status_t
bt_svg_spend_on_list(bt_svg_reader_t *reader, size_t count, double uses, long line)
{
    if (count <= SHORT_LIST)
        return BATTEN_OK;
    double copies = uses * (double)(count - SHORT_LIST) / 2;
    reader->nodes += copies;
    return bt_spend(reader->context, BT_ON_COPIES, copies, line);
}

double
bt_svg_memory(const bt_svg_reader_t *reader)
{
    size_t entries = reader->cache.count + reader->shared.count + reader->side_colors.count;
    return (double)(reader->arena->total - reader->arena->room) +
           (double)(reader->scratch.total - reader->scratch.room) +
           BYTES_PER_ENTRY * (double)entries;
}

batten_status_t
bt_svg_spend_on_copy(bt_svg_reader_t *reader, double weight, long line)
{
    double memory = reader->copy_memory + bt_svg_memory(reader);
    batten_status_t status = bt_spend(reader->context, BT_ON_COPIES, weight, line);
    return status ? status : bt_check_limit(reader->context, BT_ON_COPIED_BYTES, memory, line);
}

bt_svg_content_t
bt_svg_begin_content(bt_svg_reader_t *reader)
{
    bt_svg_content_t content = {.nodes = reader->nodes, .deepest_before = reader->deepest};
    reader->deepest = reader->depth;
    return content;
}

void
bt_svg_end_content(bt_svg_reader_t *reader, bt_svg_content_t *content)
{
    content->nodes = reader->nodes - content->nodes;
    content->levels = reader->deepest - reader->depth;
    if (reader->deepest < content->deepest_before)
        reader->deepest = content->deepest_before;
}

/* The first node comes with the user, who has been counted. */
batten_status_t
bt_svg_reuse_content(bt_svg_reader_t *reader, const bt_svg_content_t *content, long line)
{
    int depth = reader->depth + content->levels;
    reader->deepest = depth > reader->deepest ? depth : reader->deepest;
    reader->nodes += content->nodes;
    batten_status_t status = bt_check_limit(reader->context, BT_ON_DEPTH, depth, line);
    return status ? status
                  : bt_spend(reader->context, BT_ON_COPIES, bt_max(content->nodes - 1, 0), line);
}
