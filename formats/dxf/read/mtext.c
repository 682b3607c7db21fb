/* Setting the pieces of MTEXT in lines and columns, and drawing them. */
#include "formats/dxf/read/text.h"

/* These lengths are in multiples of the height of a capital. */
#define LINE_GAP (2.0 / 3) /* from a baseline down to the next line's capitals */
#define TAB_STEP 4
#define STACK_GAP 0.4
#define SLANTED_RISE 0.6 /* of the upper part of a slanted stack */
#define SLANTED_GAP 0.4

/* The fonts are not the author's, so a line may be this much too long before it wraps. */
#define WRAP_SLACK 1.03

typedef struct {
    const bt_dxf_entity_t *entity;
    const bt_dxf_mtext_t *mtext;
    double align; /* of the attachment */
    size_t column;
    double y; /* the last baseline, or 0 at the top of a column */
    double gap;
    bt_box_t box;
} setter_t;

/* @length bytes of @piece from @offset, as a line of text. Its string is NULL if memory runs out.
 */
static bt_cad_text_t
text_of(bt_arena_t *arena, const bt_dxf_piece_t *piece, size_t offset, size_t length)
{
    const bt_dxf_format_t *format = piece->format;
    return (bt_cad_text_t){.text = bt_arena_text(arena, piece->text + offset, length),
                           .family = format->style.family,
                           .font = format->style.font,
                           .bold = format->style.bold,
                           .italic = format->style.italic,
                           .height = format->style.height,
                           .stretch = format->style.stretch,
                           .slant = format->style.slant,
                           .anchor = bt_xy(piece->x, piece->y),
                           .underline = format->underline,
                           .overline = format->overline,
                           .strike = format->strike};
}

static batten_status_t
measure(const bt_dxf_entity_t *entity, const bt_dxf_piece_t *piece, size_t offset, size_t length,
        double *width)
{
    bt_cad_text_t text = text_of(entity->scratch, piece, offset, length);
    return text.text ? bt_cad_measure_text(entity->cad, &text, entity->place.line, width)
                     : BATTEN_ERROR_MEMORY;
}

static batten_status_t
measure_piece(const bt_dxf_entity_t *entity, bt_dxf_piece_t *piece)
{
    double upper = 0, lower = 0;
    size_t split = piece->upper_length;
    batten_status_t status = measure(entity, piece, split, piece->length - split, &lower);
    if (!status && split > 0)
        status = measure(entity, piece, 0, split, &upper);
    piece->width = piece->bar == '#' ? upper + lower + SLANTED_GAP * piece->format->style.height
                                     : bt_max(upper, lower);
    return status;
}

static double
height_of(const bt_dxf_piece_t *piece)
{
    double lines = piece->kind != BT_DXF_STACK ? 1
                   : piece->bar == '#'         ? 1 + SLANTED_RISE
                                               : 2 + STACK_GAP;
    return lines * piece->format->style.height;
}

static bool
is_break(const bt_dxf_piece_t *piece)
{
    return piece->kind == BT_DXF_PARAGRAPH_END || piece->kind == BT_DXF_COLUMN_END;
}

static bool
has_ink(const bt_dxf_piece_t *piece)
{
    return piece->kind == BT_DXF_WORD || piece->kind == BT_DXF_STACK;
}

static double
next_tab(const bt_dxf_paragraph_t *paragraph, double x, double height)
{
    double stop = paragraph->left > x ? paragraph->left : INFINITY;
    for (int i = 0; i < BT_DXF_MOST_TABS; i++)
        if (paragraph->tabs[i] > x)
            stop = bt_min(stop, paragraph->tabs[i]);
    double step = TAB_STEP * height;
    return isfinite(stop) ? stop : (floor(x / step) + 1) * step;
}

