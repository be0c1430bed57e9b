/* What the files that list faults share. */
#ifndef PLCBENCH_SPEC_FAULTS_MODEL_PARTS_H
#define PLCBENCH_SPEC_FAULTS_MODEL_PARTS_H

#include "spec/faults/model.h"

struct lister {
    const struct program *program;
    const bool *is_named;  /* for each slot */
    const bool *is_wanted; /* for each instruction; NULL if all are */
    struct fault_model *model;
};

static inline bool lister_wants(const struct lister *lister, uint32_t instruction)
{
    return !lister->is_wanted || lister->is_wanted[instruction];
}

static inline void lister_add(const struct lister *lister, struct fault fault)
{
    g_array_append_val(lister->model->faults, fault);
}

/* Missing and swapped rungs. */
void list_rung_faults(const struct lister *lister);
/* Wrong names, and added contacts and branches: about so many, or fewer if that is all. */
void list_name_faults(const struct lister *lister, size_t most);

#endif
