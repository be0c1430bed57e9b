#include "base/text.h"

#include <errno.h>
#include <iconv.h>
#include <string.h>

enum {
    CHUNK_SIZE = 32 * 1024,
    BUFFER_SIZE = MAX_LINE_BYTES + 2 * CHUNK_SIZE,
    DOS_END_OF_FILE = 0x1a,
};

#define NO_CONVERTER ((iconv_t)-1)

/* An unmarked 8-bit file shows its encoding only at its first character beyond ASCII. */
enum narrow_encoding {
    UNDECIDED,
    UTF_8,
    WINDOWS_1252,
};

struct text_reader {
    const struct source *source;
    off_t offset;
    bool at_end;
    iconv_t from_wide;
    enum narrow_encoding narrow;
    unsigned line_number;
    bool after_carriage_return;
    char *recoded_line;
    size_t start; /* buffer[start, end) is not yet given out; buffer[end] is NUL */
    size_t end;
    char buffer[BUFFER_SIZE + 1];
};

static const struct {
    const char *bytes;
    size_t length;
    const char *encoding;
} BYTE_ORDER_MARKS[] = {
    {"\xff\xfe\0\0", 4, "UTF-32LE"},
    {"\0\0\xfe\xff", 4, "UTF-32BE"},
    {"\xff\xfe", 2, "UTF-16LE"},
    {"\xfe\xff", 2, "UTF-16BE"},
};

static const char *detect_wide_encoding(const char head[4], off_t *skip)
{
    for (size_t i = 0; i < G_N_ELEMENTS(BYTE_ORDER_MARKS); i++) {
        if (memcmp(head, BYTE_ORDER_MARKS[i].bytes, BYTE_ORDER_MARKS[i].length) == 0) {
            *skip = (off_t)BYTE_ORDER_MARKS[i].length;
            return BYTE_ORDER_MARKS[i].encoding;
        }
    }
    /* All our formats start in ASCII, so zero bytes give an unmarked file away. */
    if (head[0] && !head[1])
        return head[2] ? "UTF-16LE" : "UTF-32LE";
    if (!head[0] && head[3])
        return head[1] ? "UTF-16BE" : "UTF-32BE";
    return NULL;
}

static bool detect_encoding(struct text_reader *reader, struct error *error)
{
    char head[4] = {' ', ' ', ' ', ' '};
    if (source_read(reader->source, 0, head, sizeof head, error) < 0)
        return false;
    if (memcmp(head, "PK\3\4", 4) == 0 || memcmp(head, "\xd0\xcf\x11\xe0", 4) == 0)
        return error_at(error, text_reader_place(reader),
                        "this is a workbook or an archive, not text; save it as CSV");
    if (memcmp(head, "\xef\xbb\xbf", 3) == 0) {
        reader->offset = 3;
        reader->narrow = UTF_8;
    }
    const char *wide = detect_wide_encoding(head, &reader->offset);
    if (!wide)
        return true;
    reader->narrow = UTF_8;
    reader->from_wide = iconv_open("UTF-8", wide);
    if (reader->from_wide == NO_CONVERTER)
        return error_system(error, ERROR_INPUT, "%s: cannot decode %s", reader->source->path, wide);
    return true;
}

struct text_reader *text_reader_new(const struct source *source, struct error *error)
{
    struct text_reader *reader = g_new0(struct text_reader, 1);
    reader->source = source;
    reader->from_wide = NO_CONVERTER;
    if (!detect_encoding(reader, error)) {
        text_reader_free(reader);
        return NULL;
    }
    return reader;
}

void text_reader_free(struct text_reader *reader)
{
    if (!reader)
        return;
    if (reader->from_wide != NO_CONVERTER)
        iconv_close(reader->from_wide);
    g_free(reader->recoded_line);
    g_free(reader);
}

struct place text_reader_place(const struct text_reader *reader)
{
    return (struct place){reader->source->path, MAX(reader->line_number, 1), 1};
}

static struct place next_line_place(const struct text_reader *reader)
{
    return (struct place){reader->source->path, reader->line_number + 1, 1};
}

