/* A simulated PLC's signals as Modbus memory: input k is coil k, and output k is discrete input k.
 */
#ifndef PLCBENCH_DRIVERS_MODBUS_SERVER_MEMORY_H
#define PLCBENCH_DRIVERS_MODBUS_SERVER_MEMORY_H

#include "drivers/server.h"

#include <modbus.h>

extern const char SERVER_MEMORY_LAYOUT[];

/* NULL, with errno set, on failure. Free it with modbus_mapping_free(). */
modbus_mapping_t *server_memory_new(const struct program *program);
/* Before a request is answered, and after it. */
void server_memory_show_outputs(modbus_mapping_t *memory, const struct server_request *plc,
                                nanos now);
void server_memory_take_inputs(const modbus_mapping_t *memory, const struct server_request *plc,
                               nanos now);

/* A new string: a bench file that maps all of it. */
char *server_memory_bench_file(const struct server_request *plc, unsigned port);

#endif
