/* The steps and transitions of an SFC, with its branches and jumps resolved. */
#ifndef PLCBENCH_SPEC_PLCOPEN_LAYOUT_H
#define PLCBENCH_SPEC_PLCOPEN_LAYOUT_H

#include "spec/evolution.h"
#include "spec/plcopen/diagram.h"

struct chart_step {
    const xmlNode *node;
    struct evolving_step evolving;
    GPtrArray *action_blocks; /* xmlNode */
};

struct chart_transition {
    const struct element *element;
    GPtrArray *from; /* struct chart_step */
    GPtrArray *to;
};

typedef struct layout {
    GPtrArray *steps;
    GPtrArray *transitions; /* the one that wins comes first */
} Layout;

/* Also makes the steps' slots, and declares each "Step.X". */
struct layout *layout_read(const struct diagram *diagram);
void layout_free(struct layout *layout);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Layout, layout_free)

#endif
