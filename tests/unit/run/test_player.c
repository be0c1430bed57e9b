/* The whole step loop on a virtual clock that stalls at random, as a busy host would. */
#include "tests/unit/support.h"

#include "run/record/ledger.h"
#include "spec/simulator.h"

enum {
    SEEDS = 100
};

struct stalling_clock {
    struct clock clock;
    nanos time;
    GRand *random;
    int one_in; /* looks at the clock; 0 for never */
    nanos longest_stall;
};

static nanos stalling_now(struct clock *clock)
{
    struct stalling_clock *self = (struct stalling_clock *)clock;
    nanos seen = self->time;
    if (self->one_in > 0 && g_rand_int_range(self->random, 0, self->one_in) == 0)
        self->time += (nanos)g_rand_double_range(self->random, 0, (double)self->longest_stall);
    return seen;
}

static void stalling_sleep_until(struct clock *clock, nanos deadline)
{
    struct stalling_clock *self = (struct stalling_clock *)clock;
    self->time = MAX(self->time, deadline);
}

struct trial {
    const char *spec;
    const char *sequence;
    nanos delay;
    unsigned seed;
    int stall_one_in;
    nanos longest_stall;
    nanos period; /* 0 for the default */

    enum verdict verdict;
    bool saw_something; /* a finding, a glitch or an early move */
    nanos shortest_settle;
    nanos shortest_interval;
    nanos longest_interval;
    struct ledger *ledger;
    nanos last_start;
};

static bool keep_event(void *context, const struct event *event, struct error *error G_GNUC_UNUSED)
{
    struct trial *trial = context;
    if (event->kind == EVENT_STEP && event->step > 0) {
        nanos interval = event->record.start - trial->last_start;
        trial->shortest_interval = MIN(trial->shortest_interval, interval);
        trial->longest_interval = MAX(trial->longest_interval, interval);
    }
    if (event->kind == EVENT_STEP)
        trial->last_start = event->record.start;
    ledger_apply(trial->ledger, event);
    return true;
}

static struct trial play(struct trial trial)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(trial.seed);
    struct stalling_clock clock = {{stalling_now, stalling_sleep_until, true},
                                   0,
                                   random,
                                   trial.stall_one_in,
                                   trial.longest_stall};
    g_autoptr(Program) program = load_program(trial.spec);
    g_autoptr(Sequence) sequence = load_sequence(trial.sequence);
    g_autoptr(Simulator) plc =
        simulator_new(program, (struct simulator_settings){MILLISECOND, trial.delay, 0}, 0);
    g_autoptr(Bench) bench = bench_new_simulated("b", &program->signals, plc);
    bench->timing.period = trial.period > 0 ? trial.period : bench->timing.period;
    bench_put_first(bench, &sequence->signals);
    g_autoptr(Rig) rig = rig_new(bench, &clock.clock);
    g_autoptr(Ledger) ledger = ledger_new(sequence, &DEFAULT_TIMING);
    struct ending ending;
    ck_assert(rig_claim(rig, &ending.cause));

    trial.ledger = ledger;
    trial.shortest_interval = FOREVER;
    ledger_apply(ledger, &(struct event){.kind = EVENT_STARTED});
    player_run(
        &(struct play_request){.rig = rig, .sequence = sequence, .sink = {keep_event, &trial}},
        &ending);
    ck_assert_msg(ending.finished && ending.is_safe, "%s", ending.cause.message);
    ledger_playback(ledger)->end = PLAYBACK_FINISHED;
    ledger_playback(ledger)->is_safe = true;
    trial.verdict = ledger_verdict(ledger);
    trial.shortest_settle = ledger->shortest_settle;
    trial.saw_something = ledger->findings->len > 0 || ledger->observations.glitches->len > 0 ||
                          ledger->observations.early_moves[0].count > 0;
    return trial;
}

START_TEST(steps_start_on_an_exact_grid)
{
    g_autofree char *spec = project_file("sequences/gate-logic.yaml");
    g_autofree char *sequence = project_file("sequences/gate-sic35.csv");
    struct trial trial = play((struct trial){.spec = spec, .sequence = sequence});
    ck_assert_int_eq(trial.verdict, VERDICT_PASS);
    ck_assert_int_eq(trial.shortest_interval, 20 * MILLISECOND);
    ck_assert_int_eq(trial.longest_interval, 20 * MILLISECOND);
}
END_TEST

