/*
 * Looks for a way in which a response is called for and never comes. A movement or a timer that is
 * left alone ends sooner or later. The operator owes nothing, and may do anything for ever.
 */
#ifndef PLCBENCH_PLAN_VERIFY_RESPONSES_H
#define PLCBENCH_PLAN_VERIFY_RESPONSES_H

#include "plan/verify/paths.h"

struct neglect {
    GArray *path;      /* NULL if there is none */
    size_t call;       /* these two are places in the path */
    size_t repetition; /* from which it can go round for ever; the last place if all just stops */
};

bool response_find_neglect(const struct closed_loop *loop, size_t property, struct neglect *neglect,
                           struct error *error);

#endif
