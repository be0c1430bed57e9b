/*
 * The changes of inputs that a plant and its operator can bring about next. Movements that no
 * sensor shows are passed through on the way.
 */
#ifndef PLCBENCH_PLAN_SEARCH_PLANT_MOVES_H
#define PLCBENCH_PLAN_SEARCH_PLANT_MOVES_H

#include "plan/forecast/forecast.h"
#include "plan/search/stimuli.h"

typedef struct plant_moves PlantMoves;

/* What it is given must outlive it. With `fails_sensors`, one Boolean sensor at a time may stick.
 */
struct plant_moves *plant_moves_new(const struct planning *planning, const struct stimuli *stimuli,
                                    bool fails_sensors);
void plant_moves_free(struct plant_moves *moves);

/* Writes, as `struct action`s. They last as long as `moves`. */
const GArray *plant_moves_from(struct plant_moves *moves, const struct situation *situation);
/* Whether a sensor has yet to follow the outputs, so that nothing else may come first. */
bool plant_moves_are_urgent(const struct plant_moves *moves, const struct situation *situation);

/* The operator's inputs that the program or the plant reads. */
struct bits plant_moves_buttons(const struct plant_moves *moves);
/* The doubles that one of those is tried at. */
const GArray *plant_moves_values(const struct plant_moves *moves, size_t input);

#endif
