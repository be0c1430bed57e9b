/* The elements of an FBD, an LD or an SFC, and the wires between them. */
#ifndef PLCBENCH_SPEC_PLCOPEN_DIAGRAM_H
#define PLCBENCH_SPEC_PLCOPEN_DIAGRAM_H

#include "spec/plcopen/code.h"

enum progress {
    NOT_BEGUN,
    BEGUN,
    DONE
};

struct element {
    const xmlNode *node;
    const char *owner; /* what faults in it are said to belong to */
    size_t index;      /* in the file */
    double order;      /* its executionOrderId, or 0 */
    double x;
    double y;

    enum progress progress;
    struct value value; /* of its output, once done */
    unsigned read_in;   /* the diagram's statement in which that was worked out */
    unsigned readings;  /* how often that has been done again */

    /* Of a block, once done. */
    slot_index enabled;
    slot_index eno;
    struct instance *function; /* of the project's own function */
};

typedef struct diagram {
    const struct frame *frame;
    GPtrArray *elements;
    GHashTable *by_id;
    GHashTable *connectors; /* by folded name */
    unsigned depth;         /* of the wire being followed */
    unsigned statement;     /* counts the assignments and the calls */
    bool pulls_no_block;    /* a wire from one that has not run carries the scan before's value */
    bool is_only_read;      /* nor does any edge run; see TRAIT_WIRED_CONDITIONS_LAG */
} Diagram;

/* The frame must outlive it. NULL after an obstacle. */
struct diagram *diagram_read(const struct frame *frame, const xmlNode *language);
void diagram_free(struct diagram *diagram);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Diagram, diagram_free)

/* Where a <connection> comes from, past any continuation; NULL after an obstacle. */
struct element *diagram_source(const struct diagram *diagram, const xmlNode *connection);

/* For a wire that leads backwards: what an output of a node was last given by the second. */
struct value diagram_last_value(const struct frame *frame, const xmlNode *node, const char *output,
                                const char *owner);
void diagram_keep_value(const struct frame *frame, const xmlNode *node, const char *output,
                        struct value value);

#endif
