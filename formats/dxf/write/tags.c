/* Writing tags, and the names and text in them. */
#include "formats/dxf/write/writer.h"

#include "base/ascii.h"
#include "base/encoding.h"
#include "base/number.h"
#include "formats/dxf/colors.h"

#include <errno.h>
#include <stdio.h>

enum {
    LONGEST_NAME = 200, /* bytes, leaving room for a suffix */
    LONGEST_R12_NAME = 31,
    SUFFIX_SIZE = 24,
};

/* Code pages */

/* Returns the number of bytes, or 0 if the code page lacks the character. */
static size_t
encode(iconv_t encoder, const char *character, size_t length, char bytes[4])
{
    char *in = (char *)character, *out = bytes;
    size_t room = 4;
    return iconv(encoder, &in, &length, &out, &room) == 0 ? 4 - room : 0;
}

static size_t
count_lacking(iconv_t encoder, const bt_document_t *document)
{
    size_t count = 0;
    for (size_t i = 0; i < document->layers.count; i++) {
        for (const char *text = bt_document_layer_at(document, i)->name; *text;) {
            const char *start = text;
            count += bt_utf8_next(&text) >= 0x80 &&
                     !encode(encoder, start, (size_t)(text - start), (char[4]){0});
        }
    }
    return count;
}

/* Any character can be escaped, but not all programs take the backslash of an escape in a name. */
static bool
choose_code_page(bt_dxf_writer_t *writer)
{
    static const char *const pages[][2] = {
        {"ANSI_1252", "CP1252"}, {"ANSI_1250", "CP1250"}, {"ANSI_1251", "CP1251"},
        {"ANSI_1253", "CP1253"}, {"ANSI_1254", "CP1254"}, {"ANSI_1256", "CP1256"},
        {"ANSI_1257", "CP1257"}, {"ANSI_1255", "CP1255"}, {"ANSI_874", "CP874"},
        {"ANSI_936", "CP936"},   {"ANSI_932", "CP932"},   {"ANSI_949", "CP949"},
    };
    size_t least = SIZE_MAX;
    writer->code_page = pages[0][0];
    for (size_t i = 0; least > 0 && i < BT_COUNT(pages); i++) {
        iconv_t encoder = iconv_open(pages[i][1], "UTF-8");
        if ((intptr_t)encoder == -1 && errno != EINVAL)
            return false;
        if ((intptr_t)encoder == -1)
            continue;
        size_t lacking = count_lacking(encoder, writer->document);
        if (lacking >= least) {
            iconv_close(encoder);
            continue;
        }
        if (writer->has_encoder)
            iconv_close(writer->encoder);
        least = lacking;
        writer->code_page = pages[i][0];
        writer->encoder = encoder;
        writer->has_encoder = true;
    }
    return true;
}

/* Names */

static bool
is_allowed_in_name(uint32_t character, bool is_r12)
{
    if (character >= 0x80)
        return true;
    if (is_r12)
        return bt_is_letter((char)character) || bt_is_digit((char)character) ||
               strchr("$-_", (int)character);
    return character >= ' ' && character != 0x7f && !strchr("<>/\\\":;?*|,=`", (int)character);
}

static size_t
clean_name(char *clean, const char *name, size_t longest, bool is_r12)
{
    size_t length = 0;
    for (name = bt_skip_space(name); *name;) {
        char bytes[4];
        uint32_t character = bt_utf8_next(&name);
        size_t size = bt_utf8_put(bytes, is_allowed_in_name(character, is_r12) ? character : '_');
        if (length + size > longest)
            break;
        memcpy(clean + length, bytes, size);
        length += size;
    }
    while (length > 0 && clean[length - 1] == ' ')
        length--;
    if (length == 0)
        clean[length++] = '_';
    clean[length] = '\0';
    return length;
}

