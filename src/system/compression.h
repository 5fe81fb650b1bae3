/* Compression in the formats of zlib. Whole values and channels both go through a stream.
 *
 * The formats and the kinds of flush are the TCL_ZLIB_ constants. An interpreter may be NULL. */
#ifndef PINION_SYSTEM_COMPRESSION_H
#define PINION_SYSTEM_COMPRESSION_H

#include "system/channel.h"

#include <zlib.h>

typedef struct {
    bool compresses;
    int format;
    int level;
    Value header;     /* A dict as for `zlib gzip -header`, or NULL. */
    Value dictionary; /* Or NULL. */
} CompressionSettings;

enum { GZIP_NAME_MAX = 4096, GZIP_COMMENT_MAX = 256 };

/* What a Tcl_ZlibStream points to. */
typedef struct {
    z_stream z;
    bool compresses;
    int format;
    bool ended; /* The end of the compressed data has been read. */
    /* Compressing happens as data is put, and expanding as it is asked for, so in either direction
     * what waits here is compressed. */
    ByteQueue queue;
    Buffer dictionary;
    bool dictionary_is_new;
    gz_header header;
    char name[GZIP_NAME_MAX], comment[GZIP_COMMENT_MAX];
    struct Command *command; /* That of `zlib stream`, which owns the stream; or NULL. */
} Compression;

Status compression_new(Interp *interp, CompressionSettings settings, Compression **stream);
void compression_free(Compression *stream);
Status compression_reset(Interp *interp, Compression *stream);
void compression_set_dictionary(Compression *stream, Text dictionary);

Status compression_put(Interp *interp, Compression *stream, Text bytes, int flush);

/* Appends at most `limit` bytes, or all with SIZE_MAX. */
Status compression_get(Interp *interp, Compression *stream, size_t limit, Buffer *out);

/* Adds what the gzip header said to an unshared dict. */
void compression_describe_header(const Compression *stream, Value dict);

/* All of `data` at one go, as a new value. When expanding, `header` is an unshared dict to be
 * filled in, or NULL. */
Status compression_convert(Interp *interp, CompressionSettings settings, Value data, Value header,
                           Value *result);

/* `zlib push`. */
Status compression_push(Interp *interp, Channel *channel, CompressionSettings settings);

#endif
