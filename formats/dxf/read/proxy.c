/* Proxy graphics: the picture that an application's own entity carries for programs that do not
 * know it. After eight bytes it is a list of commands, each with its size and its number first. */
#include "formats/dxf/read/text.h"

#include "base/encoding.h"
#include "spline/recognize.h"

#include <string.h>

typedef enum {
    CIRCLE = 2,
    CIRCLE_BY_POINTS = 3,
    ARC = 4,
    ARC_BY_POINTS = 5,
    POLYLINE = 6,
    POLYGON = 7,
    MESH = 8,
    SHELL = 9,
    TEXT = 10,
    STYLED_TEXT = 11,
    XLINE = 12,
    RAY = 13,
    SET_COLOR = 14,
    SET_FILL = 20,
    SET_TRUE_COLOR = 22,
    PUSH_MATRIX = 29,
    PUSH_BLOCK_MATRIX = 30,
    POP_MATRIX = 31,
    POLYLINE_WITH_NORMAL = 32,
    PACKED_POLYLINE = 33,
    WIDE_TEXT = 36,
    STYLED_WIDE_TEXT = 38,
} command_t;

enum {
    HEAD_SIZE = 8,
    POINT_SIZE = 24,
    MOST_MATRICES = 32,
};

/* Reading past the end gives zeros. */
typedef struct {
    const char *at;
    size_t left;
} bytes_t;

typedef struct {
    const bt_dxf_entity_t *entity;
    bt_cad_place_t place;
    bool fills;
    bt_affine_t outer[MOST_MATRICES];
    int depth;
} player_t;

static bytes_t
take(bytes_t *bytes, size_t size)
{
    bytes_t part = {bytes->at, size < bytes->left ? size : bytes->left};
    bytes->at += part.left;
    bytes->left -= part.left;
    return part;
}

static uint64_t
take_bits(bytes_t *bytes, size_t size)
{
    bytes_t part = take(bytes, size);
    return bt_dxf_little_endian(part.at, part.left);
}

static uint32_t
take_integer(bytes_t *bytes)
{
    return (uint32_t)take_bits(bytes, 4);
}

static double
take_real(bytes_t *bytes)
{
    uint64_t bits = take_bits(bytes, 8);
    double real;
    memcpy(&real, &bits, sizeof real);
    return isfinite(real) ? real : 0;
}

static bt_point_t
take_point(bytes_t *bytes)
{
    double x = take_real(bytes), y = take_real(bytes);
    return (bt_point_t){x, y, take_real(bytes)};
}

/* A count and that many points; NULL if memory runs out. */
static bt_point_t *
take_points(bt_arena_t *arena, bytes_t *bytes, size_t *count)
{
    *count = take_integer(bytes);
    *count = *count < bytes->left / POINT_SIZE ? *count : bytes->left / POINT_SIZE;
    bt_point_t *points = bt_arena_alloc(arena, *count, sizeof *points);
    for (size_t i = 0; points && i < *count; i++)
        points[i] = take_point(bytes);
    return points;
}

/* A string of bytes or of UTF-16, which with its NUL is padded to four bytes. */
static const char *
take_string(const bt_dxf_entity_t *entity, bytes_t *bytes, bool is_wide)
{
    size_t unit = is_wide ? 2 : 1, size = 0;
    while (size + unit <= bytes->left && bt_dxf_little_endian(bytes->at + size, unit) != 0)
        size += unit;
    const char *start = take(bytes, (size + unit + 3) / 4 * 4).at;
    char *text = NULL;
    if (is_wide)
        return bt_to_utf8(entity->scratch, "UTF-16LE", start, size, &text, NULL) ? NULL : text;
    text = bt_arena_text(entity->scratch, start, size);
    return text ? bt_dxf_decode(entity->reader, entity->scratch, text) : NULL;
}

static batten_status_t
play_arc(const player_t *player, bytes_t bytes, bool is_whole)
{
    bt_point_t center = take_point(&bytes);
    double radius = take_real(&bytes);
    bt_point_t normal = take_point(&bytes);
    bt_affine_t frame = bt_dxf_text_frame(center, take_point(&bytes), normal);
    bt_arc_t arc = {center, bt_scale(frame.x, radius), bt_scale(frame.y, radius), 0,
                    is_whole ? 2 * M_PI : take_real(&bytes)};
    return arc.sweep != 0 ? bt_cad_add_arc(player->entity->cad, &player->place, &arc) : BATTEN_OK;
}

