/* The driver for an OPC UA server. */
#include "drivers/driver_type.h"
#include "drivers/opcua/certificate.h"
#include "drivers/opcua/listing.h"
#include "drivers/opcua/names.h"
#include "drivers/opcua/starter.h"
#include "drivers/opcua/variables.h"

struct opcua_driver {
    struct connection connection;
    struct session session;
    struct variables *variables;
    GPtrArray *batches; /* for each write operation, an array of its points */
};

static struct opcua_driver *own(struct driver *driver)
{
    return (struct opcua_driver *)driver;
}

static enum reply opcua_open(struct driver *driver, struct error *error)
{
    struct opcua_driver *self = own(driver);
    enum reply reply = session_open(&self->session, error);
    if (reply == REPLY_GOOD)
        reply = variables_bind(self->variables, error);
    if (reply != REPLY_GOOD) {
        session_close(&self->session);
        return reply;
    }
    session_begin_work(&self->session);
    driver->reads_in_parts = variables_are_read_in_parts(self->variables);
    return REPLY_GOOD;
}

static void opcua_close(struct driver *driver)
{
    session_close(&own(driver)->session);
}

static enum reply opcua_write(struct driver *driver, size_t which, const struct levels *levels,
                              struct error *error)
{
    return variables_write(own(driver)->variables, g_ptr_array_index(own(driver)->batches, which),
                           levels, error);
}

static enum reply opcua_read(struct driver *driver, enum point_role role, struct values *values,
                             struct error *error)
{
    return variables_read(own(driver)->variables, role, values, error);
}

static enum reply opcua_read_counter(struct driver *driver, uint16_t *count, struct error *error)
{
    return variables_read_counter(own(driver)->variables, count, error);
}

static bool opcua_claim(struct driver *driver, struct locks *locks, struct error *error)
{
    return session_claim(&own(driver)->session, locks, error);
}

static bool opcua_browse(struct driver *driver, const char *start, GPtrArray *lines,
                         struct error *error)
{
    struct session *session = &own(driver)->session;
    bool is_listed = session_open(session, error) == REPLY_GOOD &&
                     listing_make(session, start ? start : "/", lines, error) == REPLY_GOOD;
    session_close(session);
    return is_listed;
}

static void opcua_destroy(struct driver *driver)
{
    struct opcua_driver *self = own(driver);
    session_clear(&self->session);
    variables_free(self->variables);
    g_ptr_array_unref(self->batches);
    g_free(self);
}

static void plan_writes(struct opcua_driver *self, const struct device *device,
                        enum point_role role)
{
    g_autoptr(GPtrArray) points = points_with_role(device->points, role);
    size_t most = self->session.settings->max_write;
    for (size_t first = 0; first < points->len; first += most) {
        GPtrArray *batch = g_ptr_array_new();
        for (size_t i = first; i < MIN(first + most, points->len); i++)
            g_ptr_array_add(batch, g_ptr_array_index(points, i));
        g_ptr_array_add(self->batches, batch);
        driver_add_write(&self->connection.driver, batch);
    }
}

static struct driver *opcua_driver_new(const struct driver_request *request)
{
    static const struct driver_operations OPERATIONS = {
        CONNECTED_OPERATIONS,
        .claim = opcua_claim,
        .browse = opcua_browse,
        .destroy = opcua_destroy,
    };
    static const struct protocol PROTOCOL = {
        .open = opcua_open,
        .close = opcua_close,
        .write = opcua_write,
        .read = opcua_read,
        .read_counter = opcua_read_counter,
    };
    const struct opcua_settings *settings = request->device->settings;
    struct opcua_driver *self = g_new0(struct opcua_driver, 1);
    struct driver *driver = &self->connection.driver;
    connection_init(&self->connection, &OPERATIONS, &PROTOCOL, &settings->connection);
    driver->verification = (struct verification){
        .is_required = settings->connection.read_back,
        .has_statuses = true,
        .patience = settings->connection.timeout,
        .advice = "check that neither the program nor an input module writes to it",
    };
    self->session.settings = settings;
    self->variables = variables_new(&self->session, request->device->points);
    self->batches = g_ptr_array_new_with_free_func((GDestroyNotify)g_ptr_array_unref);
    plan_writes(self, request->device, POINT_INPUT);
    plan_writes(self, request->device, POINT_RESET);
    return driver;
}

const struct driver_type opcua_driver_type = {
    .read_settings = opcua_read_settings,
    .free_settings = opcua_free_settings,
    .check_sibling = opcua_check_sibling,
    .read_address = opcua_read_address,
    .carries_numbers = true,
    .carries_float64 = true,
    .counts_scans = true,
    .names_its_signals = true,
    .overlap = opcua_overlap,
    .advice_for_retries = CONNECTION_ADVICE_FOR_RETRIES,
    .starter = &OPCUA_STARTER,
    .new_driver = opcua_driver_new,
    .make_certificate = certificate_make,
};
