/* Searches for a few more actions that show a suspect's fault, or that lead somewhere. */
#ifndef PLCBENCH_PLAN_GENERATE_HUNT_H
#define PLCBENCH_PLAN_GENERATE_HUNT_H

#include "plan/generate/suspect.h"
#include "plan/generate/sweep.h"

struct hunt {
    const struct course *course;
    const struct situation *from; /* NULL before the first segment */
    const GArray *starts;         /* uint32_t: the combinations that a new segment may begin with */
    bool avoids_new_segments;
    bool forbids_new_segments; /* after the first; it must avoid them too */

    /* One of a suspect, a sweep and a destination. */
    const struct suspect *suspect;
    struct suspect_state suspect_state;
    const struct sweep *sweep;           /* any situation that it has left unfinished */
    const struct situation *destination; /* its state and combination; no timer runs there */
};

/* Fills an empty array with `struct course_action`s, after which the segment can be closed. False
 * if none were found. */
bool hunt_search(const struct hunt *hunt, GArray *actions);

#endif
