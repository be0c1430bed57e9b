/*
 * Prints a calibration. All but the `timing:` block is a YAML comment, so the whole can be pasted.
 */
#ifndef PLCBENCH_COMMISSION_ADVICE_H
#define PLCBENCH_COMMISSION_ADVICE_H

#include "commission/calibration.h"

void advice_print(const struct calibration *calibration, const struct sequence *sequence,
                  const struct timing *current);

#endif
