/* What a run is asked to do. It is kept in the run's manifest, so that the run can be resumed. */
#ifndef PLCBENCH_RUN_EXECUTE_REQUEST_H
#define PLCBENCH_RUN_EXECUTE_REQUEST_H

#include "base/json.h"
#include "run/execute/selection.h"
#include "run/execute/simulation.h"
#include "run/step/player.h"
#include "sequence/read.h"

enum {
    MAX_RETRIES = 100
};

/* A sequence that is generated for the run, as `plcbench test` does. */
struct test_request {
    nanos budget; /* as in struct generation_options; 0 if there is a sequence already */
    uint32_t seed;
    nanos scan; /* 0 for the usual */
    bool fails_sensors;
};

/* A run in closed loop, as `plcbench plant` makes. Its sequence is the operator's. */
struct live_request {
    bool is_asked;
    bool is_seeded;   /* that sequence comes from the seed */
    bool has_presses; /* and has yet to be made */
    nanos duration;   /* the least that it lasts; 0 if that was not given */
    uint32_t seed;
};

/* It owns its strings. Exactly one of `bench` and `spec` is set. */
typedef struct run_request {
    char *sequence; /* or, of a test, the specification; or, with presses, the plant */
    struct test_request test;
    struct live_request live;
    char *plant;         /* of either, unless it is the `sequence`; or NULL */
    char *specification; /* what findings are explained by, besides that of a test; or NULL */
    char *bench;
    char *bench_folder; /* NULL: that of the bench file */
    char *spec;
    /* Where a file is read from a copy: what to call it. Otherwise NULL. */
    char *sequence_name;
    char *plc_name;
    char *specification_name;
    char *plant_name;
    char *user;                           /* NULL: whoever runs this process */
    struct simulation_options simulation; /* its choice is for the specification too */
    char **timing;                        /* "KEY=VALUE", for a simulated bench */
    char **tags;                          /* "KEY=VALUE" */
    char **nevers;                        /* those of a campaign, besides the bench file's */
    struct play_options play;
    struct selection selection;
    struct table_options table;
    enum rules rules;
} RunRequest;

void run_request_clear(struct run_request *request);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(RunRequest, run_request_clear)

/* The same PLC, with nothing to play on it. It borrows its strings: do not clear it. */
struct run_request run_request_bench_only(const struct run_request *request);

/* Refuses a request that names no PLC or two, or gives simulation options for a real one. */
bool run_request_check_target(const struct run_request *request, struct error *error);

/* A manifest that tells of the request, but does not yet list its files. NULL for bad tags. */
json_t *run_request_manifest(const struct run_request *request, const struct bench *bench,
                             struct error *error);
/* The reverse: a request for the copies in a folder. It leaves the sequence for the caller. */
bool run_request_restore(struct run_request *request, const char *folder, const json_t *manifest,
                         struct error *error);
/* Play options as manifests and orders hold them. */
json_t *run_request_describe_play_options(const struct play_options *options);
struct play_options run_request_read_play_options(const json_t *options);
/* Likewise for a test or a closed loop, and for what is taken from its specification. */
void run_request_put_test(json_t *options, const struct run_request *request);
void run_request_read_test(struct run_request *request, const json_t *options);
/* Likewise for how its table is read, and which part is played. */
void run_request_put_table(json_t *options, const struct run_request *request);
void run_request_read_table(struct run_request *request, const json_t *options);
/* The role, in a manifest, of the request's bench file or specification. */
const char *run_request_plc_role(const struct run_request *request);

/* The reverse of tags_parse(). */
char **tags_format(const json_t *tags);
/* "KEY=VALUE" words as an object, refusing any other form and any key that comes twice. */
json_t *tags_parse(char *const *tags, struct error *error);

#endif
