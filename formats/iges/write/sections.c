#include "formats/iges/write/sections.h"

#include "base/clock.h"
#include "base/number.h"

#include <stdio.h>
#include <string.h>

enum {
    LINE_SIZE = BT_IGES_RECORD_WIDTH + 1,
    MOST_RECORDS = 9999999, /* that seven columns can number */
};

/* Puts a value at the right of @width columns that are blank. */
static void
put_field(char *columns, size_t width, long value)
{
    char *at = columns + width;
    for (long rest = value < 0 ? -value : value; at > columns && (rest || at == columns + width);
         rest /= 10)
        *--at = (char)('0' + rest % 10);
    if (value < 0 && at > columns)
        at[-1] = '-';
}

static size_t
record_count(const bt_array_t *records)
{
    return records->count / LINE_SIZE;
}

static void
add_record(bt_iges_sections_t *sections, bt_array_t *records, const char *data, char section)
{
    char line[LINE_SIZE];
    memcpy(line, data, BT_IGES_DATA_WIDTH);
    memset(line + BT_IGES_DATA_WIDTH, ' ', BT_IGES_FIELD_WIDTH);
    line[BT_IGES_DATA_WIDTH] = section;
    put_field(line + BT_IGES_DATA_WIDTH + 1, BT_IGES_FIELD_WIDTH - 1,
              (long)record_count(records) + 1);
    line[BT_IGES_RECORD_WIDTH] = '\n';
    if (record_count(records) <= MOST_RECORDS)
        sections->failed |= !bt_array_append(records, line, sizeof line, 1);
}

static void
end_record(bt_iges_sections_t *sections)
{
    memset(sections->record + sections->used, ' ', sizeof sections->record - sections->used);
    if (!sections->is_global)
        put_field(sections->record + BT_IGES_PARAMETER_WIDTH, BT_IGES_FIELD_WIDTH,
                  2 * (long)sections->entity_count + 1);
    add_record(sections, &sections->parameters, sections->record, sections->is_global ? 'G' : 'P');
    sections->used = 0;
}

/* Only a string that is longer than a record runs from one into the next. */
static void
put_parameter(bt_iges_sections_t *sections, const char *head, const char *tail)
{
    size_t width = sections->is_global ? BT_IGES_DATA_WIDTH : BT_IGES_PARAMETER_WIDTH;
    if (sections->used > 0 && sections->used + strlen(head) + strlen(tail) + 1 > width)
        end_record(sections);
    const char *const parts[] = {head, tail, ","};
    for (size_t i = 0; i < BT_COUNT(parts); i++)
        for (const char *at = parts[i]; *at; at++) {
            if (sections->used == width)
                end_record(sections);
            sections->record[sections->used++] = (char)((unsigned char)*at < ' ' ? ' ' : *at);
        }
}

static void
end_list(bt_iges_sections_t *sections)
{
    sections->record[sections->used - 1] = ';';
    end_record(sections);
}

void
bt_iges_put_integer(bt_iges_sections_t *sections, long value)
{
    char text[BT_NUMBER_SIZE];
    bt_format_fixed(text, (double)value, 0);
    put_parameter(sections, text, "");
}

/* A real has a decimal point, and its exponent a capital letter. */
void
bt_iges_put_real(bt_iges_sections_t *sections, double value)
{
    char text[BT_NUMBER_SIZE], exponent[BT_NUMBER_SIZE] = "";
    sections->is_infinite |= !isfinite(value);
    bt_format_exact(text, isfinite(value) && value != 0 ? value : 0);
    char *mark = strchr(text, 'e');
    if (mark) {
        snprintf(exponent, sizeof exponent, "E%s", mark + 1);
        *mark = '\0';
    }
    if (!strchr(text, '.'))
        memcpy(text + strlen(text), ".", 2);
    put_parameter(sections, text, exponent);
}

void
bt_iges_put_point(bt_iges_sections_t *sections, bt_point_t point)
{
    const double values[] = {point.x, point.y, point.z};
    for (size_t i = 0; i < BT_COUNT(values); i++) {
        sections->largest = bt_max(fabs(values[i]), sections->largest);
        bt_iges_put_real(sections, values[i]);
    }
}

void
bt_iges_put_string(bt_iges_sections_t *sections, const char *text)
{
    char count[BT_NUMBER_SIZE] = "";
    if (*text)
        snprintf(count, sizeof count, "%zuH", strlen(text));
    put_parameter(sections, count, text);
}

void
bt_iges_begin(bt_iges_sections_t *sections, int type)
{
    sections->type = type;
    sections->first_record = record_count(&sections->parameters) + 1;
    bt_iges_put_integer(sections, type);
}

