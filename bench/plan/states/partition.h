/* A program taken whole where that is possible and wanted, and otherwise part by part. */
#ifndef PLCBENCH_PLAN_STATES_PARTITION_H
#define PLCBENCH_PLAN_STATES_PARTITION_H

#include "plan/states/machine.h"
#include "spec/parts.h"

enum partition_rule {
    DIVIDE_IF_TOO_BIG,
    DIVIDE_IF_TOO_BIG_OR_TIMED,
    DIVIDE_ALWAYS,
};

typedef struct partition {
    GPtrArray *parts;
    bool is_split;
    struct machine *whole; /* until it is taken */
} Partition;

/* Clear it in any case. */
bool partition_make(struct partition *partition, const struct program *program,
                    enum partition_rule rule, bool with_nevers, struct error *error);
void partition_clear(struct partition *partition);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Partition, partition_clear)

/* The machine of one part, for the caller to free. Only one need be in memory at a time. */
struct machine *partition_take_machine(struct partition *partition, size_t index,
                                       struct error *error);

#endif
