/* Reads a specification in any supported format, which it tells from the contents. */
#ifndef PLCBENCH_SPEC_READ_H
#define PLCBENCH_SPEC_READ_H

#include "base/source.h"
#include "base/version.h"
#include "spec/program.h"

/* What to take from a PLC project. Each is as typed, or NULL to work it out; lists have commas. */
typedef struct spec_choice {
    char *pou;
    char *inputs;
    char *outputs;
    bool is_shared; /* by several files, so that some may have no use for it */
    enum rules rules;
} SpecChoice;

void spec_choice_clear(struct spec_choice *choice);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(SpecChoice, spec_choice_clear)

struct program *spec_read(const struct source *source, const struct spec_choice *choice,
                          struct error *error);

#endif
