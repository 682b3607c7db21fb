/* What a document holds: drawing into it, and visiting and changing its curves. */
#ifndef BATTEN_CONTENT_H
#define BATTEN_CONTENT_H

#include <batten/document.h>
#include <batten/surface.h>

/**
 * Returns an empty document, or NULL if there is no memory.
 *
 * What is added goes on its last page. Until it has one, it goes in CAD model space: three
 * dimensions, in mm, with y up, on a page that follows the geometry.
 *
 * Where a document has both, as a CAD file with drawing sheets does, batten_document_visit() and
 * the formats of bare geometry give the model. So what is added to its page goes in the model too,
 * with the same coordinates, where no sheet shows it again.
 */
BATTEN_API batten_document_t *batten_document_create(void);

/**
 * Appends a page of @width by @height in @unit, such as "mm", "in" or "px". Coordinates on it are
 * in that unit, right and down from its top left corner.
 */
BATTEN_API batten_status_t batten_document_add_page(batten_document_t *document, double width,
                                                    double height, const char *unit,
                                                    batten_error_t *error);

/**
 * Sets a property of whatever is added from now on:
 *
 *   "stroke", "fill"   a CSS colour, or "none"; at first black and none
 *   "stroke-width"     a number; at first the default pen, 0.25 mm on paper
 *   "layer"            a name
 *   "font-family"      a CSS list; at first sans-serif
 *   "font-size"        a number; at first 12 pt
 *
 * Returns BATTEN_ERROR_ARGUMENT for an unknown name or a bad value.
 */
BATTEN_API batten_status_t batten_document_set_style(batten_document_t *document, const char *name,
                                                     const char *value, batten_error_t *error);

/** Adds a copy of @count curves, each of which starts where the last ended, as one shape. */
BATTEN_API batten_status_t batten_document_add_contour(batten_document_t *document,
                                                       const batten_curve_t *const *curves,
                                                       size_t count, bool closed,
                                                       batten_error_t *error);

/** Adds a copy of @surface. The stroke draws its lines, and the fill, if any, colours its face. */
BATTEN_API batten_status_t batten_document_add_surface(batten_document_t *document,
                                                       const batten_surface_t *surface,
                                                       batten_error_t *error);

/**
 * Adds one line of UTF-8 @text, whose baseline starts at (@x, @y), in the fill colour or else the
 * stroke colour. @options choose the fonts and receive the warnings.
 */
BATTEN_API batten_status_t batten_document_add_text(batten_document_t *document, double x, double y,
                                                    const char *text,
                                                    const batten_options_t *options,
                                                    batten_error_t *error);

/** A chain of curves in a document, with every transform applied. It lasts for one callback. */
typedef struct batten_contour batten_contour_t;

BATTEN_API size_t batten_contour_count(const batten_contour_t *contour);
BATTEN_API const batten_curve_t *batten_contour_curve(const batten_contour_t *contour,
                                                      size_t index);
BATTEN_API bool batten_contour_is_closed(const batten_contour_t *contour);

/** The name of its layer, or NULL. */
BATTEN_API const char *batten_contour_layer(const batten_contour_t *contour);

/** "curve", "edge", "isoline" or "annotation". */
BATTEN_API const char *batten_contour_role(const batten_contour_t *contour);

/** The page that it is on, counting from 0; and 0 in model space. */
BATTEN_API size_t batten_contour_page(const batten_contour_t *contour);

/** The length in mm of one unit of its coordinates. */
BATTEN_API double batten_contour_unit(const batten_contour_t *contour);

/**
 * Stores a property of its style in the @size bytes of @value, cut short if need be:
 *
 *   "stroke", "fill"     "#rrggbb", "#rrggbbaa", "none", "gradient", "pattern", or CAD's "ink"
 *   "stroke-width"       a number, in its coordinates; for a CAD pen, mm on paper or 0
 *   "stroke-dasharray"   numbers, or "none"
 *
 * Returns BATTEN_ERROR_ARGUMENT for an unknown name.
 */
BATTEN_API batten_status_t batten_contour_style(const batten_contour_t *contour, const char *name,
                                                char *value, size_t size);

/** Any status but BATTEN_OK ends the walk and is passed on. */
typedef batten_status_t (*batten_visit_func_t)(void *closure, const batten_contour_t *contour);
typedef batten_status_t (*batten_edit_func_t)(void *closure, batten_contour_t *contour);

/**
 * Passes each contour of @document to @visit, in the order and the coordinates of spline JSON: the
 * model space in mm if there is one, otherwise each page in its user units.
 */
BATTEN_API batten_status_t batten_document_visit(const batten_document_t *document,
                                                 batten_visit_func_t visit, void *closure,
                                                 batten_error_t *error);

/**
 * The same, but @edit may call batten_contour_replace(). Drawing sheets show the model as it then
 * is. After a failure some contours may have been replaced.
 */
BATTEN_API batten_status_t batten_document_edit(batten_document_t *document,
                                                batten_edit_func_t edit, void *closure,
                                                batten_error_t *error);

/**
 * Puts a copy of @count curves, in the same style and layer, in the place of @contour. Each further
 * call adds another contour there; a @count of 0 adds none, and so can remove one.
 */
BATTEN_API batten_status_t batten_contour_replace(batten_contour_t *contour,
                                                  const batten_curve_t *const *curves, size_t count,
                                                  bool closed);

/** Receives a surface that lasts for the call. Any status but BATTEN_OK is passed on. */
typedef batten_status_t (*batten_surface_func_t)(void *closure, const batten_surface_t *surface);

/** Passes each surface of @document, untrimmed, in the coordinates of batten_document_visit(). */
BATTEN_API batten_status_t batten_document_visit_surfaces(const batten_document_t *document,
                                                          batten_surface_func_t visit,
                                                          void *closure, batten_error_t *error);

/**
 * Converts a @length such as "0.2mm" to the coordinates of batten_document_visit(), by the scale of
 * the first page. A bare number is taken to be in them already.
 */
BATTEN_API batten_status_t batten_document_parse_length(const batten_document_t *document,
                                                        const char *length, double *value,
                                                        batten_error_t *error);

#endif
