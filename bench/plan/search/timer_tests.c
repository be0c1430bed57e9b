#include "plan/search/timer_tests.h"

#include "base/texts.h"

/* Its faults are the retentive one, and then a late and an early one for ever greater errors. */
struct tested_timer {
    const struct timer *timer;
    enum opcode opcode;
    uint32_t first_fault;
    uint32_t errors; /* none if it is too short, or its delay varies */
    bool was_shown;  /* by the plan at some time */
};

static void add_fault(GArray *faults, struct fault fault, enum fault_kind kind, nanos amount)
{
    fault.kind = kind;
    fault.amount = amount;
    g_array_append_val(faults, fault);
}

static void add_timer(struct timer_tests *tests, const struct search *search, size_t site)
{
    struct fault fault = fault_at(search->program, FAULT_OTHER_DELAY, site);
    const struct timer *timer =
        program_timer(search->program, fault_timer(search->program, &fault));
    struct tested_timer tested = {timer,
                                  program_instruction(search->program, fault.instruction)->opcode,
                                  .first_fault = tests->faults->len};
    nanos finest = forecast_resolution(&search->planning);
    add_fault(tests->faults, fault, FAULT_RETENTIVE, MAX(timer->delay / 10, 2 * finest));
    for (nanos error = finest; 2 * error <= timer->delay &&
                               (error == finest || error < 2 * MAX(timer->delay / 10, 4 * finest));
         error *= 2) {
        add_fault(tests->faults, fault, FAULT_OTHER_DELAY, timer->delay + error);
        add_fault(tests->faults, fault, FAULT_OTHER_DELAY, timer->delay - error);
        tested.errors++;
    }
    g_array_append_val(tests->timers, tested);
}

struct timer_tests *timer_tests_new(struct search *search, struct error *error)
{
    g_autoptr(TimerTests) tests = g_new0(struct timer_tests, 1);
    tests->faults = g_array_new(FALSE, FALSE, sizeof(struct fault));
    tests->timers = g_array_new(FALSE, FALSE, sizeof(struct tested_timer));
    for (size_t site = 0; site < search->program->sites->len; site++) {
        if (program_site(search->program, site)->kind == SITE_TIMER)
            add_timer(tests, search, site);
    }
    tests->pursuit = pursuit_new(search, tests->faults, error);
    return tests->pursuit ? g_steal_pointer(&tests) : NULL;
}

void timer_tests_free(struct timer_tests *tests)
{
    if (!tests)
        return;
    pursuit_free(tests->pursuit);
    g_array_unref(tests->faults);
    g_array_unref(tests->timers);
    g_free(tests);
}

static uint32_t late_fault(const struct tested_timer *tested, uint32_t error)
{
    return tested->first_fault + 1 + 2 * error;
}

/* The test of a restart ends in a whole delay, and so serves the other two as well. */
static void plan_timer(struct pursuit *pursuit, struct tested_timer *tested)
{
    const char *name = tested->timer->name;
    g_autofree char *restarts = g_strdup_printf("%s starts again after an interruption", name);
    g_autofree char *late = g_strdup_printf("%s expires on time", name);
    g_autofree char *early = g_strdup_printf("%s does not expire early", name);
    if (tested->opcode != OP_TP)
        pursuit_of_one(pursuit, tested->first_fault, restarts);
    enum fate fate = FATE_UNKNOWN;
    for (uint32_t error = 0; fate == FATE_UNKNOWN && error < tested->errors; error++) {
        fate = pursuit_of_one(pursuit, late_fault(tested, error), late);
        if (fate == FATE_CAUGHT)
            fate = pursuit_of_one(pursuit, late_fault(tested, error) + 1, early);
    }
    tested->was_shown = fate == FATE_CAUGHT;
}

void timer_tests_plan(struct timer_tests *tests, nanos above, nanos up_to)
{
    for (size_t i = 0; i < tests->timers->len; i++) {
        struct tested_timer *tested = &g_array_index(tests->timers, struct tested_timer, i);
        nanos delay = tested->timer->delay;
        if ((tested->errors > 0 || delay == 0) && delay > above && delay <= up_to)
            plan_timer(tests->pursuit, tested);
    }
}

static bool is_caught(const struct timer_tests *tests, uint32_t fault)
{
    return tests->pursuit->simulation->caught_at[fault] != NOT_CAUGHT;
}

static const char *why_untested(const struct timer_tests *tests, const struct tested_timer *tested)
{
    if (tested->errors == 0)
        return "too short for the period and the tolerance";
    if (tests->pursuit->proof_efforts[late_fault(tested, 0)] == PROOF_FOUND)
        return "no output reveals it";
    return tested->was_shown ? "it needs more time" : "no safe way to time it was found";
}

/* False if it is not tested. */
static bool report_tested(const struct timer_tests *tests, const struct tested_timer *tested,
                          GPtrArray *lines)
{
    for (uint32_t error = 0; error < tested->errors; error++) {
        uint32_t late = late_fault(tested, error);
        if (!is_caught(tests, late) || !is_caught(tests, late + 1))
            continue;
        texts_add(lines, "%s: to within %s%s", tested->timer->name,
                  duration_exact(g_array_index(tests->faults, struct fault, late).amount -
                                 tested->timer->delay)
                      .text,
                  tested->opcode == OP_TP                 ? ""
                  : is_caught(tests, tested->first_fault) ? ", and after an interruption"
                                                          : ", but not after an interruption");
        return true;
    }
    return false;
}

const char *timer_tests_report(struct timer_tests *tests, GPtrArray *tested, GPtrArray *untested)
{
    const char *too_short = NULL;
    pursuit_catch_up(tests->pursuit);
    for (size_t i = 0; i < tests->timers->len; i++) {
        const struct tested_timer *each = &g_array_index(tests->timers, struct tested_timer, i);
        if (each->timer->delay == 0) {
            texts_add(untested, "%s: its delay varies, so no resolution is claimed",
                      each->timer->name);
        } else if (!report_tested(tests, each, tested)) {
            texts_add(untested, "%s: %s", each->timer->name, why_untested(tests, each));
            too_short = each->errors == 0 ? each->timer->name : too_short;
        }
    }
    return too_short;
}
