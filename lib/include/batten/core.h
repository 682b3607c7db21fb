/* What every part of the API shares: status, errors and points. */
#ifndef BATTEN_CORE_H
#define BATTEN_CORE_H

#include <stdbool.h>
#include <stddef.h>

#ifdef __GNUC__
#define BATTEN_VISIBLE __attribute__((visibility("default")))
#else
#define BATTEN_VISIBLE
#endif

#ifdef __cplusplus
#define BATTEN_API extern "C" BATTEN_VISIBLE
#else
#define BATTEN_API BATTEN_VISIBLE
#endif

/** The version of these headers: `#if BATTEN_VERSION >= BATTEN_VERSION_ENCODE(0, 2, 0)`. */
#define BATTEN_VERSION_ENCODE(major, minor, micro) (10000 * (major) + 100 * (minor) + (micro))
#define BATTEN_VERSION BATTEN_VERSION_ENCODE(0, 2, 0)

/** The highest degree of a curve, or of a surface in each direction. */
#define BATTEN_MAX_DEGREE 64

typedef enum {
    BATTEN_OK,
    BATTEN_ERROR_ARGUMENT,    /* a value passed by the caller is not allowed */
    BATTEN_ERROR_MEMORY,      /* an allocation failed */
    BATTEN_ERROR_IO,          /* a file could not be read or written */
    BATTEN_ERROR_INPUT,       /* the input is malformed, or has nothing to convert */
    BATTEN_ERROR_UNSUPPORTED, /* the input or the request is beyond what batten does */
    BATTEN_ERROR_LIMIT,       /* an adjustable limit was passed; the message names it */
    BATTEN_ERROR_CANCELLED,   /* a callback asked to stop */
} batten_status_t;

/**
 * The reason for a failure. Every function that takes one accepts NULL, and leaves it alone on
 * success. @message is one line of UTF-8, as "FILE:LINE: cause" where file and line are known.
 */
typedef struct {
    batten_status_t status;
    char message[1020];
} batten_error_t;

/** A point or a vector. Plane geometry has z = 0. */
typedef struct {
    double x, y, z;
} batten_point_t;

/** Receives output. Any status but BATTEN_OK ends the writing and is passed on. */
typedef batten_status_t (*batten_write_func_t)(void *closure, const void *data, size_t size);

/** Receives one vertex. Any status but BATTEN_OK ends the walk and is passed on. */
typedef batten_status_t (*batten_vertex_func_t)(void *closure, batten_point_t vertex);

/** Passes the whole of a file to @write, with @file as its closure. */
typedef batten_status_t (*batten_source_func_t)(void *closure, batten_write_func_t write,
                                                void *file);

/**
 * Saves what @source writes as @path, with the same care as a document: a file that is there is
 * replaced only once the new one is whole.
 */
BATTEN_API batten_status_t batten_save_file(const char *path, batten_source_func_t source,
                                            void *closure, batten_error_t *error);

/** The version of the library that is running, such as "0.2.0". */
BATTEN_API const char *batten_version(void);

#endif