int
bt_iges_end(bt_iges_sections_t *sections, const bt_iges_entry_t *entry)
{
    end_list(sections);
    long first = (long)sections->first_record;
    const long fields[2][7] = {
        {sections->type, first, 0, entry->font, entry->level, 0, entry->matrix},
        {sections->type, entry->weight, entry->color,
         (long)record_count(&sections->parameters) + 1 - first, entry->form},
    };
    for (size_t row = 0; row < 2; row++) {
        char data[BT_IGES_DATA_WIDTH], *last = data + sizeof data - BT_IGES_FIELD_WIDTH;
        memset(data, ' ', sizeof data);
        for (size_t i = 0; i < (row == 0 ? 7 : 5); i++)
            put_field(data + i * BT_IGES_FIELD_WIDTH, BT_IGES_FIELD_WIDTH, fields[row][i]);
        if (row == 0) {
            last[-1] = '0';
            memset(last, '0', BT_IGES_FIELD_WIDTH);
            last[3] = entry->is_part ? '1' : '0';
            last[5] = (char)('0' + entry->use);
        } else {
            last[BT_IGES_FIELD_WIDTH - 1] = '0';
            if (entry->is_no_edge)
                memcpy(last - BT_IGES_FIELD_WIDTH, BT_IGES_NO_EDGE, BT_IGES_FIELD_WIDTH);
        }
        add_record(sections, &sections->directory, data, 'D');
    }
    return 2 * (int)(sections->entity_count++ % MOST_RECORDS) + 1;
}

static void
put_global(bt_iges_sections_t *global, const batten_options_t *options,
           const bt_document_t *document, double largest)
{
    enum {
        UNIT_MM = 2,
        VERSION_5_3 = 11
    };
    static const long precision[] = {32, 38, 6, 308, 15};
    const char *title = options->title    ? options->title
                        : document->title ? document->title
                                          : "drawing";
    const char *author = options->author    ? options->author
                         : document->author ? document->author
                                            : "";
    struct tm when = bt_output_date();
    char date[BT_NUMBER_SIZE];
    strftime(date, sizeof date, "%Y%m%d.%H%M%S", &when);

    const char *const names[] = {",", ";", title, title, "batten", batten_version()};
    for (size_t i = 0; i < BT_COUNT(names); i++)
        bt_iges_put_string(global, names[i]);
    for (size_t i = 0; i < BT_COUNT(precision); i++)
        bt_iges_put_integer(global, precision[i]);
    bt_iges_put_string(global, title);
    bt_iges_put_real(global, 1);
    bt_iges_put_integer(global, UNIT_MM);
    bt_iges_put_string(global, "MM");
    bt_iges_put_integer(global, BT_IGES_HEAVIEST_WEIGHT);
    bt_iges_put_real(global, BT_IGES_HEAVIEST_WEIGHT / 100.);
    bt_iges_put_string(global, date);
    bt_iges_put_real(global, largest < 1 && largest > 0 ? 1e-6 * largest : 1e-6);
    bt_iges_put_real(global, largest);
    bt_iges_put_string(global, author);
    bt_iges_put_string(global, "");
    bt_iges_put_integer(global, VERSION_5_3);
    bt_iges_put_integer(global, 0);
    bt_iges_put_string(global, date);
    end_list(global);
}

batten_status_t
bt_iges_finish(bt_context_t *context, bt_iges_sections_t *sections, const bt_document_t *document,
               bt_output_t *output)
{
    size_t entries = record_count(&sections->directory),
           parameters = record_count(&sections->parameters);
    if (sections->is_infinite)
        return bt_fail(context, BATTEN_ERROR_INPUT, 0, "a coordinate is too large");
    if (entries > MOST_RECORDS || parameters > MOST_RECORDS)
        return bt_fail(context, BATTEN_ERROR_UNSUPPORTED, 0,
                       "the drawing needs more than the %d records that IGES can number",
                       MOST_RECORDS);

    bt_iges_sections_t global = {.is_global = true};
    put_global(&global, context->options, document, sections->largest);
    batten_status_t status = global.failed || sections->failed ? BATTEN_ERROR_MEMORY : BATTEN_OK;
    if (!status) {
        bt_output_format(output, "%-72sS%7d\n", "Written by batten", 1);
        bt_output_bytes(output, global.parameters.items, global.parameters.count);
        bt_output_bytes(output, sections->directory.items, sections->directory.count);
        bt_output_bytes(output, sections->parameters.items, sections->parameters.count);
        bt_output_format(output, "S%7dG%7zuD%7zuP%7zu%40sT%7d\n", 1,
                         record_count(&global.parameters), entries, parameters, "", 1);
    }
    bt_iges_release_sections(&global);
    return status;
}

void
bt_iges_release_sections(bt_iges_sections_t *sections)
{
    bt_array_release(&sections->directory);
    bt_array_release(&sections->parameters);
}
