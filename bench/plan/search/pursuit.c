#include "plan/search/pursuit.h"

#include "base/terminal.h"
#include "plan/search/explore.h"

#include <string.h>

enum {
    STRETCHES_BETWEEN_CATCHING_UP = 200,
    STRETCHES_BETWEEN_REPORTS = 2000,
    PROVED_AT_ONCE = 128,
    MOST_FAILURES_AT_A_PLACE = 4,
    EXTENT_OF_A_WAY_BACK = 3000,
};

/* One round, as it goes. Only the faults in hand are kept up with every path. */
struct going {
    struct pursuit *pursuit;
    struct round round;
    uint8_t *failures; /* in a row, at each instruction */
};

struct pursuit *pursuit_new(struct search *search, const GArray *faults, struct error *error)
{
    struct fault_simulation *simulation =
        fault_simulation_new(search->layout, search->trace, faults, error);
    if (!simulation)
        return NULL;
    struct pursuit *pursuit = g_new(struct pursuit, 1);
    *pursuit = (struct pursuit){search, faults, simulation, g_new0(uint8_t, faults->len + 1),
                                .open = fault_simulation_list_all(simulation)};
    return pursuit;
}

void pursuit_free(struct pursuit *pursuit)
{
    if (!pursuit)
        return;
    fault_simulation_free(pursuit->simulation);
    g_free(pursuit->proof_efforts);
    g_array_unref(pursuit->open);
    g_free(pursuit);
}

static const struct fault *fault_numbered(const struct pursuit *pursuit, uint32_t number)
{
    return &g_array_index(pursuit->faults, struct fault, number);
}

static bool is_caught(const struct pursuit *pursuit, uint32_t fault)
{
    return pursuit->simulation->caught_at[fault] != NOT_CAUGHT;
}

static void simulate_until(struct pursuit *pursuit, GArray *listed, size_t end)
{
    fault_simulation_run(pursuit->simulation, listed, end);
    pursuit->search->batch->work += pursuit->simulation->work;
    pursuit->simulation->work = 0;
}

static void simulate(struct pursuit *pursuit, GArray *listed)
{
    simulate_until(pursuit, listed, pursuit->search->trace->stretches.count);
}

static void prove(struct pursuit *pursuit, GArray *listed, enum proof_effort effort)
{
    proofs_try(pursuit->search->proofs, pursuit->faults, listed, effort, pursuit->proof_efforts);
}

void pursuit_catch_up(struct pursuit *pursuit)
{
    prove(pursuit, pursuit->open, PROOF_UNTRIED);
    simulate(pursuit, pursuit->open);
}

void pursuit_catch_up_within(struct pursuit *pursuit, uint64_t most_work)
{
    struct search *search = pursuit->search;
    size_t count = search->trace->stretches.count;
    for (size_t end = 0; end < count && search_may_work(search, most_work);) {
        terminal_activity("planning: %u faults are tried on step %zu of %zu", pursuit->open->len,
                          end + 1, count);
        end = MIN(end + STRETCHES_BETWEEN_REPORTS, count);
        simulate_until(pursuit, pursuit->open, end);
    }
}

void pursuit_forget_failed_proofs(struct pursuit *pursuit)
{
    for (size_t i = 0; i < pursuit->faults->len; i++)
        pursuit->proof_efforts[i] =
            pursuit->proof_efforts[i] == PROOF_FOUND ? PROOF_FOUND : PROOF_UNTRIED;
}

void pursuit_start_over(struct pursuit *pursuit, size_t kept)
{
    g_array_set_size(pursuit->open, 0);
    for (uint32_t fault = 0; fault < pursuit->faults->len; fault++) {
        if (pursuit->simulation->caught_at[fault] >= kept &&
            pursuit->proof_efforts[fault] != PROOF_FOUND)
            g_array_append_val(pursuit->open, fault);
    }
    size_t start = kept;
    const struct trace *trace = pursuit->search->trace;
    while (start > 0 &&
           (start >= trace->stretches.count || trace_stretch(trace, start)->kind != STRETCH_START))
        start--;
    fault_simulation_skip_to(pursuit->simulation, pursuit->open, start);
}

static bool is_at_state(const struct situation *situation, const void *states)
{
    return situation->state == ((const uint32_t *)states)[0] ||
           situation->state == ((const uint32_t *)states)[1];
}

/* With no reset, what cannot be undone is left until last. */
static bool has_way_back(struct search *search, const GArray *path)
{
    struct plan *plan = search->plan;
    if (search->settings.may_restart || !plan_has_begun(plan))
        return true;
    const uint32_t states[] = {plan->situation.state, plan_action(plan, 0)->quiet_state};
    g_autoptr(GArray) inputs = nearness_of_inputs(search->nearness, NULL);
    g_autoptr(GArray) way = g_array_new(FALSE, FALSE, sizeof(struct action));
    struct reach reach = {FROM_HERE, inputs, FOREVER, .extent = EXTENT_OF_A_WAY_BACK};
    for (size_t i = 0; i < path->len; i++)
        plan_add(plan, g_array_index(path, struct action, i), NULL);
    bool has_one =
        is_at_state(&plan->situation, states) ||
        explore_for_path(search, &(struct goal){.is_reached = is_at_state, .context = states},
                         &reach, NEWEST_FIRST, way);
    plan_rewind(plan, &plan->committed);
    return has_one;
}

