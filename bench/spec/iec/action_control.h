/* When an action of a chart runs, given all the steps that name it. */
#ifndef PLCBENCH_SPEC_IEC_ACTION_CONTROL_H
#define PLCBENCH_SPEC_IEC_ACTION_CONTROL_H

#include "spec/iec/references.h"
#include "spec/iec/step_times.h"

enum qualifier {
    QUALIFIER_N,
    QUALIFIER_S,
    QUALIFIER_R,
    QUALIFIER_P,
    QUALIFIER_P1,
    QUALIFIER_P0,
    /* The rest have a duration. */
    QUALIFIER_D,
    QUALIFIER_L,
    QUALIFIER_SD,
    QUALIFIER_DS,
    QUALIFIER_SL,
};

extern const char *const QUALIFIER_NAMES[];

/* One step's naming of an action. */
struct request {
    struct step_state *step;
    enum qualifier qualifier;
    struct value duration;
    struct origin origin;
    const char *key; /* for its memories; the same whenever the chart is compiled */
};

struct chart_action {
    const char *name;
    struct origin origin;
    const struct pou_action *code; /* or NULL, and */
    struct reference variable;     /* this instead */
    GArray *requests;              /* struct request, in the order of the steps */
    bool is_always_written;        /* of a variable, as in CODESYS */
    /* Results. */
    slot_index runs;
    slot_index runs_once; /* by P1 or P0, which never get a final scan */
    slot_index has_say;   /* whether a variable is to be written in this scan */
    bool may_end;         /* it can run for several scans */
};

/* With the action control of IEC 61131-3. `runs` does not include `runs_once`. */
void action_control_by_standard(const struct frame *frame, struct chart_action *action);
/* With each step in turn switching it on or off. A variable is written at once. */
void action_control_in_turn(const struct frame *frame, struct chart_action *action);

/* A memory in which the reset wins. */
slot_index action_stored(const struct frame *frame, const char *key, slot_index set,
                         slot_index reset, struct origin origin);
/* The condition of a request, marked as a place where a fault could be. */
slot_index request_applies(const struct frame *frame, const struct chart_action *action,
                           const struct request *request, slot_index condition);

#endif
