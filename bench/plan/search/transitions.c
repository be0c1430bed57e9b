#include "plan/search/transitions.h"

#include "base/terminal.h"
#include "plan/search/rivals.h"
#include "spec/parts.h"

#define MOST_WORK UINT64_C(6000000000)

enum {
    FEWEST_MOVES_LISTED = 50000,
    MOST_MOVES_LISTED = 400000,
    MOST_FRUITLESS_LEGS = 200,
    WORK_OF_A_LOOK = 6,
};

struct visit {
    uint32_t search; /* the latest that has reached this position */
    uint32_t from;
    uint32_t move;
};

struct tourist {
    struct search *search;
    struct positions *positions;
    struct rivals *rivals;
    nanos budget;
    bool is_out_of_time;
    struct visit *visits;
    uint32_t searches;
    GArray *queue;
};

static void reach(struct tourist *tourist, uint32_t position, uint32_t from, uint32_t move)
{
    if (position == NOWHERE || tourist->visits[position].search == tourist->searches)
        return;
    tourist->visits[position] = (struct visit){tourist->searches, from, move};
    g_array_append_val(tourist->queue, position);
}

/* Fills `way` with the moves to the nearest transition that has rivals, and through it. Gives where
 * they begin. */
static uint32_t find_way(struct tourist *tourist, const uint32_t *origins, size_t count,
                         bool may_wait, GArray *way)
{
    const struct positions *positions = tourist->positions;
    uint32_t wait = (uint32_t)positions_wait(positions);
    tourist->searches++;
    g_array_set_size(tourist->queue, 0);
    for (size_t i = 0; i < count; i++)
        reach(tourist, origins[i], NOWHERE, 0);
    for (size_t done = 0; done < tourist->queue->len; done++) {
        uint32_t at = g_array_index(tourist->queue, uint32_t, done);
        tourist->search->batch->work += WORK_OF_A_LOOK * (uint64_t)wait;
        for (uint32_t move = 0; move < wait + may_wait; move++) {
            reach(tourist, *positions_next(positions, at, move), at, move);
            if (move == wait || !rivals_remain(tourist->rivals, at, move))
                continue;
            g_array_append_val(g_array_set_size(way, 0), move);
            for (; tourist->visits[at].from != NOWHERE; at = tourist->visits[at].from)
                g_array_prepend_val(way, tourist->visits[at].move);
            return at;
        }
    }
    return NOWHERE;
}

static bool take(struct tourist *tourist, struct action action)
{
    struct plan *plan = tourist->search->plan;
    if (!plan_add(plan, action, NULL))
        return false;
    if (plan_commit(plan, tourist->budget))
        return true;
    tourist->is_out_of_time |= action.kind != STRETCH_STAY &&
                               forecast_closed_length(plan->planning, &plan->situation) < FOREVER;
    plan_rewind(plan, &plan->committed);
    return false;
}

/* False if it did not lead where the list of positions says, which knows nothing of real time. */
static bool take_move(struct tourist *tourist, uint32_t from, uint32_t move)
{
    const struct positions *positions = tourist->positions;
    const struct plan *plan = tourist->search->plan;
    uint32_t *next = positions_next(positions, from, move);
    bool waits = move == positions_wait(positions);
    bool is_taken =
        take(tourist, waits ? forecast_wait_until(plan->planning, &plan->situation,
                                                  situation_next_event(&plan->situation))
                            : action_write(positions_at(positions, *next).inputs));
    bool is_as_listed = is_taken && positions_find_end(positions) == *next;
    if (is_taken && !waits)
        rivals_follow(tourist->rivals, from, move);
    if (waits || !is_as_listed)
        rivals_lose_track(tourist->rivals);
    if (!is_taken && !tourist->is_out_of_time)
        *next = NOWHERE;
    return is_as_listed;
}

