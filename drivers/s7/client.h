/* Talks to a CPU through Snap7, whose header only this one file can include. */
#ifndef PLCBENCH_DRIVERS_S7_CLIENT_H
#define PLCBENCH_DRIVERS_S7_CLIENT_H

#include "drivers/s7/requests.h"
#include "drivers/s7/settings.h"

struct s7_client;

/* The settings must outlive it. */
struct s7_client *s7_client_new(const struct s7_settings *settings);
/* It must not be connected. */
void s7_client_free(struct s7_client *client);

bool s7_client_claim(struct s7_client *client, struct locks *locks, struct error *error);
/* Gives the size of a message that was agreed, from S7_SMALLEST_PDU to S7_LARGEST_PDU. */
enum reply s7_client_connect(struct s7_client *client, unsigned *pdu, struct error *error);
void s7_client_disconnect(struct s7_client *client);

/* The rest need it connected. */

enum reply s7_client_write(struct s7_client *client, const struct s7_request *request,
                           const struct levels *levels, struct error *error);
/* The data lasts until the next call. */
enum reply s7_client_read(struct s7_client *client, const struct s7_request *request,
                          const uint8_t **data, struct error *error);

enum s7_mode {
    S7_MODE_UNTOLD,
    S7_MODE_RUN,
    S7_MODE_STOP,
};

enum reply s7_client_ask_mode(struct s7_client *client, enum s7_mode *mode, struct error *error);

#endif
