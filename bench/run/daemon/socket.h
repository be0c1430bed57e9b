/* The daemon's Unix socket: where it is, and reaching it whatever the length of its path. */
#ifndef PLCBENCH_RUN_DAEMON_SOCKET_H
#define PLCBENCH_RUN_DAEMON_SOCKET_H

#include "base/error.h"

/* New strings, from the option if it was given, or else from the environment. */
char *socket_state_folder(const char *option);
char *socket_path_for_daemon(const char *option, const char *state_folder);
/* Failing those, the socket of the only bench that systemd runs; NULL if it runs several. */
char *socket_path_for_client(const char *option, struct error *error);

/* Each returns a descriptor, or -1. Only the daemon's user and group may connect. */
int socket_listen(const char *path, struct error *error);
int socket_connect(const char *path, struct error *error);

#endif
