#include "base/input.h"

#include "base/encoding.h"
#include "base/file.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#define ZLIB_CONST
#include <zlib.h>

enum {
    BLOCK = 1 << 16,
    GZIP_WINDOW = 16 + MAX_WBITS,
};

static batten_status_t
read_all(bt_context_t *context, int file, bt_array_t *bytes)
{
    struct stat facts;
    size_t expected = 0;
    if (fstat(file, &facts) == 0 && S_ISREG(facts.st_mode)) {
        if (bt_check_limit(context, BT_ON_INPUT, (double)facts.st_size, 0))
            return BATTEN_ERROR_LIMIT;
        expected = (size_t)facts.st_size;
    }
    if (!bt_array_reserve(bytes, expected + BLOCK, 1))
        return BATTEN_ERROR_MEMORY;

    for (;;) {
        ssize_t got =
            read(file, (char *)bytes->items + bytes->count, bytes->capacity - bytes->count);
        if (got == 0)
            return BATTEN_OK;
        if (got < 0 && errno != EINTR)
            return bt_fail_errno(context, NULL, "cannot read it");
        bytes->count += got > 0 ? (size_t)got : 0;
        if (bt_check_limit(context, BT_ON_INPUT, (double)bytes->count, 0))
            return BATTEN_ERROR_LIMIT;
        if (!bt_array_reserve(bytes, BLOCK, 1))
            return BATTEN_ERROR_MEMORY;
    }
}

static bool
starts_with(const void *data, size_t size, const char *start, size_t length)
{
    return size >= length && memcmp(data, start, length) == 0;
}

static bool
is_gzip(const void *data, size_t size)
{
    return starts_with(data, size, "\x1f\x8b", 2);
}

/* Tapes and some archivers pad a file with zeros. */
static batten_status_t
end_gzip(bt_context_t *context, const Bytef *rest, const Bytef *end, const bt_array_t *bytes)
{
    while (rest < end && *rest == 0)
        rest++;
    if (rest < end)
        bt_warn(context, 0, "skipped what follows the gzip data");
    return bt_check_limit(context, BT_ON_INPUT, (double)bytes->count, 0);
}

/* A gzip file may have several members, one after the other. */
static batten_status_t
inflate_members(bt_context_t *context, z_stream *stream, const bt_array_t *packed,
                bt_array_t *bytes)
{
    const Bytef *end = (const Bytef *)packed->items + packed->count;
    stream->next_in = packed->items;
    while (!bt_check_limit(context, BT_ON_INPUT, (double)bytes->count, 0)) {
        if (!bt_array_reserve(bytes, BLOCK, 1))
            return BATTEN_ERROR_MEMORY;
        stream->avail_in = end - stream->next_in < BLOCK ? (uInt)(end - stream->next_in) : BLOCK;
        stream->next_out = (Bytef *)bytes->items + bytes->count;
        stream->avail_out = BLOCK;
        int result = inflate(stream, Z_NO_FLUSH);
        bytes->count += BLOCK - stream->avail_out;

        if (result == Z_STREAM_END && !is_gzip(stream->next_in, (size_t)(end - stream->next_in)))
            return end_gzip(context, stream->next_in, end, bytes);
        if (result == Z_STREAM_END)
            result = inflateReset(stream);
        if (result == Z_MEM_ERROR)
            return BATTEN_ERROR_MEMORY;
        if (result != Z_OK)
            return bt_fail(context, BATTEN_ERROR_INPUT, 0, "the gzip data is %s",
                           result == Z_BUF_ERROR ? "cut off" : "damaged");
    }
    return BATTEN_ERROR_LIMIT;
}

static batten_status_t
unpack(bt_context_t *context, bt_array_t *bytes)
{
    z_stream stream = {0};
    if (inflateInit2(&stream, GZIP_WINDOW) != Z_OK)
        return BATTEN_ERROR_MEMORY;
    bt_array_t packed = *bytes;
    *bytes = (bt_array_t){0};
    batten_status_t status = inflate_members(context, &stream, &packed, bytes);
    inflateEnd(&stream);
    bt_array_release(&packed);
    return status;
}

/* By its byte-order mark or, without one, by the zeros beside its first ASCII characters. */
static const char *
wide_encoding(const char *data, size_t size)
{
    if (starts_with(data, size, "\xff\xfe\0\0", 4))
        return "UTF-32LE";
    if (starts_with(data, size, "\0\0\xfe\xff", 4))
        return "UTF-32BE";
    if (starts_with(data, size, "\xff\xfe", 2) ||
        (size >= 4 && data[0] && !data[1] && data[2] && !data[3]))
        return "UTF-16LE";
    if (starts_with(data, size, "\xfe\xff", 2) ||
        (size >= 4 && !data[0] && data[1] && !data[2] && data[3]))
        return "UTF-16BE";
    return NULL;
}