static bool stand_alike(const struct pursuit *pursuit, uint32_t a, uint32_t b)
{
    return memcmp(fault_simulation_row(pursuit->simulation, a),
                  fault_simulation_row(pursuit->simulation, b),
                  pursuit->search->layout->words * sizeof(uint64_t)) == 0;
}

/* The first in the hand, and those that one search can look at with it. */
static GArray *gather_family(const struct pursuit *pursuit, const GArray *hand,
                             struct family *family)
{
    uint32_t first = g_array_index(hand, uint32_t, 0);
    size_t count =
        attempts_take_families(pursuit->search, fault_numbered(pursuit, first)) ? hand->len : 1;
    GArray *members = g_array_new(FALSE, FALSE, sizeof(uint32_t));
    for (size_t i = 0; i < count; i++) {
        uint32_t fault = g_array_index(hand, uint32_t, i);
        if (stand_alike(pursuit, first, fault) &&
            family_admit(family, pursuit->search->program, fault_numbered(pursuit, fault)))
            g_array_append_val(members, fault);
    }
    return members;
}

static void take_out(GArray *hand, const GArray *members)
{
    guint kept = 0;
    for (size_t i = 0, next = 0; i < hand->len; i++) {
        uint32_t fault = g_array_index(hand, uint32_t, i);
        if (next < members->len && g_array_index(members, uint32_t, next) == fault)
            next++;
        else
            g_array_index(hand, uint32_t, kept++) = fault;
    }
    g_array_set_size(hand, kept);
}

/* For any of the faults, which have been brought up to the end of the plan. Drops those that it
 * proves. */
static bool find_path(struct pursuit *pursuit, GArray *faults, struct round round, GArray *path)
{
    for (enum diligence diligence = round.diligence == DILIGENCE_DEEP ? DILIGENCE_DEEP
                                                                      : DILIGENCE_QUICK;
         diligence <= round.diligence && faults->len > 0; diligence++) {
        struct family family = {0};
        g_array_unref(gather_family(pursuit, faults, &family));
        struct goal goal = {
            family.members[0],
            fault_simulation_row(pursuit->simulation, g_array_index(faults, uint32_t, 0)),
            .family = &family};
        if (attempts_find_path(pursuit->search, &goal, diligence, round.longest_wait, path))
            return true;
        /* A basic fault is seldom equivalent, and in a large program a proof is dear. */
        bool is_worth_a_proof =
            round.rank > RANK_BASIC || !attempts_take_families(pursuit->search, goal.fault);
        if (diligence == DILIGENCE_FAIR && diligence < round.diligence && is_worth_a_proof)
            prove(pursuit, faults, PROOF_THOROUGH);
    }
    return false;
}

static void take_path(struct pursuit *pursuit, const GArray *path, const char *purpose)
{
    search_take_path(pursuit->search, path, purpose);
    if (pursuit->has_grown)
        pursuit->has_grown(pursuit->context);
}

/* Takes at least one fault out of the hand: as caught, or as given up for this round. */
static void pursue_first(const struct going *going, GArray *hand)
{
    struct pursuit *pursuit = going->pursuit;
    struct family family = {0};
    g_autoptr(GArray) members = gather_family(pursuit, hand, &family);
    g_autoptr(GArray) open = g_array_copy(members);
    g_autoptr(GArray) path = g_array_new(FALSE, FALSE, sizeof(struct action));
    uint8_t *failures = &going->failures[family.members[0]->instruction];
    if ((going->round.is_persistent || *failures < MOST_FAILURES_AT_A_PLACE) &&
        find_path(pursuit, open, going->round, path) &&
        (going->round.is_persistent || has_way_back(pursuit->search, path))) {
        size_t before = hand->len;
        take_path(pursuit, path, NULL);
        simulate(pursuit, hand);
        *failures = 0;
        if (hand->len < before) {
            prove(pursuit, hand, PROOF_UNTRIED);
            return;
        }
    } else if (open->len > 0) {
        *failures = MIN(*failures + 1, MOST_FAILURES_AT_A_PLACE);
    }
    take_out(hand, members);
}

static bool may_go_on(const struct going *going)
{
    return search_may_work(going->pursuit->search, going->round.most_work);
}

static void show_progress(const struct pursuit *pursuit)
{
    terminal_activity("planning: %u of %u faults are dealt with, in %s of rack time",
                      pursuit->faults->len - pursuit->open->len, pursuit->faults->len,
                      duration_rounded(pursuit->search->plan->committed.length).text);
}

