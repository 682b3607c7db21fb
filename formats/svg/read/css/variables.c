/* Custom properties and var(). */
#include "formats/svg/read/css/css.h"

#include "base/ascii.h"

enum {
    MOST_LEVELS = 32,
    LONGEST_RESULT = 1 << 16,
    STEPS_PER_VARIABLE = 16,
};

typedef struct {
    bt_svg_reader_t *reader;
    long line;
    bt_array_t text;
} result_t;

/* Moves *@variables out to where the variable is defined. */
static const char *
look_up(bt_svg_reader_t *reader, const bt_svg_variables_t **variables, const char *name,
        size_t length)
{
    for (; *variables; *variables = (*variables)->outer) {
        const bt_css_block_t *block = (*variables)->block;
        for (size_t i = block->count; i-- > 0 && block->items[i].kind == BT_VALUE_CUSTOM;) {
            const char *entry = block->items[i].value;
            reader->work++;
            if (strncmp(entry, name, length) == 0 && !entry[length])
                return entry + length + 1;
        }
    }
    return NULL;
}

static const char *
closing_bracket(const char *p, const char *end)
{
    for (size_t depth = 1; p < end; p++)
        if ((depth += (*p == '(') - (*p == ')')) == 0)
            break;
    return p;
}

static bool
append(result_t *result, const char *start, const char *end)
{
    size_t length = (size_t)(end - start);
    if (result->text.count + length > LONGEST_RESULT)
        return false;
    if (bt_array_append(&result->text, start, length, 1))
        return true;
    bt_fail(result->reader->context, BATTEN_ERROR_MEMORY, 0, "out of memory");
    return false;
}

static bool
expand(result_t *result, const bt_svg_variables_t *variables, const char *p, const char *end,
       int level)
{
    double steps = STEPS_PER_VARIABLE + (double)(end - p);
    if (level > MOST_LEVELS || bt_svg_work(result->reader, steps, result->line))
        return false;
    for (const char *call; (call = strstr(p, "var(")) && call < end;) {
        const char *name = bt_skip_space(call + 4), *close = closing_bracket(name, end);
        size_t length = strcspn(name, ",) \t\r\n");
        const char *comma = bt_skip_space(name + length);
        if (close >= end || !append(result, p, call))
            return false;

        const bt_svg_variables_t *home = variables;
        const char *value = look_up(result->reader, &home, name, length);
        if (value ? !expand(result, home, value, value + strlen(value), level + 1)
                  : *comma != ',' || !expand(result, variables, comma + 1, close, level + 1))
            return false;
        p = close + 1;
    }
    return append(result, p, end);
}

const char *
bt_css_substitute(bt_svg_reader_t *reader, const bt_svg_variables_t *variables, const char *value,
                  long line)
{
    result_t result = {reader, line, {0}};
    char *text = NULL;
    if (expand(&result, variables, value, value + strlen(value), 0) && result.text.count > 0) {
        text = bt_arena_text(&reader->scratch, result.text.items, result.text.count);
        if (!text)
            bt_fail(reader->context, BATTEN_ERROR_MEMORY, 0, "out of memory");
    }
    bt_array_release(&result.text);
    return text ? bt_svg_trim(text) : NULL;
}
