/* Placing clusters, after SVG 2, section 11.5.
 *
 * A chunk is a stretch of characters that only its first positions. Each is shaped, ordered and
 * anchored by itself. */
#include "formats/svg/read/text/text.h"

typedef struct {
    size_t first, count;   /* of its clusters */
    const bt_slot_t *slot; /* of its first character */
} chunk_t;

static bt_cluster_t *
cluster_at(const bt_text_layout_t *text, size_t index)
{
    return (bt_cluster_t *)text->shaped.clusters.items + index;
}

static bt_cluster_place_t *
place_at(const bt_text_layout_t *text, size_t index)
{
    return (bt_cluster_place_t *)text->places.items + index;
}

static const bt_slot_t *
slot_at(const bt_text_layout_t *text, size_t index)
{
    return (const bt_slot_t *)text->slots.items + index;
}

static uint32_t
code_at(const bt_text_layout_t *text, size_t index)
{
    return ((const bt_character_t *)text->shaped.characters.items)[index].code;
}

static double
given_or(double value, double fallback)
{
    return isnan(value) ? fallback : value;
}

/* From user space to x along the line and y across it, and back. */
static bt_point_t
to_line(const bt_text_layout_t *text, double x, double y)
{
    return text->vertical ? bt_xy(y, -x) : bt_xy(x, y);
}

static bt_point_t
from_line(const bt_text_layout_t *text, bt_point_t point)
{
    return text->vertical ? bt_xy(-point.y, point.x) : point;
}

/* --- Advances. --- */

static bool
separates_words(uint32_t code)
{
    return code == ' ' || code == 0xa0 || code == 0x1361 || code == 0x10100 || code == 0x10101 ||
           code == 0x1039f || code == 0x1091f;
}

/* The cluster's own extent along the line. */
static double
body_length(const bt_cluster_t *cluster, const bt_cluster_place_t *place)
{
    double size = place->span->type.size;
    if (!place->upright)
        return cluster->advance * cluster->x_scale;
    /* Ideographs are square; a narrower letter needs the room of its whole height. */
    const bt_typeface_metrics_t *m = &cluster->face->metrics;
    return cluster->advance > 0.9 * size ? size : (m->ascent + m->descent) * size;
}

static bt_cluster_place_t
start_place(const bt_text_layout_t *text, const bt_cluster_t *cluster, bool is_last)
{
    bt_text_span_t *span = slot_at(text, cluster->first)->span;
    uint32_t code = code_at(text, cluster->first);
    bt_cluster_place_t place = {.span = span, .hidden = !span->visible && !text->is_measured};
    if (text->vertical && span->orientation != BT_ORIENT_SIDEWAYS && !cluster->cursive)
        place.upright = span->orientation == BT_ORIENT_UPRIGHT || bt_stands_upright(cluster, code);

    place.advance = body_length(cluster, &place);
    if (!is_last && place.advance != 0 && (!cluster->cursive || separates_words(code)))
        place.advance += span->letter_spacing;
    if (separates_words(code))
        place.advance += span->word_spacing;
    if (span->fit) {
        span->fit->natural_length += place.advance;
        span->fit->count++;
    }
    return place;
}

static void
fit_to_length(bt_cluster_t *cluster, bt_cluster_place_t *place)
{
    bt_fit_t *fit = place->span->fit;
    if (!fit)
        return;
    if (fit->stretches_glyphs && fit->natural_length > 0) {
        double factor = bt_max(fit->length, 0) / fit->natural_length;
        place->advance *= factor;
        place->hidden |= factor == 0;
        if (!place->upright)
            cluster->x_scale = factor;
    } else if (++fit->done < fit->count) {
        place->advance += (fit->length - fit->natural_length) / (double)(fit->count - 1);
    }
}

/* --- Chunks. --- */

static bool
starts_chunk(const bt_text_layout_t *text, size_t index)
{
    const bt_slot_t *slot = slot_at(text, index);
    if (slot->span->track != slot[-1].span->track)
        return true;
    return !(isnan(slot->x) && isnan(slot->y)) && !bt_extends_letter(code_at(text, index));
}

/* Rule L1 of UAX 9: the spaces that end a line are at the level of the paragraph. */
static void
reset_last_spaces(bt_text_layout_t *text, size_t first, size_t end)
{
    bt_character_t *characters = text->shaped.characters.items;
    for (; end > first && characters[end - 1].code == ' '; end--)
        characters[end - 1].level = text->right_to_left;
}

static batten_status_t
shape_chunks(bt_text_layout_t *text, bt_array_t *chunks)
{
    const bt_array_t *clusters = &text->shaped.clusters;
    for (size_t first = 0, end; first < text->slots.count; first = end) {
        for (end = first + 1; end < text->slots.count && !starts_chunk(text, end);)
            end++;
        reset_last_spaces(text, first, end);
        chunk_t chunk = {.first = clusters->count, .slot = slot_at(text, first)};
        batten_status_t status =
            bt_shape_line(text->reader->fonts, &text->shaped, first, end - first, text->line);
        if (status)
            return status;
        chunk.count = clusters->count - chunk.first;
        if (!bt_array_append(chunks, &chunk, 1, sizeof chunk) ||
            !bt_array_reserve(&text->places, chunk.count, sizeof(bt_cluster_place_t)))
            return BATTEN_ERROR_MEMORY;
        for (size_t i = chunk.first; i < clusters->count; i++)
            *place_at(text, text->places.count++) =
                start_place(text, cluster_at(text, i), i + 1 == clusters->count);
    }
    return BATTEN_OK;
}