/* A reset is cheaper than most waits, and a short segment loses less to a failure. */
static bool choose_way(struct tourist *tourist, GArray *way)
{
    const struct search *search = tourist->search;
    const GArray *starts = tourist->positions->starts;
    uint32_t here = positions_find_end(tourist->positions);
    bool is_long =
        search->plan->situation.now > search->settings.segment_length && search_may_start(search);
    for (int may_wait = 0; may_wait <= 1; may_wait++) {
        if (!is_long && find_way(tourist, &here, 1, may_wait, way) != NOWHERE)
            return true;
        uint32_t start = search_may_start(search)
                             ? find_way(tourist, (const uint32_t *)(void *)starts->data,
                                        starts->len, may_wait, way)
                             : NOWHERE;
        if (start != NOWHERE)
            return take(tourist, action_start(positions_at(tourist->positions, start).inputs));
        if (is_long && find_way(tourist, &here, 1, may_wait, way) != NOWHERE)
            return true;
    }
    return false;
}

static void tour(struct tourist *tourist, uint64_t most_work)
{
    const struct positions *positions = tourist->positions;
    g_autoptr(GArray) way = g_array_new(FALSE, FALSE, sizeof(uint32_t));
    for (unsigned fruitless = 0; fruitless < MOST_FRUITLESS_LEGS && !tourist->is_out_of_time &&
                                 search_may_work(tourist->search, most_work) &&
                                 choose_way(tourist, way);) {
        bool is_on_course = positions_find_end(positions) != NOWHERE;
        for (size_t i = 0; is_on_course && i < way->len; i++)
            is_on_course =
                take_move(tourist, positions_find_end(positions), g_array_index(way, uint32_t, i));
        fruitless = is_on_course ? 0 : fruitless + 1;
        while (is_on_course) {
            uint32_t here = positions_find_end(positions);
            uint32_t move = rivals_next_move(tourist->rivals, here);
            is_on_course = move != INSEPARABLE && take_move(tourist, here, move);
        }
        terminal_activity("planning: transitions, up to %s of rack time",
                          duration_rounded(tourist->search->plan->committed.length).text);
    }
}

static void identify_in_part(struct search *search, uint32_t part, nanos budget, uint64_t most_work,
                             struct transition_count *count)
{
    nanos steps =
        MIN((budget - search->plan->committed.length) / search->planning.step, MOST_MOVES_LISTED);
    g_autoptr(Positions) positions =
        search_may_work(search, most_work)
            ? positions_list(search, part,
                             CLAMP(8 * (size_t)steps, FEWEST_MOVES_LISTED, MOST_MOVES_LISTED))
            : NULL;
    count->parts_too_big += !positions;
    if (!positions)
        return;
    g_autoptr(Rivals) rivals = rivals_new(positions);
    g_autoptr(GArray) queue = g_array_new(FALSE, FALSE, sizeof(uint32_t));
    g_autoptr(GArray) origins = g_array_copy(positions->starts);
    g_autofree struct visit *visits = g_new0(struct visit, key_set_count(&positions->all));
    if (origins->len == 0)
        g_array_append_vals(origins, &(uint32_t){0}, 1);
    tour(&(struct tourist){search, positions, rivals, budget, .visits = visits, .queue = queue},
         most_work);
    rivals_count(rivals, origins, &count->listed, &count->identified);
}

/* Each part may take its share of the time that is left. */
struct transition_count transitions_identify(struct search *search, nanos budget)
{
    const uint32_t *part_of = search->planning.reference->part_of;
    uint64_t most_work = search_work(search) + MOST_WORK;
    struct transition_count count = {0};
    uint32_t parts = 0;
    for (size_t i = 0; i < program_output_count(search->program); i++)
        parts = MAX(parts, part_of[program_output_slot(search->program, i)] + 1);
    for (uint32_t part = 0; search->starts->len > 0 && part < parts; part++) {
        nanos used = search->plan->committed.length;
        identify_in_part(search, part, used + MAX(budget - used, 0) / (parts - part), most_work,
                         &count);
    }
    return count;
}
