/*
 * All the devices of a bench, as one. After rig_claim() nothing that drives or reads allocates.
 * Every error names the device.
 */
#ifndef PLCBENCH_RUN_STEP_RIG_H
#define PLCBENCH_RUN_STEP_RIG_H

#include "drivers/driver.h"
#include "run/config/bench.h"
#include "run/step/scan_count.h"

/* Something happened at an unknown moment between these two. */
struct interval {
    nanos begin;
    nanos end;
};

struct sample {
    struct interval time;
    struct values outputs;
};

struct write_report {
    struct interval time;
    nanos first_change; /* no input changed before this */
    nanos skew;         /* from the first to the last operation that changed an input */
};

typedef struct rig Rig;

/* Touches no device. The bench must outlive the rig, and keep its numbering. */
struct rig *rig_new(const struct bench *bench, struct clock *clock);
/* A rig to claim but never to drive. It keeps other daemons off the bench, and nobody else. */
struct rig *rig_new_reservation(const struct bench *bench);
/* Disconnects and unlocks. It does not apply the safe state. */
void rig_free(struct rig *rig);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Rig, rig_free)

const struct bench *rig_bench(const struct rig *rig);
nanos rig_now(const struct rig *rig);
bool rig_has_virtual_time(const struct rig *rig);
/* What was last asked for, as nearly as the wires can carry it; at first, the safe values. */
const struct values *rig_inputs(const struct rig *rig);
/* Whether the wires would carry these as they would those. */
bool rig_inputs_equal(const struct bench *bench, const struct values *a, const struct values *b);
/* How many write operations it takes to change these inputs. */
size_t rig_writes_for(const struct rig *rig, struct bits changed);
/* Once claimed: whether a device is known to be `plcbench sim`. */
bool rig_device_is_simulator(const struct rig *rig, size_t device);
bool rig_has_scan_counter(const struct rig *rig);
/* Of all devices together, so far. */
struct link_trouble rig_trouble(const struct rig *rig);

/* Finds and locks every device, even after one that fails. It drives nothing. */
bool rig_claim(struct rig *rig, struct error *error);

/* Writes every input, and reads them back where the bench file asks for that. */
bool rig_write(struct rig *rig, const struct values *inputs, struct write_report *report,
               struct error *error);
/* Moves these inputs on from what was just written, as the rig waits, until the next write. */
void rig_start_ramp(struct rig *rig, struct bits inputs, const struct values *to, nanos hold,
                    nanos answer_time);
/* The level is remembered, for rig_refresh(), even if the write fails. */
bool rig_write_reset(struct rig *rig, bool asserted, struct error *error);
bool rig_read(struct rig *rig, struct sample *sample, struct error *error);
/* Sets `broken` to the bench's first `never` that holds in a settled sample, or to NULL. */
bool rig_check_nevers(struct rig *rig, const struct sample *sample, const char **broken,
                      struct error *error);
/*
 * What a finding alone does not show, as "level = 63.2, heater = 1": the signals of the `never`
 * that is broken, or with none the ramped inputs at that time. An interned string, so it allocates.
 */
const char *rig_describe_moment(const struct rig *rig, const char *broken, nanos time,
                                const struct values *outputs);
/* Brings the scan count up to date. */
bool rig_read_counter(struct rig *rig, struct error *error);
struct scan_count *rig_scan_count(struct rig *rig);
/* Reads back the inputs of one device. Others, and any that it cannot tell, are left alone. */
bool rig_read_back(struct rig *rig, size_t device, struct values *inputs, struct error *error);
/* Fails if an input that the bench file has us read back is not as written. */
bool rig_verify_inputs(struct rig *rig, struct error *error);
/* Fails if a device says that an input is forced, or otherwise not in good order. */
bool rig_check_input_statuses(struct rig *rig, struct error *error);
/* Writes everything again, and reads from every device. */
bool rig_refresh(struct rig *rig, struct error *error);

/* Whether a driven device has, since then, gone without a write for as long as watchdogs allow. */
bool rig_starved_since(const struct rig *rig, nanos time);

/* Sleeps, unless a stop is requested. */
bool rig_sleep_until(struct rig *rig, nanos deadline, struct error *error);
/* The same, while keeping watchdogs fed, the scan count up to date, and any ramp moving. */
bool rig_wait_until(struct rig *rig, nanos deadline, struct error *error);

/*
 * Writes the safe values and releases the reset, on every claimed device, reconnecting and
 * trying again as needed. A stop request does not interrupt it.
 */
bool rig_make_safe(struct rig *rig, struct error *error);

/* Makes safe what it can claim, and fails unless that was all. A busy rig is left alone. */
bool rig_claim_and_make_safe(struct rig *rig, struct error *error);

/* What goes in front of its error, for whoever stands by the rack. */
#define UNSAFE_WARNING "the safe state could NOT be applied, so inputs may still be driven: "

/* How often a device is written to, at least, while waiting. */
#define KEEP_ALIVE_INTERVAL (250 * MILLISECOND)

#endif
