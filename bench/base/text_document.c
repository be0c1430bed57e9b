/* Whole files, on top of the line reader. */
#include "base/text.h"

#include "base/words.h"

char *text_read_document(const struct source *source, struct error *error)
{
    g_autoptr(TextReader) reader = text_reader_new(source, error);
    if (!reader)
        return NULL;
    g_autoptr(GString) text = g_string_new(NULL);
    char *line = NULL;
    enum read_result result;
    while ((result = text_reader_next(reader, &line, error)) == READ_OK) {
        g_string_append(text, line);
        g_string_append_c(text, '\n');
        if (text->len > MAX_DOCUMENT_BYTES) {
            error_at(error, text_reader_place(reader),
                     "the file is larger than %d MiB; is it the right one?",
                     MAX_DOCUMENT_BYTES >> 20);
            return NULL;
        }
    }
    return result == READ_END ? g_string_free(g_steal_pointer(&text), FALSE) : NULL;
}

char *text_first_line(const struct source *source, struct error *error)
{
    g_autoptr(TextReader) reader = text_reader_new(source, error);
    if (!reader)
        return NULL;
    char *line = NULL;
    enum read_result result;
    while ((result = text_reader_next(reader, &line, error)) == READ_OK) {
        line = words_trim(line);
        if (line[0] != '\0' && line[0] != '#')
            return g_strdup(line);
    }
    return result == READ_END ? g_strdup("") : NULL;
}