/* Sets x for as many pieces from @first as fit in a line, and returns the last of them. */
static bt_dxf_piece_t *
fill_line(const setter_t *setter, bt_dxf_piece_t *first, bool starts_paragraph)
{
    const bt_dxf_paragraph_t *paragraph = &first->format->paragraph;
    double x = paragraph->left + (starts_paragraph ? paragraph->indent : 0);
    double width = setter->mtext->width;
    double limit = width > 0 ? (width - paragraph->right) * WRAP_SLACK : INFINITY;
    bt_dxf_piece_t *piece = first, *previous = NULL, *before_word = NULL;
    for (; piece->next && !is_break(piece); previous = piece, piece = piece->next) {
        if (piece->kind == BT_DXF_TAB)
            piece->width = next_tab(paragraph, x, setter->mtext->height) - x;
        piece->x = x;
        x += piece->width;
        if (!has_ink(piece))
            continue;
        before_word = piece->starts_word ? previous : before_word;
        if (x > limit && before_word)
            return before_word;
    }
    piece->x = x;
    return piece;
}

static double
column_height(const setter_t *setter)
{
    const bt_dxf_mtext_t *mtext = setter->mtext;
    if (mtext->column_count == 0)
        return INFINITY;
    size_t index = setter->column < mtext->column_count ? setter->column : mtext->column_count - 1;
    return mtext->column_heights[index] > 0 ? mtext->column_heights[index] * WRAP_SLACK : INFINITY;
}

static void
start_column(setter_t *setter)
{
    setter->column++;
    setter->y = setter->gap = 0;
}

/* Moves down to the baseline of a line that reaches @ascent above it. */
static void
advance(setter_t *setter, double ascent)
{
    double spacing = setter->mtext->spacing > 0 ? setter->mtext->spacing : 1;
    double drop = spacing * (setter->gap + ascent);
    if (setter->y < 0 && drop - setter->y > column_height(setter))
        start_column(setter);
    setter->y -= setter->y < 0 ? drop : ascent;
}

/* Aligns the line from @first up to @end, and puts it under the one before. */
static void
place_line(setter_t *setter, bt_dxf_piece_t *first, const bt_dxf_piece_t *end)
{
    double height = 0, right = 0, ascent = 0, descent = 0;
    for (const bt_dxf_piece_t *piece = first; piece != end; piece = piece->next) {
        height = piece->kind == BT_DXF_WORD ? bt_max(height, height_of(piece)) : height;
        right = has_ink(piece) ? piece->x + piece->width : right;
    }
    height = height > 0 ? height : first->format->style.height;
    for (bt_dxf_piece_t *piece = first; piece != end; piece = piece->next) {
        piece->y = piece->format->level * (height - height_of(piece));
        ascent = bt_max(ascent, has_ink(piece) ? piece->y + height_of(piece) : height);
        descent = bt_max(descent, has_ink(piece) ? -piece->y : 0);
    }
    advance(setter, ascent);
    setter->gap = LINE_GAP * height + descent;

    const bt_dxf_paragraph_t *paragraph = &first->format->paragraph;
    double width = setter->mtext->width;
    double align = paragraph->align < 0 || width == 0 ? setter->align : paragraph->align;
    double shift = align * (width - paragraph->right - right) - setter->align * width +
                   (double)setter->column * (width + setter->mtext->gutter);
    for (bt_dxf_piece_t *piece = first; piece != end; piece = piece->next) {
        piece->x += shift;
        piece->y += setter->y;
    }
    first->starts_line = true;
    if (right > 0) {
        bt_box_add(&setter->box, bt_xy(first->x, setter->y - descent));
        bt_box_add(&setter->box, bt_xy(right + shift, 0));
    }
}

batten_status_t
bt_dxf_lay_out(const bt_dxf_entity_t *entity, const bt_dxf_mtext_t *mtext, bt_dxf_layout_t *layout)
{
    bt_dxf_format_t format = {.style = *mtext->style, .paint = mtext->paint, .paragraph.align = -1};
    format.style.height = mtext->height;
    batten_status_t status = bt_dxf_parse_markup(entity, mtext->text, &format, &layout->pieces);
    if (status)
        return status;
    for (bt_dxf_piece_t *piece = layout->pieces; !status && piece; piece = piece->next)
        status = measure_piece(entity, piece);

    int attachment = mtext->attachment >= 1 && mtext->attachment <= 9 ? mtext->attachment - 1 : 0;
    int row = attachment / 3;
    setter_t setter = {entity, mtext, .align = attachment % 3 / 2.0, .box = BT_EMPTY_BOX};
    bool starts_paragraph = true;
    for (bt_dxf_piece_t *first = layout->pieces; !status && first;) {
        bt_dxf_piece_t *last = fill_line(&setter, first, starts_paragraph);
        place_line(&setter, first, last->next);
        starts_paragraph = is_break(last);
        if (last->kind == BT_DXF_COLUMN_END && mtext->column_count > 0)
            start_column(&setter);
        first = last->next;
    }

    layout->box = bt_box_rect(setter.box);
    double rise = row / 2.0 * layout->box.height;
    layout->box.y += rise;
    for (bt_dxf_piece_t *piece = layout->pieces; piece; piece = piece->next)
        piece->y += rise;
    return status;
}

