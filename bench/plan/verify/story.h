/* A path through a closed loop, in words and as steps for the rack. */
#ifndef PLCBENCH_PLAN_VERIFY_STORY_H
#define PLCBENCH_PLAN_VERIFY_STORY_H

#include "plan/verify/responses.h"

/* A new list of strings: a line for each thing that happens, with the controller's answer. */
GPtrArray *story_tell(const struct closed_loop *loop, const GArray *path);
/* The same, which also says where the response is called for and how it is then neglected. */
GPtrArray *story_tell_neglect(const struct closed_loop *loop, const struct neglect *neglect);

/*
 * Adds it to the search's plan as a segment. False if it needs timers to expire in an order that
 * their delays rule out, or that a bench could not be sure of.
 */
bool story_plan(const struct closed_loop *loop, const GArray *path);

#endif
