/* Turns whole numbers into their bits, so that a program's states can be enumerated. */
#ifndef PLCBENCH_SPEC_BOOLEANS_H
#define PLCBENCH_SPEC_BOOLEANS_H

#include "spec/program.h"

/*
 * A new program that does the same with Booleans alone, and lacks the numeric inputs that nothing
 * reads. Its checks become `never`s. It borrows the texts of `program`. NULL if that cannot be
 * done.
 */
struct program *program_as_booleans(const struct program *program, struct error *error);

#endif
