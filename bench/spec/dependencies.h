/* What each output, memory and timer depends on. */
#ifndef PLCBENCH_SPEC_DEPENDENCIES_H
#define PLCBENCH_SPEC_DEPENDENCIES_H

#include "spec/program.h"

enum element_kind {
    ELEMENT_OUTPUT,
    ELEMENT_MEMORY,
    ELEMENT_TIMER,
};

struct element {
    enum element_kind kind;
    const char *name;
    slot_index slot;
    char *setting; /* of a timer, such as "TON 5s"; else NULL */
    bool reaches_output;
    /* The names that it depends on, however indirectly. In a huge program, some are not traced. */
    bool is_traced;
    GPtrArray *inputs;
    GPtrArray *memories;
    GPtrArray *timers;
};

/* A new array of them, whose names belong to the program. */
GPtrArray *dependencies_list(const struct program *program);
const struct element *element_at(const GPtrArray *elements, size_t index);
const char *element_kind_name(enum element_kind kind);

#endif
