/* A run's findings and verdict, for a technician at a terminal. */
#ifndef PLCBENCH_RUN_RECORD_SUMMARY_H
#define PLCBENCH_RUN_RECORD_SUMMARY_H

#include "base/terminal.h"
#include "run/record/record.h"

void summary_print(const struct record *record, FILE *stream);

enum style summary_style(enum verdict verdict);

#endif
