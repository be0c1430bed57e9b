/* A session with an OPC UA server. It never connects again behind its caller's back. */
#ifndef PLCBENCH_DRIVERS_OPCUA_SESSION_H
#define PLCBENCH_DRIVERS_OPCUA_SESSION_H

#include "drivers/opcua/credentials.h"

/* Zero-initialise all but the settings. */
struct session {
    const struct opcua_settings *settings;
    struct addrinfo *addresses;
    struct credentials credentials;
    UA_Client *client; /* while it is open */
    bool has_logged_in;
    bool has_wrong_login; /* it is not tried again, since the server may lock the account */
    bool has_had_trouble; /* so the server is not waited for when it is closed */
};

/* Locks the server, and reads the credentials. */
bool session_claim(struct session *session, struct locks *locks, struct error *error);
enum reply session_open(struct session *session, struct error *error);
/* From here on, a call has only the bench file's `timeout`, and not the patience of connecting. */
void session_begin_work(struct session *session);
/* These two take a session in any state. */
void session_close(struct session *session);
void session_clear(struct session *session);

/* Calls a service, such as UA_TYPES_READREQUEST. The caller clears the response, whatever comes. */
enum reply session_call(struct session *session, void *request, int request_type, void *response,
                        int response_type, struct error *error);
/* Reads the server's present values, and checks that there is one result for each. */
enum reply session_read(struct session *session, UA_ReadValueId *wanted, size_t count,
                        UA_ReadResponse *response, struct error *error);
/* For a response that has not as many results as were asked for. */
enum reply session_refuse_count(struct error *error);

#endif
