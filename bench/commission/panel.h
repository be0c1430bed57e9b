/* Working a rig by hand. Each takes a claimed rig; the caller applies the safe state. */
#ifndef PLCBENCH_COMMISSION_PANEL_H
#define PLCBENCH_COMMISSION_PANEL_H

#include "run/step/rig.h"

/* How long to stay in a state: a duration, or one of these. */
#define UNTIL_ENTER ((nanos)-1)
#define UNTIL_STOPPED FOREVER

/* Prints where each signal is wired. It touches no device. */
void panel_list(const struct bench *bench);

/* Prints a line with the `wanted` outputs and any that have moved, and notes them in `shown`. */
void panel_print_outputs(const struct signals *signals, const struct values *outputs,
                         struct bits wanted, struct values *shown, nanos time);

/* Prints the named signals, or all if there are no names. An input that cannot be read is '?'. */
bool panel_get(struct rig *rig, char *const *names, struct error *error);
/* Applies the inputs, and prints the outputs and every change of theirs. */
bool panel_hold(struct rig *rig, const struct values *inputs, nanos stay, struct error *error);
/* Flips or nudges each input from its safe value in turn, and prints what the outputs do. */
bool panel_walk(struct rig *rig, nanos stay, struct error *error);

#endif
