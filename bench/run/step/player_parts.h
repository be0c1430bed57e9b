/* What the player shares with its way back after a failure. */
#ifndef PLCBENCH_RUN_STEP_PLAYER_PARTS_H
#define PLCBENCH_RUN_STEP_PLAYER_PARTS_H

#include "run/step/loop.h"
#include "run/step/player.h"
#include "run/step/symptom.h"
#include "sequence/state_graph.h"

enum result {
    RESULT_PASSED,
    RESULT_FAILED,
    RESULT_DOUBTFUL,  /* a mismatch that may not be the PLC's fault */
    RESULT_TOO_SLOW,  /* the same, and worth playing again slowly */
    RESULT_DISTURBED, /* the same, and worth playing again to see whether it recurs */
};

struct player {
    const struct play_request *request;
    const struct sequence *sequence;
    struct stepper stepper;
    struct live_loop *loop; /* with a plant */
    nanos began;
    unsigned retries_before; /* the rig's, when playing began */
    size_t segment;
    size_t previous_step; /* the one before the latest; SIZE_MAX if that was a first step */
    size_t latest_step;
    unsigned second_looks;
    struct symptom disturbed; /* the mismatch that the latest of those is for */
    size_t last_timed;        /* the last step of the segment that is timed */
    bool avoids_pauses;       /* one has put a mismatch of this segment in doubt */
    bool is_last_attempt;
    bool is_pace_settled;
    bool has_sought_graph;
    struct state_graph *graph;
    GArray *path;
    GArray *symptoms;
    struct ending *ending;
    struct error *error;
};

/* One that plays or posts returns false if the run is over, and fills in the player's error. */

const struct segment *player_segment(const struct player *player);
bool player_post(const struct player *player, struct event event);
bool player_initialise(struct player *player, size_t first_step);
bool player_has_enough_findings(const struct player *player);
bool player_play_step(struct player *player, struct step_shape *shape, struct event event,
                      enum result *result);
/* Plays until the segment ends or a step goes wrong, and leaves `next` after the last step played.
 */
bool player_play_onwards(struct player *player, size_t *next, enum result *result);

/* way_back.c. The first two only answer. */
bool way_back_has_states(const struct player *player);
bool way_back_exists(struct player *player);
bool way_back_rest(const struct player *player);
void way_back_avoid_latest_couple(struct player *player);
/* Takes up the segment at `next`, and with `persists` does so again after each failure. */
bool way_back_go_on(struct player *player, size_t next, bool persists, enum result *attempt);

#endif
