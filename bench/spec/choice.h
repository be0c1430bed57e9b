/* What to take from a PLC project. */
#ifndef PLCBENCH_SPEC_CHOICE_H
#define PLCBENCH_SPEC_CHOICE_H

#include "base/error.h"
#include "base/version.h"

/* Each is as typed, or NULL to work it out; lists have commas. */
typedef struct spec_choice {
    char *pou;
    char *inputs;
    char *outputs;
    char *dialect;
    bool is_shared; /* by several files, so that some may have no use for it */
    enum rules rules;
} SpecChoice;

void spec_choice_clear(struct spec_choice *choice);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(SpecChoice, spec_choice_clear)

bool spec_choice_is_made(const struct spec_choice *choice);

#endif
