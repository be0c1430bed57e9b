/* The PLC's signals, as a sequence, a bench file or a specification knows them. */
#ifndef PLCBENCH_BASE_SIGNALS_H
#define PLCBENCH_BASE_SIGNALS_H

#include "base/names.h"
#include "base/quantity.h"

struct signals {
    struct names *inputs;
    struct names *outputs;
    struct quantities numeric_inputs;
    struct quantities numeric_outputs;
};

struct signals signals_new(void);
struct signals signals_copy(const struct signals *signals);
void signals_clear(struct signals *signals);

/* Adds a signal, refusing a bad name, a name in use in either direction, or one too many. */
bool signals_declare(struct signals *signals, bool is_input, const char *name, struct place place,
                     struct error *error);
/* Makes the latest signal of this direction numeric. */
bool signals_make_numeric(struct signals *signals, bool is_input, struct quantity quantity,
                          struct place place, struct error *error);
/* Adds a signal that `from` has, unless it is here already, and gives its index. */
size_t signals_adopt(struct signals *signals, const struct signals *from, bool is_input,
                     const char *name);

/* NULL if there is no such signal, or it is Boolean. */
const struct quantity *signals_quantity(const struct signals *signals, bool is_input,
                                        const char *name);
/* The same inputs as other signals number them. Any that `from` lacks is 0. */
struct values signals_translate_inputs(const struct values *inputs, const struct signals *from,
                                       const struct signals *to);
bool signals_have_numbers(const struct signals *signals);

/* A new string: the chosen inputs and outputs, as "level = 63.2, heater = 1". */
char *signals_describe(const struct signals *signals, const struct values *inputs,
                       struct bits chosen_inputs, const struct values *outputs,
                       struct bits chosen_outputs);

#endif
