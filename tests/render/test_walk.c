/* What the walk tells a device, and what a job tells its caller. */
#include "tests/support/support.h"

#include "model/document.h"
#include "render/device.h"

#include <stdio.h>
#include <string.h>

static char trace[200];

static batten_status_t
note(const char *text)
{
    snprintf(trace + strlen(trace), sizeof trace - strlen(trace), "%s", text);
    return BATTEN_OK;
}

static batten_status_t
paint(const bt_state_t *state, const bt_node_t *node, const bt_paint_t *fill, const bt_pen_t *pen)
{
    (void)state, (void)node;
    return note(!pen ? "f" : fill ? "b" : "s");
}

static batten_status_t
composite(const bt_state_t *state, const bt_effects_t *rest)
{
    return note("<") || bt_render_effects(rest, state) || note(">") ? BATTEN_ERROR_INPUT
                                                                    : BATTEN_OK;
}

static void
begin_layer(bt_device_t *device, const bt_layer_t *layer)
{
    (void)device;
    note(layer->name);
    note("(");
}

static void
end_layer(bt_device_t *device, const bt_layer_t *layer)
{
    (void)device, (void)layer;
    note(")");
}

static const char drawing[] =
    "<batten version='1'><page width='9' height='9'><circle r='1'/>"
    "<circle r='1' layer='A' stroke='red'/><circle r='1' layer='A'/>"
    "<g layer='B' opacity='.5'><circle r='1' stroke='red' paint-order='stroke'/>"
    "<circle r='1' layer='A'/></g><circle r='1'/></page></batten>";

static void
test_layers_nest_with_effects(void **state)
{
    (void)state;
    static const bt_device_ops_t ops = {paint, .composite = composite, .begin_layer = begin_layer,
                                        .end_layer = end_layer};
    batten_document_t *document;
    assert_ok(
        batten_document_read_memory(drawing, strlen(drawing), "drawing", NULL, &document, NULL));
    bt_state_t paper = {&(bt_device_t){&ops, .px = 1}, BT_IDENTITY, .window.high = {9, 9, 0}};
    assert_ok(bt_render_group(bt_document_page(document, 0)->root, paper));
    assert_string_equal(trace, "fA(bf)B(<sfA(f)>)f");
    batten_document_destroy(document);
}

static bool
cancel_in(void *unwanted, const char *task, double fraction)
{
    (void)fraction;
    return strcmp(task, unwanted) != 0;
}

static void
test_each_stage_can_be_cancelled(void **state)
{
    (void)state;
    static char tasks[][10] = {"reading", "arranging", "writing"};
    for (size_t i = 0; i < BT_COUNT(tasks); i++) {
        batten_document_t *document;
        batten_options_t *options = batten_options_create();
        batten_options_on_progress(options, cancel_in, tasks[i]);
        batten_status_t status = batten_document_read_memory(drawing, strlen(drawing), "drawing",
                                                             options, &document, NULL);
        if (i > 0)
            status = batten_document_write(document, "svg", options, NULL, NULL, NULL);
        assert_int_equal(status, BATTEN_ERROR_CANCELLED);
        batten_document_destroy(document);
        batten_options_destroy(options);
    }
}

static void
test_the_headers_have_the_version_of_the_library(void **state)
{
    (void)state;
    char text[40];
    snprintf(text, sizeof text, "%d.%d.%d", BATTEN_VERSION / 10000, BATTEN_VERSION / 100 % 100,
             BATTEN_VERSION % 100);
    assert_string_equal(batten_version(), text);
}

int
main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_layers_nest_with_effects),
        cmocka_unit_test(test_each_stage_can_be_cancelled),
        cmocka_unit_test(test_the_headers_have_the_version_of_the_library),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
