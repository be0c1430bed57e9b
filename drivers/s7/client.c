#include "drivers/s7/client.h"

#include "drivers/host.h"

#include <errno.h>
#include <string.h>

/* snap7.h has a `bool` of its own, and leaves structures packed. */
#undef bool
#undef true
#undef false
#define bool snap7_bool
#pragma pack(push)
#include <snap7.h>
#pragma pack(pop)
#undef bool
#undef true
#undef false
#define bool _Bool
#define true 1
#define false 0

/* The parts of a Snap7 result: an errno, a fault of the ISO layer, and what the CPU answered. */
#define SOCKET_PART 0x0000FFFFU
#define ISO_PART 0x000F0000U

#define ALLOW_PUT_GET                                                                              \
    "on an S7-1200 or 1500, tick 'Permit access with PUT/GET communication' under the CPU's "      \
    "'Protection & Security', and download the hardware configuration"
#define TURN_OFF_OPTIMISED                                                                         \
    "and that 'Optimized block access' is off in its attributes, since an optimised block has no " \
    "addresses"

struct s7_client {
    const struct s7_settings *settings;
    struct addrinfo *addresses;
    S7Object snap7;
    /* Snap7 copies as many bytes as a reply claims to have, whatever was asked for. */
    uint8_t data[S7_LARGEST_PDU + UINT16_MAX];
};

struct s7_client *s7_client_new(const struct s7_settings *settings)
{
    struct s7_client *client = g_new0(struct s7_client, 1);
    client->settings = settings;
    return client;
}

void s7_client_free(struct s7_client *client)
{
    if (client->addresses)
        freeaddrinfo(client->addresses);
    g_free(client);
}

static const struct addrinfo *first_ipv4(const struct addrinfo *address)
{
    while (address && address->ai_family != AF_INET)
        address = address->ai_next;
    return address;
}

bool s7_client_claim(struct s7_client *client, struct locks *locks, struct error *error)
{
    const struct s7_settings *settings = client->settings;
    return host_claim(settings->host, settings->port, &client->addresses, locks, error) &&
           (first_ipv4(client->addresses) ||
            error_set(error, ERROR_BENCH, "Snap7 speaks only IPv4; give such an address"));
}

static bool set_timeouts(S7Object snap7, nanos timeout)
{
    int32_t milliseconds = (int32_t)(timeout / MILLISECOND);
    return Cli_SetParam(snap7, p_i32_PingTimeout, &milliseconds) == 0 &&
           Cli_SetParam(snap7, p_i32_SendTimeout, &milliseconds) == 0 &&
           Cli_SetParam(snap7, p_i32_RecvTimeout, &milliseconds) == 0;
}

static enum reply explain_failure_to_connect(unsigned result, struct error *error)
{
    int cause = (int)(result & SOCKET_PART);
    if (result == (unsigned)cause)
        error_format(error, ERROR_LINK, "cannot connect: %s; " CHECK_THE_HOST, strerror(cause));
    else
        error_format(error, ERROR_LINK,
                     "the host took the connection, but no CPU answered on it; check 'rack' and "
                     "'slot' (slot 1 for an S7-1200 or 1500, slot 2 for an S7-300), and that the "
                     "CPU has a connection to spare");
    return REPLY_LOST;
}

static enum reply refuse_to_start(struct error *error)
{
    error_format(error, ERROR_BENCH, "cannot set up Snap7");
    return REPLY_REFUSED;
}

static enum reply shake_hands(struct s7_client *client, unsigned *pdu, struct error *error)
{
    const struct s7_settings *settings = client->settings;
    struct numeric_host host;
    uint16_t port = (uint16_t)settings->port;
    int32_t wanted = S7_LARGEST_PDU;
    int agreed = 0;
    if (!host_in_digits(first_ipv4(client->addresses), &host, error))
        return REPLY_REFUSED;
    if (Cli_SetParam(client->snap7, p_u16_RemotePort, &port) != 0 ||
        Cli_SetParam(client->snap7, p_i32_PDURequest, &wanted) != 0 ||
        !set_timeouts(client->snap7, connection_patience(&settings->connection)))
        return refuse_to_start(error);
    int result = Cli_ConnectTo(client->snap7, host.text, (int)settings->rack, (int)settings->slot);
    if (result != 0)
        return explain_failure_to_connect((unsigned)result, error);
    if (!set_timeouts(client->snap7, settings->connection.timeout) ||
        Cli_GetPduLength(client->snap7, &wanted, &agreed) != 0)
        return refuse_to_start(error);
    if (agreed < S7_SMALLEST_PDU) {
        error_format(error, ERROR_BENCH,
                     "it takes messages of %d bytes, and the bench needs %d; use another driver",
                     agreed, S7_SMALLEST_PDU);
        return REPLY_REFUSED;
    }
    *pdu = MIN((unsigned)agreed, S7_LARGEST_PDU);
    return REPLY_GOOD;
}

/* Snap7 crashes if it is used after it has failed to connect, so each attempt has its own. */
enum reply s7_client_connect(struct s7_client *client, unsigned *pdu, struct error *error)
{
    client->snap7 = Cli_Create();
    enum reply reply = shake_hands(client, pdu, error);
    if (reply != REPLY_GOOD)
        s7_client_disconnect(client);
    return reply;
}

