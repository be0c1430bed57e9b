/* Opens a session: asks what the server offers, checks who it is, and logs in. */
#include "drivers/host.h"
#include "drivers/opcua/endpoint.h"
#include "drivers/opcua/session_parts.h"

#include <open62541/client_config_default.h>

/* A PLC has few sessions to give, so one that was cut off must not linger. */
#define SESSION_LIFE (30 * SECOND)

enum {
    CONNECT_POLL_MS = 20
};

/* The endpoint's certificate was checked before connecting. This holds the channel to the same. */
static UA_StatusCode verify_server(const UA_CertificateVerification *verification,
                                   const UA_ByteString *certificate)
{
    struct error ignored;
    return credentials_check_server(verification->context, certificate, &ignored)
               ? UA_STATUSCODE_GOOD
               : UA_STATUSCODE_BADCERTIFICATEUNTRUSTED;
}

static UA_StatusCode accept_own_uri(const UA_CertificateVerification *verification G_GNUC_UNUSED,
                                    const UA_ByteString *certificate G_GNUC_UNUSED,
                                    const UA_String *uri G_GNUC_UNUSED)
{
    return UA_STATUSCODE_GOOD; /* it was taken from the certificate */
}

static UA_StatusCode configure_security(struct session *session, UA_ClientConfig *config)
{
    struct credentials *credentials = &session->credentials;
    config->clientDescription.applicationUri = UA_STRING_ALLOC(credentials->application);
    UA_StatusCode status = UA_ClientConfig_setDefaultEncryption(config, credentials->certificate,
                                                                credentials->key, NULL, 0, NULL, 0);
    if (status != UA_STATUSCODE_GOOD)
        return status;
    config->certificateVerification.clear(&config->certificateVerification);
    config->certificateVerification = (UA_CertificateVerification){
        .context = credentials,
        .verifyCertificate = verify_server,
        .verifyApplicationURI = accept_own_uri,
        .logging = config->logging,
    };
    return session->settings->user ? UA_ClientConfig_setAuthenticationUsername(
                                         config, session->settings->user, credentials->password)
                                   : UA_STATUSCODE_GOOD;
}

/*
 * While it connects, the library may close a channel to open it under the server's own name for
 * itself. That is allowed, but not trying a closed port over and over.
 */
static void allow_only_a_redirection(UA_Client *client, UA_SecureChannelState channel,
                                     UA_SessionState state G_GNUC_UNUSED,
                                     UA_StatusCode status G_GNUC_UNUSED)
{
    if (channel == UA_SECURECHANNELSTATE_CONNECTING || channel == UA_SECURECHANNELSTATE_OPEN)
        UA_Client_getConfig(client)->noReconnect = channel != UA_SECURECHANNELSTATE_OPEN;
}

/* Whatever host the server names for its endpoint, it is reached at the address that is locked. */
static bool create_client(struct session *session, const char *host,
                          const UA_EndpointDescription *endpoint, struct error *error)
{
    g_autofree char *host_and_port = host_with_port(host, session->settings->port);
    g_autofree char *url = g_strconcat("opc.tcp://", host_and_port, NULL);
    UA_ClientConfig config = {
        .logging = opcua_silent_logger(),
        .timeout = in_milliseconds(connection_patience(&session->settings->connection)),
        .requestedSessionTimeout = in_milliseconds(SESSION_LIFE),
        .clientDescription.applicationName = UA_LOCALIZEDTEXT_ALLOC("en", "plcbench"),
        .endpointUrl = UA_STRING_ALLOC(url),
        .stateCallback = allow_only_a_redirection,
        .noReconnect = true,
        .noSession = endpoint->userIdentityTokensSize == 0,
    };
    opcua_require_memory(UA_EndpointDescription_copy(endpoint, &config.endpoint));
    UA_StatusCode status = endpoint->securityMode == UA_MESSAGESECURITYMODE_NONE
                               ? UA_ClientConfig_setDefault(&config)
                               : configure_security(session, &config);
    session->has_had_trouble = false;
    session->client = status == UA_STATUSCODE_GOOD ? UA_Client_newWithConfig(&config) : NULL;
    if (session->client)
        return true;
    UA_ClientConfig_clear(&config);
    return error_set(error, ERROR_BENCH,
                     "cannot set up open62541 (%s); check 'certificate' and 'key'",
                     UA_StatusCode_name(status));
}

static bool means_wrong_login(UA_StatusCode status)
{
    return status == UA_STATUSCODE_BADUSERACCESSDENIED ||
           status == UA_STATUSCODE_BADIDENTITYTOKENREJECTED ||
           status == UA_STATUSCODE_BADIDENTITYTOKENINVALID;
}

