/* A bench: what its file says about timing, wiring and resetting the PLC. */
#ifndef PLCBENCH_RUN_BENCH_H
#define PLCBENCH_RUN_BENCH_H

#include "base/names.h"
#include "drivers/wiring.h"

enum watch {
    WATCH_WHOLE,   /* from the write until the next step is due */
    WATCH_SETTLED, /* at `settle` and `stable_for`, unless something is wrong */
};

extern const char *const WATCH_NAMES[];

struct timing {
    nanos period;
    nanos settle;
    nanos stable_for;
    nanos grace;
    nanos tolerance;
    enum watch watch;
    bool late_fails;
    bool glitches_fail;
    unsigned scans;
};

extern const struct timing DEFAULT_TIMING;

enum reset_kind {
    RESET_SIGNAL,
    RESET_COMMAND,
    RESET_MANUAL,
    RESET_NONE,
};

struct reset {
    enum reset_kind kind;
    char **command;
    nanos pulse;
    nanos boot;
    nanos timeout;
    bool keeps_inputs;
    bool is_surely_wired; /* as a simulated PLC's is */
};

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
    struct timing timing;
    struct reset reset;
    struct signals signals;
    GPtrArray *devices;  /* struct device */
    GPtrArray *points;   /* struct point */
    GPtrArray *commands; /* struct bench_command */
} Bench;

/* A bench with the default timing and nothing wired. */
struct bench *bench_new(const char *path, const char *folder);
/* A bench wired to a simulated PLC, which has these signals and is not owned. */
struct bench *bench_new_simulated(const char *path, const struct signals *signals,
                                  struct simulator *simulator);
void bench_free(struct bench *bench);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Bench, bench_free)

/* Each returns a zeroed member that the bench owns. */
struct device *bench_add_device(struct bench *bench, const char *name);
struct point *bench_add_point(struct bench *bench, const char *name, enum point_role role);

const struct device *bench_device(const struct bench *bench, size_t index);
const struct point *bench_point(const struct bench *bench, size_t index);
/* The point with this role and index, or NULL. The reset and the scan counter have index 0. */
const struct point *bench_find_point(const struct bench *bench, enum point_role role, size_t index);
const struct bench_command *bench_find_command(const struct bench *bench, const char *name);
struct bits bench_safe_inputs(const struct bench *bench);
/* The same, for the inputs that come after the first `named`: those that a sequence leaves out. */
struct bits bench_safe_inputs_after(const struct bench *bench, size_t named);
bool bench_resets_by_itself(const struct bench *bench);

/*
 * Renumbers the bench's signals so that these come first, in this order. A sequence's bits are
 * then the bench's bits, and the step loop has nothing to translate. All must be on the bench.
 */
void bench_put_first(struct bench *bench, const struct signals *first);

#endif
