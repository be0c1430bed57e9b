/* How findings are put into words, the same on the terminal and in every report. New strings. */
#ifndef PLCBENCH_RUN_RECORD_WORDING_H
#define PLCBENCH_RUN_RECORD_WORDING_H

#include "run/record/ledger.h"

/* "step 12 (line 15, segment 'sic'): wrong outputs" */
char *wording_headline(const struct sequence *sequence, const struct finding *finding);
/* "remote 0 -> 1" */
char *wording_changed_inputs(const struct sequence *sequence, const struct finding *finding);
/* "0", or "725 ± 0.5 rpm" */
char *wording_expected(const struct sequence *sequence, size_t step, size_t output);
/* "open_gate: expected 0, observed 1" */
char *wording_output(const struct sequence *sequence, const struct finding *finding, size_t output);
/* When it was seen, and what that means. */
char *wording_timing(const struct finding *finding);
/* The same, with what the sequence's layout may have to do with it. */
char *wording_detail(const struct sequence *sequence, const struct finding *finding);
/* "step 7 (line 8, segment 'main'): motor changed more than once between ..." */
char *wording_glitch(const struct sequence *sequence, const struct listed_glitch *listed);
/* What the attempts of a segment that was played more than once came to; otherwise NULL. */
char *wording_attempts(const struct ledger *ledger, size_t segment);
/* "12 of 35 steps run, 1 finding" */
char *wording_totals(const struct ledger *ledger, size_t findings);
/* "FAN went off after 1.5 s; expected 2 s ± 50 ms"; NULL unless the output's time was wrong. */
char *wording_timed_output(const struct sequence *sequence, const struct finding *finding,
                           size_t output);
/* For an operator who plays step by step. */
char *wording_coming_step(const struct sequence *sequence, uint32_t step);
char *wording_played_step(const struct sequence *sequence, const struct event *event);

#endif
