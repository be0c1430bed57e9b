#include "plan/generate/options.h"

#include "sequence/timeline.h"

/* For making contact before and after the boot time. */
#define RESET_SLACK (50 * MILLISECOND)

/* Nobody can know these beforehand, but a budget has to count something for them. */
#define TIME_OF_A_COMMAND (5 * SECOND)
#define TIME_OF_AN_OPERATOR (30 * SECOND)

const char *const METHOD_NAMES[] = {"sic", "tour", "full", NULL};

struct generation_options generation_defaults(void)
{
    return (struct generation_options){.timing = DEFAULT_TIMING,
                                       .oldest = BOOT_UNCERTAINTY,
                                       .scan = 5 * MILLISECOND,
                                       .reset_time = DEFAULT_RESET.pulse + DEFAULT_RESET.boot};
}

void generation_fit_reset(struct generation_options *options, const struct reset *reset)
{
    options->from_rest |= reset->kind == RESET_NONE || !reset->keeps_inputs;
    options->restarts = reset->kind == RESET_NONE ? RESTARTS_NONE : RESTARTS_FREE;
    /* The PLC may restart at any moment of the command, which may take until its time-out. */
    options->command_time = reset->kind == RESET_COMMAND ? reset->timeout : 0;
    nanos pulse = reset->kind == RESET_SIGNAL ? reset->pulse : 0;
    options->oldest =
        options->command_time + MAX(pulse + reset->boot + RESET_SLACK, BOOT_UNCERTAINTY);
    /* An operator may take any time between restarting the PLC and saying so. */
    if (reset->kind == RESET_NONE || reset->kind == RESET_MANUAL)
        options->oldest = UNKNOWN_AGE;
    options->reset_time = reset->kind == RESET_NONE
                              ? 0
                              : reset->boot + pulse + MIN(options->command_time, TIME_OF_A_COMMAND);
    options->reset_time += reset->kind == RESET_MANUAL ? TIME_OF_AN_OPERATOR : 0;
}

nanos generation_duration(const struct sequence *sequence, const struct generation_options *options)
{
    struct reset reset = DEFAULT_RESET;
    reset.kind = RESET_SIGNAL;
    if (options->budget > 0)
        reset = (struct reset){RESET_SIGNAL, .boot = options->reset_time};
    return timeline_duration(sequence, 0, &options->timing, &reset);
}

struct search_settings generation_search_settings(const struct generation_options *options,
                                                  const struct signals *signals)
{
    return (struct search_settings){.signals = signals,
                                    .timing = options->timing,
                                    .scan = options->scan,
                                    .oldest = options->oldest,
                                    .reset_time = options->reset_time + options->timing.settle,
                                    .starts_at_rest = options->from_rest,
                                    .may_restart = options->restarts == RESTARTS_FREE,
                                    .seed = options->seed,
                                    .plant = options->plant,
                                    .fails_sensors = options->fails_sensors};
}

struct generation_facts generation_facts_new(void)
{
    return (struct generation_facts){
        .tested_timers = g_ptr_array_new_with_free_func(g_free),
        .untested = g_ptr_array_new_with_free_func(g_free),
        .warnings = g_ptr_array_new_with_free_func(g_free),
        .faults.unknown = g_ptr_array_new_with_free_func(g_free),
    };
}

void generation_facts_clear(struct generation_facts *facts)
{
    g_ptr_array_unref(facts->tested_timers);
    g_ptr_array_unref(facts->untested);
    g_ptr_array_unref(facts->warnings);
    g_ptr_array_unref(facts->faults.unknown);
}
