/* Everything that a run needs, read from its files and checked. No device has been touched. */
#ifndef PLCBENCH_RUN_EXECUTE_SETUP_H
#define PLCBENCH_RUN_EXECUTE_SETUP_H

#include "run/execute/request.h"
#include "spec/plant/plant.h"

typedef struct setup {
    struct source *sequence_source;
    struct source *plc_source; /* the bench file or the specification; NULL with neither */
    struct source *specification_source; /* these two are NULL with none */
    struct program *specification;
    struct source *plant_source; /* or NULL */
    struct plant *plant;         /* of a run in closed loop; numbered like the bench */
    nanos least_duration;        /* of each segment of its operator's */
    struct simulation simulation;
    struct virtual_clock virtual_clock;
    struct bench *bench; /* numbered like the sequence */
    struct sequence *sequence;
    json_t *selection; /* as selection_choose_segments() gives it, once there is a sequence */
    struct rig *rig;
    GPtrArray *warnings;
} Setup;

/*
 * The request may lack the sequence, or both the bench file and the simulated PLC. A test is left
 * without its sequence, which may take minutes to make, until setup_generate().
 */
struct setup *setup_load(const struct run_request *request, struct error *error);
void setup_free(struct setup *setup);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Setup, setup_free)

/* Makes the sequence of a test, and says on standard error what it covers. Does nothing for any
 * other request. */
bool setup_generate(struct setup *setup, const struct run_request *request, struct error *error);
/* How long the run should take, as far as that is known. */
nanos setup_duration(const struct setup *setup, const struct run_request *request);
/* The same, whatever the bench. */
nanos setup_nominal_duration(const struct setup *setup, const struct run_request *request);

/* Refuses what could not be played, and adds to the warnings. */
bool setup_check(struct setup *setup, const struct play_options *options, struct error *error);
bool setup_is_simulated(const struct setup *setup);

/* Adds what only the claimed rig and the specification can say to a new manifest. */
void setup_describe(const struct setup *setup, json_t *manifest);

/* For the commands that need only a bench. */
struct bench *setup_load_bench(const char *path, struct error *error);

#endif
