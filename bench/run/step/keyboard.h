/*
 * Waiting for an operator to press Enter, without blocking: the rig must be kept alive meanwhile.
 */
#ifndef PLCBENCH_RUN_STEP_KEYBOARD_H
#define PLCBENCH_RUN_STEP_KEYBOARD_H

#include "base/error.h"

/* Forgets what was typed ahead, so that it cannot answer the next question. */
bool keyboard_discard(struct error *error);
/* Sets `pressed` if Enter has been. It fails if standard input has ended. */
bool keyboard_poll_enter(bool *pressed, struct error *error);

#endif
