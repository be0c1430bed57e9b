#include "drivers/opcua/session_parts.h"

#include "drivers/host.h"

#define HASTY_FAREWELL (100 * MILLISECOND)

bool session_claim(struct session *session, struct locks *locks, struct error *error)
{
    const struct opcua_settings *settings = session->settings;
    return host_claim(settings->host, settings->port, &session->addresses, locks, error) &&
           credentials_load(&session->credentials, settings, error);
}

bool status_means_busy(UA_StatusCode status)
{
    return status == UA_STATUSCODE_BADTCPSERVERTOOBUSY ||
           status == UA_STATUSCODE_BADTOOMANYSESSIONS ||
           status == UA_STATUSCODE_BADRESOURCEUNAVAILABLE ||
           status == UA_STATUSCODE_BADTCPNOTENOUGHRESOURCES;
}

bool status_means_lost(UA_StatusCode status)
{
    static const UA_StatusCode LOSSES[] = {
        UA_STATUSCODE_BADCONNECTIONCLOSED,   UA_STATUSCODE_BADCONNECTIONREJECTED,
        UA_STATUSCODE_BADDISCONNECT,         UA_STATUSCODE_BADNOTCONNECTED,
        UA_STATUSCODE_BADCOMMUNICATIONERROR, UA_STATUSCODE_BADSECURECHANNELCLOSED,
        UA_STATUSCODE_BADSESSIONCLOSED,      UA_STATUSCODE_BADSECURECHANNELIDINVALID,
        UA_STATUSCODE_BADSESSIONIDINVALID,   UA_STATUSCODE_BADSESSIONNOTACTIVATED,
        UA_STATUSCODE_BADSHUTDOWN,           UA_STATUSCODE_BADSERVERHALTED,
    };
    for (size_t i = 0; i < G_N_ELEMENTS(LOSSES); i++) {
        if (status == LOSSES[i])
            return true;
    }
    return false;
}

enum reply session_explain_busy(UA_StatusCode status, struct error *error)
{
    error_format(error, ERROR_DECLINED, "the server is busy (%s); close its other clients",
                 UA_StatusCode_name(status));
    return REPLY_BUSY;
}

bool client_is_active(UA_Client *client)
{
    UA_SecureChannelState channel = UA_SECURECHANNELSTATE_CLOSED;
    UA_SessionState state = UA_SESSIONSTATE_CLOSED;
    UA_StatusCode status = UA_STATUSCODE_GOOD;
    UA_Client_getState(client, &channel, &state, &status);
    return status == UA_STATUSCODE_GOOD && channel == UA_SECURECHANNELSTATE_OPEN &&
           (state == UA_SESSIONSTATE_ACTIVATED || UA_Client_getConfig(client)->noSession);
}

static enum reply explain_failed_call(struct session *session, UA_StatusCode status,
                                      struct error *error)
{
    bool is_alive = client_is_active(session->client);
    if (is_alive && status_means_busy(status))
        return session_explain_busy(status, error);
    if (is_alive && status != UA_STATUSCODE_BADTIMEOUT && !status_means_lost(status)) {
        error_format(error, ERROR_BENCH, "the server refused a request: %s",
                     UA_StatusCode_name(status));
        return REPLY_REFUSED;
    }
    session->has_had_trouble = true;
    if (status == UA_STATUSCODE_BADTIMEOUT)
        return connection_no_reply(UA_Client_getConfig(session->client)->timeout * MILLISECOND,
                                   error);
    error_format(error, ERROR_LINK, "the connection was lost (%s)", UA_StatusCode_name(status));
    return REPLY_LOST;
}

enum reply session_call(struct session *session, void *request, int request_type, void *response,
                        int response_type, struct error *error)
{
    UA_init(response, &UA_TYPES[response_type]);
    /* This renews the channel's keys when they are due, and notices if the server has hung up. */
    if (!UA_Client_getConfig(session->client)->noSession &&
        (UA_Client_run_iterate(session->client, 0) != UA_STATUSCODE_GOOD ||
         !client_is_active(session->client)))
        return explain_failed_call(session, UA_STATUSCODE_BADCONNECTIONCLOSED, error);
    __UA_Client_Service(session->client, request, &UA_TYPES[request_type], response,
                        &UA_TYPES[response_type]);
    UA_StatusCode status = ((const UA_ResponseHeader *)response)->serviceResult;
    return status == UA_STATUSCODE_GOOD ? REPLY_GOOD : explain_failed_call(session, status, error);
}

enum reply session_refuse_count(struct error *error)
{
    error_format(error, ERROR_BENCH, "the server did not answer for every node");
    return REPLY_REFUSED;
}

enum reply session_read(struct session *session, UA_ReadValueId *wanted, size_t count,
                        UA_ReadResponse *response, struct error *error)
{
    UA_ReadRequest request = {.maxAge = 0,
                              .timestampsToReturn = UA_TIMESTAMPSTORETURN_NEITHER,
                              .nodesToRead = wanted,
                              .nodesToReadSize = count};
    enum reply reply = session_call(session, &request, UA_TYPES_READREQUEST, response,
                                    UA_TYPES_READRESPONSE, error);
    return reply != REPLY_GOOD || response->resultsSize == count ? reply
                                                                 : session_refuse_count(error);
}

void session_begin_work(struct session *session)
{
    UA_Client_getConfig(session->client)->timeout =
        in_milliseconds(session->settings->connection.timeout);
}

void session_close(struct session *session)
{
    if (!session->client)
        return;
    UA_ClientConfig *config = UA_Client_getConfig(session->client);
    config->noReconnect = true;
    if (session->has_had_trouble)
        config->timeout = in_milliseconds(HASTY_FAREWELL);
    g_clear_pointer(&session->client, UA_Client_delete);
}

void session_clear(struct session *session)
{
    session_close(session);
    credentials_clear(&session->credentials);
    if (session->addresses)
        freeaddrinfo(session->addresses);
}