static enum reply explain_failure_to_connect(const struct session *session, UA_StatusCode status,
                                             struct error *error)
{
    const UA_ClientConfig *config = UA_Client_getConfig(session->client);
    const char *name = UA_StatusCode_isBad(status) ? UA_StatusCode_name(status) : "with no reason";
    bool is_passing = status_means_lost(status) || status == UA_STATUSCODE_BADTIMEOUT;
    enum error_kind kind = is_passing ? ERROR_LINK : ERROR_BENCH;
    if (status_means_busy(status))
        return session_explain_busy(status, error);
    if (means_wrong_login(status))
        error_format(error, kind,
                     "the server refused the login (%s); check 'user' and 'password_file'", name);
    else if (config->endpoint.securityMode != UA_MESSAGESECURITYMODE_NONE &&
             status != UA_STATUSCODE_BADTIMEOUT)
        error_format(error, kind,
                     "the server refused the bench (%s); have it trust %s, and check its clock",
                     name, session->settings->certificate);
    else
        error_format(error, kind, "cannot connect (%s); " CHECK_THE_HOST, name);
    return is_passing ? REPLY_LOST : REPLY_REFUSED;
}

/* An endpoint with no user token policy gets a channel, and no session. */
static enum reply connect_to(struct session *session, const char *host,
                             const UA_EndpointDescription *endpoint, struct error *error)
{
    if (!create_client(session, host, endpoint, error))
        return REPLY_REFUSED;
    nanos deadline = clock_system_now() + connection_patience(&session->settings->connection);
    UA_StatusCode status = __UA_Client_connect(session->client, true);
    while (status == UA_STATUSCODE_GOOD && !client_is_active(session->client))
        status = clock_system_now() < deadline
                     ? UA_Client_run_iterate(session->client, CONNECT_POLL_MS)
                     : UA_STATUSCODE_BADTIMEOUT;
    if (status == UA_STATUSCODE_GOOD)
        return REPLY_GOOD;
    session->has_had_trouble = true;
    session->has_wrong_login = means_wrong_login(status) && !session->has_logged_in;
    return explain_failure_to_connect(session, status, error);
}

/* Every server answers this much without security. Nothing of it is believed until it is checked.
 */
static enum reply ask_for_endpoints(struct session *session, const char *host,
                                    UA_GetEndpointsResponse *offered, struct error *error)
{
    const UA_String url = opcua_string(session->settings->url);
    const UA_EndpointDescription plain = {.endpointUrl = url,
                                          .securityMode = UA_MESSAGESECURITYMODE_NONE,
                                          .securityPolicyUri = opcua_string(POLICY_PREFIX "None")};
    enum reply reply = connect_to(session, host, &plain, error);
    if (reply == REPLY_GOOD)
        reply = session_call(session, &(UA_GetEndpointsRequest){.endpointUrl = url},
                             UA_TYPES_GETENDPOINTSREQUEST, offered, UA_TYPES_GETENDPOINTSRESPONSE,
                             error);
    session_close(session);
    return reply;
}

static enum reply open_at(struct session *session, const struct addrinfo *address,
                          struct error *error)
{
    const struct opcua_settings *settings = session->settings;
    g_auto(UA_GetEndpointsResponse) offered = {0};
    struct numeric_host host;
    if (!host_in_digits(address, &host, error))
        return REPLY_REFUSED;
    enum reply reply = ask_for_endpoints(session, host.text, &offered, error);
    if (reply != REPLY_GOOD)
        return reply;
    const UA_EndpointDescription *endpoint = endpoint_choose(&offered, settings, error);
    if (!endpoint ||
        (settings->security != SECURITY_NONE &&
         !credentials_check_server(&session->credentials, &endpoint->serverCertificate, error)))
        return REPLY_REFUSED;
    reply = connect_to(session, host.text, endpoint, error);
    if (reply != REPLY_GOOD) {
        session_close(session);
        return reply;
    }
    UA_ClientConfig *config = UA_Client_getConfig(session->client);
    session->has_logged_in = true;
    config->stateCallback = NULL;
    config->noReconnect = true;
    config->noNewSession = true;
    return REPLY_GOOD;
}

enum reply session_open(struct session *session, struct error *error)
{
    enum reply reply = REPLY_LOST;
    if (session->has_wrong_login) {
        error_format(error, ERROR_BENCH, "the server has refused the login");
        return REPLY_REFUSED;
    }
    for (const struct addrinfo *address = session->addresses; address && reply == REPLY_LOST;
         address = address->ai_next)
        reply = open_at(session, address, error);
    return reply;
}
