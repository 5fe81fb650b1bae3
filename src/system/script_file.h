/* Reading a script from a file, however it was saved.
 *
 * A byte-order mark selects UTF-8 or UTF-16 and is dropped. CRLF and CR become LF, a Ctrl-Z ends
 * the script, and a byte that is not valid in the encoding is taken as Latin-1. */
#ifndef PINION_SYSTEM_SCRIPT_FILE_H
#define PINION_SYSTEM_SCRIPT_FILE_H

#include "parse/source.h"
#include "system/encoding.h"

/* Gives one reference. `encoding_name` may be NULL, for the system's. Fails with `couldn't read
 * file "x": ...`, also for a directory or for what is plainly a binary file. */
Status script_file_read(Interp *interp, Value path, const char *encoding_name, Source **source);

/* Its two halves: appending the file's bytes, and converting them. */
Status script_file_read_bytes(Interp *interp, Value path, Buffer *out);

/* Appends to `out`. `encoding` may be NULL. */
void script_file_decode(Text bytes, Encoding *encoding, Buffer *out);

#endif
