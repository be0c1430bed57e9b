/* Overwrites a file, but never loses one that a person has made or changed. */
#ifndef PLCBENCH_BASE_OWN_FILES_H
#define PLCBENCH_BASE_OWN_FILES_H

#include "base/files.h"

/*
 * As file_write_with(). Unless plcbench wrote the file that is there, and it is still as it was
 * then, that is first copied to PATH.bak, or PATH.bak.2 and so on, and standard error is told.
 */
bool own_file_write(const char *path, stream_writer *write, const void *context,
                    struct error *error);

#endif
