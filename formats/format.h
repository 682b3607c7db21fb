/* The table of formats, and what each folder supplies for its row. */
#ifndef BT_FORMAT_H
#define BT_FORMAT_H

#include "arrange/arrange.h"
#include "base/input.h"
#include "base/output.h"

/* Whether @input looks like the format. It should answer from the start of the data, and say yes to
 * a damaged file too, so that the reader can say what is wrong with it. */
typedef bool bt_sniff_func_t(const bt_input_t *input);

/* Fills the empty @document, keeping no pointer into @input. */
typedef batten_status_t bt_read_func_t(bt_context_t *context, bt_input_t *input,
                                       bt_document_t *document);

/* Writes a @document that has been arranged for the format's target, and that has one page unless
 * the format holds more. The caller flushes @output and reports its failure. */
typedef batten_status_t bt_write_func_t(bt_context_t *context, const bt_document_t *document,
                                        bt_output_t *output);

typedef struct {
    batten_format_info_t info;
    const char *alias; /* another extension, or NULL */
    bt_sniff_func_t *sniff;
    bt_read_func_t *read;
    bt_write_func_t *write;
    bt_target_t target;
    bool one_page;
} bt_format_t;

/* Each fails, saying why, if there is no such format. */

/* The format that the option "from" names, or else the one that @input looks like. */
batten_status_t bt_format_for_input(bt_context_t *context, const bt_input_t *input,
                                    const bt_format_t **format);
/* The format with this @name or extension, in any case. */
batten_status_t bt_format_for_output(bt_context_t *context, const char *name,
                                     const bt_format_t **format);

/* Each warns of the options that will have no effect. A table of points has the @format "table". */
void bt_warn_of_idle_input_options(bt_context_t *context, const char *format);
void bt_warn_of_idle_output_options(bt_context_t *context, const bt_format_t *format);

bt_sniff_func_t bt_batten_sniff, bt_curve_set_sniff, bt_dxf_sniff, bt_iges_sniff, bt_json_sniff,
    bt_step_sniff, bt_svg_sniff;
bt_read_func_t bt_batten_read, bt_curve_set_read, bt_dxf_read, bt_iges_read, bt_json_read,
    bt_step_read, bt_svg_read;
bt_write_func_t bt_batten_write, bt_csv_write, bt_curve_set_write, bt_dxf_write, bt_eps_write,
    bt_iges_write, bt_json_write, bt_pdf_write, bt_png_write, bt_ps_write, bt_step_write,
    bt_svg_write;

#endif
