/* The canonical CSV form of a sequence: UTF-8, commas, LF, and nothing a spreadsheet would run. */
#ifndef PLCBENCH_SEQUENCE_CSV_WRITE_H
#define PLCBENCH_SEQUENCE_CSV_WRITE_H

#include "sequence/sequence.h"

#include <stdio.h>

/* The caller checks the stream for errors. */
void sequence_write_csv(const struct sequence *sequence, FILE *stream);
/* The same, in the form that a writer of files takes. */
bool sequence_write_csv_to(FILE *stream, const void *sequence, struct error *error);
/* As file_write_with(). */
bool sequence_save_csv(const struct sequence *sequence, const char *path, struct error *error);

#endif
