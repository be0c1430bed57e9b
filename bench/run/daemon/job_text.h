/* A job, as `status` describes it, in one line for people. A new string. */
#ifndef PLCBENCH_RUN_DAEMON_JOB_TEXT_H
#define PLCBENCH_RUN_DAEMON_JOB_TEXT_H

#include "base/json.h"

char *job_text(const json_t *job);
/* " (after 2 interruptions)", if there were any. */
void job_text_append_interruptions(GString *text, const json_t *job_or_run);

#endif
