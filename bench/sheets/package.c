#include "sheets/package.h"

#include <archive.h>
#include <archive_entry.h>
#include <string.h>
#include <unistd.h>

enum {
    BLOCK_SIZE = 16 * 1024
};

typedef struct archive Archive;
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Archive, archive_read_free)

static bool refuse(const struct package *package, struct archive *archive, struct error *error)
{
    const char *reason = archive ? archive_error_string(archive) : NULL;
    return error_at(error, (struct place){.file = package->source->path},
                    "this workbook is damaged (%s); " SAVE_IT_AGAIN, reason ? reason : "cut short");
}

/* The size that an entry claims is not believed. */
static bool expand(struct package *package, struct archive *archive, GString *text,
                   struct error *error)
{
    char block[BLOCK_SIZE];
    la_ssize_t size = 0;
    while ((size = archive_read_data(archive, block, sizeof block)) > 0) {
        package->expanded += (size_t)size;
        if (package->expanded > MAX_EXPANDED_BYTES)
            return error_at(error, (struct place){.file = package->source->path},
                            "this workbook expands to more than %d MiB; save the table as CSV",
                            MAX_EXPANDED_BYTES >> 20);
        g_string_append_len(text, block, size);
    }
    return size == 0 || refuse(package, archive, error);
}

bool package_read(struct package *package, const char *name, xmlDoc **part, struct error *error)
{
    const struct source *source = package->source;
    g_autoptr(Archive) archive = archive_read_new();
    g_autoptr(GString) text = g_string_new(NULL);
    struct archive_entry *entry = NULL;
    int status = ARCHIVE_OK;
    *part = NULL;
    if (lseek(source->fd, 0, SEEK_SET) != 0)
        return error_system(error, ERROR_INPUT, "cannot read %s", source->path);
    if (!archive || archive_read_support_format_zip_seekable(archive) != ARCHIVE_OK ||
        archive_read_open_fd(archive, source->fd, BLOCK_SIZE) != ARCHIVE_OK)
        return refuse(package, archive, error);
    /* A name that is not ASCII gives a warning, and is none of ours. */
    while ((status = archive_read_next_header(archive, &entry)) == ARCHIVE_OK ||
           status == ARCHIVE_WARN) {
        const char *path = archive_entry_pathname(entry);
        if (!path || g_ascii_strcasecmp(path, name) != 0)
            continue;
        *part = expand(package, archive, text, error)
                    ? xml_parse(text->str, source->path, SAVE_IT_AGAIN, error)
                    : NULL;
        return *part != NULL;
    }
    return status == ARCHIVE_EOF || refuse(package, archive, error);
}

xmlDoc *package_require(struct package *package, const char *name, struct error *error)
{
    xmlDoc *part = NULL;
    if (package_read(package, name, &part, error) && !part)
        error_format_at(error, (struct place){.file = package->source->path},
                        "this archive is no workbook, since it lacks %s; " SAVE_IT_AGAIN, name);
    return part;
}
