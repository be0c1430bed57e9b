/* Finds the steps and transitions of a drawn chart, through its branches and jumps. */
#ifndef PLCBENCH_SPEC_PLCOPEN_CHART_LAYOUT_H
#define PLCBENCH_SPEC_PLCOPEN_CHART_LAYOUT_H

#include "spec/plcopen/diagram.h"

/* A step, a transition, a jump or an action block. */
struct chart_element {
    const struct element *element;
    GPtrArray *above; /* struct chart_element: the steps or the transitions that lead into it */
    struct chart_step *step; /* itself, or where it jumps to */
    struct chart_transition *transition;
};

typedef struct chart_layout {
    struct chart *chart; /* in the compiler's pool; its transitions have no conditions yet */
    GPtrArray *elements; /* struct chart_element, in the order of the file */
} ChartLayout;

/* NULL after an obstacle. */
struct chart_layout *chart_layout_read(const struct diagram *diagram, const xmlNode *language);
void chart_layout_free(struct chart_layout *layout);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(ChartLayout, chart_layout_free)

/* Whether an element is part of the chart itself, rather than of a network beside it. */
bool chart_layout_owns(const xmlNode *element);

#endif
