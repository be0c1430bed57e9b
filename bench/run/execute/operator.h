/* Passes on to a run what its operator wants: by keys at a terminal, or through a daemon. */
#ifndef PLCBENCH_RUN_EXECUTE_OPERATOR_H
#define PLCBENCH_RUN_EXECUTE_OPERATOR_H

#include "base/error.h"
#include "run/step/controls.h"

/* Zero-initialise all but the path. */
struct operator_desk {
    struct controls controls;
    const char *wish_path; /* of a daemon's job; NULL to take keys */
};

enum wish {
    WISH_CONTINUE,
    WISH_PAUSE,
    WISH_STOP_AFTER_SEGMENT,
};

/* As requests to the daemon name them; NULL-terminated. */
extern const char *const WISH_NAMES[];

/* For the daemon. A wish stands until the next, even if the job's process starts again. */
bool operator_leave_wish(const char *path, enum wish wish, struct error *error);
enum wish operator_read_wish(const char *path);

/* Around each playback, and every so often during it, on the thread that prints. */
void operator_begin(struct operator_desk *desk);
void operator_attend(struct operator_desk *desk);
void operator_end(void);

#endif
