#include "drivers/connection.h"

#include "drivers/tries.h"

#define DEFAULT_TIMEOUT SECOND
#define LONGEST_TIMEOUT MINUTE
#define LEAST_PATIENCE (3 * SECOND)

/* A write if it has levels, a read of the counter if it has a count, and otherwise of values. */
struct request {
    size_t which;
    const struct levels *levels;
    bool asserts_reset; /* if that goes unanswered, it may have restarted the PLC */
    uint16_t *count;
    enum point_role role;
    struct values *values;
};

bool connection_read_settings(const struct node *node, struct connection_settings *settings,
                              struct error *error)
{
    *settings =
        (struct connection_settings){.timeout = DEFAULT_TIMEOUT, .retries = DEFAULT_RETRIES};
    if (!field_duration(node, "timeout", MILLISECOND, &settings->timeout, error) ||
        !field_number(node, "retries", 0, MOST_RETRIES, &settings->retries, error) ||
        !field_boolean(node, "read_back", &settings->read_back, error))
        return false;
    return settings->timeout <= LONGEST_TIMEOUT ||
           error_at(error, node_get(node, "timeout")->place, "make timeout at most %s",
                    duration_exact(LONGEST_TIMEOUT).text);
}

nanos connection_patience(const struct connection_settings *settings)
{
    return MAX(settings->timeout, LEAST_PATIENCE);
}

enum reply connection_no_reply(nanos waited, struct error *error)
{
    error_format(error, ERROR_LINK, "no reply within %s; check the cable, or raise 'timeout'",
                 duration_exact(waited).text);
    return REPLY_MISSING;
}

void connection_init(struct connection *connection, const struct driver_operations *operations,
                     const struct protocol *protocol, const struct connection_settings *settings)
{
    driver_init(&connection->driver, operations);
    connection->protocol = protocol;
    connection->settings = settings;
}

void connection_close(struct connection *connection)
{
    if (connection->is_open)
        connection->protocol->close(&connection->driver);
    connection->is_open = false;
}

static bool is_unanswered(enum reply reply)
{
    return reply == REPLY_MISSING || reply == REPLY_LOST;
}

static enum reply send_request(struct connection *connection, const struct request *request,
                               struct error *error)
{
    const struct protocol *protocol = connection->protocol;
    struct driver *driver = &connection->driver;
    if (request->levels)
        return protocol->write(driver, request->which, request->levels, error);
    return request->count ? protocol->read_counter(driver, request->count, error)
                          : protocol->read(driver, request->role, request->values, error);
}

/* Silence counts as a drop too: a PLC that restarts may take its connections along unannounced. */
static void drop(struct connection *connection, const struct request *request, enum reply reply)
{
    connection->driver.trouble.silences += reply == REPLY_MISSING;
    connection->driver.trouble.drops++;
    /* The write may still be carried out, and should not undo one on the next connection. */
    if (reply == REPLY_MISSING && request->levels)
        clock_system_sleep(LATE_REPLY_WAIT);
    connection_close(connection);
}

static enum reply try_once(struct connection *connection, const struct request *request,
                           bool *is_sent, struct error *error)
{
    enum reply reply =
        connection->is_open ? REPLY_GOOD : connection->protocol->open(&connection->driver, error);
    connection->is_open = reply == REPLY_GOOD;
    *is_sent = connection->is_open;
    if (!*is_sent)
        return reply;
    reply = send_request(connection, request, error);
    if (is_unanswered(reply))
        drop(connection, request, reply);
    return reply;
}

/* A link that is down is tried once each time, so that nobody waits long for the bad news. */
static bool insist(struct driver *driver, const struct request *request, struct error *error)
{
    struct connection *connection = (struct connection *)driver;
    unsigned retries = connection->is_down ? 0 : connection->settings->retries;
    struct tries tries = {0};
    bool is_sent = false;
    enum reply reply = REPLY_GOOD;
    while ((reply = try_once(connection, request, &is_sent, error)) != REPLY_GOOD) {
        bool may_have_restarted = request->asserts_reset && is_sent && is_unanswered(reply);
        tries_note_failure(&tries, is_sent && reply == REPLY_LOST, error);
        if (reply == REPLY_REFUSED || may_have_restarted || tries.failures > retries) {
            connection->is_down = is_unanswered(reply) && !may_have_restarted;
            return tries_give_up(&tries, !is_sent, error);
        }
        tries_pause(&tries, &driver->trouble);
    }
    tries_note_success(&tries, &driver->trouble);
    connection->is_down = false;
    return true;
}

bool connection_write(struct driver *driver, size_t which, const struct levels *levels,
                      struct error *error)
{
    bool carries_reset = g_array_index(driver->writes, struct write_contents, which).reset;
    const struct request request = {
        .which = which, .levels = levels, .asserts_reset = carries_reset && levels->reset};
    return insist(driver, &request, error);
}

bool connection_read(struct driver *driver, struct values *outputs, struct error *error)
{
    return insist(driver, &(struct request){.role = POINT_OUTPUT, .values = outputs}, error);
}

bool connection_read_back(struct driver *driver, struct values *inputs, struct error *error)
{
    return insist(driver, &(struct request){.role = POINT_INPUT, .values = inputs}, error);
}

bool connection_read_counter(struct driver *driver, uint16_t *count, struct error *error)
{
    return insist(driver, &(struct request){.count = count}, error);
}
