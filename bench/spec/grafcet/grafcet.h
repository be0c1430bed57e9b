/* A Grafcet (IEC 60848) as its readers find it, and its compilation. Names are resolved last. */
#ifndef PLCBENCH_SPEC_GRAFCET_GRAFCET_H
#define PLCBENCH_SPEC_GRAFCET_GRAFCET_H

#include "spec/expression/expression.h"

struct mention {
    const char *text; /* NULL where there is none */
    struct place place;
};

struct grafcet_step {
    struct mention name;
    struct mention macro; /* the macro-step whose expansion it is in */
    bool is_initial;
    bool is_macro;
    bool is_entry;
    bool is_exit;
};

struct grafcet_transition {
    const char *name;
    struct place place;
    GArray *from; /* struct mention */
    GArray *to;
    struct mention condition;
};

enum action_kind {
    ACTION_CONTINUOUS,
    ACTION_SET,
    ACTION_RESET,
};

struct grafcet_action {
    enum action_kind kind;
    struct mention step;
    struct mention target;
    struct mention condition;
    bool at_deactivation;
};

typedef struct grafcet {
    struct place place;
    expression_compiler *compile_expression;
    struct names *step_names; /* in the order of `steps` */
    GArray *steps;
    GArray *transitions;
    GArray *actions;
} Grafcet;

struct grafcet *grafcet_new(struct place place, expression_compiler *compile_expression);
void grafcet_free(struct grafcet *grafcet);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Grafcet, grafcet_free)

/* The pointers that these return last until the next of their kind is added. Mentions must outlive
 * the chart. */
struct grafcet_step *grafcet_add_step(struct grafcet *grafcet, struct mention name,
                                      struct error *error);
struct grafcet_transition *grafcet_add_transition(struct grafcet *grafcet, struct place place);
struct grafcet_step *grafcet_step(const struct grafcet *grafcet, size_t index);
/* NULL if there is no such step. */
struct grafcet_step *grafcet_find_step(const struct grafcet *grafcet, struct mention name,
                                       struct error *error);

/* Appends the chart to the scope's program, and its steps and stored variables to the scope. */
bool grafcet_compile(const struct grafcet *grafcet, struct scope *scope, struct error *error);

#endif
