/* Looks ahead to when the age of a running timer next makes a difference, as in t.ET > T#2s. */
#ifndef PLCBENCH_PLAN_FORECAST_MILESTONES_H
#define PLCBENCH_PLAN_FORECAST_MILESTONES_H

#include "plan/forecast/reference.h"

/*
 * Lets the least ages of the cause grow, which may start below 0. If a comparison, a Boolean or a
 * checked output changes within the horizon, it does so after so much growth, and by so much.
 */
bool milestone_find(struct reference *reference, uint32_t state, const struct cause *cause,
                    nanos horizon, nanos *after, nanos *by);

#endif
