/* Serves a simulated PLC on the network, so that a real driver can be tried against it. */
#ifndef PLCBENCH_DRIVERS_SERVER_H
#define PLCBENCH_DRIVERS_SERVER_H

#include "spec/simulator.h"

/* All of it must outlive the server. */
struct server_request {
    const struct program *program;
    struct simulator *simulator;
    const char *host;
    unsigned port; /* 0 picks a free one */
};

/* The first member of the driver's own structure. It is listening already. */
struct server {
    unsigned port;
    const char *layout; /* where the signals are, for people */
    /* A new string: a bench file for this PLC. */
    char *(*bench_file)(const struct server *server);
    /* Answers clients until a stop is requested. */
    bool (*serve)(struct server *server, struct error *error);
    void (*destroy)(struct server *server);
};

#endif