/* Makes @input's data from its bytes. */
static batten_status_t
decode(bt_context_t *context, bt_input_t *input)
{
    batten_status_t status = BATTEN_OK;
    if (context->budget.stored_size == 0)
        context->budget.stored_size = (double)input->bytes.count;
    if (is_gzip(input->bytes.items, input->bytes.count))
        status = unpack(context, &input->bytes);
    if (!status && !bt_array_append(&input->bytes, "", 1, 1))
        status = BATTEN_ERROR_MEMORY;
    if (status)
        return status;
    input->data = input->bytes.items;
    input->size = input->bytes.count - 1;

    const char *encoding = wide_encoding(input->data, input->size);
    if (encoding) {
        status = bt_to_utf8(&input->arena, encoding, input->bytes.items, input->size, &input->data,
                            &input->size);
        bt_array_release(&input->bytes);
        input->is_utf8 = true;
    }
    while (!status && starts_with(input->data, input->size, "\xef\xbb\xbf", 3)) {
        input->data += 3;
        input->size -= 3;
        input->is_utf8 = true;
    }
    return status;
}

static batten_status_t
load(bt_context_t *context, int file, const char *path, bt_input_t *input)
{
    batten_status_t status = bt_note_input(context, path);
    if (!status)
        status = read_all(context, file, &input->bytes);
    close(file);
    if (status)
        return status;
    const char *slash = strrchr(path, '/');
    input->folder = slash ? bt_arena_text(&input->arena, path, (size_t)(slash - path) + 1) : "./";
    return input->folder ? decode(context, input) : BATTEN_ERROR_MEMORY;
}

batten_status_t
bt_input_from_file(bt_context_t *context, const char *path, bt_input_t *input)
{
    *input = (bt_input_t){.root = context->options->resource_root};
    int file = open(path, O_RDONLY | O_CLOEXEC);
    if (file < 0)
        return bt_fail_errno(context, NULL, "cannot open it");

    /* A pipe or a device has no folder of its own to trust. */
    struct stat facts;
    bool is_file =
        fstat(file, &facts) == 0 && S_ISREG(facts.st_mode) && bt_named_descriptor(path) < 0;
    batten_status_t status = load(context, file, path, input);
    if (!is_file)
        input->folder = NULL;
    if (!input->root)
        input->root = input->folder;
    return status;
}

batten_status_t
bt_input_from_descriptor(bt_context_t *context, int descriptor, bt_input_t *input)
{
    *input = (bt_input_t){.root = context->options->resource_root};
    batten_status_t status = read_all(context, descriptor, &input->bytes);
    return status ? status : decode(context, input);
}

batten_status_t
bt_input_from_memory(bt_context_t *context, const void *data, size_t size, bt_input_t *input)
{
    *input = (bt_input_t){.root = context->options->resource_root};
    if (bt_check_limit(context, BT_ON_INPUT, (double)size, 0))
        return BATTEN_ERROR_LIMIT;
    if (!bt_array_reserve(&input->bytes, size + 1, 1) ||
        !bt_array_append(&input->bytes, data, size, 1))
        return BATTEN_ERROR_MEMORY;
    return decode(context, input);
}

/* Stores in @real where @path leads once links are followed, if that is under @parent's root. */
static bool
confine(const bt_input_t *parent, const char *path, char real[PATH_MAX])
{
    char root[PATH_MAX], joined[PATH_MAX];
    const char *folder = path[0] == '/' ? "" : parent->folder ? parent->folder : parent->root;
    if (snprintf(joined, sizeof joined, "%s/%s", folder, path) >= PATH_MAX ||
        !realpath(parent->root, root) || !realpath(joined, real))
        return false;
    size_t length = strcmp(root, "/") == 0 ? 0 : strlen(root);
    return strncmp(real, root, length) == 0 && real[length] == '/';
}

/* Returns -1 unless @path is a regular file. Opening a pipe could block, and a device could act. */
static int
open_regular(const char *path)
{
    struct stat facts;
    if (stat(path, &facts) != 0 || !S_ISREG(facts.st_mode))
        return -1;
    return open(path, O_RDONLY | O_CLOEXEC | O_NOFOLLOW | O_NONBLOCK);
}

batten_status_t
bt_input_from_reference(bt_context_t *context, const bt_input_t *parent, const char *path,
                        long line, bt_input_t *input)
{
    *input = (bt_input_t){.root = parent->root};
    if (!parent->root) {
        bt_warn(context, line, "skipped \"%s\": no file is read without --resource-root", path);
        return BATTEN_OK;
    }
    /* One message for every cause, so that it tells nothing of what lies outside the root. */
    char real[PATH_MAX];
    int file = confine(parent, path, real) ? open_regular(real) : -1;
    if (file < 0) {
        bt_warn(context, line, "skipped \"%s\": no such file can be read under --resource-root",
                path);
        return BATTEN_OK;
    }
    batten_status_t status = load(context, file, real, input);
    return status ? status : bt_spend(context, BT_ON_INPUT, (double)input->size, line);
}

void
bt_input_release(bt_input_t *input)
{
    bt_array_release(&input->bytes);
    bt_arena_release(&input->arena);
}
