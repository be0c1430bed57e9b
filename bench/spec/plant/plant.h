/*
 * A model of the machine that a PLC controls: automata that follow the PLC's outputs, the sensors
 * that they drive, and what must hold of the two together.
 */
#ifndef PLCBENCH_SPEC_PLANT_PLANT_H
#define PLCBENCH_SPEC_PLANT_PLANT_H

#include "spec/program.h"

enum {
    MAX_AUTOMATA = 100,
    MAX_PLANT_TRANSITIONS = 2000,
    /* So that a `struct bits` can hold any set of them. */
    MAX_MOVEMENTS = MAX_SIGNALS,
    MAX_PROPERTIES = MAX_SIGNALS,
};

struct automaton {
    const char *name;
    struct names *states;
    size_t initial;
    slot_index first_slot; /* its states have one each, in order */
};

/* One with a delay is a *movement*, and has a timer of the plant's `motion`. */
struct transition {
    size_t automaton;
    size_t from;
    size_t to;
    struct place place;
    nanos delay;
    slot_index is_ready; /* the automaton is in `from`, and the guard holds */
    slot_index fires;
};

struct plant_variable {
    const char *name; /* as "tank.level" */
    slot_index slot;
    uint64_t initial;
};

struct sensor {
    size_t input;
    struct place place;
    slot_index slot; /* a Boolean, or a NUMBER_FLOAT64 */
};

enum property_kind {
    PROPERTY_NEVER,
    PROPERTY_RESPONSE,
    PROPERTY_ALWAYS_REACHABLE,
};

/* The key that each kind has in a plant file. */
extern const char *const PROPERTY_KIND_NAMES[];

struct property {
    enum property_kind kind;
    const char *text; /* an interned string */
    struct place place;
    slot_index condition; /* of a response: its `when` */
    slot_index answer;
    nanos within;       /* 0 if it has none */
    struct bits inputs; /* these two are those that it names */
    struct bits outputs;
    bool names_machine; /* a state, a variable or a sensor */
};

/*
 * Both programs have the PLC's signals, set none of them, and run on one array of slots, which is
 * as long as the view's.
 */
typedef struct plant {
    struct program *motion; /* a pass is a round, in which each automaton fires at most once */
    struct program *view;   /* works out the sensors and the properties, and keeps nothing */
    GArray *automata;
    GArray *transitions; /* an automaton's are together */
    GArray *movements;   /* size_t: the transition of each timer */
    GArray *variables;
    GArray *sensors;
    GArray *properties;
    struct bits sensor_inputs;
    struct bits heeded_inputs; /* these two are what its automata and sensors read */
    struct bits heeded_outputs;
    struct bits judged_outputs; /* those that its properties read */
} Plant;

/* An empty one, with no view yet. */
struct plant *plant_new(const char *path, const struct signals *signals);
void plant_free(struct plant *plant);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Plant, plant_free)

const struct automaton *plant_automaton(const struct plant *plant, size_t index);
const struct transition *plant_transition(const struct plant *plant, size_t index);
const struct transition *plant_movement(const struct plant *plant, size_t index);
const struct plant_variable *plant_variable(const struct plant *plant, size_t index);
const struct sensor *plant_sensor(const struct plant *plant, size_t index);
const struct property *plant_property(const struct plant *plant, size_t index);

const struct signals *plant_signals(const struct plant *plant);
const char *plant_state_name(const struct plant *plant, size_t automaton, size_t state);
/* The inputs that no sensor drives. */
struct bits plant_operator_inputs(const struct plant *plant);
/* NULL if it has none with that text. */
const struct property *plant_find_property(const struct plant *plant, const char *text);
/* A new array of doubles: the values at, below and above each number that it mentions. */
GArray *plant_telling_values(const struct plant *plant, const struct quantity *quantity);

#endif
