/* The command that stands for a compression stream. */
#ifndef PINION_COMMANDS_ZLIB_COMMANDS_H
#define PINION_COMMANDS_ZLIB_COMMANDS_H

#include "system/compression.h"

/* Sets `stream->command`, deleting which frees the stream. On failure, frees it at once. */
Status zlib_create_stream_command(Interp *interp, Compression *stream);

#endif
