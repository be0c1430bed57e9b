#include "base/tagged.h"

#include "base/words.h"

#include <string.h>

struct scanner {
    char *line;
    struct place place;
    bool in_annotation;
    tagged_handler *handle;
    void *context;
    struct error *error;
};

static struct tagged_field field_at(const struct scanner *scanner, char *text)
{
    struct tagged_field field = {.text = words_trim(text), .place = scanner->place};
    for (const char *at = scanner->line; at < field.text; at++)
        field.place.column += (*at & 0xc0) != 0x80;
    return field;
}

static bool emit(const struct scanner *scanner, enum tagged_kind kind, char *text)
{
    struct tagged_item item = {.kind = kind};
    do {
        if (item.count == MAX_FIELDS)
            return error_at(scanner->error, field_at(scanner, text).place,
                            "too many fields; is a ';' missing?");
        char *field = strsep(&text, kind == TAGGED_STATEMENT ? ":" : "");
        item.fields[item.count++] = field_at(scanner, field);
    } while (text);
    return scanner->handle(scanner->context, &item, scanner->error);
}

/* Blanks out annotations, so that columns stay true, and cuts off any comment, which it returns. */
static char *strip_remarks(struct scanner *scanner)
{
    for (char *at = scanner->line; *at; at++) {
        if (*at == '#' && !scanner->in_annotation) {
            *at = '\0';
            return at + 1;
        }
        if (strncmp(at, scanner->in_annotation ? "*)" : "(*", 2) == 0) {
            scanner->in_annotation = !scanner->in_annotation;
            *at++ = ' ';
            *at = ' ';
        } else if (scanner->in_annotation) {
            *at = ' ';
        }
    }
    return NULL;
}

static bool scan_line(struct scanner *scanner)
{
    char *comment = strip_remarks(scanner);
    char *rest = words_trim(scanner->line);
    while (*rest != '\0') {
        bool is_tag = *rest == '<';
        char *end = strchr(rest, is_tag ? '>' : ';');
        if (!end)
            return error_at(scanner->error, field_at(scanner, rest).place,
                            "this line does not end in '%c'; add it, or is the file cut short?",
                            is_tag ? '>' : ';');
        *end = '\0';
        if (!emit(scanner, is_tag ? TAGGED_TAG : TAGGED_STATEMENT, rest + is_tag))
            return false;
        rest = words_trim(end + 1);
    }
    return !comment || emit(scanner, TAGGED_COMMENT, comment + strspn(comment, "#"));
}

bool tagged_read(struct text_reader *text, tagged_handler *handle, void *context,
                 struct error *error)
{
    struct scanner scanner = {.handle = handle, .context = context, .error = error};
    enum read_result result;
    while ((result = text_reader_next(text, &scanner.line, error)) == READ_OK) {
        scanner.place = text_reader_place(text);
        if (!scan_line(&scanner))
            return false;
    }
    if (result == READ_END && scanner.in_annotation)
        return error_at(error, scanner.place, "an annotation is still open here; end it with *)");
    return result == READ_END;
}
