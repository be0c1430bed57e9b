/* Tests that each timer does not expire early, expires on time, and starts again if interrupted. */
#ifndef PLCBENCH_PLAN_SEARCH_TIMER_TESTS_H
#define PLCBENCH_PLAN_SEARCH_TIMER_TESTS_H

#include "plan/search/pursuit.h"

typedef struct timer_tests {
    GArray *faults;
    GArray *timers; /* private */
    struct pursuit *pursuit;
} TimerTests;

struct timer_tests *timer_tests_new(struct search *search, struct error *error);
void timer_tests_free(struct timer_tests *tests);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(TimerTests, timer_tests_free)

/* For the timers whose delay is within these, with the first left out. */
void timer_tests_plan(struct timer_tests *tests, nanos above, nanos up_to);

/*
 * Says what the plan does for each, as its name and how it is tested or why not. Gives the name of
 * one that is too short to be tested, or NULL.
 */
const char *timer_tests_report(struct timer_tests *tests, GPtrArray *tested, GPtrArray *untested);

#endif
