/* The actions that have been decided on for a timed part, and the sequence that they make. */
#ifndef PLCBENCH_PLAN_GENERATE_ITINERARY_H
#define PLCBENCH_PLAN_GENERATE_ITINERARY_H

#include "plan/generate/suspect.h"

struct planned_action {
    struct course_action action;
    uint32_t first_stretch;
    uint32_t stretch_count;
    const char *purpose; /* or NULL; not owned */
};

struct itinerary {
    const struct course *course;
    struct table actions;
    struct table stretches;
    struct situation situation; /* after the last action */
    size_t closed_segments;
    struct run_out run_out; /* after the first segment, once that is closed */
};

struct itinerary itinerary_new(const struct course *course);
void itinerary_clear(struct itinerary *itinerary);

/* The action must be one that the course allows. A start closes the segment before it. */
bool itinerary_add(struct itinerary *itinerary, struct course_action action, const char *purpose,
                   struct error *error);

/* Whether it shows the suspect's fault. If not, `state` is where the suspect stands at its end. */
bool itinerary_exposes(const struct itinerary *itinerary, const struct suspect *suspect,
                       struct suspect_state *state);

/* Closes it, and appends its steps to a sequence that has the part's signals. */
bool itinerary_write(struct itinerary *itinerary, struct sequence *sequence, struct error *error);

#endif