/* The turn from the first chord to the second is half the sweep. */
static batten_status_t
play_arc_by_points(const player_t *player, bytes_t bytes, bool is_whole)
{
    bt_point_t start = take_point(&bytes), middle = take_point(&bytes), end = take_point(&bytes);
    bt_point_t first = bt_sub(middle, start), second = bt_sub(end, middle);
    bt_point_t normal = bt_cross(first, second);
    bt_affine_t frame = bt_frame_from_normal(normal);
    frame.origin = start;
    bt_arc_t arc;
    double turn = atan2(bt_norm(normal), bt_dot(first, second));
    if (!(bt_norm(normal) > 0) ||
        !bt_dxf_bulge_arc(bt_xy(0, 0), bt_affine_into_frame(&frame, end), tan(turn / 2), &arc))
        return bt_cad_add_line(player->entity->cad, &player->place, start, end);
    arc.sweep = is_whole ? 2 * M_PI : arc.sweep;
    bt_cad_place_t place = bt_cad_within(&player->place, &frame);
    return bt_cad_add_arc(player->entity->cad, &place, &arc);
}

static batten_status_t
add_outline(const player_t *player, const bt_point_t *points, size_t count, bool closed)
{
    if (closed && player->fills)
        return bt_cad_add_polygon(player->entity->cad, &player->place, points, count);
    return bt_cad_add_polyline(player->entity->cad, &player->place, points, count, closed);
}

static batten_status_t
play_polyline(const player_t *player, bytes_t bytes, bool closed)
{
    size_t count;
    bt_point_t *points = take_points(player->entity->scratch, &bytes, &count);
    return points ? add_outline(player, points, count, closed) : BATTEN_ERROR_MEMORY;
}

/* Points, and then a list in which each face is the number of its corners and their indices. The
 * number is negative for a hole. */
static batten_status_t
play_shell(const player_t *player, bytes_t bytes)
{
    size_t count;
    bt_point_t *points = take_points(player->entity->scratch, &bytes, &count);
    bytes_t list = take(&bytes, 4 * (size_t)take_integer(&bytes));
    bt_point_t *corners =
        bt_arena_alloc(player->entity->scratch, list.left / 4 + 1, sizeof *corners);
    batten_status_t status = points && corners ? BATTEN_OK : BATTEN_ERROR_MEMORY;
    while (!status && list.left > 0) {
        uint32_t size = take_integer(&list);
        size_t kept = 0;
        for (bytes_t face = take(&list, 4 * (size_t)(size >> 31 ? -size : size)); face.left > 0;) {
            uint32_t index = take_integer(&face);
            if (index < count)
                corners[kept++] = points[index];
        }
        status = add_outline(player, corners, kept, true);
    }
    return status;
}

static batten_status_t
play_text(const player_t *player, bytes_t bytes, bool is_styled, bool is_wide)
{
    const bt_dxf_entity_t *entity = player->entity;
    bt_point_t origin = take_point(&bytes), normal = take_point(&bytes);
    bt_affine_t frame = bt_dxf_text_frame(origin, take_point(&bytes), normal);
    bt_cad_text_t text = {.family = bt_dxf_style(entity->reader, "")->family};
    if (is_styled) {
        text.text = take_string(entity, &bytes, is_wide);
        take(&bytes, 8); /* its length, and whether it is raw */
    }
    text.height = take_real(&bytes);
    text.stretch = take_real(&bytes);
    text.slant = take_real(&bytes);
    if (!is_styled)
        text.text = take_string(entity, &bytes, is_wide);
    if (text.text)
        text.text = bt_dxf_plain_text(entity->scratch, text.text);
    bt_cad_place_t place = bt_cad_within(&player->place, &frame);
    return text.text ? bt_cad_add_text(entity->cad, &place, &text) : BATTEN_ERROR_MEMORY;
}

