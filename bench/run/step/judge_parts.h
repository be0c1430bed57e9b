/* What the files of the judge share. */
#ifndef PLCBENCH_RUN_STEP_JUDGE_PARTS_H
#define PLCBENCH_RUN_STEP_JUDGE_PARTS_H

#include "run/step/judge.h"

/* Makes this the sample that shows the outcome. */
void judge_show(struct judge *judge, const struct sample *sample, struct bits differing);
enum judge_reply judge_conclude(struct judge *judge, enum outcome outcome, enum remark remark);
/* The outputs have come right and stayed so. What is left to judge is how they got there. */
void judge_conclude_right(struct judge *judge);

/* Notes how the outputs answer, until they are first right. */
void judge_follow(struct judge *judge, const struct sample *sample);
void judge_count_right(struct judge *judge, const struct sample *sample);
void judge_count_wrong(struct judge *judge, const struct sample *sample, struct bits differing);

/* One for each kind of step. */
enum judge_reply judge_untimed(struct judge *judge, const struct sample *sample);
enum judge_reply judge_timed(struct judge *judge, const struct sample *sample);
enum judge_reply judge_wait(struct judge *judge, const struct sample *sample);

#endif
