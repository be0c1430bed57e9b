#include "run/execute/simulation.h"

#define SHORTEST_SCAN (50 * MICROSECOND)

void simulation_options_clear(struct simulation_options *options)
{
    g_free(options->scan);
    g_free(options->delay);
    g_free(options->skew);
    g_strfreev(options->faults);
    spec_choice_clear(&options->choice);
    *options = (struct simulation_options){0};
}

bool simulation_options_given(const struct simulation_options *options)
{
    return options->scan || options->delay || options->skew || options->faults;
}

bool simulation_load(struct simulation *simulation, const struct source *spec,
                     const struct simulation_options *options, nanos now, struct error *error)
{
    struct simulator_settings settings = {.scan = DEFAULT_SCAN_TIME};
    if (!duration_parse_option("--scan", options->scan, SHORTEST_SCAN, &settings.scan, error) ||
        !duration_parse_option("--delay", options->delay, 0, &settings.delay, error) ||
        !duration_parse_option("--skew", options->skew, 0, &settings.skew, error))
        return false;
    simulation->program = spec_read(spec, &options->choice, error);
    if (!simulation->program)
        return false;
    simulation->simulator = simulator_new(simulation->program, settings, now);
    for (size_t i = 0; options->faults && options->faults[i]; i++) {
        if (!simulator_add_fault(simulation->simulator, options->faults[i], error))
            return false;
    }
    return true;
}

void simulation_clear(struct simulation *simulation)
{
    g_clear_pointer(&simulation->simulator, simulator_free);
    g_clear_pointer(&simulation->program, program_free);
}