/* Appends as much of `chunk` as decodes; a character cut by the chunk's end is read again. */
static bool append_wide(struct text_reader *reader, char *chunk, size_t size, struct error *error)
{
    char *out = reader->buffer + reader->end;
    size_t room = BUFFER_SIZE - reader->end;
    size_t left = size;
    size_t result = iconv(reader->from_wide, &chunk, &left, &out, &room);
    if (result == (size_t)-1 && left == size)
        return error_at(error, next_line_place(reader),
                        "broken UTF-16 or UTF-32 text; save the file again as UTF-8");
    reader->offset += (off_t)(size - left);
    reader->end = (size_t)(out - reader->buffer);
    return true;
}

static bool refill(struct text_reader *reader, struct error *error)
{
    memmove(reader->buffer, reader->buffer + reader->start, reader->end - reader->start);
    reader->end -= reader->start;
    reader->start = 0;

    char chunk[CHUNK_SIZE];
    ssize_t size = source_read(reader->source, reader->offset, chunk, sizeof chunk, error);
    if (size < 0)
        return false;
    reader->at_end = size == 0;
    if (size > 0 && reader->from_wide != NO_CONVERTER) {
        if (!append_wide(reader, chunk, (size_t)size, error))
            return false;
    } else {
        memcpy(reader->buffer + reader->end, chunk, (size_t)size);
        reader->end += (size_t)size;
        reader->offset += size;
    }
    reader->buffer[reader->end] = '\0';
    return true;
}

static bool decode_line(struct text_reader *reader, char **line, struct error *error)
{
    if (g_str_is_ascii(*line))
        return true;
    bool is_utf8 = g_utf8_validate(*line, -1, NULL);
    if (reader->narrow == UNDECIDED)
        reader->narrow = is_utf8 ? UTF_8 : WINDOWS_1252;
    if (reader->narrow == WINDOWS_1252) {
        g_free(reader->recoded_line);
        reader->recoded_line = g_convert(*line, -1, "UTF-8", "WINDOWS-1252", NULL, NULL, NULL);
        *line = reader->recoded_line;
    }
    if (!*line || (reader->narrow == UTF_8 && !is_utf8))
        return error_at(error, text_reader_place(reader),
                        "this line's encoding is unknown, or differs from the lines above; "
                        "save the file again as UTF-8");
    if (g_str_has_prefix(*line, "\ufeff"))
        *line += strlen("\ufeff");
    return true;
}

/* Brings a whole line into the buffer, and gives its length. */
static bool buffer_line(struct text_reader *reader, size_t *length, struct error *error)
{
    for (;;) {
        if (reader->after_carriage_return && reader->start < reader->end) {
            reader->start += reader->buffer[reader->start] == '\n';
            reader->after_carriage_return = false;
        }
        *length = strcspn(reader->buffer + reader->start, "\r\n");
        if (*length > MAX_LINE_BYTES)
            return error_at(error, next_line_place(reader),
                            "this line is longer than %d KiB; is this the right file?",
                            MAX_LINE_BYTES / 1024);
        if (reader->start + *length < reader->end || reader->at_end)
            return true;
        if (!refill(reader, error))
            return false;
    }
}

enum read_result text_reader_next(struct text_reader *reader, char **line, struct error *error)
{
    size_t length = 0;
    if (!buffer_line(reader, &length, error))
        return READ_FAILED;
    if (reader->start == reader->end)
        return READ_END;

    reader->line_number++;
    *line = reader->buffer + reader->start;
    reader->start += length;
    if (reader->start < reader->end) {
        char ending = reader->buffer[reader->start];
        if (ending == '\0') {
            error_at(error, text_reader_place(reader),
                     "a zero byte: the file is damaged or is not text; save it again as UTF-8");
            return READ_FAILED;
        }
        reader->after_carriage_return = ending == '\r';
        reader->buffer[reader->start++] = '\0';
    } else if ((*line)[length - 1] == DOS_END_OF_FILE) {
        (*line)[length - 1] = '\0';
    }
    return decode_line(reader, line, error) ? READ_OK : READ_FAILED;
}

bool text_reader_guessed_code_page(const struct text_reader *reader)
{
    return reader->narrow == WINDOWS_1252;
}
