/* Other SVG files, shown as images or drawn from by <use>. Each has a reader of its own. */
#include "formats/svg/read/parts.h"

#include <string.h>

enum {
    STEPS_PER_FILE = 4000,
    STEPS_PER_BYTE = 4,
};

typedef struct bt_svg_file {
    bt_input_t input;
    bt_svg_reader_t reader;
    bool is_sound;
    struct bt_svg_file *next;
} file_t;

/* Passes on what all the readers of one document have in common. */
static void
hand_over(bt_svg_reader_t *from, bt_svg_reader_t *to)
{
    to->depth = from->depth;
    to->deepest = from->deepest;
    to->nodes = from->nodes;
    to->fonts = from->fonts;
    from->fonts = NULL;
}

static batten_status_t
open_inner(bt_svg_reader_t *outer, const bt_input_t *input, bt_svg_reader_t *inner)
{
    *inner = (bt_svg_reader_t){0};
    if (bt_svg_work(outer, STEPS_PER_FILE + STEPS_PER_BYTE * (double)input->size, 0))
        return BATTEN_ERROR_LIMIT;
    batten_status_t status = bt_svg_open(inner, outer->context, input, outer->document, false);
    inner->file_depth = outer->file_depth + 1;
    return status ? status : bt_svg_work(inner, 0, 0);
}

bool
bt_svg_excuse_damage(bt_svg_reader_t *reader, batten_status_t status, long line)
{
    if (status != BATTEN_ERROR_INPUT)
        return false;
    reader->context->error = (batten_error_t){0};
    bt_warn(reader->context, line, "skipped a reference to an SVG file that is damaged");
    return true;
}

batten_status_t
bt_svg_read_image(bt_svg_reader_t *outer, const bt_input_t *input, bt_page_t *page)
{
    bt_svg_reader_t reader;
    batten_status_t status = open_inner(outer, input, &reader);
    if (!status) {
        bt_svg_scope_t scope = bt_svg_initial_scope();
        hand_over(outer, &reader);
        status = bt_svg_read_page(&reader, &scope, reader.xml.root, page);
        hand_over(&reader, outer);
    }
    bt_svg_close(&reader);
    return status;
}

static batten_status_t
open_file(bt_svg_reader_t *reader, const char *address, long line, file_t *file)
{
    if (reader->file_depth >= BT_SVG_MOST_FILES) {
        bt_warn(reader->context, line, "skipped a <use> of a file that is nested too deeply");
        return BATTEN_OK;
    }
    batten_status_t status = bt_svg_fetch(reader, reader->input, address, line, &file->input);
    if (status || !file->input.data)
        return status;
    status = open_inner(reader, &file->input, &file->reader);
    file->is_sound = status == BATTEN_OK;
    file->reader.root_viewport = reader->root_viewport;
    return bt_svg_excuse_damage(reader, status, line) ? BATTEN_OK : status;
}

static batten_status_t
find_file(bt_svg_reader_t *reader, const char *href, long line, file_t **file)
{
    size_t length = strcspn(href, "#");
    const void *name = bt_svg_share(reader, href, length);
    if (!name || bt_svg_work(reader, (double)length, line))
        return name ? BATTEN_ERROR_LIMIT : BATTEN_ERROR_MEMORY;
    bt_svg_key_t key = bt_svg_key(BT_CACHED_FILE, name, NULL);
    if ((*file = bt_svg_recall(reader, key)))
        return BATTEN_OK;

    const char *address = bt_arena_text(&reader->scratch, href, length);
    *file = bt_svg_remember(reader, key, &(file_t){.next = reader->files}, sizeof **file);
    if (!address || !*file)
        return BATTEN_ERROR_MEMORY;
    reader->files = *file;
    return open_file(reader, address, line, *file);
}

batten_status_t
bt_svg_find_external(bt_svg_reader_t *reader, const char *href, long line,
                     const bt_xml_node_t **element)
{
    file_t *file;
    const char *id = strchr(href, '#');
    batten_status_t status = find_file(reader, href, line, &file);
    *element = !status && file->is_sound && id ? bt_svg_find(&file->reader, id, strlen(id)) : NULL;
    return status;
}

batten_status_t
bt_svg_add_external(bt_svg_reader_t *reader, const bt_svg_scope_t *scope, const char *href,
                    bt_group_t *parent)
{
    file_t *file;
    batten_status_t status = find_file(reader, href, scope->element->line, &file);
    if (status || !file->is_sound)
        return status;
    const char *id = strchr(href, '#');
    const bt_xml_node_t *target =
        id ? bt_svg_find(&file->reader, id, strlen(id)) : file->reader.xml.root;
    if (!target) {
        bt_warn(reader->context, scope->element->line, "skipped a <use> of a missing element");
        return BATTEN_OK;
    }
    hand_over(reader, &file->reader);
    status = bt_svg_add_copy(&file->reader, scope, target, parent);
    hand_over(&file->reader, reader);
    return status;
}

void
bt_svg_close_files(bt_svg_reader_t *reader)
{
    for (file_t *file = reader->files; file; file = file->next) {
        bt_svg_close(&file->reader);
        bt_input_release(&file->input);
    }
}
