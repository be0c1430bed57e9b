/* Looks through a closed loop for what must not happen. Each result is a path, or NULL. */
#ifndef PLCBENCH_PLAN_VERIFY_VIOLATIONS_H
#define PLCBENCH_PLAN_VERIFY_VIOLATIONS_H

#include "plan/verify/paths.h"

/*
 * A `never` is judged each time that the controller has answered. What the operator alone has
 * brought about is excused until the plant has followed that answer too.
 */
GArray *violation_of_never(const struct closed_loop *loop, size_t property);
/* To where the property's condition can never hold again. */
GArray *violation_of_reachability(const struct closed_loop *loop, size_t property);
/* To where no output that the plant follows can ever change again. */
GArray *violation_by_deadlock(const struct closed_loop *loop);
/* To where the two answer each other for ever, with no time passing. */
GArray *violation_by_livelock(const struct closed_loop *loop);

/* Whether the property's condition holds anywhere. */
bool condition_ever_holds(const struct closed_loop *loop, size_t property);

#endif
