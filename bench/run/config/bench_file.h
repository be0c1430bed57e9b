/* Reads a bench file. */
#ifndef PLCBENCH_RUN_CONFIG_BENCH_FILE_H
#define PLCBENCH_RUN_CONFIG_BENCH_FILE_H

#include "base/yaml_tree.h"
#include "run/config/bench.h"

/* Relative paths start from `folder`, or from the file's own if that is NULL. Touches no device. */
struct bench *bench_read(const struct source *source, const char *folder, struct error *error);

/* The same for its devices alone, so that the file may lack its signals as yet. */
struct bench *bench_read_only_devices(const struct source *source, struct error *error);

/* Applies settings such as "settle=30ms", as the `timing` block would. The list may be NULL. */
bool bench_adjust_timing(struct bench *bench, char *const *settings, struct error *error);

/* The parts of bench_read(). */
bool bench_read_devices(struct bench *bench, const struct node *devices, struct error *error);
bool bench_read_point(struct bench *bench, const char *name, enum point_role role,
                      const struct node *node, struct error *error);

#endif
