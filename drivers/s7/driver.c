/* The driver for a Siemens CPU, over the S7 protocol. */
#include "drivers/driver_type.h"
#include "drivers/s7/client.h"
#include "drivers/s7/starter.h"

struct s7_driver {
    struct connection connection;
    const struct device *device;
    struct s7_client *client;
    /* Each holds struct s7_request. Reads are planned for the connection that is open. */
    GArray *writes;
    GArray *outputs;
    GArray *inputs;
    GArray *counter;
    bool keeps_mode_to_itself;
};

static const struct s7_request *request_at(const GArray *requests, size_t index)
{
    return &g_array_index(requests, struct s7_request, index);
}

static void plan_reads(GArray *requests, const struct device *device, enum point_role role,
                       unsigned pdu)
{
    g_array_set_size(requests, 0);
    s7_plan_reads(requests, device->points, role, pdu);
}

static enum reply s7_open(struct driver *driver, struct error *error)
{
    struct s7_driver *self = (struct s7_driver *)driver;
    unsigned pdu = 0;
    enum reply reply = s7_client_connect(self->client, &pdu, error);
    if (reply != REPLY_GOOD)
        return reply;
    plan_reads(self->outputs, self->device, POINT_OUTPUT, pdu);
    plan_reads(self->inputs, self->device, POINT_INPUT, pdu);
    plan_reads(self->counter, self->device, POINT_SCAN_COUNTER, pdu);
    driver->reads_in_parts = self->outputs->len > 1;
    self->keeps_mode_to_itself = false;
    return REPLY_GOOD;
}

static void s7_close(struct driver *driver)
{
    s7_client_disconnect(((struct s7_driver *)driver)->client);
}

static enum reply s7_write(struct driver *driver, size_t which, const struct levels *levels,
                           struct error *error)
{
    struct s7_driver *self = (struct s7_driver *)driver;
    return s7_client_write(self->client, request_at(self->writes, which), levels, error);
}

static enum reply read_values(struct s7_driver *self, const GArray *requests, struct values *values,
                              struct error *error)
{
    enum reply reply = REPLY_GOOD;
    for (size_t i = 0; reply == REPLY_GOOD && i < requests->len; i++) {
        const struct s7_request *request = request_at(requests, i);
        const uint8_t *data = NULL;
        reply = s7_client_read(self->client, request, &data, error);
        for (size_t j = 0; reply == REPLY_GOOD && j < request->points->len; j++)
            s7_get(request, point_at(request->points, j), data, values);
    }
    return reply;
}

/* A CPU in STOP goes on answering, with whatever its memory last held. */
static enum reply check_that_it_runs(struct s7_driver *self, struct error *error)
{
    enum s7_mode mode = S7_MODE_UNTOLD;
    enum reply reply =
        self->keeps_mode_to_itself ? REPLY_GOOD : s7_client_ask_mode(self->client, &mode, error);
    if (reply != REPLY_GOOD || mode == S7_MODE_RUN)
        return reply;
    self->keeps_mode_to_itself = mode == S7_MODE_UNTOLD && self->counter->len > 0;
    if (self->keeps_mode_to_itself)
        return REPLY_GOOD;
    error_format(error, ERROR_BENCH, "%s",
                 mode == S7_MODE_STOP
                     ? "the CPU is in STOP; put it in RUN, and look in its diagnostic buffer"
                     : "the CPU does not say whether it runs; put a scan_counter on this device");
    return REPLY_REFUSED;
}

/* The mode is asked for last, so that it vouches for what was read. */
static enum reply s7_read(struct driver *driver, enum point_role role, struct values *values,
                          struct error *error)
{
    struct s7_driver *self = (struct s7_driver *)driver;
    if (role == POINT_INPUT)
        return read_values(self, self->inputs, values, error);
    enum reply reply = read_values(self, self->outputs, values, error);
    return reply == REPLY_GOOD ? check_that_it_runs(self, error) : reply;
}

static enum reply s7_read_counter(struct driver *driver, uint16_t *count, struct error *error)
{
    struct s7_driver *self = (struct s7_driver *)driver;
    const struct s7_request *request = request_at(self->counter, 0);
    const uint8_t *data = NULL;
    enum reply reply = s7_client_read(self->client, request, &data, error);
    if (reply == REPLY_GOOD)
        *count = (uint16_t)s7_get_pattern(request, point_at(request->points, 0), data);
    return reply;
}

static bool s7_claim(struct driver *driver, struct locks *locks, struct error *error)
{
    return s7_client_claim(((struct s7_driver *)driver)->client, locks, error);
}

static void s7_destroy(struct driver *driver)
{
    struct s7_driver *self = (struct s7_driver *)driver;
    connection_close(&self->connection);
    s7_client_free(self->client);
    g_array_unref(self->writes);
    g_array_unref(self->outputs);
    g_array_unref(self->inputs);
    g_array_unref(self->counter);
    g_free(self);
}

/* Where it has an input module, a CPU overwrites its image of the inputs in every scan. */
static bool drives_the_input_image(const struct device *device)
{
    for (size_t i = 0; i < device->points->len; i++) {
        const struct point *point = point_at(device->points, i);
        if (point->role == POINT_INPUT && s7_address(point)->area == S7_INPUTS)
            return true;
    }
    return false;
}

/* Writes are declared before the size of a message is agreed, so they assume the least. */
static void plan_writes(struct s7_driver *self)
{
    s7_plan_writes(self->writes, self->device->points, POINT_INPUT, S7_SMALLEST_PDU);
    s7_plan_writes(self->writes, self->device->points, POINT_RESET, S7_SMALLEST_PDU);
    for (size_t i = 0; i < self->writes->len; i++)
        driver_add_write(&self->connection.driver, request_at(self->writes, i)->points);
}

static struct driver *s7_driver_new(const struct driver_request *request)
{
    static const struct driver_operations OPERATIONS = {
        CONNECTED_OPERATIONS,
        .claim = s7_claim,
        .destroy = s7_destroy,
    };
    static const struct protocol PROTOCOL = {
        .open = s7_open,
        .close = s7_close,
        .write = s7_write,
        .read = s7_read,
        .read_counter = s7_read_counter,
    };
    const struct s7_settings *settings = request->device->settings;
    struct s7_driver *self = g_new(struct s7_driver, 1);
    *self = (struct s7_driver){
        .device = request->device,
        .client = s7_client_new(settings),
        .writes = s7_requests_new(),
        .outputs = s7_requests_new(),
        .inputs = s7_requests_new(),
        .counter = s7_requests_new(),
    };
    connection_init(&self->connection, &OPERATIONS, &PROTOCOL, &settings->connection);
    self->connection.driver.verification = (struct verification){
        .is_required = settings->connection.read_back || drives_the_input_image(request->device),
        .advice = "check that the program does not write to it, and that no input module is at "
                  "that address",
    };
    plan_writes(self);
    return &self->connection.driver;
}

const struct driver_type s7_driver_type = {
    .read_settings = s7_read_settings,
    .free_settings = s7_free_settings,
    .read_address = s7_read_address,
    .carries_numbers = true,
    .counts_scans = true,
    .overlap = s7_overlap,
    .advise = s7_warn_of_point,
    .advice_for_retries = CONNECTION_ADVICE_FOR_RETRIES,
    .starter = &S7_STARTER,
    .new_driver = s7_driver_new,
};
