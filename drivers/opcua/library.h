/* open62541, with a few conveniences. */
#ifndef PLCBENCH_DRIVERS_OPCUA_LIBRARY_H
#define PLCBENCH_DRIVERS_OPCUA_LIBRARY_H

#include <glib.h>
#include <open62541/client.h>

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(UA_NodeId, UA_NodeId_clear)
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(UA_ExpandedNodeId, UA_ExpandedNodeId_clear)
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(UA_ByteString, UA_ByteString_clear)
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(UA_ReadResponse, UA_ReadResponse_clear)
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(UA_WriteResponse, UA_WriteResponse_clear)
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(UA_BrowseResponse, UA_BrowseResponse_clear)
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(UA_BrowseNextResponse, UA_BrowseNextResponse_clear)
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(UA_GetEndpointsResponse, UA_GetEndpointsResponse_clear)

/* It refers to the text. */
static inline UA_String opcua_string(const char *text)
{
    return UA_STRING((char *)text);
}

/* Each gives a new string. */
char *opcua_text(UA_String string);
char *opcua_node_text(const UA_NodeId *node);

/* The library would log to standard output. What matters of that comes back as a status. */
UA_Logger *opcua_silent_logger(void);

/* Ends the program if the library could not allocate, as GLib does. */
void opcua_require_memory(UA_StatusCode status);

#endif