static batten_status_t
add_stack(const bt_dxf_entity_t *entity, bt_cad_place_t place, const bt_dxf_piece_t *piece)
{
    size_t split = piece->upper_length;
    bt_cad_text_t upper = text_of(entity->scratch, piece, 0, split);
    bt_cad_text_t lower = text_of(entity->scratch, piece, split, piece->length - split);
    double height = upper.height, upper_width = 0;
    batten_status_t status = upper.text && lower.text
                                 ? measure(entity, piece, 0, split, &upper_width)
                                 : BATTEN_ERROR_MEMORY;

    upper.anchor.y += height_of(piece) - height;
    upper.align = piece->bar == '/' ? 0.5 : 0;
    lower.align = piece->bar == '#' ? 1 : upper.align;
    upper.anchor.x += upper.align * piece->width;
    lower.anchor.x += lower.align * piece->width;
    if (!status)
        status = bt_cad_add_text(entity->cad, &place, &upper);
    if (!status)
        status = bt_cad_add_text(entity->cad, &place, &lower);
    if (status || piece->bar == '^')
        return status;

    bt_point_t middle = bt_xy(piece->x + piece->width / 2, piece->y + height_of(piece) / 2);
    bt_point_t half = bt_xy(piece->width / 2, 0);
    if (piece->bar == '#') {
        middle.x = piece->x + upper_width + SLANTED_GAP * height / 2;
        half = bt_xy(SLANTED_GAP * height, height_of(piece) / 2);
    }
    place.pen.dashes.count = 0;
    return bt_cad_add_line(entity->cad, &place, bt_sub(middle, half), bt_add(middle, half));
}

static bool
continues_run(const bt_dxf_piece_t *piece, const bt_dxf_piece_t *first)
{
    return piece && !piece->starts_line && piece->format == first->format &&
           (piece->kind == BT_DXF_WORD || piece->kind == BT_DXF_SPACE);
}

/* Draws the words from *@piece that share a line and a format as one text, and moves to the last.
 */
static batten_status_t
add_run(const bt_dxf_entity_t *entity, const bt_cad_place_t *place, const bt_dxf_piece_t **piece)
{
    const bt_dxf_piece_t *first = *piece, *last = first;
    for (; continues_run((*piece)->next, first); *piece = (*piece)->next)
        last = has_ink((*piece)->next) ? (*piece)->next : last;
    bt_cad_text_t text =
        text_of(entity->scratch, first, 0, (size_t)(last->text - first->text) + last->length);
    return text.text ? bt_cad_add_text(entity->cad, place, &text) : BATTEN_ERROR_MEMORY;
}

batten_status_t
bt_dxf_add_layout(const bt_dxf_entity_t *entity, const bt_cad_place_t *place,
                  const bt_dxf_layout_t *layout)
{
    bt_cad_place_t painted = *place;
    batten_status_t status = BATTEN_OK;
    for (const bt_dxf_piece_t *piece = layout->pieces; !status && piece; piece = piece->next) {
        painted.pen.paint = piece->format->paint;
        if (piece->kind == BT_DXF_STACK)
            status = add_stack(entity, painted, piece);
        else if (piece->kind == BT_DXF_WORD)
            status = add_run(entity, &painted, &piece);
    }
    return status;
}

batten_status_t
bt_dxf_add_mtext(const bt_dxf_entity_t *entity, const bt_cad_place_t *place,
                 const bt_dxf_mtext_t *mtext)
{
    bt_dxf_layout_t layout;
    batten_status_t status = bt_dxf_lay_out(entity, mtext, &layout);
    return status ? status : bt_dxf_add_layout(entity, place, &layout);
}