/* Names ignore case, so one that is taken gets a number. */
static const char *
name_layer(bt_dxf_writer_t *writer, const bt_layer_t *layer, bt_map_t *taken)
{
    char name[LONGEST_NAME + SUFFIX_SIZE], key[sizeof name];
    size_t longest = writer->is_r12 ? LONGEST_R12_NAME : LONGEST_NAME;
    size_t length = clean_name(name, layer->name, longest, writer->is_r12);
    for (size_t number = layer->index + 1;; number += writer->document->layers.count) {
        for (size_t i = 0; i < length; i++)
            key[i] = bt_lower(name[i]);
        void **slot = bt_map_slot(taken, key, length);
        if (!slot || !*slot)
            return slot ? *slot = bt_arena_string(&writer->arena, name) : NULL;
        length = clean_name(name, layer->name, longest - 8, writer->is_r12);
        length += (size_t)snprintf(name + length, SUFFIX_SIZE, "_%zu", number);
    }
}

batten_status_t
bt_dxf_choose_names(bt_dxf_writer_t *writer)
{
    size_t count = writer->document->layers.count;
    writer->layer_names = bt_arena_alloc(&writer->arena, count, sizeof(char *));
    bool failed = !writer->layer_names || !choose_code_page(writer);
    bt_map_t taken = {0};
    for (size_t i = 0; !failed && i < count; i++) {
        writer->layer_names[i] =
            name_layer(writer, bt_document_layer_at(writer->document, i), &taken);
        failed = !writer->layer_names[i];
        if (!failed && strcmp(writer->layer_names[i], "0") == 0)
            writer->layer_zero = bt_document_layer_at(writer->document, i);
    }
    bt_map_release(&taken);
    return failed ? BATTEN_ERROR_MEMORY : BATTEN_OK;
}

/* Tags */

static void
put_code(bt_dxf_writer_t *writer, int code)
{
    char text[] = "    \n";
    for (int i = 3, rest = code; i == 3 || rest > 0; i--, rest /= 10)
        text[i] = (char)('0' + rest % 10);
    bt_output_string(writer->output, text + (code < 1000));
}

static void
put_escape(bt_output_t *output, uint32_t character)
{
    if (character > 0xffff) {
        bt_output_format(output, "\\U+%04X", (unsigned)(0xd7c0 + (character >> 10)));
        character = 0xdc00 | (character & 0x3ff);
    }
    bt_output_format(output, "\\U+%04X", (unsigned)character);
}

void
bt_dxf_put_string(bt_dxf_writer_t *writer, int code, const char *string)
{
    put_code(writer, code);
    while (*string) {
        const char *start = string;
        uint32_t character = bt_utf8_next(&string);
        char bytes[4] = {(char)(character < ' ' ? ' ' : character)};
        size_t size = character < 0x80;
        if (!size && writer->has_encoder)
            size = encode(writer->encoder, start, (size_t)(string - start), bytes);
        if (size)
            bt_output_bytes(writer->output, bytes, size);
        else
            put_escape(writer->output, character);
    }
    bt_output_bytes(writer->output, "\n", 1);
}

void
bt_dxf_put_int(bt_dxf_writer_t *writer, int code, long value)
{
    put_code(writer, code);
    bt_output_format(writer->output, "%ld\n", value);
}

void
bt_dxf_put_real(bt_dxf_writer_t *writer, int code, double value)
{
    if (!isfinite(value))
        bt_fail(writer->context, BATTEN_ERROR_INPUT, 0, "a coordinate is too large to write");
    char text[BT_NUMBER_SIZE];
    size_t length = bt_format_exact(text, isfinite(value) ? value + 0.0 : 0);
    put_code(writer, code);
    bt_output_bytes(writer->output, text, length);
    bt_output_string(writer->output, strpbrk(text, ".e") ? "\n" : ".0\n");
}

void
bt_dxf_put_xy(bt_dxf_writer_t *writer, int code, bt_point_t point)
{
    bt_dxf_put_real(writer, code, point.x);
    bt_dxf_put_real(writer, code + 10, point.y);
}

void
bt_dxf_put_point(bt_dxf_writer_t *writer, int code, bt_point_t point)
{
    bt_dxf_put_xy(writer, code, point);
    bt_dxf_put_real(writer, code + 20, point.z);
}