static void play_hand(const struct going *going, GArray *hand)
{
    struct pursuit *pursuit = going->pursuit;
    simulate(pursuit, hand);
    if (going->round.is_persistent)
        prove(pursuit, hand, PROOF_THOROUGH);
    while (hand->len > 0 && may_go_on(going)) {
        show_progress(pursuit);
        pursue_first(going, hand);
    }
}

/* Takes the open faults from place `next` in the pack on, and gives the place after them. */
static size_t deal(const struct going *going, const GArray *pack, size_t next, GArray *hand)
{
    const struct pursuit *pursuit = going->pursuit;
    g_array_set_size(hand, 0);
    for (; next < pack->len && hand->len < LARGEST_FAMILY; next++) {
        uint32_t fault = g_array_index(pack, uint32_t, next);
        if (hand->len >= LANES &&
            fault_numbered(pursuit, fault)->site !=
                fault_numbered(pursuit, g_array_index(hand, uint32_t, hand->len - 1))->site)
            break;
        if (!is_caught(pursuit, fault) && pursuit->proof_efforts[fault] != PROOF_FOUND &&
            fault_numbered(pursuit, fault)->rank <= going->round.rank)
            g_array_append_val(hand, fault);
    }
    return next;
}

static int by_family(const void *first, const void *second, void *pursuit)
{
    return family_order(fault_numbered(pursuit, *(const uint32_t *)first),
                        fault_numbered(pursuit, *(const uint32_t *)second));
}

void pursuit_round(struct pursuit *pursuit, struct round round)
{
    const struct table *stretches = &pursuit->search->trace->stretches;
    g_autofree uint8_t *failures = g_new0(uint8_t, pursuit->search->program->instructions->len + 1);
    g_autoptr(GArray) hand = g_array_new(FALSE, FALSE, sizeof(uint32_t));
    g_autoptr(GArray) pack = g_array_copy(pursuit->open);
    struct going going = {pursuit, round, failures};
    size_t catch_up_at = 0;
    g_array_sort_with_data(pack, by_family, pursuit);
    for (size_t next = 0; next < pack->len && may_go_on(&going);) {
        if (stretches->count >= catch_up_at) {
            pursuit_catch_up(pursuit);
            catch_up_at = stretches->count + STRETCHES_BETWEEN_CATCHING_UP;
        }
        next = deal(&going, pack, next, hand);
        play_hand(&going, hand);
    }
}

void pursuit_prove(struct pursuit *pursuit, uint64_t most_work)
{
    pursuit_catch_up(pursuit);
    g_autoptr(GArray) hand = g_array_new(FALSE, FALSE, sizeof(uint32_t));
    g_autoptr(GArray) pack = g_array_copy(pursuit->open);
    g_array_sort_with_data(pack, by_family, pursuit);
    for (guint next = 0; next < pack->len && search_may_work(pursuit->search, most_work);
         next += PROVED_AT_ONCE) {
        terminal_activity("planning: proofs, for %u of the %u faults that are left", next,
                          pack->len);
        g_array_append_vals(g_array_set_size(hand, 0), &g_array_index(pack, uint32_t, next),
                            MIN(pack->len - next, PROVED_AT_ONCE));
        prove(pursuit, hand, PROOF_THOROUGH);
    }
    pursuit_catch_up(pursuit);
}

void pursuit_thoroughly(struct pursuit *pursuit)
{
    struct search *search = pursuit->search;
    uint64_t most_work = search_work(search) + search_allowance(search);
    pursuit_round(pursuit,
                  (struct round){RANK_FAR, FOREVER, DILIGENCE_FAIR, .most_work = most_work});
    proofs_learn(search->proofs, search->trace);
    pursuit_round(pursuit, (struct round){RANK_FAR, FOREVER, DILIGENCE_FULL, true, most_work});
}

enum fate pursuit_of_one(struct pursuit *pursuit, uint32_t fault, const char *purpose)
{
    g_autoptr(GArray) path = g_array_new(FALSE, FALSE, sizeof(struct action));
    g_autoptr(GArray) alone =
        g_array_append_val(g_array_new(FALSE, FALSE, sizeof(uint32_t)), fault);
    pursuit_catch_up(pursuit);
    if (!is_caught(pursuit, fault) && pursuit->proof_efforts[fault] != PROOF_FOUND &&
        search_may_work(pursuit->search, 2 * search_allowance(pursuit->search)) &&
        find_path(pursuit, alone,
                  (struct round){.longest_wait = FOREVER, .diligence = DILIGENCE_FULL}, path)) {
        take_path(pursuit, path, purpose);
        pursuit_catch_up(pursuit);
    }
    if (is_caught(pursuit, fault))
        return FATE_CAUGHT;
    prove(pursuit, alone, PROOF_THOROUGH);
    return pursuit->proof_efforts[fault] == PROOF_FOUND ? FATE_EQUIVALENT : FATE_UNKNOWN;
}