START_TEST(stalls_never_shorten_a_settle_or_change_an_untimed_verdict)
{
    g_autofree char *correct = project_file("sequences/gate-logic.yaml");
    g_autofree char *faulty = project_file("sequences/gate-faulty.yaml");
    g_autofree char *sequence = project_file("sequences/gate-sic35.csv");
    for (unsigned seed = 0; seed < SEEDS; seed++) {
        /* The PLC needs all but a millisecond of the settling time. */
        struct trial trial = {correct, sequence, 13 * MILLISECOND,
                              seed,    40,       .longest_stall = 300 * MILLISECOND};
        struct trial outcome = play(trial);
        ck_assert_int_eq(outcome.verdict, VERDICT_PASS);
        ck_assert_int_ge(outcome.shortest_settle, 15 * MILLISECOND);
        ck_assert_int_ge(outcome.shortest_interval, 17 * MILLISECOND);
        trial.spec = faulty;
        ck_assert_int_eq(play(trial).verdict, VERDICT_FAIL);
    }
}
END_TEST

static struct trial play_with_pulse(int period, int after, bool is_faulty, bool changes_next)
{
    g_autofree char *spec = g_strdup_printf("inputs: [a, b]\noutputs: [q]\nlogic:\n"
                                            "  q: b XOR (TP(TON(a, %dms), 5ms) AND %s)\n",
                                            after, is_faulty ? "TRUE" : "FALSE");
    const char *sequence = changes_next ? "in:a,in:b,out:q\n0,0,0\n1,0,0\n1,1,1\n"
                                        : "in:a,in:b,out:q\n0,1,1\n1,1,1\n0,1,1\n";
    return play((struct trial){.spec = spec, .sequence = sequence, .period = period * MILLISECOND});
}

START_TEST(no_wrong_pulse_of_five_milliseconds_goes_unreported)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    for (int i = 0; i < 1000; i++) {
        int period = i % 2 ? g_rand_int_range(random, 20, 1001) : 20;
        int after = g_rand_int_range(random, 1, period - 1);
        bool changes_next = g_rand_boolean(random);
        ck_assert_msg(play_with_pulse(period, after, true, changes_next).saw_something,
                      "missed at %d ms of %d", after, period);
        ck_assert(!play_with_pulse(period, after, false, changes_next).saw_something);
    }
}
END_TEST

/* The first delay is interrupted, and a stall there would latch the output. */
static const char TIMED[] = "in:a,out:q,hold\n0,0,\n1,0,300ms\n0,0,\n1,0,500ms\n1,1,200ms\n0,1,\n";

static char *latch_after(int milliseconds)
{
    return g_strdup_printf("inputs: [a]\noutputs: [q]\nlogic:\n  q: SR(TON(a, %dms), FALSE)\n",
                           milliseconds);
}

static const struct {
    int delay;
    enum verdict verdict;
} DELAYS[] = {{250, VERDICT_FAIL}, {445, VERDICT_FAIL}, {455, VERDICT_PASS}, {500, VERDICT_PASS},
              {545, VERDICT_PASS}, {555, VERDICT_FAIL}, {9000, VERDICT_FAIL}};

START_TEST(stalls_can_make_a_timed_verdict_inconclusive_but_never_the_opposite)
{
    g_autofree char *spec = latch_after(DELAYS[_i].delay);
    ck_assert_int_eq(play((struct trial){.spec = spec, .sequence = TIMED}).verdict,
                     DELAYS[_i].verdict);
    unsigned decided = 0;
    for (unsigned seed = 0; seed < 4 * SEEDS; seed++) {
        struct trial trial = {spec,
                              TIMED,
                              0,
                              seed,
                              seed % 2 ? 100 : 1500,
                              .longest_stall = (seed % 2 ? 40 : 700) * MILLISECOND};
        enum verdict verdict = play(trial).verdict;
        ck_assert_msg(verdict == DELAYS[_i].verdict || verdict == VERDICT_INCONCLUSIVE,
                      "seed %u: %s", seed, verdict_name(verdict));
        decided += verdict != VERDICT_INCONCLUSIVE;
    }
    ck_assert_uint_gt(decided, SEEDS / 2);
}
END_TEST

