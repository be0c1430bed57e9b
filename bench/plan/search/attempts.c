#include "plan/search/attempts.h"

#include "plan/prove/symbolic.h"
#include "plan/search/explore.h"
#include "plan/search/unroll.h"

enum {
    MOST_CHANGES_OF_A_SMALL_PROGRAM = 10,
    LARGEST_SMALL_PROGRAM = 500, /* instructions */
    ALL = MAX_SIGNALS,
};

enum way {
    EXPLORE,
    EXPLORE_FAR,
    UNROLL,
    LEAP,
};

enum sizes {
    SMALL = 1,
    LARGE_AND_BOOLEAN = 2,
    LARGE_WITH_NUMBERS = 4, /* where a count may be far deeper than any formula */
    LARGE = LARGE_AND_BOOLEAN | LARGE_WITH_NUMBERS,
    ANY_SIZE = SMALL | LARGE,
};

static const struct attempt {
    enum diligence diligence;
    enum sizes sizes;
    enum way way;
    enum origins origins;
    unsigned nearest_inputs;
    unsigned extent;
} ATTEMPTS[] = {
    {DILIGENCE_QUICK, SMALL, EXPLORE, FROM_EITHER, 10, 2000},
    {DILIGENCE_QUICK, LARGE, UNROLL, FROM_HERE, 14, 3},
    {DILIGENCE_FAIR, LARGE, LEAP, FROM_HERE, ALL, 3},
    {DILIGENCE_FULL, ANY_SIZE, LEAP, FROM_POWER_UP, ALL, 4},
    {DILIGENCE_FULL, LARGE, LEAP, FROM_HERE, 64, 6},
    {DILIGENCE_FULL, SMALL, UNROLL, FROM_HERE, ALL, 12},
    {DILIGENCE_FULL, SMALL, UNROLL, FROM_POWER_UP, ALL, 16},
    {DILIGENCE_FULL, SMALL, EXPLORE, FROM_EITHER, ALL, 20000},
    {DILIGENCE_FULL, SMALL | LARGE_WITH_NUMBERS, EXPLORE_FAR, FROM_EITHER, 6, 3000},
    {DILIGENCE_DEEP, ANY_SIZE, EXPLORE_FAR, FROM_EITHER, 16, 40000},
    {DILIGENCE_DEEP, ANY_SIZE, LEAP, FROM_POWER_UP, ALL, 12},
    {DILIGENCE_DEEP, ANY_SIZE, UNROLL, FROM_HERE, 16, 48},
    {DILIGENCE_DEEP, ANY_SIZE, UNROLL, FROM_POWER_UP, 16, 96},
};

struct quest {
    struct search *search;
    const struct goal *goal;
    const GArray *inputs; /* the nearest first */
    struct reach reach;
    GArray *path;
};

/* One that has a plant, or that no formula can hold, counts as small, since it can only be
 * explored. */
static enum sizes size_of(const struct search *search, const GArray *inputs)
{
    const struct program *program = search->program;
    bool is_small = inputs->len <= MOST_CHANGES_OF_A_SMALL_PROGRAM &&
                    program->instructions->len <= LARGEST_SMALL_PROGRAM;
    if (is_small || search->moves || !symbolic_can_run(program))
        return SMALL;
    return search->layout->numbers->len > 0 ? LARGE_WITH_NUMBERS : LARGE_AND_BOOLEAN;
}

bool attempts_take_families(const struct search *search, const struct fault *fault)
{
    g_autoptr(GArray) inputs = nearness_of_inputs(search->nearness, fault);
    return size_of(search, inputs) != SMALL;
}

static bool try_from(struct quest *quest, const struct attempt *attempt, enum origins origins)
{
    g_autoptr(GArray) nearest = g_array_set_size(g_array_copy((GArray *)quest->inputs),
                                                 MIN(quest->inputs->len, attempt->nearest_inputs));
    quest->reach.origins = origins;
    quest->reach.inputs = nearest;
    quest->reach.extent = attempt->extent;
    quest->reach.leaps = attempt->way == LEAP;
    if (attempt->way == UNROLL || attempt->way == LEAP)
        return !quest->search->moves &&
               unroll_for_path(quest->search, quest->goal, &quest->reach, quest->path);
    return explore_for_path(quest->search, quest->goal, &quest->reach,
                            attempt->way == EXPLORE ? SHORTEST_FIRST : NEWEST_FIRST, quest->path);
}

/* Tries each attempt that can begin at one of the origins, or with none given, wherever it likes.
 */
static bool try_each(struct quest *quest, enum diligence diligence, enum origins wanted)
{
    for (size_t i = 0; i < G_N_ELEMENTS(ATTEMPTS); i++) {
        const struct attempt *attempt = &ATTEMPTS[i];
        enum origins origins = diligence <= DILIGENCE_FAIR && wanted != FROM_EITHER
                                   ? wanted
                                   : attempt->origins & wanted;
        if (attempt->diligence == diligence &&
            attempt->sizes & size_of(quest->search, quest->inputs) && origins != 0 &&
            try_from(quest, attempt, origins))
            return true;
    }
    return false;
}

bool attempts_find_path(struct search *search, const struct goal *goal, enum diligence diligence,
                        nanos longest_wait, GArray *path)
{
    const struct search_settings *settings = &search->settings;
    g_autoptr(GArray) inputs = nearness_of_inputs(search->nearness, goal->fault);
    struct quest quest = {
        search,
        goal,
        inputs,
        {.longest_wait = longest_wait, .may_start_timers = !search->has_quiet_start},
        path};
    bool is_long =
        settings->segment_length > 0 && search->plan->situation.now > settings->segment_length;
    bool avoids_restarts =
        settings->starts_at_rest && settings->segment_length == 0 && plan_has_begun(search->plan);
    search->batch->work += 20 * (uint64_t)search->program->instructions->len;
    if (is_long && diligence <= DILIGENCE_FAIR && try_each(&quest, diligence, FROM_POWER_UP))
        return true;
    if (try_each(&quest, diligence, avoids_restarts ? FROM_HERE : FROM_EITHER))
        return true;
    if (diligence <= DILIGENCE_FAIR)
        return false;
    if (avoids_restarts && try_each(&quest, diligence, FROM_POWER_UP))
        return true;
    /* A segment starts with a timer running only for a fault that nothing else shows. */
    bool has_tried_that =
        quest.reach.may_start_timers || search->program->timers->len == 0 || longest_wait < FOREVER;
    quest.reach.may_start_timers = true;
    return !has_tried_that && !settings->starts_at_rest &&
           try_each(&quest, diligence, FROM_POWER_UP);
}
