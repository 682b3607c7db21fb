#include "formats/xml/prepare.h"

#include "base/ascii.h"
#include "base/encoding.h"

enum {
    MOST_ATTRIBUTES = 1000,
    CLOSING_WEIGHT = 2, /* of a contour in path data, in numbers */
    VALUES_PER_ELEMENT = 4,
    MOST_DEFAULTS = 32,
    LONGEST_ATTRIBUTE_LIST = 8192,
};

/* The encoding that the XML declaration at @text names, or "". */
static void
declared_encoding(const char *text, char *name, size_t size)
{
    const char *end = strncmp(text, "<?xml", 5) == 0 ? strstr(text, "?>") : NULL;
    name[0] = '\0';
    for (const char *p = text; end && p < end; p++) {
        if (strncmp(p, "encoding", 8) != 0)
            continue;
        p += 8 + strspn(p + 8, " \t\r\n=\"'");
        size_t length = strcspn(p, "\"'");
        if (length < size)
            *stpncpy(name, p, length) = '\0';
        return;
    }
}

/* Text that claims to be Unicode and is not was most likely saved
 * in Windows-1252, which is also what a claim of Latin-1 has come to mean. */
batten_status_t
bt_xml_recode(bt_context_t *context, bt_arena_t *arena, const char **text, size_t *size)
{
    char name[40];
    declared_encoding(*text, name, sizeof name);
    const char *encoding = name;
    if (!name[0] || bt_text_is_caseless(name, 3, "utf")) {
        if (bt_is_utf8(*text, *size))
            return BATTEN_OK;
        bt_warn(context, 0, "the text is not UTF-8; it is read as Windows-1252");
        encoding = "WINDOWS-1252";
    } else if (bt_equal_caseless(name, "ISO-8859-1")) {
        encoding = "WINDOWS-1252";
    }

    char *converted = NULL;
    batten_status_t status = bt_to_utf8(arena, encoding, *text, *size, &converted, size);
    if (status == BATTEN_ERROR_UNSUPPORTED)
        return bt_fail(context, status, 1, "the encoding \"%s\" is not known", name);
    *text = converted;
    return status;
}

/* The numbers and closed contours in a value or a text at *@cursor, which moves to the next markup.
 * The data of an image has none. */
static size_t
count_numbers(const char **cursor)
{
    const char *p = *cursor;
    if (strncmp(p, "data:", 5) == 0)
        p += strcspn(p, "\"'<");
    size_t count = 0;
    for (bool in_number = false, has_point = false; *p && *p != '<' && *p != '='; p++) {
        bool is_point = *p == '.', is_part = is_point || bt_is_digit(*p);
        count += (is_part && !in_number) || (is_point && has_point);
        count += bt_lower(*p) == 'z' ? CLOSING_WEIGHT : 0;
        has_point = is_point || (is_part && has_point);
        in_number = is_part;
    }
    *cursor = p;
    return count;
}

/* A rough count will do, and a file that could not come near the limit needs none. */
batten_status_t
bt_xml_weigh(bt_context_t *context, const char *text, size_t size)
{
    double most = bt_limit(context, BT_ON_VALUES), weight = 0;
    if ((double)size < bt_limit(context, BT_ON_ELEMENTS))
        return BATTEN_OK;
    for (const char *p = text; *p && weight <= most;) {
        weight += *p == '=' ? 1 : VALUES_PER_ELEMENT * (p[1] != '/');
        p += *p == '=' && (p[1] == '"' || p[1] == '\'') ? 2 : 1;
        weight += (double)count_numbers(&p);
    }
    return bt_spend(context, BT_ON_VALUES, weight, 0);
}

/* How many quoted values the markup from @p has before its ">" or @end. */
static size_t
count_values(const char *p, const char *end)
{
    size_t count = 0;
    for (; (p += strcspn(p, "\"'<>")) < end && *p != '>'; p++, count++)
        if (!(p = memchr(p + 1, *p, (size_t)(end - p - 1))))
            break;
    return count;
}

/* libxml2 compares each attribute of a tag, defaults included, with every other, and likewise the
 * choices in a declaration. No "<" can stand inside either, so most tags need no counting. */
batten_status_t
bt_xml_screen(bt_context_t *context, const char *text)
{
    size_t defaults = 0;
    for (const char *p = strchr(text, '<'), *next; p; p = next) {
        next = strchr(p + 1, '<');
        const char *end = next ? next : p + strlen(p);
        if (p[1] == '!' && strncmp(p, "<!ATTLIST", 9) == 0 &&
            (end - p > LONGEST_ATTRIBUTE_LIST ||
             (defaults += count_values(p + 1, end)) > MOST_DEFAULTS))
            return bt_fail(context, BATTEN_ERROR_INPUT, 0,
                           "the DTD has over %d default values, or an <!ATTLIST> of over %d bytes",
                           MOST_DEFAULTS, LONGEST_ATTRIBUTE_LIST);
        if (end - p > 4L * MOST_ATTRIBUTES && p[1] != '!' && p[1] != '?' &&
            count_values(p + 1, end) > MOST_ATTRIBUTES)
            return bt_fail(context, BATTEN_ERROR_INPUT, 0, "an element has over %d attributes",
                           MOST_ATTRIBUTES);
    }
    return BATTEN_OK;
}
