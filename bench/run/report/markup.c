#include "run/report/markup.h"

#include <stdarg.h>

void markup(FILE *stream, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *text = g_markup_vprintf_escaped(format, arguments);
    va_end(arguments);

    /* GLib writes control characters as references, which XML 1.0 forbids too. */
    for (const char *at = text; *at; at = g_utf8_next_char(at)) {
        char *end = NULL;
        gunichar character = g_str_has_prefix(at, "&#x")
                                 ? (gunichar)g_ascii_strtoull(at + 3, &end, 16)
                                 : g_utf8_get_char(at);
        bool is_forbidden =
            end ? g_unichar_iscntrl(character) : character == 0xfffe || character == 0xffff;
        if (is_forbidden)
            fprintf(stream, "\\x%02x", character);
        else
            fwrite(at, 1, (size_t)(g_utf8_next_char(at) - at), stream);
        if (is_forbidden && end)
            at = end;
    }
}

char *markup_signals_text(const json_t *finding)
{
    const json_t *signals = json_object_get(finding, "signals");
    GString *text = g_string_new(NULL);
    for (size_t i = 0; i < json_array_size(signals); i++) {
        const json_t *signal = json_array_get(signals, i);
        g_string_append(text, i > 0 ? "; " : "");
        if (json_object_get(signal, "text"))
            g_string_append(text, json_get_text(signal, "text"));
        else
            g_string_append_printf(
                text, "%s: expected %lld, observed %lld", json_get_text(signal, "name"),
                json_get_integer(signal, "expected"), json_get_integer(signal, "observed"));
    }
    return g_string_free(text, FALSE);
}

json_t *markup_interruptions(const json_t *result)
{
    const json_t *interruptions = json_object_get(result, "interruptions");
    json_t *lines = json_array();
    for (size_t i = 0; i < json_array_size(interruptions); i++) {
        const json_t *interruption = json_array_get(interruptions, i);
        const char *run = json_get_text(interruption, "run");
        json_array_append_new(lines, json_sprintf("%s%s%s; resumed %s", run, run[0] ? ": " : "",
                                                  json_get_text(interruption, "message"),
                                                  json_get_text(interruption, "resumed")));
    }
    return lines;
}

json_t *markup_equations(const json_t *finding)
{
    const json_t *equations = json_object_get(finding, "equations");
    json_t *lines = json_array();
    for (size_t i = 0; i < json_array_size(equations); i++) {
        const json_t *equation = json_array_get(equations, i);
        const json_t *values = json_object_get(equation, "values");
        g_autoptr(GString) line = g_string_new(json_get_text(equation, "where"));
        if (json_is_string(json_object_get(equation, "text")))
            g_string_append_printf(line, ": %s", json_get_text(equation, "text"));
        for (size_t j = 0; j < json_array_size(values); j++)
            g_string_append_printf(line, "%s%s = %s",
                                   j == 0 ? ", where the specification had " : ", ",
                                   json_get_text(json_array_get(values, j), "name"),
                                   json_get_text(json_array_get(values, j), "value"));
        json_array_append_new(lines, json_text(line->str));
    }
    return lines;
}

json_t *markup_suspects(const json_t *finding)
{
    const json_t *suspects = json_object_get(finding, "suspects");
    json_t *lines = json_array();
    for (size_t i = 0; i < json_array_size(suspects); i++) {
        const json_t *suspect = json_array_get(suspects, i);
        json_array_append_new(lines,
                              json_sprintf("%zu. %s: %s", i + 1, json_get_text(suspect, "where"),
                                           json_get_text(suspect, "change")));
    }
    return lines;
}

json_t *markup_devices(const json_t *result)
{
    const json_t *devices = json_object_get(result, "devices");
    json_t *lines = json_array();
    for (size_t i = 0; i < json_array_size(devices); i++) {
        const json_t *device = json_array_get(devices, i);
        json_array_append_new(lines, json_sprintf("%s: %s, %s%s", json_get_text(device, "name"),
                                                  json_get_text(device, "driver"),
                                                  json_get_text(device, "address"),
                                                  json_get_boolean(device, "simulated")
                                                      ? " (simulated by plcbench sim)"
                                                      : ""));
    }
    return lines;
}
