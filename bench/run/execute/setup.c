#include "run/execute/setup.h"

#include "base/texts.h"
#include "run/config/bench_file.h"
#include "run/config/nevers.h"
#include "run/step/preflight.h"
#include "sequence/expectations.h"
#include "sequence/read.h"

static bool load_simulated_bench(struct setup *setup, const struct run_request *request,
                                 struct error *error)
{
    struct simulation *simulation = &setup->simulation;
    if (!simulation_load(simulation, setup->plc_source, &request->simulation, 0, error))
        return false;
    texts_merge(setup->warnings, simulation->program->notices);
    setup->bench = bench_new_simulated(setup->plc_source->path, &simulation->program->signals,
                                       simulation->simulator);
    return bench_adjust_timing(setup->bench, request->timing, error);
}

static bool load_bench(struct setup *setup, const struct run_request *request, struct error *error)
{
    if (!request->bench && !request->spec)
        return true;
    setup->plc_source = request->bench ? source_open_as(request->bench, request->plc_name, error)
                                       : spec_open(request->spec, request->plc_name, error);
    if (!setup->plc_source)
        return false;
    if (!request->bench)
        return load_simulated_bench(setup, request, error);
    setup->bench = bench_read(setup->plc_source, request->bench_folder, error);
    return setup->bench != NULL;
}

static bool add_nevers(struct bench *bench, char *const *texts, struct error *error)
{
    for (size_t i = 0; bench && texts && texts[i]; i++) {
        if (!nevers_check(texts[i], (struct place){.file = "never"}, &bench->signals, error))
            return false;
        texts_add(bench->nevers, "%s", texts[i]);
    }
    return true;
}

static bool load_sequence(struct setup *setup, const struct run_request *request,
                          struct error *error)
{
    if (!request->sequence)
        return true;
    struct read_context context = {
        .known = setup->bench ? &setup->bench->signals : NULL,
        .known_from = setup->bench ? setup->bench->path : NULL,
        .notices = setup->warnings,
        .rules = request->rules,
    };
    setup->sequence_source = source_open_as(request->sequence, request->sequence_name, error);
    if (setup->sequence_source)
        setup->sequence = sequence_read(setup->sequence_source, &context, error);
    return setup->sequence != NULL;
}

struct setup *setup_load(const struct run_request *request, struct error *error)
{
    struct setup *setup = g_new0(struct setup, 1);
    setup->virtual_clock = clock_virtual();
    setup->warnings = g_ptr_array_new_with_free_func(g_free);
    if (!load_bench(setup, request, error) || !add_nevers(setup->bench, request->nevers, error) ||
        !load_sequence(setup, request, error)) {
        setup_free(setup);
        return NULL;
    }
    if (setup->bench && request->rules == RULES_1)
        setup->bench->timing.watch = WATCH_SETTLED;
    if (setup->bench && setup->sequence)
        bench_put_first(setup->bench, &setup->sequence->signals);
    if (setup->bench)
        setup->rig = rig_new(setup->bench, setup_is_simulated(setup) ? &setup->virtual_clock.clock
                                                                     : clock_system());
    return setup;
}

void setup_free(struct setup *setup)
{
    if (!setup)
        return;
    rig_free(setup->rig);
    sequence_free(setup->sequence);
    bench_free(setup->bench);
    simulation_clear(&setup->simulation);
    source_free(setup->plc_source);
    source_free(setup->sequence_source);
    g_ptr_array_unref(setup->warnings);
    g_free(setup);
}

static void repeat_generator_warnings(const struct setup *setup)
{
    const struct sequence *sequence = setup->sequence;
    for (size_t i = 0; sequence_is_generated(sequence) && i < sequence->comments->len; i++) {
        const char *comment = g_ptr_array_index(sequence->comments, i);
        if (g_str_has_prefix(comment, GENERATOR_WARNING))
            g_ptr_array_add(setup->warnings,
                            g_strconcat("when the sequence was generated: ",
                                        comment + strlen(GENERATOR_WARNING), NULL));
    }
}

bool setup_check(struct setup *setup, const struct play_options *options, struct error *error)
{
    repeat_generator_warnings(setup);
    if (!setup->bench) {
        expectations_warn(setup->sequence, setup->sequence->signals.outputs, setup->warnings);
        return timeline_check(setup->sequence, &DEFAULT_TIMING, error);
    }
    if (!preflight_check(setup->sequence, setup->bench, options, error))
        return false;
    preflight_warn(setup->sequence, setup->rig, setup->warnings);
    return true;
}

bool setup_is_simulated(const struct setup *setup)
{
    return setup->simulation.simulator != NULL;
}

struct bench *setup_load_bench(const char *path, struct error *error)
{
    g_autoptr(Source) source = source_open(path, error);
    return source ? bench_read(source, NULL, error) : NULL;
}
