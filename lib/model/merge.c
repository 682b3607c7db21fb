#include "model/merge.h"

#include <string.h>

/* Copies @node to @parent, on the layers of @document. */
static batten_status_t
adopt(bt_document_t *document, const bt_node_t *node, bt_group_t *parent)
{
    bt_node_t *copy = bt_group_add_copy(&document->arena, parent, node);
    if (!copy)
        return BATTEN_ERROR_MEMORY;
    if (node->layer) {
        bt_layer_t *layer = bt_document_layer(document, node->layer->name);
        if (!layer)
            return BATTEN_ERROR_MEMORY;
        layer->has_color = node->layer->has_color;
        layer->color = node->layer->color;
        copy->layer = layer;
    }
    if (node->kind != BT_NODE_GROUP)
        return BATTEN_OK;

    batten_status_t status = BATTEN_OK;
    for (node = ((const bt_group_t *)node)->first; node && !status; node = node->next)
        status = adopt(document, node, (bt_group_t *)copy);
    return status;
}

static const char *
short_name(const bt_document_t *book, const bt_document_t *document)
{
    const char *slash = document->name ? strrchr(document->name, '/') : NULL;
    bool has_own_title = document->title && document->title != book->title;
    return has_own_title ? document->title : slash ? slash + 1 : document->name;
}

batten_status_t
bt_document_append_pages(bt_document_t *document, const bt_document_t *source)
{
    for (size_t i = 0; i < source->pages.count; i++) {
        bt_page_t *page = bt_document_add_copy_of_page(document, bt_document_page(source, i));
        if (!page)
            return BATTEN_ERROR_MEMORY;
        if (i == 0 && !page->title)
            page->title = short_name(document, source);
        if (source->layers.count == 0)
            continue;
        bt_group_t holder = {0};
        if (adopt(document, &page->root->node, &holder))
            return BATTEN_ERROR_MEMORY;
        page->root = (bt_group_t *)holder.first;
    }
    return BATTEN_OK;
}
