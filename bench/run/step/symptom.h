/* What tells one fault from another. */
#ifndef PLCBENCH_RUN_STEP_SYMPTOM_H
#define PLCBENCH_RUN_STEP_SYMPTOM_H

#include "run/step/outcome.h"
#include "sequence/sequence.h"

#define ANY_STEP UINT32_MAX

/*
 * One fault of a generated sequence's machine shows at many steps, always with the same outputs
 * wrong in the same way. Where there are no states to go by, nothing says that two are related.
 */
struct symptom {
    enum outcome outcome;
    enum remark remark;
    const char *never;
    uint32_t step;
    struct bits differing;
    struct bits observed; /* of those outputs */
};

struct symptom symptom_of(const struct sequence *sequence, size_t step,
                          const struct judgement *judgement);
bool symptom_equal(const struct symptom *a, const struct symptom *b);

#endif