START_TEST(a_step_with_no_hold_after_a_boundary_is_read_after_the_window)
{
    static const char SEQUENCE[] = "in:a,out:q,hold\n0,0,\n1,0,500ms\n1,1,\n0,1,\n";
    g_autofree char *spec = latch_after(DELAYS[_i].delay);
    ck_assert_int_eq(play((struct trial){.spec = spec, .sequence = SEQUENCE}).verdict,
                     DELAYS[_i].verdict);
}
END_TEST

START_TEST(delays_that_add_up_do_not_fail_a_timer_that_spans_them)
{
    static const char SPEC[] = "inputs: [a, b]\noutputs: [q]\nlogic:\n  q: TON(a, 1s)\n";
    g_autoptr(GString) sequence = g_string_new("in:a,in:b,out:q,hold\n0,0,0,\n");
    for (int i = 0; i < 40; i++)
        g_string_append_printf(sequence, "1,%d,0,\n", i % 2);
    g_string_append(sequence, "1,0,0,200ms\n1,0,1,200ms\n");
    ck_assert_int_eq(play((struct trial){.spec = SPEC, .sequence = sequence->str}).verdict,
                     VERDICT_PASS);
    for (unsigned seed = 0; seed < SEEDS; seed++) {
        struct trial trial = {
            SPEC, sequence->str, 0, seed, 5, .longest_stall = (seed % 8) * MILLISECOND};
        ck_assert_int_ne(play(trial).verdict, VERDICT_FAIL);
    }
}
END_TEST

START_TEST(a_short_hold_tells_a_slow_output_from_a_missing_one)
{
    static const char SEQUENCE[] = "in:a,out:q,hold\n0,0,\n1,1,70ms\n1,0,200ms\n";
    struct trial trial = {"inputs: [a]\noutputs: [q]\nlogic:\n  q: TP(a, 70ms)\n", SEQUENCE,
                          .delay = 31 * MILLISECOND};
    ck_assert_int_eq(play(trial).verdict, VERDICT_INCONCLUSIVE);
    trial.spec = "inputs: [a]\noutputs: [q]\nlogic:\n  q: FALSE\n";
    ck_assert_int_eq(play(trial).verdict, VERDICT_FAIL);
}
END_TEST

static const struct refusal UNJUDGEABLE[] = {
    {"in:a,out:q,hold\n1,0,1s\n1,1,100ms\n1,0,1s\n", "s.csv:3:1", "wholly inside"},
    {"in:a,out:q,hold\n1,0,60ms\n1,1,1s\n", "s.csv:2:1", "wholly inside"},
    {"in:a,out:q,hold\n1,0,\n1,1,1s\n", "s.csv:2:1", "give it a hold"},
};

START_TEST(holds_that_could_not_be_judged_are_refused)
{
    g_autoptr(Sequence) sequence = load_sequence(UNJUDGEABLE[_i].text);
    struct error error;
    ck_assert(!timeline_check(sequence, &DEFAULT_TIMING, &error));
    assert_refused(NULL, &error, &UNJUDGEABLE[_i]);
}
END_TEST

Suite *player_suite(void)
{
    TCase *tests;
    Suite *suite = new_suite("player", &tests);
    tcase_add_test(tests, steps_start_on_an_exact_grid);
    tcase_add_test(tests, stalls_never_shorten_a_settle_or_change_an_untimed_verdict);
    tcase_add_test(tests, no_wrong_pulse_of_five_milliseconds_goes_unreported);
    add_loop(tests, stalls_can_make_a_timed_verdict_inconclusive_but_never_the_opposite, DELAYS);
    add_loop(tests, a_step_with_no_hold_after_a_boundary_is_read_after_the_window, DELAYS);
    tcase_add_test(tests, delays_that_add_up_do_not_fail_a_timer_that_spans_them);
    tcase_add_test(tests, a_short_hold_tells_a_slow_output_from_a_missing_one);
    add_loop(tests, holds_that_could_not_be_judged_are_refused, UNJUDGEABLE);
    return suite;
}
