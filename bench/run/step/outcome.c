#include "run/step/outcome.h"

#include <glib.h>

const char *const OUTCOME_NAMES[] = {"ok",     "late",  "wrong",      "unstable", "undecided",
                                     "glitch", "never", "unanswered", NULL};

const char *const REMARK_NAMES[REMARK_COUNT + 1] = {
    [REMARK_NONE] = "none",
    [REMARK_EARLY] = "early",
    [REMARK_OVERDUE] = "overdue",
    [REMARK_LIMIT] = "time-limit",
    [REMARK_LIMIT_UNSEEN] = "limit-unseen",
    [REMARK_AS_BEFORE_RESET] = "as-before-reset",
    [REMARK_STARTED_ELSEWHERE] = "started-elsewhere",
    [REMARK_RESET_UNCONFIRMED] = "reset-unconfirmed",
    [REMARK_BENCH_DELAYED] = "bench-delayed",
    [REMARK_UNWATCHED] = "unwatched",
    [REMARK_BOUNDARY_UNSEEN] = "boundary-unseen",
    [REMARK_STARVED] = "watchdog-starved",
    [REMARK_RESET_UNWIRED] = "reset-unwired",
    [REMARK_SLOW_RESET] = "slow-reset",
    [REMARK_OTHER_PERIOD] = "other-period",
    [REMARK_RESTARTED] = "plc-restarted",
    [REMARK_LINK_DROPPED] = "link-dropped",
    [REMARK_RECONNECTED] = "reconnected",
    [REMARK_TOO_SLOW] = "too-slow",
    [REMARK_PLANT_DELAYED] = "plant-delayed",
    [REMARK_STARTED_WITHOUT_PLANT] = "started-without-plant",
    [REMARK_HEAD_START] = "head-start",
    [REMARK_NEAR_LIMIT] = "near-limit",
    [REMARK_PLANT_TOO_FAST] = "plant-too-fast",
    [REMARK_PAUSED] = "paused",
    [REMARK_HAD_LONGER] = "had-longer",
    [REMARK_HALTED] = "plc-halted",
};

static const char *const EXPLANATIONS[REMARK_COUNT] = {
    [REMARK_NONE] = "",
    [REMARK_EARLY] = "the timed change came earlier than the tolerance allows",
    [REMARK_OVERDUE] = "the timed change had not come when the tolerance ran out",
    [REMARK_LIMIT] = "the time that 'within' allows had run out",
    [REMARK_LIMIT_UNSEEN] =
        "the outputs came right so near the limit that the reads cannot tell on which side",
    [REMARK_AS_BEFORE_RESET] = "the outputs are as they were before the reset, so if the program "
                               "is right, the reset may not be wired",
    [REMARK_STARTED_ELSEWHERE] =
        "the PLC started with other inputs than the segment's first, so it may be in another "
        "state; make the sequence with 'gen --from-rest'",
    [REMARK_RESET_UNCONFIRMED] =
        "the link dropped before the reset was acknowledged, so the PLC may not have restarted",
    [REMARK_BENCH_DELAYED] =
        "the bench's own timing was too uncertain here, so a timer may rightly have expired",
    [REMARK_STARVED] =
        "the bench was held up for so long that a device's watchdog may have dropped the inputs",
    [REMARK_UNWATCHED] = "the bench was held up, and did not watch all of this step",
    [REMARK_BOUNDARY_UNSEEN] =
        "the reads were too far apart to tell whether the timed change was within the tolerance",
    [REMARK_RESET_UNWIRED] = "a segment began with the outputs that the one before had left, so "
                             "the reset may not be wired; check it, and its 'pulse'",
    [REMARK_SLOW_RESET] =
        "the reset took longer than the sequence was planned for, so a timer that "
        "runs from power-up may rightly have expired; generate it again with -c",
    [REMARK_OTHER_PERIOD] = "the timers of this sequence were planned for another period, so one "
                            "may rightly have expired, or not yet; generate it again with -c",
    [REMARK_RESTARTED] =
        "the scan counter jumped back, so the PLC restarted without being reset; if the counter "
        "merely wraps early, give it 'wraps_at'",
    [REMARK_LINK_DROPPED] =
        "the link dropped more than once with these inputs, so they may make the PLC restart",
    [REMARK_RECONNECTED] =
        "the link had dropped before this, so the PLC may have restarted or lost its inputs",
    [REMARK_TOO_SLOW] = "the PLC is too slow for this timing, and may have missed a step; "
                        "'plcbench calibrate' will suggest a timing that suits it",
    [REMARK_PLANT_DELAYED] = "the bench had been held up, and the plant with it, so a timer of the "
                             "PLC may rightly have expired",
    [REMARK_STARTED_WITHOUT_PLANT] =
        "the PLC started with its inputs at their safe values, and not with the plant's sensors, "
        "which it may have taken for a fault; make those the 'safe' values, or use a reset that "
        "keeps the inputs",
    [REMARK_HEAD_START] = "the PLC was driving the machine for some time before the plant could "
                          "follow, so one of its timers may rightly have expired; start with the "
                          "operator's inputs at rest, or shorten reset.boot",
    [REMARK_PAUSED] = "the run was paused in this segment, and a timer may have run out meanwhile",
    [REMARK_HAD_LONGER] = "this step only sets a deadline, which a slow timer may have met because "
                          "it ran on while the run was paused; play it without --step",
    [REMARK_HALTED] = "the PLC's scan counter stood still for longer than the tolerance, which may "
                      "have delayed a timer; look for a breakpoint or an online change",
    [REMARK_PLANT_TOO_FAST] =
        "the plant's sensors change more often than they can be written, so it fell behind; "
        "shorten the period, or model the machine in longer steps",
    [REMARK_NEAR_LIMIT] = "the answer came after the limit, but by no more than the bench's own "
                          "steps may have added; allow more with 'within', or shorten the period",
};

