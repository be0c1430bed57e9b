/* Runs a scan program in time. Only interpreter_new() allocates. */
#ifndef PLCBENCH_SPEC_INTERPRETER_H
#define PLCBENCH_SPEC_INTERPRETER_H

#include "spec/program.h"

typedef struct interpreter Interpreter;

/* The program must outlive the interpreter. */
struct interpreter *interpreter_new(const struct program *program);
void interpreter_free(struct interpreter *interpreter);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Interpreter, interpreter_free)

/* Back to the state before the first scan. */
void interpreter_reset(struct interpreter *interpreter);

/*
 * One scan at the time `now`. Returns false if the program has come to rest: no later scan will
 * change anything until the inputs change or a timer expires.
 */
bool interpreter_scan(struct interpreter *interpreter, const struct values *inputs, nanos now);

/* Scans, with no time passing, until it is at rest. False if it does not get there. */
bool interpreter_settle(struct interpreter *interpreter, const struct values *inputs, nanos now);

void interpreter_outputs(const struct interpreter *interpreter, struct values *outputs);
/* For a program of rules alone, which reads outputs and sets none. */
void interpreter_set_outputs(struct interpreter *interpreter, const struct values *outputs);
/* Every bit of a Boolean slot is alike. */
const uint64_t *interpreter_slots(const struct interpreter *interpreter);
/* When time alone can next change anything, or FOREVER. That is past while a running ET is read. */
nanos interpreter_next_expiry(const struct interpreter *interpreter);
/* One that has failed since the last reset, or NULL. */
const struct check *interpreter_failed_check(const struct interpreter *interpreter);

#endif
