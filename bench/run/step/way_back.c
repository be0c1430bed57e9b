/* After a failure: resets the PLC, and walks to where the segment can go on. */
#include "run/step/player_parts.h"

/* After so many paths to one step have failed, the next step is aimed at instead. */
enum {
    PATHS_TRIED = 2
};

enum {
    LENGTHS_OF_GOING_ON = 2 /* in those of its segment */
};

bool way_back_has_states(const struct player *player)
{
    return !player->loop &&
           (sequence_step_has_state(player->sequence, player_segment(player)->first) ||
            sequence_segment_has_rests(player->sequence, player->segment));
}

/* The graph of a long sequence takes seconds to build, and a faulty PLC is not left driven so long.
 */
bool way_back_rest(const struct player *player)
{
    struct rig *rig = player->request->rig;
    struct write_report written;
    struct values safe = bench_safe_inputs(rig_bench(rig));
    return player->has_sought_graph || rig_write(rig, &safe, &written, player->error);
}

bool way_back_exists(struct player *player)
{
    if (!way_back_has_states(player))
        return false;
    if (!player->has_sought_graph)
        player->graph = state_graph_new(player->sequence);
    player->has_sought_graph = true;
    return player->graph && state_graph_covers(player->graph, player->segment);
}

/* Moves `next` on to the first step that can be reached, and finds the path there. */
static bool find_path(struct player *player, size_t *next)
{
    const struct segment *segment = player_segment(player);
    for (; *next < segment->end; ++*next) {
        if (state_graph_find_path(player->graph, POWER_UP_POSITION,
                                  state_graph_position_after(player->graph, *next - 1),
                                  segment->changes_several_inputs, player->path))
            return true;
    }
    return false;
}

void way_back_avoid_latest_couple(struct player *player)
{
    bool was_first = player->previous_step == SIZE_MAX;
    state_graph_avoid_couple(player->graph,
                             was_first
                                 ? POWER_UP_POSITION
                                 : state_graph_position_after(player->graph, player->previous_step),
                             player->latest_step);
}

static struct step_shape shape_on_path(const struct player *player, size_t step, bool is_first)
{
    const struct sequence *sequence = player->sequence;
    size_t segment = sequence_segment_of(sequence, step);
    if (!sequence_segment_has_rests(sequence, segment))
        return (struct step_shape){
            .index = step, .step = sequence_step(sequence, step), .is_first = is_first};
    struct step_shape shape =
        timeline_shape(sequence, sequence_segment(sequence, segment), step, player->stepper.timing);
    shape.is_last = false;
    return shape;
}

static bool walk_path(struct player *player, enum result *result)
{
    const GArray *path = player->path;
    *result = RESULT_PASSED;
    if (!player_initialise(player, g_array_index(path, uint32_t, 0)))
        return false;
    for (size_t i = 0; i < path->len && *result == RESULT_PASSED; i++) {
        struct event event = {
            .kind = EVENT_STEP, .step = g_array_index(path, uint32_t, i), .purpose = STEP_WAY_BACK};
        struct step_shape shape = shape_on_path(player, event.step, i == 0);
        if (!player_play_step(player, &shape, event, result))
            return false;
        /*
         * Two different paths into a position have now failed, so the position itself is at fault.
         */
        if (*result == RESULT_FAILED && i + 1 == path->len)
            state_graph_avoid_position(player->graph,
                                       state_graph_position_after(player->graph, event.step));
    }
    return true;
}

/* A test that was made to fit a budget may take only so much longer on a faulty PLC. */
static nanos time_for_going_on(const struct player *player)
{
    const struct bench *bench = rig_bench(player->request->rig);
    nanos length = 0;
    if (!sequence_has_budget(player->sequence))
        return FOREVER;
    for (size_t i = player_segment(player)->first; i < player_segment(player)->end; i++)
        length += timeline_step_duration(player->sequence, i, &bench->timing, &bench->reset);
    return LENGTHS_OF_GOING_ON * length;
}

bool way_back_go_on(struct player *player, size_t next, bool persists, enum result *attempt)
{
    nanos give_up = rig_now(player->request->rig) + time_for_going_on(player);
    for (unsigned failed_paths = 0; !player_has_enough_findings(player) &&
                                    rig_now(player->request->rig) < give_up &&
                                    find_path(player, &next);) {
        enum result result;
        if (!walk_path(player, &result))
            return false;
        failed_paths = result == RESULT_PASSED ? 0 : failed_paths + 1;
        next += failed_paths > PATHS_TRIED;
        if (!player_play_onwards(player, &next, &result))
            return false;
        if (*attempt == RESULT_PASSED || result == RESULT_TOO_SLOW)
            *attempt = result;
        if (result != RESULT_FAILED || !persists)
            break;
        way_back_avoid_latest_couple(player);
    }
    return true;
}