static const struct {
    enum verdict verdict;
    const char *name;
} BY_PRECEDENCE[] = {
    {VERDICT_FAIL, "fail"},       {VERDICT_ERROR, "error"},
    {VERDICT_ABORTED, "aborted"}, {VERDICT_INCONCLUSIVE, "inconclusive"},
    {VERDICT_PASS, "pass"},
};

const char *remark_explanation(enum remark remark)
{
    return EXPLANATIONS[remark];
}

bool remark_is_doubt(enum remark remark)
{
    return remark >= REMARK_STARTED_ELSEWHERE;
}

bool remark_is_restart(enum remark remark)
{
    return remark == REMARK_RESTARTED || remark == REMARK_LINK_DROPPED;
}

bool judgement_is_mismatch(const struct judgement *judgement)
{
    return judgement->outcome == OUTCOME_WRONG || judgement->outcome == OUTCOME_UNSTABLE;
}

bool judgement_is_of_response(const struct judgement *judgement)
{
    return judgement->outcome == OUTCOME_UNANSWERED || judgement->remark == REMARK_NEAR_LIMIT;
}

bool judgement_loses_track(const struct judgement *judgement, bool late_fails)
{
    return judgement_is_mismatch(judgement) || judgement->outcome == OUTCOME_GLITCH ||
           judgement->outcome == OUTCOME_NEVER || judgement->outcome == OUTCOME_UNANSWERED ||
           (judgement->outcome == OUTCOME_LATE && late_fails) ||
           remark_is_restart(judgement->remark);
}

bool judgement_fails(const struct judgement *judgement, bool late_fails)
{
    return judgement_loses_track(judgement, late_fails) && !remark_is_doubt(judgement->remark);
}

static size_t rank_of(enum verdict verdict)
{
    size_t rank = 0;
    while (rank + 1 < G_N_ELEMENTS(BY_PRECEDENCE) && BY_PRECEDENCE[rank].verdict != verdict)
        rank++;
    return rank;
}

const char *verdict_name(enum verdict verdict)
{
    return BY_PRECEDENCE[rank_of(verdict)].name;
}

bool verdict_parse(const char *name, enum verdict *verdict)
{
    for (size_t i = 0; i < G_N_ELEMENTS(BY_PRECEDENCE); i++) {
        if (g_strcmp0(name, BY_PRECEDENCE[i].name) == 0) {
            *verdict = BY_PRECEDENCE[i].verdict;
            return true;
        }
    }
    return false;
}

enum verdict verdict_combine(enum verdict a, enum verdict b)
{
    return rank_of(a) < rank_of(b) ? a : b;
}
