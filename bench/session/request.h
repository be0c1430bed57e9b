/* What a run is asked to do. It is kept in the run's manifest, so that the run can be resumed. */
#ifndef PLCBENCH_SESSION_REQUEST_H
#define PLCBENCH_SESSION_REQUEST_H

#include "base/json.h"
#include "run/player.h"
#include "session/simulation.h"

/* It owns its strings. Exactly one of `bench` and `spec` is set. */
typedef struct run_request {
    char *sequence;
    char *bench;
    char *bench_folder; /* NULL: that of the bench file */
    char *spec;
    struct simulation_options simulation;
    char **timing; /* "KEY=VALUE", for a simulated bench */
    char **tags;   /* "KEY=VALUE" */
    struct play_options play;
} RunRequest;

void run_request_clear(struct run_request *request);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(RunRequest, run_request_clear)

/* Refuses a request that names no PLC or two, or gives simulation options for a real one. */
bool run_request_check_target(const struct run_request *request, struct error *error);

/* The "options" of a manifest. */
json_t *run_request_describe(const struct run_request *request);

/* "KEY=VALUE" words as an object, refusing any other form and any key that comes twice. */
json_t *tags_parse(char *const *tags, struct error *error);

#endif
