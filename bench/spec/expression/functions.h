/* The standard functions of IEC 61131-3. */
#ifndef PLCBENCH_SPEC_EXPRESSION_FUNCTIONS_H
#define PLCBENCH_SPEC_EXPRESSION_FUNCTIONS_H

#include "spec/arithmetic.h"
#include "spec/expression/value.h"

enum {
    MAX_ARGUMENTS = 256
};

struct function_call {
    const char *name;
    struct place place;
    const struct value *arguments; /* in the order of its parameters */
    size_t count;
    slot_index has_failed; /* a result: when its ENO is false although it was enabled */
};

bool function_is_standard(const char *name);
/* How many arguments it takes; 0 for any number. */
size_t function_argument_count(const char *name);
/* The position of a parameter such as IN2 or MX; -1 if it has none of that name. */
int function_find_parameter(const char *name, const char *parameter);
struct value function_call(const struct frame *frame, struct function_call *call);

/* Of a real number, in its own type. */
struct value function_of_real(const struct frame *frame, enum real_function function,
                              struct value real);

#endif
