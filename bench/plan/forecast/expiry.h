/* What a PLC does by itself next: a timer expires, several race, or an age passes a milestone. */
#ifndef PLCBENCH_PLAN_FORECAST_EXPIRY_H
#define PLCBENCH_PLAN_FORECAST_EXPIRY_H

#include "plan/forecast/situation.h"

/* A change of the outputs, or several that are too close together to be checked one by one. */
struct change {
    struct window when;
    struct bits unsure; /* the outputs that may be anything meanwhile */
    bool is_sharp;      /* one clean change */
    uint32_t after;     /* the outputs */
};

/* There must be something to come. False if its outcome is a matter of chance. */
bool expiry_pass(const struct planning *planning, struct situation *situation,
                 struct change *change);

#endif
