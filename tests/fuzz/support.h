/* What the fuzzers share. tests/fuzz/run starts each in a scratch folder of its own. */
#ifndef PLCBENCH_TESTS_FUZZ_SUPPORT_H
#define PLCBENCH_TESTS_FUZZ_SUPPORT_H

#include "base/source.h"

#include <stdint.h>
#include <stdio.h>

/* libFuzzer calls this with each input. */
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);
/* If a fuzzer defines the first, libFuzzer calls it in place of the second. */
size_t LLVMFuzzerCustomMutator(uint8_t *data, size_t size, size_t room, unsigned seed);
size_t LLVMFuzzerMutate(uint8_t *data, size_t size, size_t room);

#define FUZZ_FILE "input"

/* The bytes as a file that is called FUZZ_FILE. */
struct source *fuzz_source(const void *data, size_t size);
/* Aborts unless a refusal names the file, as every reader's must. */
void fuzz_check_refusal(const struct error *error);
/* A stream that throws away what it is given. */
FILE *fuzz_sink(void);
/* A mutator that often swaps one JSON value for an awkward one, since most changes break JSON. */
size_t fuzz_mutate_json(uint8_t *data, size_t size, size_t room, unsigned seed);
/* Likewise for a PLCopen project or a workbook's parts. Others get libFuzzer's own changes. */
size_t fuzz_mutate_xml(uint8_t *data, size_t size, size_t room, unsigned seed);

#endif
