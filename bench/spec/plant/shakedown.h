/*
 * Plays a plant by itself, with seeded outputs, to find its own mistakes before a PLC meets them.
 * What it reports can really happen. A mistake that lies too deep for it is reported when met.
 */
#ifndef PLCBENCH_SPEC_PLANT_SHAKEDOWN_H
#define PLCBENCH_SPEC_PLANT_SHAKEDOWN_H

#include "spec/plant/plant.h"

bool plant_shake_down(const struct plant *plant, struct error *error);

#endif
