/* Lists of strings that own them, such as a list of warnings. */
#ifndef PLCBENCH_BASE_TEXTS_H
#define PLCBENCH_BASE_TEXTS_H

#include <glib.h>

GPtrArray *texts_new(void);
const char *texts_at(const GPtrArray *texts, size_t index);
void texts_add(GPtrArray *texts, const char *format, ...) G_GNUC_PRINTF(2, 3);
/* A new string: all of them, with a separator between. */
char *texts_join(const GPtrArray *texts, const char *separator);
/* Appends copies of those that `texts` does not have yet. */
void texts_merge(GPtrArray *texts, const GPtrArray *more);

#endif
