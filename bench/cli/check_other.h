/* plcbench check, for whatever is neither a sequence nor a campaign. */
#ifndef PLCBENCH_CLI_CHECK_OTHER_H
#define PLCBENCH_CLI_CHECK_OTHER_H

#include "run/execute/request.h"

/* If the request's `sequence` is such a file, this checks it, says what it is, and sets the exit
 * status. */
bool check_other_file(const struct run_request *request, int *status);

#endif
