/* Titles that are not quite a signal's name. */
#ifndef PLCBENCH_SEQUENCE_SIGNAL_TITLE_H
#define PLCBENCH_SEQUENCE_SIGNAL_TITLE_H

#include "base/signals.h"

/* Reads a name with its own unit or an address after it: "speed (rpm)", "START [I0.0]". */
bool signal_title_read(const char *title, const struct signals *known, const char **name,
                       bool *is_input);

/* A known signal that is not `present`, and that the title holds or misspells; or NULL. */
const char *signal_title_resembles(const char *title, const struct signals *known,
                                   const struct signals *present);

#endif
