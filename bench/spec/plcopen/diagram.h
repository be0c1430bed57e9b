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
    struct value value;    /* of its output, once done */
    slot_index enabled;    /* a block's EN */
    slot_index last_value; /* SLOT_FALSE unless a wire reads it before it is done */
};

typedef struct diagram {
    const struct frame *frame;
    GPtrArray *elements;
    GHashTable *by_id;
    GHashTable *connectors; /* by folded name */
    unsigned depth;         /* of the wire being followed */
} Diagram;

struct diagram *diagram_read(const struct frame *frame, const xmlNode *language);
void diagram_free(struct diagram *diagram);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Diagram, diagram_free)

/* Its value in this scan if it is done, and otherwise in the scan before. */
struct value element_value(const struct frame *frame, struct element *element);

/* Where a <connection> comes from, with continuations left as they are; NULL after an error. */
struct element *diagram_source(const struct diagram *diagram, const xmlNode *connection);
/* The connector that a continuation stands for; NULL after an error. */
struct element *diagram_connector(const struct diagram *diagram, const xmlNode *continuation);

#endif
