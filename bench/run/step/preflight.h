/* What can be said about a sequence on a bench before any device is touched. */
#ifndef PLCBENCH_RUN_STEP_PREFLIGHT_H
#define PLCBENCH_RUN_STEP_PREFLIGHT_H

#include "run/step/player.h"

/* Refuses a run that could not be judged, or that needs a reset which the bench lacks. */
bool preflight_check(const struct sequence *sequence, const struct bench *bench,
                     const struct play_options *options, struct error *error);

/* Refuses, naming `what` as the thing that needs one, if the bench has no reset. */
bool preflight_require_reset(const struct bench *bench, const char *what, struct error *error);

/* Refuses an operator's sequence that does what only the plant may, or that a loop cannot play. */
bool preflight_check_operator(const struct sequence *sequence, const struct plant *plant,
                              struct error *error);

/* Appends a new string for each thing that may make the verdict less than it seems. The plant may
 * be NULL. */
void preflight_warn(const struct sequence *sequence, const struct plant *plant,
                    const struct rig *rig, GPtrArray *warnings);

#endif
