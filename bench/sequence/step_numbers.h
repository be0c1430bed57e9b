/* A step's numeric inputs and outputs. Nothing here allocates, except to copy. */
#ifndef PLCBENCH_SEQUENCE_STEP_NUMBERS_H
#define PLCBENCH_SEQUENCE_STEP_NUMBERS_H

#include "sequence/sequence.h"

/* `number` counts the numeric inputs, or the numeric outputs. */
struct number_cell step_input_cell(const struct sequence *sequence, size_t step, size_t number);
struct number_cell step_output_cell(const struct sequence *sequence, size_t step, size_t number);

/* Sets the sequence's inputs as the step begins, or ends. Any that come after them are left alone.
 */
void step_first_inputs(const struct sequence *sequence, size_t step, struct values *inputs);
void step_final_inputs(const struct sequence *sequence, size_t step, struct values *inputs);
struct bits step_ramped_inputs(const struct sequence *sequence, size_t step);
/* The inputs that move if step `to` follows step `from`, ramps included. */
struct bits step_changed_inputs(const struct sequence *sequence, size_t from, size_t to);

/* What the step expects. It points into `bands`, if there are numeric outputs. */
struct expectation step_expectation(const struct sequence *sequence, size_t step,
                                    struct bands *bands);
bool steps_expect_alike(const struct sequence *sequence, size_t a, size_t b);

/* Appends the step's cells to a sequence that has the same signals. */
bool step_copy_numbers(const struct sequence *from, size_t step, struct sequence *to,
                       struct error *error);

/* One character for each signal: 0, 1, '#' for a number, or '-' for an unchecked output. */
void step_format_inputs(const struct sequence *sequence, struct bits inputs, char *text);
void step_format_outputs(const struct sequence *sequence, const struct expectation *outputs,
                         char *text);
void step_format_observed(const struct sequence *sequence, struct bits outputs, char *text);

#endif
