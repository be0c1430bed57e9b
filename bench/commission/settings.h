/* Values for inputs, as a person types them. */
#ifndef PLCBENCH_COMMISSION_SETTINGS_H
#define PLCBENCH_COMMISSION_SETTINGS_H

#include "run/config/bench.h"

bool settings_check_name(const struct bench *bench, const char *name, struct error *error);
/* Takes "NAME=VALUE". It may leave that input changed even if it fails. */
bool settings_take(const struct bench *bench, const char *setting, struct values *inputs,
                   struct error *error);

#endif
