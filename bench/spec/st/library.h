/* A PLC project as its reader found it, in whichever format. Nothing in it is resolved yet. */
#ifndef PLCBENCH_SPEC_ST_LIBRARY_H
#define PLCBENCH_SPEC_ST_LIBRARY_H

#include "spec/st/declaration.h"

enum {
    MAX_ACTIONS = 2000 /* of one POU */
};

/* A diagram, or a part of one, that only its reader can compile. */
struct drawing;

/* It has at most one of these. */
struct body {
    struct statement *statements;
    const struct chart *chart;
    const struct drawing *drawing;
    const char *refusal; /* a whole message, for whoever needs a body that could not be read */
};

struct pou_action {
    const char *name;
    struct place place;
    struct body body;
    bool is_method; /* which has no body here */
    struct pou_action *next;
};

struct step_name {
    const char *name;
    struct step_name *next;
};

struct association {
    struct place place;
    const char *qualifier;
    const char *name;                    /* of an action or a variable, or else */
    const struct pou_action *own_action; /* one that is written in place */
    const struct expression *duration;   /* or NULL */
    struct association *next;
};

enum step_moment {
    STEP_ON_EXIT,
    STEP_ON_ENTRY,
    STEP_WHILE_ACTIVE,
    STEP_MOMENTS,
};

struct chart_step {
    const char *name;
    struct place place;
    bool is_initial;
    struct association *associations;
    const char *own_actions[STEP_MOMENTS]; /* as CODESYS names them in a step; or NULL */
    struct chart_step *next;
};

struct chart_transition {
    struct place place;
    struct step_name *from;
    struct step_name *to;
    bool has_priority;
    double priority;                    /* the lowest wins */
    double left;                        /* where it is drawn, which settles the rest */
    const struct expression *condition; /* or else */
    const struct drawing *drawing;
    struct chart_transition *next;
};

struct chart {
    struct place place;
    bool is_drawn; /* its actions then have no order of their own */
    struct chart_step *steps;
    struct chart_transition *transitions;
    const struct drawing *before_transitions; /* either may be NULL */
    const struct drawing *after_transitions;
    const struct names *unused_flags; /* those of CODESYS that its settings turn off; or NULL */
};

enum pou_kind {
    POU_PROGRAM,
    POU_FUNCTION_BLOCK,
    POU_FUNCTION,
};

struct pou {
    const char *name;
    struct place place;
    enum pou_kind kind;
    struct declaration *variables;
    const struct type *result; /* of a function, or NULL */
    struct body body;
    struct pou_action *actions;
    size_t size; /* roughly the bytes that it takes in its file */
};

/* Something that a project says, and that is not modelled. */
struct omission {
    struct place place;
    const char *words;
};

typedef struct library {
    struct pool *pool;
    struct place place; /* of the whole */
    GPtrArray *pous;
    GPtrArray *types; /* struct declaration */
    GHashTable *pous_by_name;
    GHashTable *types_by_name;
    GPtrArray *globals;
    GPtrArray *tasked_programs; /* their names, once for each instance that a task runs */
    const char *interval;       /* of the first task that has one; or NULL */
    struct place interval_place;
    GArray *omissions;
    bool is_from_codesys; /* or from TwinCAT */
} Library;

struct library *library_new(struct place place);
void library_free(struct library *library);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Library, library_free)

/* The words must outlive the library. They become a warning. */
void library_omit(struct library *library, struct place place, const char *words);

/* These refuse a name that is taken. */
bool library_add_pou(struct library *library, struct pou *pou, struct error *error);
bool library_add_type(struct library *library, struct declaration *type, struct error *error);

/* Each gives NULL if there is none. */
const struct pou *library_find_pou(const struct library *library, const char *name);
const struct declaration *library_find_type(const struct library *library, const char *name);
const struct pou_action *pou_find_action(const struct pou *pou, const char *name);

/* The POU of this name or, for NULL, the one that the project leaves no doubt about. */
const struct pou *library_choose_pou(const struct library *library, const char *name,
                                     struct error *error);

#endif
