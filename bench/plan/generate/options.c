#include "plan/generate/options.h"

#include "sequence/timeline.h"

/* For making contact before and after the boot time. */
#define RESET_SLACK (50 * MILLISECOND)

const char *const METHOD_NAMES[] = {"sic", "tour", "full", NULL};

struct generation_options generation_defaults(void)
{
    return (struct generation_options){
        .timing = DEFAULT_TIMING, .oldest = BOOT_UNCERTAINTY, .scan = 5 * MILLISECOND};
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
}

nanos generation_duration(const struct sequence *sequence, const struct generation_options *options)
{
    struct reset reset = DEFAULT_RESET;
    reset.kind = RESET_SIGNAL;
    return timeline_duration(sequence, 0, &options->timing, &reset);
}

struct generation_facts generation_facts_new(void)
{
    return (struct generation_facts){
        .tested_timers = g_ptr_array_new_with_free_func(g_free),
        .untested = g_ptr_array_new_with_free_func(g_free),
        .warnings = g_ptr_array_new_with_free_func(g_free),
    };
}

void generation_facts_clear(struct generation_facts *facts)
{
    g_ptr_array_unref(facts->tested_timers);
    g_ptr_array_unref(facts->untested);
    g_ptr_array_unref(facts->warnings);
}
