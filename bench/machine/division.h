/* A program taken whole where that is possible and wanted, and otherwise part by part. */
#ifndef PLCBENCH_MACHINE_DIVISION_H
#define PLCBENCH_MACHINE_DIVISION_H

#include "machine/machine.h"
#include "spec/parts.h"

enum division_rule {
    DIVIDE_IF_TOO_BIG,
    DIVIDE_IF_TOO_BIG_OR_TIMED,
    DIVIDE_ALWAYS,
};

typedef struct division {
    GPtrArray *parts;
    bool is_split;
    struct machine *whole; /* until it is taken */
} Division;

/* Clear it in any case. */
bool division_make(struct division *division, const struct program *program,
                   enum division_rule rule, bool with_nevers, struct error *error);
void division_clear(struct division *division);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Division, division_clear)

/* The machine of one part, for the caller to free. Only one need be in memory at a time. */
struct machine *division_take_machine(struct division *division, size_t index, struct error *error);

#endif
