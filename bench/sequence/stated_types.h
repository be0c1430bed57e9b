/*
 * A file that plcbench writes states the type of each numeric signal in a comment, such as
 * "type of speed: float32", so that it can be read with no bench file.
 */
#ifndef PLCBENCH_SEQUENCE_STATED_TYPES_H
#define PLCBENCH_SEQUENCE_STATED_TYPES_H

#include "sequence/sequence.h"

/* NUMBER_NONE if the comments say nothing of this signal. */
enum number_type stated_type_of(const struct sequence *sequence, const char *name);
bool comment_states_a_type(const char *comment);
/* A new array of new strings: the comments for all of its numeric signals. */
GPtrArray *stated_types_list(const struct sequence *sequence);

#endif
