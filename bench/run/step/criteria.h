/* What the judge is to hold a step to, given when its inputs were really written. */
#ifndef PLCBENCH_RUN_STEP_CRITERIA_H
#define PLCBENCH_RUN_STEP_CRITERIA_H

#include "run/step/stepper.h"

struct criteria criteria_for(const struct stepper *stepper, const struct step_shape *shape);

#endif