void
bt_dxf_put_tags(bt_dxf_writer_t *writer, const char *tags)
{
    while (*tags) {
        int code = 0;
        for (; *tags != ' '; tags++)
            code = 10 * code + (*tags - '0');
        size_t length = strcspn(++tags, "|");
        put_code(writer, code);
        bt_output_bytes(writer->output, tags, length);
        bt_output_bytes(writer->output, "\n", 1);
        tags += length + (tags[length] == '|');
    }
}

void
bt_dxf_put_modern_tags(bt_dxf_writer_t *writer, const char *tags)
{
    if (!writer->is_r12)
        bt_dxf_put_tags(writer, tags);
}

void
bt_dxf_put_handle(bt_dxf_writer_t *writer, int code, unsigned long handle)
{
    if (writer->is_r12)
        return;
    put_code(writer, code);
    bt_output_format(writer->output, "%lX\n", handle);
}

void
bt_dxf_put_class(bt_dxf_writer_t *writer, const char *name)
{
    if (!writer->is_r12 && name)
        bt_dxf_put_string(writer, 100, name);
}

void
bt_dxf_put_normal(bt_dxf_writer_t *writer, const bt_affine_t *frame)
{
    if (!bt_same_point(frame->z, (bt_point_t){0, 0, 1}))
        bt_dxf_put_point(writer, 210, frame->z);
}

/* Looks */

/* Black is written as ink, so that it shows on the dark screen of a CAD program. */
static uint32_t
rgb_of(bt_paint_t paint)
{
    if (paint.kind == BT_PAINT_GRADIENT)
        return bt_dxf_rgb(paint.gradient->stops[0].color);
    return paint.kind == BT_PAINT_COLOR ? bt_dxf_rgb(paint.color) : 0;
}

void
bt_dxf_put_color(bt_dxf_writer_t *writer, bt_paint_t paint)
{
    uint32_t rgb = rgb_of(paint);
    if (rgb != writer->last_color.rgb || !writer->last_color.index) {
        writer->last_color.rgb = rgb;
        writer->last_color.index = bt_dxf_nearest_index(rgb);
    }
    bt_dxf_put_int(writer, 62, writer->last_color.index);
    if (rgb != 0 && rgb != bt_dxf_palette(writer->last_color.index) && !writer->is_r12)
        bt_dxf_put_int(writer, 420, rgb);
}

/* Returns the nearest of the weights that DXF allows, in hundredths of a mm. */
static int
nearest_weight(double mm)
{
    static const int weights[] = {5,  9,  13, 15, 18,  20,  25,  30,  35,  40,  50, 53,
                                  60, 70, 80, 90, 100, 106, 120, 140, 158, 200, 211};
    size_t i = 0;
    while (i + 1 < BT_COUNT(weights) && 200 * mm > weights[i] + weights[i + 1])
        i++;
    return weights[i];
}

void
bt_dxf_start_part(bt_dxf_writer_t *writer, const char *type, unsigned long owner)
{
    const bt_layer_t *layer = writer->look.layer;
    bt_dxf_put_string(writer, 0, type);
    bt_dxf_put_handle(writer, 5, writer->next_handle++);
    bt_dxf_put_handle(writer, 330, owner);
    bt_dxf_put_class(writer, "AcDbEntity");
    bt_dxf_put_string(writer, 8, layer ? writer->layer_names[layer->index] : "0");
}

unsigned long
bt_dxf_start_entity(bt_dxf_writer_t *writer, const char *type, const char *class)
{
    const bt_dxf_look_t *look = &writer->look;
    bt_dxf_start_part(writer, type, BT_DXF_MODEL_SPACE);
    if (look->line_type)
        bt_dxf_put_string(writer, 6, look->line_type);
    const bt_layer_t *layer = look->layer ? look->layer : writer->layer_zero;
    if (rgb_of(look->paint) != (layer && layer->has_color ? bt_dxf_rgb(layer->color) : 0))
        bt_dxf_put_color(writer, look->paint);
    if (look->weight > 0 && !writer->is_r12)
        bt_dxf_put_int(writer, 370, nearest_weight(look->weight));
    bt_dxf_put_class(writer, class);
    return writer->next_handle - 1;
}
