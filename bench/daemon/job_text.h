/* A job, as `status` describes it, in one line for people. A new string. */
#ifndef PLCBENCH_DAEMON_JOB_TEXT_H
#define PLCBENCH_DAEMON_JOB_TEXT_H

#include "base/json.h"

char *job_text(const json_t *job);

#endif
