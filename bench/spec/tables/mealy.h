/* A Mealy table, and its compilation. One pass is one transition. */
#ifndef PLCBENCH_SPEC_TABLES_MEALY_H
#define PLCBENCH_SPEC_TABLES_MEALY_H

#include "base/bits.h"
#include "spec/emit.h"

enum {
    ANY_STATE = -1
};

struct mealy_row {
    struct place place;
    struct expectation inputs; /* `checked` marks the inputs that matter */
    int from;
    int to;
    struct expectation outputs;
};

struct mealy_table {
    struct names *states;
    GArray *rows;
    int reset_state;
    struct place place;
};

/* The program has its signals. Rows that contradict each other are refused. */
bool mealy_compile(const struct mealy_table *table, struct program *program, struct error *error);

#endif
