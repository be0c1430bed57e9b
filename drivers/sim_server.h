/* Serves a simulated PLC on Modbus TCP: input k is coil k, and output k is discrete input k. */
#ifndef PLCBENCH_DRIVERS_SIM_SERVER_H
#define PLCBENCH_DRIVERS_SIM_SERVER_H

#include "spec/simulator.h"

enum {
    SIM_RESET_COIL = 1000,
    SIM_SCAN_COUNTER_REGISTER = 0,
};

typedef struct sim_server SimServer;

/* Starts listening. Port 0 picks a free one. */
struct sim_server *sim_server_new(const struct program *program, struct simulator *simulator,
                                  const char *host, unsigned port, struct error *error);
void sim_server_free(struct sim_server *server);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(SimServer, sim_server_free)

unsigned sim_server_port(const struct sim_server *server);
/* Answers clients until a stop is requested. */
bool sim_server_serve(struct sim_server *server, struct error *error);

#endif
