/* Gathering the pages of several documents in one. */
#ifndef BT_MERGE_H
#define BT_MERGE_H

#include "model/document.h"

/* Appends the pages of @source, which must outlive @document. Layers of one name become one, and
 * the first page is named after @source if it has no title. */
batten_status_t bt_document_append_pages(bt_document_t *document, const bt_document_t *source);

#endif