static bt_point_t
nudge(const bt_text_layout_t *text, size_t character)
{
    const bt_slot_t *slot = slot_at(text, character);
    return to_line(text, given_or(slot->dx, 0), given_or(slot->dy, 0));
}

/* Sets the chunk's clusters side by side from the origin, and returns where they end. The nudge of
 * the first character is left out, since it moves the anchor. */
static bt_point_t
set_side_by_side(bt_text_layout_t *text, const chunk_t *chunk)
{
    bt_point_t pen = {0}, end = {0};
    for (size_t i = chunk->first; i < chunk->first + chunk->count; i++) {
        bt_cluster_t *cluster = cluster_at(text, i);
        bt_cluster_place_t *place = place_at(text, i);
        fit_to_length(cluster, place);
        if (slot_at(text, cluster->first) != chunk->slot)
            pen = bt_add(pen, nudge(text, cluster->first));
        place->at = pen;
        place->follows = i > chunk->first && bt_same_point(pen, end);
        end = pen = bt_xy(pen.x + place->advance, pen.y);
        for (size_t j = 1; j < cluster->count; j++)
            pen = bt_add(pen, nudge(text, cluster->first + j));
    }
    return pen;
}

/* The middle of the cluster goes on the path. */
static void
put_on_track(const bt_cluster_t *cluster, bt_cluster_place_t *place)
{
    double half = body_length(cluster, place) / 2, across = place->at.y;
    place->follows = false;
    if (bt_track_locate(place->span->track, place->at.x + half, &place->at, &place->angle))
        place->at = bt_place_point(place, -half, across);
    else
        place->hidden = true;
}

static void
orient(const bt_text_layout_t *text, bt_cluster_t *cluster, bt_cluster_place_t *place)
{
    double rotation = given_or(slot_at(text, cluster->first)->rotate, 0);
    double offset = place->offset = bt_text_span_offset(text, place->span);
    if (rotation != 0) {
        /* The glyph turns about its own origin, which the baseline shift has moved. */
        place->at = bt_place_point(place, 0, offset);
        place->angle += rotation;
        place->at = bt_place_point(place, 0, -offset);
        place->follows = false;
    }
    cluster->angle = place->angle;
    cluster->origin = bt_place_point(place, 0, offset);
    if (place->upright) {
        const bt_typeface_metrics_t *m = &cluster->face->metrics;
        double central = (m->ascent - m->descent) / 2 * place->span->type.size;
        cluster->angle -= M_PI / 2;
        cluster->origin = bt_place_point(place, body_length(cluster, place) / 2 + central,
                                         offset - central + cluster->advance / 2);
    }
}

/* Where the chunk starts on its line. @pen is where the one before it ended. */
static bt_point_t
chunk_start(const bt_text_layout_t *text, const chunk_t *chunk, bt_point_t pen)
{
    const bt_track_t *track = chunk->slot->span->track;
    bt_point_t given = to_line(text, chunk->slot->x, chunk->slot->y);
    bt_point_t start = bt_xy(given_or(given.x, pen.x), given_or(given.y, pen.y));
    if (track)
        start = bt_xy(isnan(given.x) ? pen.x : track->start + given.x, pen.y);
    return bt_add(start, nudge(text, chunk->slot - slot_at(text, 0)));
}

/* Returns where the next chunk on the same line would start, which anchoring does not change. */
static bt_point_t
place_chunk(bt_text_layout_t *text, const chunk_t *chunk, bt_point_t pen)
{
    const bt_text_span_t *span = chunk->slot->span;
    bt_point_t start = chunk_start(text, chunk, pen), extent = set_side_by_side(text, chunk);
    bt_point_t end =
        bt_xy(start.x + (span->right_to_left ? -extent.x : extent.x), start.y + extent.y);
    start.x -= extent.x * (span->right_to_left ? 1 - span->anchor : span->anchor);

    for (size_t i = chunk->first; i < chunk->first + chunk->count; i++) {
        bt_cluster_place_t *place = place_at(text, i);
        place->at = bt_add(place->at, start);
        if (span->track) {
            put_on_track(cluster_at(text, i), place);
        } else {
            place->at = from_line(text, place->at);
            place->angle = text->vertical ? M_PI / 2 : 0;
        }
        orient(text, cluster_at(text, i), place);
    }
    return end;
}

/* Text after a path carries on from the last glyph that is on it. */
static bt_point_t
leave_track(const bt_text_layout_t *text, const chunk_t *chunk)
{
    for (size_t i = chunk->first + chunk->count; i > chunk->first; i--) {
        const bt_cluster_place_t *place = place_at(text, i - 1);
        bt_point_t end = bt_place_point(place, place->advance, 0);
        if (!place->hidden)
            return to_line(text, end.x, end.y);
    }
    return bt_xy(0, 0);
}

batten_status_t
bt_text_lay_out(bt_text_layout_t *text)
{
    bt_array_t chunks = {0};
    batten_status_t status = shape_chunks(text, &chunks);
    const bt_track_t *track = NULL;
    bt_point_t pen = {0};
    for (size_t i = 0; !status && i < chunks.count; i++) {
        const chunk_t *chunk = (const chunk_t *)chunks.items + i;
        if (chunk->slot->span->track != track) {
            track = chunk->slot->span->track;
            pen = track ? bt_xy(track->start, 0) : leave_track(text, chunk - 1);
        }
        pen = place_chunk(text, chunk, pen);
    }
    bt_array_release(&chunks);
    return status;
}
