#include "formats/format.h"

batten_status_t
bt_step_write(bt_context_t *context, const bt_document_t *document, bt_output_t *output)
{
    (void)document;
    (void)output;
    return bt_fail(context, BATTEN_ERROR_UNSUPPORTED, 0, "STEP cannot be written yet");
}
