/* Choosing layers by a list of patterns: "CUT,HOLE*" keeps, "-NOTES" leaves out. */
#include "arrange/drawing.h"

#include "base/ascii.h"
#include "base/encoding.h"
#include "base/suggest.h"

typedef struct {
    const char *text;
    size_t length;
    bool excludes;
} pattern_t;

typedef enum {
    UNNAMED,
    KEPT,
    LEFT_OUT,
} verdict_t;

typedef struct {
    bt_arena_t *arena;
    const verdict_t *verdicts; /* by the layer's index */
    bool keeps_unnamed;
    bool nested;
} selection_t;

static bool
next_pattern(const char **cursor, pattern_t *pattern)
{
    const char *text = *cursor + strspn(*cursor, ", ");
    pattern->excludes = *text == '-' || *text == '!';
    pattern->text = text + pattern->excludes;
    pattern->length = strcspn(pattern->text, ",");
    *cursor = pattern->text + pattern->length;
    while (pattern->length > 0 && pattern->text[pattern->length - 1] == ' ')
        pattern->length--;
    return *text != '\0';
}

/* Matches in any case, with * and ?. Only the last star need ever be tried again. */
static bool
matches(pattern_t pattern, const char *name)
{
    size_t at = 0, after_star = 0;
    const char *retry = NULL;
    while (*name) {
        char wanted = at < pattern.length ? pattern.text[at] : '\0';
        at++;
        if (wanted == '*') {
            after_star = at;
            retry = name;
        } else if (wanted == '?') {
            bt_utf8_next(&name);
        } else if (bt_lower(wanted) == bt_lower(*name)) {
            name++;
        } else if (retry) {
            at = after_star;
            name = ++retry;
        } else {
            return false;
        }
    }
    while (at < pattern.length && pattern.text[at] == '*')
        at++;
    return at == pattern.length;
}

/* The last pattern that matches decides. */
static verdict_t
judge(const char *list, const char *name)
{
    verdict_t verdict = UNNAMED;
    for (pattern_t pattern; next_pattern(&list, &pattern);)
        if (matches(pattern, name))
            verdict = pattern.excludes ? LEFT_OUT : KEPT;
    return verdict;
}

static void
check_pattern(const bt_arranger_t *a, pattern_t pattern)
{
    char word[64] = "";
    memcpy(word, pattern.text, pattern.length < sizeof word ? pattern.length : sizeof word - 1);
    bt_suggestion_t suggestion = {.word = word};
    for (size_t i = 0; i < a->result->layers.count; i++) {
        const char *name = bt_document_layer_at(a->result, i)->name;
        if (matches(pattern, name))
            return;
        bt_suggestion_offer(&suggestion, name);
    }
    bt_warn(a->context, 0, "there is no layer \"%s\"%s", word, bt_suggestion_text(&suggestion, ""));
}

void
bt_check_layer_names(const bt_arranger_t *a)
{
    const char *list = a->options->layers;
    for (pattern_t pattern; list && next_pattern(&list, &pattern);)
        check_pattern(a, pattern);
}

batten_status_t
bt_make_layer(const bt_arranger_t *a, const char *name, const bt_layer_t **layer)
{
    *layer = bt_map_get(&a->source->layers_by_name, name, strlen(name));
    if (!*layer && !(*layer = bt_document_layer(a->result, name)))
        return BATTEN_ERROR_MEMORY;
    if (a->options->layers && judge(a->options->layers, name) == LEFT_OUT)
        *layer = NULL;
    return BATTEN_OK;
}

/* Appends to @parent what is kept of @node. Groups that end up empty are not. */
static batten_status_t
select_node(const selection_t *s, const bt_node_t *node, verdict_t verdict, bt_group_t *parent)
{
    if (node->layer && (!s->nested || s->verdicts[node->layer->index] != UNNAMED))
        verdict = s->verdicts[node->layer->index];
    if (node->kind != BT_NODE_GROUP) {
        bool kept = verdict == KEPT || (verdict == UNNAMED && s->keeps_unnamed);
        return !kept || bt_group_add_copy(s->arena, parent, node) ? BATTEN_OK : BATTEN_ERROR_MEMORY;
    }

    bt_group_t *copy = bt_group_add_copy(s->arena, &(bt_group_t){0}, node);
    batten_status_t status = copy ? BATTEN_OK : BATTEN_ERROR_MEMORY;
    for (node = ((const bt_group_t *)node)->first; node && !status; node = node->next)
        status = select_node(s, node, verdict, copy);
    if (!status && copy->first)
        bt_group_append(parent, &copy->node);
    return status;
}

batten_status_t
bt_select_layers(const bt_arranger_t *a, bt_group_t *root, bool nested, bt_group_t **result)
{
    const char *list = a->options->layers;
    *result = root;
    if (!list)
        return BATTEN_OK;

    verdict_t *verdicts = bt_arena_alloc(a->arena, a->source->layers.count, sizeof *verdicts);
    if (!verdicts)
        return BATTEN_ERROR_MEMORY;
    for (size_t i = 0; i < a->source->layers.count; i++)
        verdicts[i] = judge(list, bt_document_layer_at(a->source, i)->name);
    selection_t selection = {a->arena, verdicts, true, nested};
    for (pattern_t pattern; next_pattern(&list, &pattern);)
        selection.keeps_unnamed &= pattern.excludes;

    bt_group_t holder = {0};
    batten_status_t status = select_node(&selection, &root->node, UNNAMED, &holder);
    if (status)
        return status;
    *result = holder.first ? (bt_group_t *)holder.first : bt_group_create(a->arena);
    return *result ? BATTEN_OK : BATTEN_ERROR_MEMORY;
}
