#include "system/script_file.h"

#include "runtime/interrupt.h"
#include "system/path.h"
#include "system/posix.h"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

enum { CONTROL_Z = 0x1A, READ_SIZE = 4096, SAMPLE_SIZE = 512 };

static Status cannot_read(Interp *interp, Value path, int error) {
    return posix_fail(interp, error, "couldn't read file \"%s\"", CSTRING(path));
}

Status script_file_read_bytes(Interp *interp, Value path, Buffer *out) {
    NATIVE_PATH char *native = NULL;
    if (path_to_native(NULL, path, &native) != TCL_OK)
        return cannot_read(interp, path, ENOENT);
    SCOPED(descriptor_close) int file = open(native, O_RDONLY | O_CLOEXEC | O_NOCTTY);
    struct stat facts;
    if (file < 0 || fstat(file, &facts) != 0)
        return cannot_read(interp, path, errno);

    size_t expected = S_ISREG(facts.st_mode) ? (size_t)facts.st_size + 1 : READ_SIZE;
    for (; buffer_reserve(out, expected); expected = 1) {
        ssize_t count = read(file, out->at + out->length, out->capacity - out->length);
        if (count == 0)
            return TCL_OK;
        if (count < 0 && errno != EINTR)
            return cannot_read(interp, path, errno);
        if (count > 0)
            out->length += (size_t)count;
        if (interp)
            TRY(interrupt_poll(interp));
    }
    return cannot_read(interp, path, EFBIG);
}

/* Steps over a byte-order mark, and gives the encoding to read the rest with. */
static Encoding *choose_encoding(Text *bytes, Encoding *given) {
    static const struct {
        const char *mark;
        Encoding *encoding;
    } marks[] = {
        {"\xEF\xBB\xBF", &encoding_utf8},
        {"\xFF\xFE", &encoding_utf16le},
        {"\xFE\xFF", &encoding_utf16be},
    };
    for (size_t i = 0; i < COUNT_OF(marks); i++) {
        Text mark = text_of(marks[i].mark);
        if (text_starts_with(*bytes, mark)) {
            *bytes = text_between(bytes->at + mark.length, text_end(*bytes));
            return marks[i].encoding;
        }
    }
    return given ? given : encoding_system();
}

static Text before_control_z(Text text) {
    const char *stop = memchr(text.at, CONTROL_Z, text.length);
    return stop ? text_between(text.at, stop) : text;
}

/* Works in place on what follows `start`. */
static void tidy(Buffer *script, size_t start) {
    if (script->length == start)
        return;
    Text text = before_control_z((Text){script->at + start, script->length - start});
    const char *end = text_end(text);
    script->length = start + text.length;
    char *out = memchr(text.at, '\r', text.length);
    if (!out)
        return;
    for (const char *in = out; in < end; in++) {
        bool is_return = *in == '\r';
        *out++ = is_return ? '\n' : *in;
        if (is_return && in + 1 < end && in[1] == '\n')
            in++;
    }
    script->length = (size_t)(out - script->at);
}

void script_file_decode(Text bytes, Encoding *encoding, Buffer *out) {
    size_t start = out->length;
    encoding = choose_encoding(&bytes, encoding);
    encoding_decode(encoding, encoding->keeps_ascii ? before_control_z(bytes) : bytes, out);
    tidy(out, start);
}

/* A script may hold a zero character, but hardly several, and not on its first line. */
static bool looks_binary(Text script) {
    Text sample = text_clip(script, SAMPLE_SIZE);
    const char *first_line_end = memchr(sample.at, '\n', sample.length);
    size_t zeros = 0;
    bool on_first_line = false;
    for (const char *at = sample.at; (at = memchr(at, '\xC0', (size_t)(text_end(sample) - at)));
         at++) {
        zeros++;
        on_first_line |= !first_line_end || at < first_line_end;
    }
    return on_first_line && zeros >= 4;
}

/* Most files need no conversion, and then need no second copy either. */
static void convert(Buffer *script, Encoding *encoding) {
    Text bytes = buffer_text(script), rest = bytes;
    Encoding *chosen = choose_encoding(&rest, encoding);
    if (encoding_clean_span(chosen, rest, 1) == bytes.length) {
        tidy(script, 0);
        return;
    }
    Buffer converted = {0};
    script_file_decode(bytes, encoding, &converted);
    buffer_free(script);
    *script = converted;
}

static Value normalized(Value path) {
    Value normal;
    return path_normalize(NULL, path, &normal) == TCL_OK ? normal : path;
}

Status script_file_read(Interp *interp, Value path, const char *encoding_name, Source **source) {
    HELD Value given = value_retain(path);
    BUFFER(script);
    TRY(script_file_read_bytes(interp, path, &script));
    Encoding *encoding = NULL;
    if (encoding_name)
        TRY(encoding_find(interp, encoding_name, &encoding));
    convert(&script, encoding);
    if (script.overflowed)
        return cannot_read(interp, path, EFBIG);
    if (looks_binary(buffer_text(&script)))
        return interp_fail(interp, "TCL OPERATION SOURCE BINARY",
                           "couldn't read file \"%s\": it is a binary file, not a script",
                           CSTRING(path));
    /* A relative name must be settled now, while the working directory is the same. */
    bool is_absolute = CSTRING(path)[0] == '/';
    *source = source_new_file(&script, is_absolute ? path : normalized(path), path);
    (*source)->normalize = is_absolute ? normalized : NULL;
    return TCL_OK;
}
