/* Documents: read from any format, built in memory, written to any format. */
#ifndef BATTEN_DOCUMENT_H
#define BATTEN_DOCUMENT_H

#include <batten/curve.h>
#include <batten/options.h>

typedef struct batten_document batten_document_t;

/**
 * Reads the file at @path. Its format is told from its content, unless the option "from" names it.
 * Files that it refers to are read only from under "resource-root", by default its own folder.
 */
BATTEN_API batten_status_t batten_document_read_file(const char *path,
                                                     const batten_options_t *options,
                                                     batten_document_t **document,
                                                     batten_error_t *error);

/**
 * Reads @size bytes, which messages call @name. No file is opened on their behalf unless
 * "resource-root" is set.
 */
BATTEN_API batten_status_t batten_document_read_memory(const void *data, size_t size,
                                                       const char *name,
                                                       const batten_options_t *options,
                                                       batten_document_t **document,
                                                       batten_error_t *error);

/** The same for all that can be read from the open file @descriptor, which is left open. */
BATTEN_API batten_status_t batten_document_read_descriptor(int descriptor, const char *name,
                                                           const batten_options_t *options,
                                                           batten_document_t **document,
                                                           batten_error_t *error);

/** Frees @document. NULL is allowed. */
BATTEN_API void batten_document_destroy(batten_document_t *document);

/**
 * Writes @document to @path, in the format that the option "format" or else the extension names.
 *
 * A file at @path is replaced only once the new one is whole. Where the format holds one page and
 * there are several, they go to "NAME-1.EXT", "NAME-2.EXT" and so on, with
 * leading zeros if there are ten or more.
 */
BATTEN_API batten_status_t batten_document_write_file(const batten_document_t *document,
                                                      const char *path,
                                                      const batten_options_t *options,
                                                      batten_error_t *error);

/** Passes @document to @write in @format, such as "pdf". */
BATTEN_API batten_status_t batten_document_write(const batten_document_t *document,
                                                 const char *format,
                                                 const batten_options_t *options,
                                                 batten_write_func_t write, void *closure,
                                                 batten_error_t *error);

/**
 * The same for @count documents, whose pages follow each other. PDF, PostScript and batten XML
 * gather them in one file; other formats get numbered files, and so cannot go to @write.
 */
BATTEN_API batten_status_t batten_documents_write_file(const batten_document_t *const *documents,
                                                       size_t count, const char *path,
                                                       const batten_options_t *options,
                                                       batten_error_t *error);
BATTEN_API batten_status_t batten_documents_write(const batten_document_t *const *documents,
                                                  size_t count, const char *format,
                                                  const batten_options_t *options,
                                                  batten_write_func_t write, void *closure,
                                                  batten_error_t *error);

/**
 * Passes to @write a summary of @document: its size, units, layers, curves, their continuity, and
 * what reading it skipped. @notation is "text" or "json".
 */
BATTEN_API batten_status_t batten_document_describe(const batten_document_t *document,
                                                    const char *notation, batten_write_func_t write,
                                                    void *closure, batten_error_t *error);

typedef struct {
    const char *name;      /* "iges" */
    const char *extension; /* the usual one: "igs" */
    bool is_binary;
} batten_format_info_t;

/**
 * Describes the output format that has @name as its name or extension, in any case.
 *
 * Returns BATTEN_ERROR_ARGUMENT, with a suggestion in @error, if there is none.
 */
BATTEN_API batten_status_t batten_format_find(const char *name, const batten_format_info_t **info,
                                              batten_error_t *error);

#endif
