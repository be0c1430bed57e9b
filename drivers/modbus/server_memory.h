/*
 * A simulated PLC's signals as Modbus memory: input k is coil k, and output k is discrete input k.
 * Each number has two registers set aside for it instead, in the order ABCD.
 */
#ifndef PLCBENCH_DRIVERS_MODBUS_SERVER_MEMORY_H
#define PLCBENCH_DRIVERS_MODBUS_SERVER_MEMORY_H

#include "drivers/server.h"
#include "drivers/starter.h"

#include <modbus.h>

/* Where the signals are, for people. */
const char *server_memory_layout(const struct program *program);

/* NULL, with errno set, on failure. Free it with modbus_mapping_free(). */
modbus_mapping_t *server_memory_new(const struct program *program);
/* Before a request is answered, and after it. */
void server_memory_show_outputs(modbus_mapping_t *memory, const struct server_request *plc,
                                nanos now);
void server_memory_take_inputs(const modbus_mapping_t *memory, const struct server_request *plc,
                               nanos now);

/* A new string: where a signal is, as in "coil: 3", moved up by so many addresses. */
char *server_memory_keys(const struct starter_signal *signal, size_t offset);
/* A new string: a bench file that maps all of it. */
char *server_memory_bench_file(const struct server_request *plc, unsigned port);

#endif
