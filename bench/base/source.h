/*
 * A user's file, opened once. Reading it and copying it as evidence go through the same
 * descriptor, so the copy is what was read.
 */
#ifndef PLCBENCH_BASE_SOURCE_H
#define PLCBENCH_BASE_SOURCE_H

#include "base/error.h"

#include <stdio.h>
#include <sys/stat.h>

typedef struct source {
    char *path;
    int fd; /* always seekable: a pipe is saved to a temporary file first */
    struct stat status;
} Source;

/* SHA-256 in hexadecimal. */
struct digest {
    char text[65];
};

/* `path` may be "-", for standard input. */
struct source *source_open(const char *path, struct error *error);
/* The same, but called `name` in messages and records, unless that is NULL. */
struct source *source_open_as(const char *path, const char *name, struct error *error);
/* A copy that later changes to the file cannot reach. */
struct source *source_snapshot(const char *path, struct error *error);
struct source *source_from_memory(const char *name, const void *data, size_t size,
                                  struct error *error);
/* The same for what a function writes, which may be large. */
struct source *source_from_writer(const char *name,
                                  bool (*write)(FILE *stream, const void *context,
                                                struct error *error),
                                  const void *context, struct error *error);
void source_free(struct source *source);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Source, source_free)

/* Returns the number of bytes read, 0 at the end, or -1. */
ssize_t source_read(const struct source *source, off_t offset, void *buffer, size_t size,
                    struct error *error);

bool source_digest(const struct source *source, struct digest *digest, struct error *error);

/* Makes a durable copy at a new path. Fails if the file has changed since it was opened. */
bool source_copy(const struct source *source, const char *path, struct digest *digest,
                 struct error *error);

#endif
