#include "drivers/modbus/starter.h"

#include "drivers/modbus/server_memory.h"

enum {
    PAST_KNOWN_ADDRESSES = 400
};

static const char *device_keys(const char *driver_name)
{
    return g_str_equal(driver_name, "modbus-rtu")
               ? "port: /dev/serial/by-id/YOUR-ADAPTER, baud: 19200, unit: 1"
               : "host: 127.0.0.1, port: 1502, unit: 1";
}

static GStrv parts_of(const char *pattern, const char *text)
{
    g_autoptr(GRegex) regex = g_regex_new(pattern, G_REGEX_CASELESS, 0, NULL);
    g_autoptr(GMatchInfo) match = NULL;
    return g_regex_match(regex, text, 0, &match) ? g_match_info_fetch_all(match) : NULL;
}

static unsigned number_in(const char *digits)
{
    return digits ? (unsigned)g_ascii_strtoull(digits, NULL, 10) : 0;
}

/* As OpenPLC serves them. The bench cannot write %I there. With no X, a bit is Siemens's. */
static char *keys_of_iec_address(const struct starter_signal *signal)
{
    g_auto(GStrv) parts =
        parts_of(signal->quantity ? "^%([IQ])W(\\d{1,3})$" : "^%([IQ])X(\\d{1,3})\\.([0-7])$",
                 signal->address);
    if (!parts)
        return NULL;
    bool is_image_of_inputs = g_ascii_toupper(parts[1][0]) == 'I';
    if (is_image_of_inputs && signal->role == POINT_INPUT)
        return NULL;
    if (signal->quantity)
        return g_strdup_printf("%s: %u", is_image_of_inputs ? "input_register" : "holding",
                               number_in(parts[2]));
    return g_strdup_printf("%s: %u", is_image_of_inputs ? "discrete" : "coil",
                           8 * number_in(parts[2]) + number_in(parts[3]));
}

static char *known_keys(const struct starter_signal *signal)
{
    g_auto(GStrv) reference = parts_of("^([0134]\\d{4,5})(?:\\.(\\d{1,2}))?$", signal->address);
    g_auto(GStrv) named =
        parts_of("^(coil|discrete|holding|input[ _]register):? *(\\d{1,5})$", signal->address);
    if (reference)
        return g_strdup_printf("ref: '%s'%s%s", reference[1], reference[2] ? ", bit: " : "",
                               reference[2] ? reference[2] : "");
    if (!named)
        return keys_of_iec_address(signal);
    g_autofree char *area = g_strdelimit(g_ascii_strdown(named[1], -1), " ", '_');
    return g_strdup_printf("%s: %u", area, number_in(named[2]));
}

/* Where `plcbench sim` has it, so that the file can be tried at once. */
static char *guessed_keys(const struct starter_signal *signal, bool stays_clear)
{
    return server_memory_keys(signal, stays_clear ? PAST_KNOWN_ADDRESSES : 0);
}

const struct starter MODBUS_STARTER = {device_keys, known_keys, guessed_keys};
