/* What a bench file says about a Siemens CPU. */
#ifndef PLCBENCH_DRIVERS_S7_SETTINGS_H
#define PLCBENCH_DRIVERS_S7_SETTINGS_H

#include "drivers/connection.h"

struct s7_settings {
    char *host;
    unsigned port;
    unsigned rack;
    unsigned slot;
    struct connection_settings connection;
};

bool s7_read_settings(struct device *device, const struct node *node, const char *folder,
                      struct error *error);
void s7_free_settings(void *settings);

#endif