void s7_client_disconnect(struct s7_client *client)
{
    Cli_Destroy(&client->snap7);
}

static bool is_fault_of_link(unsigned result)
{
    return (result & (SOCKET_PART | ISO_PART)) != 0 || result == errCliInvalidPlcAnswer;
}

static enum reply explain_fault_of_link(const struct s7_client *client, unsigned result,
                                        struct error *error)
{
    int cause = (int)(result & SOCKET_PART);
    if (cause == ETIMEDOUT)
        return connection_no_reply(client->settings->connection.timeout, error);
    error_format(error, ERROR_LINK, "the connection was lost: %s",
                 cause != 0 ? strerror(cause) : "a reply made no sense");
    return REPLY_LOST;
}

/* A CPU refuses a whole request that it does not allow, and one item that it does not have. */
static enum reply explain_refused_request(unsigned result, struct error *error)
{
    char text[128] = "";
    (void)Cli_ErrorText((int)result, text, sizeof text);
    error_format(error, ERROR_BENCH, "it refused the request (%s); " ALLOW_PUT_GET, text);
    return REPLY_REFUSED;
}

/* An item's last point is the one that may lie past the end of the block. */
static const struct point *last_point_of(const struct s7_request *request, size_t item)
{
    size_t index = request->points->len - 1;
    while (s7_item_of(request, point_at(request->points, index)) != item)
        index--;
    return point_at(request->points, index);
}

static enum reply explain_refused_item(const struct point *point, unsigned result,
                                       struct error *error)
{
    const struct s7_range *range = s7_address(point);
    if (result != errCliAddressOutOfRange && result != errCliItemNotAvailable)
        explain_refused_request(result, error);
    else if (range->area == S7_DATA_BLOCK)
        error_format(error, ERROR_BENCH,
                     "the CPU has no such address; check that DB%u is loaded and long "
                     "enough, " TURN_OFF_OPTIMISED,
                     range->block);
    else
        error_format(error, ERROR_BENCH,
                     "the CPU has no such address; check the size of that area");
    error_format_prefix(error, "'%s' (%s): ", point->name, point->description);
    return REPLY_REFUSED;
}

static TS7DataItem snap7_item(const struct s7_item *item, uint8_t *data)
{
    const int areas[] = {[S7_INPUTS] = S7AreaPE,
                         [S7_OUTPUTS] = S7AreaPA,
                         [S7_FLAGS] = S7AreaMK,
                         [S7_DATA_BLOCK] = S7AreaDB};
    const struct s7_range *range = &item->range;
    unsigned bits_each = range->bits == 1 ? 1 : 8;
    return (TS7DataItem){.Area = areas[range->area],
                         .WordLen = range->bits == 1 ? S7WLBit : S7WLByte,
                         .DBNumber = (int)range->block,
                         .Start = (int)(range->first_bit / bits_each),
                         .Amount = (int)(range->bits / bits_each),
                         .pdata = data + item->offset};
}

static enum reply transfer(struct s7_client *client, const struct s7_request *request,
                           int (*send)(S7Object, PS7DataItem, int), struct error *error)
{
    TS7DataItem items[S7_MAX_ITEMS];
    for (size_t i = 0; i < request->item_count; i++)
        items[i] = snap7_item(&request->items[i], client->data);
    unsigned result = (unsigned)send(client->snap7, items, (int)request->item_count);
    if (is_fault_of_link(result))
        return explain_fault_of_link(client, result, error);
    if (result != 0)
        return explain_refused_request(result, error);
    for (size_t i = 0; i < request->item_count; i++) {
        if (items[i].Result != 0)
            return explain_refused_item(last_point_of(request, i), (unsigned)items[i].Result,
                                        error);
    }
    return REPLY_GOOD;
}

enum reply s7_client_write(struct s7_client *client, const struct s7_request *request,
                           const struct levels *levels, struct error *error)
{
    memset(client->data, 0, S7_LARGEST_PDU);
    for (size_t i = 0; i < request->points->len; i++)
        s7_put(request, point_at(request->points, i), levels, client->data);
    return transfer(client, request, Cli_WriteMultiVars, error);
}

enum reply s7_client_read(struct s7_client *client, const struct s7_request *request,
                          const uint8_t **data, struct error *error)
{
    *data = client->data;
    return transfer(client, request, Cli_ReadMultiVars, error);
}

enum reply s7_client_ask_mode(struct s7_client *client, enum s7_mode *mode, struct error *error)
{
    int status = S7CpuStatusUnknown;
    unsigned result = (unsigned)Cli_GetPlcStatus(client->snap7, &status);
    if (is_fault_of_link(result))
        return explain_fault_of_link(client, result, error);
    if (result != 0 || status == S7CpuStatusUnknown)
        *mode = S7_MODE_UNTOLD;
    else
        *mode = status == S7CpuStatusRun ? S7_MODE_RUN : S7_MODE_STOP;
    return REPLY_GOOD;
}
