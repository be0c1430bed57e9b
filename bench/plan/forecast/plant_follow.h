/* Keeps a plant in step with a forecast. Its movements are taken to last any time. */
#ifndef PLCBENCH_PLAN_FORECAST_PLANT_FOLLOW_H
#define PLCBENCH_PLAN_FORECAST_PLANT_FOLLOW_H

#include "plan/forecast/forecast.h"

/* After an action. False if the plant could not have given its inputs. */
bool plant_follow(const struct planning *planning, struct situation *situation,
                  struct action action, const struct passage *passage);

#endif
