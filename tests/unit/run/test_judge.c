#include "tests/unit/support.h"

#include "run/step/judge.h"

/* One character for each tick: the output as read, or '.' where the bench did not get to read. */
struct case_ {
    const char *samples;
    enum outcome outcome;
    enum remark remark;
};

/* The judge must ask for every sample, and for no more. */
static void assert_judged(const struct criteria *criteria, const struct case_ *expected)
{
    struct judge judge;
    judge_begin(&judge, criteria);
    enum judge_reply reply = JUDGE_MORE;
    for (nanos tick = 0; expected->samples[tick]; tick++) {
        if (expected->samples[tick] == '.')
            continue;
        ck_assert_msg(reply == JUDGE_MORE, "done before tick %d", (int)tick);
        struct sample sample = {{tick, tick},
                                {.bits = bits_of(expected->samples[tick] == '1' ? "1" : "0")}};
        reply = judge_sample(&judge, &sample);
    }
    ck_assert_int_ne(reply, JUDGE_MORE);
    ck_assert_str_eq(OUTCOME_NAMES[judge.judgement.outcome], OUTCOME_NAMES[expected->outcome]);
    ck_assert_str_eq(REMARK_NAMES[judge.judgement.remark], REMARK_NAMES[expected->remark]);
}

static struct criteria expecting_one(void)
{
    return (struct criteria){
        .expected = {bits_of("1"), bits_of("1")},
        .grace_end = 5,
        .stable_for = 1,
        .watch_until = -FOREVER,
    };
}

static const struct case_ UNTIMED[] = {
    {"11", OUTCOME_OK, REMARK_NONE},
    {".........11", OUTCOME_OK, REMARK_NONE},
    {"001111", OUTCOME_LATE, REMARK_NONE},
    {"0000011", OUTCOME_LATE, REMARK_NONE},
    {"0........11", OUTCOME_LATE, REMARK_NONE},
    {"000000", OUTCOME_WRONG, REMARK_NONE},
    {"10", OUTCOME_UNSTABLE, REMARK_NONE},
    {"00110", OUTCOME_UNSTABLE, REMARK_NONE},
};

START_TEST(an_untimed_step_is_judged_from_settle_to_grace)
{
    struct criteria criteria = expecting_one();
    assert_judged(&criteria, &UNTIMED[_i]);
}
END_TEST

START_TEST(the_last_step_is_watched_for_the_whole_grace)
{
    struct criteria criteria = expecting_one();
    criteria.watch_until = criteria.grace_end;
    assert_judged(&criteria, &(struct case_){"111111", OUTCOME_OK, REMARK_NONE});
    assert_judged(&criteria, &(struct case_){"111110", OUTCOME_UNSTABLE, REMARK_NONE});
}
END_TEST

static struct criteria holding_one(void)
{
    struct criteria criteria = expecting_one();
    criteria.timed = true;
    criteria.watch_until = 9;
    criteria.surely_until = 9;
    criteria.longest_gap = 4;
    return criteria;
}

/* The output must rise between ticks 0 and 4, and stay up until tick 9. */
static const struct case_ AFTER_A_BOUNDARY[] = {
    {"0111111111", OUTCOME_OK, REMARK_NONE},
    {"0000111111", OUTCOME_OK, REMARK_NONE},
    {"0..1111111", OUTCOME_OK, REMARK_NONE},
    {"000000", OUTCOME_WRONG, REMARK_OVERDUE},
    {"010", OUTCOME_UNSTABLE, REMARK_NONE},
    {"00111110", OUTCOME_UNSTABLE, REMARK_NONE},
    {"..11111111", OUTCOME_UNDECIDED, REMARK_BOUNDARY_UNSEEN},
    {"000...1111", OUTCOME_UNDECIDED, REMARK_BOUNDARY_UNSEEN},
    {"011......1", OUTCOME_UNDECIDED, REMARK_UNWATCHED},
    {"011111111..0", OUTCOME_UNSTABLE, REMARK_BENCH_DELAYED},
};

START_TEST(a_timed_change_must_be_seen_inside_its_window)
{
    struct criteria criteria = holding_one();
    criteria.has_entry = true;
    criteria.entry =
        (struct boundary){{.values = bits_of("0"), .checked = bits_of("1")}, 0, 4, 4, 0};
    assert_judged(&criteria, &AFTER_A_BOUNDARY[_i]);
}
END_TEST

/* The output may fall from tick 10 on. */
static const struct case_ BEFORE_A_BOUNDARY[] = {
    {"11111111110", OUTCOME_OK, REMARK_NONE},
    {"00111111110", OUTCOME_LATE, REMARK_NONE},
    {"1111111110", OUTCOME_UNSTABLE, REMARK_EARLY},
    {"000000", OUTCOME_WRONG, REMARK_NONE},
    {"..........0", OUTCOME_UNDECIDED, REMARK_UNWATCHED},
};

START_TEST(a_hold_is_watched_up_to_its_window)
{
    struct criteria criteria = holding_one();
    criteria.has_exit = true;
    criteria.changing_at_exit = bits_of("1");
    assert_judged(&criteria, &BEFORE_A_BOUNDARY[_i]);
}
END_TEST

Suite *judge_suite(void)
{
    TCase *tests;
    Suite *suite = new_suite("judge", &tests);
    add_loop(tests, an_untimed_step_is_judged_from_settle_to_grace, UNTIMED);
    tcase_add_test(tests, the_last_step_is_watched_for_the_whole_grace);
    add_loop(tests, a_timed_change_must_be_seen_inside_its_window, AFTER_A_BOUNDARY);
    add_loop(tests, a_hold_is_watched_up_to_its_window, BEFORE_A_BOUNDARY);
    return suite;
}