/* Reads a matrix of four rows of four, and pushes it. */
static void
push_matrix(player_t *player, bytes_t bytes)
{
    double m[12];
    for (size_t i = 0; i < BT_COUNT(m); i++)
        m[i] = take_real(&bytes);
    bt_affine_t map = bt_dxf_matrix(m);
    if (player->depth++ < MOST_MATRICES) {
        player->outer[player->depth - 1] = player->place.map;
        player->place = bt_cad_within(&player->place, &map);
    }
}

static void
change_state(player_t *player, uint32_t command, bytes_t bytes)
{
    const bt_dxf_entity_t *entity = player->entity;
    if (command == SET_COLOR)
        player->place.pen.paint = bt_dxf_indexed_paint(entity, (int)(take_integer(&bytes) & 0x1ff));
    else if (command == SET_TRUE_COLOR)
        player->place.pen.paint = bt_dxf_packed_paint(entity, (int32_t)take_integer(&bytes));
    else if (command == SET_FILL)
        player->fills = take_integer(&bytes) == 1;
    else if (command == PUSH_MATRIX || command == PUSH_BLOCK_MATRIX)
        push_matrix(player, bytes);
    else if (command == POP_MATRIX && player->depth > 0 && --player->depth < MOST_MATRICES)
        player->place.map = player->outer[player->depth];
}

static batten_status_t
play(player_t *player, uint32_t command, bytes_t bytes)
{
    switch (command) {
    case CIRCLE:
    case ARC:
        return play_arc(player, bytes, command == CIRCLE);
    case CIRCLE_BY_POINTS:
    case ARC_BY_POINTS:
        return play_arc_by_points(player, bytes, command == CIRCLE_BY_POINTS);
    case POLYLINE:
    case POLYLINE_WITH_NORMAL:
    case POLYGON:
        return play_polyline(player, bytes, command == POLYGON);
    case SHELL:
        return play_shell(player, bytes);
    case TEXT:
    case STYLED_TEXT:
    case WIDE_TEXT:
    case STYLED_WIDE_TEXT:
        return play_text(player, bytes, command == STYLED_TEXT || command == STYLED_WIDE_TEXT,
                         command >= WIDE_TEXT);
    case MESH:
    case XLINE:
    case RAY:
    case PACKED_POLYLINE:
        bt_warn(player->entity->reader->context, player->place.line,
                "grids, endless lines and packed polylines in proxy graphics are skipped");
        return BATTEN_OK;
    default:
        change_state(player, command, bytes);
        return BATTEN_OK;
    }
}

/* The picture is the chunks (310) that directly follow its size (92, or from 2010 on 160). */
static bt_dxf_tags_t
find_chunks(bt_dxf_tags_t tags)
{
    const bt_dxf_tag_t *first = bt_dxf_find(tags, 310), *end = first;
    if (!first || first == tags.first || (first[-1].code != 92 && first[-1].code != 160))
        return (bt_dxf_tags_t){tags.end, tags.end};
    while (end < tags.end && end->code == 310)
        end++;
    return (bt_dxf_tags_t){first, end};
}

batten_status_t
bt_dxf_draw_proxy(const bt_dxf_entity_t *entity)
{
    bt_dxf_tags_t chunks = find_chunks(entity->tags);
    size_t size = 0;
    for (const bt_dxf_tag_t *chunk = chunks.first; chunk < chunks.end; chunk++)
        size += chunk->size;
    if (size <= HEAD_SIZE)
        return bt_dxf_skip(entity, "are not supported, and");
    char *data = bt_arena_alloc(entity->scratch, size, 1), *end = data;
    if (!data)
        return BATTEN_ERROR_MEMORY;
    for (const bt_dxf_tag_t *chunk = chunks.first; chunk < chunks.end; end += chunk++->size)
        memcpy(end, chunk->string, chunk->size);

    player_t player = {.entity = entity, .place = entity->place};
    batten_status_t status = bt_cad_spend(entity->cad, (double)size / 1024, entity->place.line);
    for (bytes_t bytes = {data + HEAD_SIZE, size - HEAD_SIZE};
         !status && bytes.left >= HEAD_SIZE;) {
        uint32_t length = take_integer(&bytes), command = take_integer(&bytes);
        if (length < HEAD_SIZE || length - HEAD_SIZE > bytes.left)
            return bt_dxf_skip(entity, "have damaged proxy graphics, parts of which");
        status = play(&player, command, take(&bytes, length - HEAD_SIZE));
    }
    return status;
}
