/* What the readers of the sequence formats share. */
#ifndef PLCBENCH_SEQUENCE_FORMATS_H
#define PLCBENCH_SEQUENCE_FORMATS_H

#include "base/text.h"
#include "sequence/read.h"

/* The name of a first segment that the file does not name. */
#define DEFAULT_SEGMENT "main"

/* Each fills an empty sequence. */
bool sequence_read_table(const struct source *source, struct text_reader *text,
                         const struct read_context *context, struct sequence *sequence,
                         struct error *error);
bool sequence_read_workbook(const struct source *source, const struct read_context *context,
                            struct sequence *sequence, struct error *error);
bool sequence_read_teloco(struct text_reader *text, const struct read_context *context,
                          struct sequence *sequence, struct error *error);

/* Tells of something that was passed over, or taken in a way that may surprise. */
void read_notice(const struct read_context *context, struct place place, const char *format, ...)
    G_GNUC_PRINTF(3, 4);

/* Adds a signal, refusing one that the context lacks or has in the other direction. */
bool sequence_declare(struct sequence *sequence, const struct read_context *context, bool is_input,
                      const char *name, struct place place, struct error *error);

#endif
