#include "drivers/opcua/library.h"

char *opcua_text(UA_String string)
{
    return string.length > 0 ? g_utf8_make_valid((const char *)string.data, (gssize)string.length)
                             : g_strdup("");
}

char *opcua_node_text(const UA_NodeId *node)
{
    g_auto(UA_ByteString) printed = UA_STRING_NULL;
    opcua_require_memory(UA_NodeId_print(node, &printed));
    return opcua_text(printed);
}

static void log_nothing(void *context G_GNUC_UNUSED, UA_LogLevel level G_GNUC_UNUSED,
                        UA_LogCategory category G_GNUC_UNUSED, const char *format G_GNUC_UNUSED,
                        va_list arguments G_GNUC_UNUSED)
{
}

UA_Logger *opcua_silent_logger(void)
{
    static UA_Logger logger = {.log = log_nothing};
    return &logger;
}

void opcua_require_memory(UA_StatusCode status)
{
    if (status != UA_STATUSCODE_GOOD)
        g_error("open62541: %s", UA_StatusCode_name(status));
}
