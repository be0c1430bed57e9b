/*
 * Decodes a text file for every reader: UTF-8, UTF-16 and UTF-32 with or without a byte-order
 * mark, or Windows-1252; lines that end in LF, CRLF or CR. It holds one line at a time.
 */
#ifndef PLCBENCH_BASE_TEXT_H
#define PLCBENCH_BASE_TEXT_H

#include "base/source.h"

enum {
    MAX_LINE_BYTES = 256 * 1024,
    MAX_DOCUMENT_BYTES = 8 * 1024 * 1024,
};

enum read_result {
    READ_FAILED,
    READ_END,
    READ_OK,
};

typedef struct text_reader TextReader;

/* The source must outlive the reader. */
struct text_reader *text_reader_new(const struct source *source, struct error *error);
void text_reader_free(struct text_reader *reader);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(TextReader, text_reader_free)

/* Gives the next line as valid UTF-8 without its ending. It lasts until the next call. */
enum read_result text_reader_next(struct text_reader *reader, char **line, struct error *error);
/* The start of the line given last. */
struct place text_reader_place(const struct text_reader *reader);

#define GUESSED_CODE_PAGE "read as Windows-1252; if names or notes look wrong, save it as UTF-8"

/* Whether the text so far was not Unicode, and has been taken for Windows-1252. */
bool text_reader_guessed_code_page(const struct text_reader *reader);

/* The whole of a file of at most MAX_DOCUMENT_BYTES, as UTF-8 with LF endings. */
char *text_read_document(const struct source *source, struct error *error);

/* The first line that is neither blank nor a # comment, trimmed; "" if there is none. */
char *text_first_line(const struct source *source, struct error *error);

#endif
