#include "session/request.h"

#include <string.h>

void run_request_clear(struct run_request *request)
{
    g_free(request->sequence);
    g_free(request->bench);
    g_free(request->bench_folder);
    g_free(request->spec);
    simulation_options_clear(&request->simulation);
    g_strfreev(request->timing);
    g_strfreev(request->tags);
    *request = (struct run_request){0};
}

json_t *run_request_describe(const struct run_request *request)
{
    const struct simulation_options *simulation = &request->simulation;
    json_t *options = json_pack("{s:i, s:b}", "retries", (int)request->play.retries, "fail_fast",
                                request->play.fail_fast);
    if (request->spec)
        json_object_set_new(
            options, "simulation",
            json_pack("{s:o, s:o, s:o, s:o, s:o}", "scan", json_text(simulation->scan), "delay",
                      json_text(simulation->delay), "skew", json_text(simulation->skew), "faults",
                      json_words((const char *const *)simulation->faults), "timing",
                      json_words((const char *const *)request->timing)));
    return options;
}

json_t *tags_parse(char *const *tags, struct error *error)
{
    json_auto_t *object = json_object();
    for (size_t i = 0; tags && tags[i]; i++) {
        g_autofree char *key = g_utf8_make_valid(tags[i], -1);
        char *equals = strchr(key, '=');
        if (!equals || equals == key) {
            error_set(error, ERROR_INPUT, "--tag %s: write it as KEY=VALUE", key);
            return NULL;
        }
        *equals = '\0';
        if (json_object_get(object, key)) {
            error_set(error, ERROR_INPUT, "--tag %s is given twice; keep one", key);
            return NULL;
        }
        json_object_set_new(object, key, json_string(equals + 1));
    }
    return json_incref(object);
}

bool run_request_check_target(const struct run_request *request, struct error *error)
{
    if (!request->bench == !request->spec)
        return error_set(error, ERROR_INPUT,
                         "say what to play on: either -c BENCH, or --sim SPEC for a simulated PLC");
    if (request->bench && (simulation_options_given(&request->simulation) || request->timing))
        return error_set(error, ERROR_INPUT,
                         "--scan, --delay, --skew, --fault and --timing go with --sim; a real "
                         "bench's timing is in its file");
    return true;
}
