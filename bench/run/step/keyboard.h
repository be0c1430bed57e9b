/* The operator's keys, without blocking: the rig must be kept alive meanwhile. */
#ifndef PLCBENCH_RUN_STEP_KEYBOARD_H
#define PLCBENCH_RUN_STEP_KEYBOARD_H

#include "base/error.h"

enum {
    KEY_NONE = -1,
    KEY_END = -2, /* standard input has ended */
};

/* Whether standard input is a terminal, and we are in its foreground. */
bool keyboard_is_ours(void);
/* Between these two, such a terminal passes on each key at once, and does not show it. */
void keyboard_begin_keys(void);
void keyboard_end_keys(void);
/* One byte. It is KEY_NONE too while Enter is being waited for, perhaps by another thread. */
int keyboard_poll_key(void);

/* Forgets what was typed ahead, so that it cannot answer the next question. */
bool keyboard_discard(struct error *error);
/* Sets `pressed` if Enter has been. It fails if standard input has ended. */
bool keyboard_poll_enter(bool *pressed, struct error *error);

#endif
