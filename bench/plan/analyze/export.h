/* A machine in other tools' formats. */
#ifndef PLCBENCH_PLAN_ANALYZE_EXPORT_H
#define PLCBENCH_PLAN_ANALYZE_EXPORT_H

#include "plan/states/machine.h"

#include <stdio.h>

/* The machine does not oscillate. The caller checks the stream for errors. */
typedef bool machine_exporter(const struct machine *machine, FILE *stream, struct error *error);

machine_exporter export_dot;
machine_exporter export_kiss2;
machine_exporter export_aut;

/* A state that behaves just as power-up does, or POWER_UP if there is none. */
uint32_t export_starting_state(const struct machine *machine);

/*
 * Is given each move that leads to a state; those from power-up only if no state stands in for it.
 */
typedef void move_visitor(void *context, struct move move, uint32_t next);
void export_visit_moves(const struct machine *machine, move_visitor *visit, void *context);
size_t export_count_moves(const struct machine *machine);

#endif
