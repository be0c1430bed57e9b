/* Writing files so that a crash or a full disk never leaves half of one. */
#ifndef PLCBENCH_BASE_FILES_H
#define PLCBENCH_BASE_FILES_H

#include "base/error.h"

#include <stdio.h>

/* Writes all the bytes, or returns false with errno set. */
bool file_write_all(int fd, const void *data, size_t size);

/* Closes a descriptor that holds nothing unsaved, keeping errno, and sets it to -1. */
void file_close(int *fd);

/* Replaces a file's contents in one step, and makes that survive a power cut. */
bool file_replace(const char *path, const char *text, struct error *error);

/* Writes to a stream, and leaves checking it to the caller. */
typedef bool stream_writer(FILE *stream, const void *context, struct error *error);
/*
 * To standard output if `path` is NULL or "-". A regular file is replaced only once all is written.
 */
bool file_write_with(const char *path, stream_writer *write, const void *context,
                     struct error *error);
/* Refuses to let the output `path` replace the file `input`. Either may be NULL. */
bool file_check_distinct(const char *path, const char *input, struct error *error);

/* Makes the names in a folder survive a power cut. */
bool file_sync_folder(const char *path, struct error *error);

/*
 * Takes a folder for this process until the descriptor is closed or the process ends. Returns the
 * descriptor, or -1; with ERROR_BUSY if another process has it.
 */
int file_lock_folder(const char *path, struct error *error);

/* Removes a file, or a folder and all in it. Links are not followed; absence is no error. */
bool file_remove_tree(const char *path, struct error *error);

#endif
