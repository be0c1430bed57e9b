/* Initialising the PLC before a segment. */
#ifndef PLCBENCH_RUN_STEP_RESET_H
#define PLCBENCH_RUN_STEP_RESET_H

#include "run/step/outcome.h"
#include "run/step/pace.h"

/* What is known of how the PLC started. */
struct start {
    nanos not_before; /* -FOREVER if there is no telling */
    bool has_inputs;  /* it started with the inputs that were asked for */
    enum remark doubt;
    struct bits outputs_before; /* with those inputs applied, just before the reset */
    bool showed_effect; /* this reset or an earlier one did, on the outputs, link or scan counter */
};

/* Tells the operator to restart the PLC and then press Enter. */
struct prompt {
    bool (*show)(void *context, struct error *error);
    void *context;
};

/*
 * Applies the inputs, resets the PLC, waits until it answers, and then lets it boot. `start` comes
 * zeroed, or from the reset before.
 */
bool reset_plc(struct rig *rig, const struct pace *pace, struct bits inputs, struct prompt prompt,
               struct start *start, struct error *error);

/* Whether the bench file alone shows that the PLC would start with other inputs than these. */
bool reset_starts_elsewhere(const struct bench *bench, struct bits inputs);

#endif
