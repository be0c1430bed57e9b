/* A bench: what its file says about timing, wiring and resetting the PLC. */
#ifndef PLCBENCH_RUN_CONFIG_BENCH_H
#define PLCBENCH_RUN_CONFIG_BENCH_H

#include "base/signals.h"
#include "drivers/wiring.h"
#include "sequence/timeline.h"

struct simulator;

/* A program that a campaign may call by name. */
struct bench_command {
    char *name;
    char **argv;
    nanos timeout;
};

typedef struct bench {
    char *path;
    char *folder; /* what its relative paths start from */
    char *name;
    bool is_simulated; /* so it is surely wired right, restarts in no time, and has no watchdog */
    struct timing timing;
    struct reset reset;
    struct signals signals;
    GPtrArray *devices;  /* struct device */
    GPtrArray *points;   /* struct point */
    GPtrArray *nevers;   /* strings; see nevers.h */
    GPtrArray *commands; /* struct bench_command */
} Bench;

/* A bench with the default timing and nothing wired. */
struct bench *bench_new(const char *path, const char *folder);
/* A bench wired to a simulated PLC, which has these signals and is not owned. */
struct bench *bench_new_simulated(const char *path, const struct signals *signals,
                                  struct simulator *simulator);
void bench_free(struct bench *bench);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Bench, bench_free)

/* Each returns a member that the bench owns, for a driver to fill in. */
struct device *bench_add_device(struct bench *bench, const char *name);
struct point *bench_add_point(struct bench *bench, const struct device *device, const char *name,
                              enum point_role role);

/* Gives an input or an output the index, and any quantity, that its name has in `signals`. */
void bench_number_point(const struct bench *bench, struct point *point);

const struct device *bench_device(const struct bench *bench, size_t index);
const struct point *bench_point(const struct bench *bench, size_t index);
/* The point with this role and index, or NULL. The reset and the scan counter have index 0. */
const struct point *bench_find_point(const struct bench *bench, enum point_role role, size_t index);
const struct bench_command *bench_find_command(const struct bench *bench, const char *name);
struct values bench_safe_inputs(const struct bench *bench);
/* The inputs as a step begins: its own, and the safe values of those that the sequence leaves out.
 */
struct values bench_inputs_for(const struct bench *bench, const struct sequence *sequence,
                               size_t step);
/* Adds what the drivers have to say against its points. */
void bench_advise(const struct bench *bench, GPtrArray *warnings);
bool bench_resets_by_itself(const struct bench *bench);
/* How long the whole sequence takes here, on a PLC that conforms. */
nanos bench_duration_of(const struct bench *bench, const struct sequence *sequence);

/*
 * Renumbers the bench's signals so that these come first, in this order. A sequence's bits are
 * then the bench's bits, and the step loop has nothing to translate. All must be on the bench.
 */
void bench_put_first(struct bench *bench, const struct signals *first);

#endif
