/* The fault model: every single fault that a test is made for, scored on, or explained by. */
#ifndef PLCBENCH_SPEC_FAULTS_MODEL_H
#define PLCBENCH_SPEC_FAULTS_MODEL_H

#include "spec/faults/fault.h"

enum fault_scope {
    FAULTS_BASIC,
    FAULTS_ALL,
};

typedef struct fault_model {
    GArray *faults; /* struct fault, by rank and then in the order of the program */
    /* How many other names are tried in each place, the nearest first; 0 if all are. */
    size_t most_names;
} FaultModel;

struct fault_model *fault_model_new(const struct program *program, enum fault_scope scope);
/*
 * For diagnosis: only the faults at instructions for which `is_wanted` is true. With fewer places
 * to try, more names are tried in each.
 */
struct fault_model *fault_model_within(const struct program *program, const bool *is_wanted);
void fault_model_free(struct fault_model *model);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(FaultModel, fault_model_free)

static inline const struct fault *fault_model_at(const struct fault_model *model, size_t index)
{
    return &g_array_index(model->faults, struct fault, index);
}

#endif
