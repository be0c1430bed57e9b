/* Sets of a machine's couples: a byte for each, in memory for g_free(). */
#ifndef PLCBENCH_PLAN_STATES_COUPLE_SET_H
#define PLCBENCH_PLAN_STATES_COUPLE_SET_H

#include "plan/states/machine.h"

/* In place of a combination: the inputs may hold any at power-up. */
#define ANY_START UINT32_MAX

uint8_t *couple_set_new(const struct machine *machine, struct error *error);
size_t couple_set_count(const struct machine *machine, const uint8_t *set);

/* The couples that single input changes can test, and those that any changes can. */
uint8_t *couple_set_sic_testable(const struct machine *machine, uint32_t start,
                                 struct error *error);
uint8_t *couple_set_reachable(const struct machine *machine, uint32_t start, struct error *error);

/* The stable couple that power-up with this combination ends in; false if none, or if `start` is
 * another. */
bool couple_at_power_up(const struct machine *machine, uint32_t start, uint32_t combination,
                        uint32_t *couple);

#endif
