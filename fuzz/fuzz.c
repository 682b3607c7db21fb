/* A libFuzzer target that reads its input in one format and carries it on through the writers.
 * BATTEN_FUZZ names the format, or "points" for the tables that `batten fit` reads. */
#include <batten/batten.h>

#include <stdint.h>
#include <stdlib.h>
#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

/* Low limits keep each run short, and are reached often enough to be tested themselves. */
static const char *const settings[][2] = {
    {"threads", "1"},       {"max-input", "1M"},  {"max-expansion", "5k"}, {"max-segments", "100k"},
    {"max-dashes", "10k"},  {"max-area", "200k"}, {"max-pages", "4"},      {"max-entities", "100k"},
    {"max-pixels", "100k"}, {"max-work", "100M"},
};

static const char *const outputs[] = {"pdf", "svg",  "xml",  "json", "csv",
                                      "dxf", "iges", "step", "ps"};

static batten_status_t
discard(void *closure, const void *data, size_t size)
{
    (void)closure, (void)data, (void)size;
    return BATTEN_OK;
}

static void
set(batten_options_t *options, const char *name, const char *value)
{
    if (batten_options_set(options, name, value, NULL) != BATTEN_OK)
        abort();
}

/* The size of the input picks one more writer, and now and then some options. */
static void
write_out(const batten_document_t *document, batten_options_t *options, size_t size)
{
    static const char *const extras[][2] = {
        {"surfaces", "shaded"},     {"surfaces", "wire"},   {"join", "0.1"},
        {"perspective", NULL},      {"dxf-version", "R12"}, {"show", "control,comb,knots"},
        {"hidden", "dashed"},       {"section", "y=0"},     {"section", "z=0:20:5"},
        {"views", "front,top,iso"},
    };
    size_t extra = size / 8 % 16;
    if (extra < sizeof extras / sizeof *extras)
        set(options, extras[extra][0], extras[extra][1]);
    set(options, "width", "48");
    set(options, "height", "48");
    batten_document_write(document, "png", options, discard, NULL, NULL);
    batten_document_write(document, outputs[size % (sizeof outputs / sizeof *outputs)], options,
                          discard, NULL, NULL);
    batten_document_describe(document, size % 2 ? "json" : "text", discard, NULL, NULL);
}

static void
read_document(const uint8_t *data, size_t size, batten_options_t *options)
{
    batten_document_t *document = NULL;
    if (batten_document_read_memory(data, size, "input", options, &document, NULL) == BATTEN_OK)
        write_out(document, options, size);
    batten_document_destroy(document);
}

static void
draw_through(const batten_point_t *points, size_t count, batten_options_t *options, size_t size)
{
    batten_curve_t *curve = NULL;
    if (size % 7 == 6)
        batten_curve_approximate(points, count, 0.1, 1, &curve, NULL);
    else
        batten_curve_interpolate((batten_method_t)(size % 7), points, NULL, count, NULL, NULL,
                                 &curve, NULL);
    batten_document_t *document = curve ? batten_document_create() : NULL;
    if (document &&
        !batten_document_add_contour(document, &(const batten_curve_t *){curve}, 1, false, NULL))
        write_out(document, options, size);
    batten_document_destroy(document);
    batten_curve_destroy(curve);
}

static void
read_table(const uint8_t *data, size_t size, batten_options_t *options)
{
    batten_table_t *table = NULL;
    if (batten_table_read_memory(data, size, "input", options, &table, NULL) != BATTEN_OK)
        return;
    batten_point_t points[64];
    size_t count = 0, last_column = batten_table_columns(table) - 1;
    for (; count < batten_table_rows(table) && count < sizeof points / sizeof *points; count++)
        points[count] = (batten_point_t){batten_table_value(table, count, 0),
                                         batten_table_value(table, count, last_column), 0};
    batten_table_destroy(table);
    draw_through(points, count, options, size);
}

int
LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    const char *format = getenv("BATTEN_FUZZ");
    batten_options_t *options = batten_options_create();
    if (!options || !format)
        abort();
    for (size_t i = 0; i < sizeof settings / sizeof *settings; i++)
        set(options, settings[i][0], settings[i][1]);
    set(options, "from", format);
    (strcmp(format, "points") == 0 ? read_table : read_document)(data, size, options);
    batten_options_destroy(options);
    return 0;
}
