#include "drivers/host.h"

#include <string.h>

bool host_read(const struct node *node, char **host, unsigned *port, struct error *error)
{
    const char *text = "";
    if (!field_require(node, "host", error) || !field_text(node, "host", &text, error) ||
        !field_number(node, "port", 1, UINT16_MAX, port, error))
        return false;
    if (strchr(text, ':') && strchr(text, ':') == strrchr(text, ':'))
        return error_at(error, node_get(node, "host")->place,
                        "the host holds a port; write that under 'port'");
    bool in_brackets = text[0] == '[' && g_str_has_suffix(text, "]");
    *host = in_brackets ? g_strndup(text + 1, strlen(text) - 2) : g_strdup(text);
    return true;
}

char *host_with_port(const char *host, unsigned port)
{
    return g_strdup_printf(strchr(host, ':') ? "[%s]:%u" : "%s:%u", host, port);
}

bool host_in_digits(const struct addrinfo *address, struct numeric_host *host, struct error *error)
{
    static const char IPV4_IN_IPV6[] = "::ffff:";
    char text[NI_MAXHOST];
    int problem = getnameinfo(address->ai_addr, address->ai_addrlen, text, sizeof text, NULL, 0,
                              NI_NUMERICHOST);
    if (problem != 0)
        return error_set(error, ERROR_BENCH, "its address is of no use: %s", gai_strerror(problem));
    size_t skipped = g_str_has_prefix(text, IPV4_IN_IPV6) ? strlen(IPV4_IN_IPV6) : 0;
    g_strlcpy(host->text, text + skipped, sizeof host->text);
    return true;
}

/* A unit or a slot is left out: many devices answer to every such number. */
static char *key_of(const char *host, unsigned port)
{
    return g_strdup_printf("tcp/%s/%u", host, port);
}

static bool is_simulated_at(const char *host, unsigned port)
{
    g_autofree char *key = key_of(host, port);
    return lock_is_held(LOCKS_OF_SIMULATORS, key);
}

bool host_is_simulated(const struct addrinfo *addresses, unsigned port)
{
    struct numeric_host host;
    struct error ignored;
    for (; addresses && host_in_digits(addresses, &host, &ignored);
         addresses = addresses->ai_next) {
        bool is_loopback = g_str_has_prefix(host.text, "127.") || g_str_equal(host.text, "::1");
        if (is_simulated_at(host.text, port) ||
            (is_loopback && (is_simulated_at("0.0.0.0", port) || is_simulated_at("::", port))))
            return true;
    }
    return false;
}

static bool lock_address(const struct addrinfo *address, unsigned port, struct locks *locks,
                         struct error *error)
{
    struct numeric_host host;
    if (!host_in_digits(address, &host, error))
        return false;
    g_autofree char *key = key_of(host.text, port);
    return locks_take(locks, key, error);
}

bool host_claim(const char *host, unsigned port, struct addrinfo **addresses, struct locks *locks,
                struct error *error)
{
    const struct addrinfo hints = {.ai_socktype = SOCK_STREAM, .ai_flags = AI_NUMERICSERV};
    g_autofree char *service = g_strdup_printf("%u", port);
    int problem = *addresses ? 0 : getaddrinfo(host, service, &hints, addresses);
    if (problem != 0)
        return error_set(error, ERROR_LINK, "cannot find the host: %s; check its spelling",
                         gai_strerror(problem));
    for (const struct addrinfo *address = *addresses; address; address = address->ai_next) {
        if (!lock_address(address, port, locks, error))
            return false;
    }
    return true;
}
