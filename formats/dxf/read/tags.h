/* A DXF file, text or binary, as records of tags. */
#ifndef BT_DXF_TAGS_H
#define BT_DXF_TAGS_H

#include "base/input.h"
#include "base/vector.h"

#include <stdint.h>

/* The group code says which member holds the value. */
typedef struct {
    int code;
    uint32_t size; /* of binary data */
    union {
        double number;      /* finite; integers too */
        const char *string; /* in the input, not yet decoded; or binary data */
    };
} bt_dxf_tag_t;

typedef struct {
    const bt_dxf_tag_t *first, *end;
} bt_dxf_tags_t;

/* All from one code 0 to the next: an entity, a table entry, an object or a mark such as ENDSEC.
 * Each header variable is a record too. */
typedef struct {
    const char *type;
    bt_dxf_tags_t tags;
    bt_dxf_tags_t extra; /* from the first embedded object (101) or extended data (1001) on */
    long line;           /* 0 in a binary file */
    size_t size;         /* bytes in the file */
    bool is_infinite;    /* a number in it was written as infinity or not-a-number */
} bt_dxf_record_t;

typedef struct {
    bt_array_t tags;
    bt_array_t records; /* the last is EOF */
    bool is_utf8;       /* a text file that is valid UTF-8 throughout */
} bt_dxf_file_t;

/* Splits @input in place. @file is to be released even after a failure. */
batten_status_t bt_dxf_split(bt_context_t *context, bt_input_t *input, bt_dxf_file_t *file);
void bt_dxf_file_release(bt_dxf_file_t *file);

/* The unsigned integer in @size bytes, at most 8. */
uint64_t bt_dxf_little_endian(const char *bytes, size_t size);

bool bt_dxf_is(const bt_dxf_record_t *record, const char *type);

/* Each looks at the first tag with @code, and gives @absent, NULL or "" if there is none. */

static inline const bt_dxf_tag_t *
bt_dxf_find(bt_dxf_tags_t tags, int code)
{
    for (const bt_dxf_tag_t *tag = tags.first; tag < tags.end; tag++)
        if (tag->code == code)
            return tag;
    return NULL;
}

double bt_dxf_number(bt_dxf_tags_t tags, int code, double absent);
/* Numbers beyond 32 bits are clamped, and unsigned ones keep their bits. */
int bt_dxf_int(bt_dxf_tags_t tags, int code, int absent);
const char *bt_dxf_string(bt_dxf_tags_t tags, int code);
/* x has @code, y the code 10 higher and z the one 20 higher. */
bt_point_t bt_dxf_point(bt_dxf_tags_t tags, int code);

/* The tags after the first that has @code and, unless that is NULL, @string; none if none has. */
bt_dxf_tags_t bt_dxf_after(bt_dxf_tags_t tags, int code, const char *string);
/* The tags before it; all if none has. */
bt_dxf_tags_t bt_dxf_before(bt_dxf_tags_t tags, int code, const char *string);
/* The extended data of @application. */
bt_dxf_tags_t bt_dxf_extended(const bt_dxf_record_t *record, const char *application);

/* Walks a list whose items each start with @code: takes the first item off @rest, or returns false.
 */
bool bt_dxf_next(bt_dxf_tags_t *rest, int code, bt_dxf_tags_t *item);

/* Each makes an array in @arena of all the values with @code, or NULL if memory runs out. */
double *bt_dxf_numbers(bt_arena_t *arena, bt_dxf_tags_t tags, int code, size_t *count);
bt_point_t *bt_dxf_points(bt_arena_t *arena, bt_dxf_tags_t tags, int code, size_t *count);

size_t bt_dxf_count(bt_dxf_tags_t tags, int code);

#endif
