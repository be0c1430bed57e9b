/*
 * All the variables of a device, read and written in batches. One that is unfit makes every read
 * fail, but keeps no other from being written: the safe state must get as far as it can.
 */
#ifndef PLCBENCH_DRIVERS_OPCUA_VARIABLES_H
#define PLCBENCH_DRIVERS_OPCUA_VARIABLES_H

#include "drivers/opcua/session.h"

struct variables;

/* Both must outlive the result. */
struct variables *variables_new(struct session *session, const GPtrArray *points);
void variables_free(struct variables *variables);

/* Finds and checks every node, in a session that is new. An unfit one is reported by the rest. */
enum reply variables_bind(struct variables *variables, struct error *error);
bool variables_are_read_in_parts(const struct variables *variables);

/* These points go in one request. */
enum reply variables_write(struct variables *variables, const GPtrArray *points,
                           const struct levels *levels, struct error *error);
/* Stores the inputs or the outputs. It fails unless the server says that it is running. */
enum reply variables_read(struct variables *variables, enum point_role role, struct values *values,
                          struct error *error);
enum reply variables_read_counter(struct variables *variables, uint16_t *count,
                                  struct error *error);

#endif
