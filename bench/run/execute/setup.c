#include "run/execute/setup.h"

#include "base/terminal.h"
#include "base/texts.h"
#include "diagnose/suspects/suspects.h"
#include "run/config/bench_file.h"
#include "run/config/nevers.h"
#include "run/execute/generation.h"
#include "run/execute/presses.h"
#include "run/step/preflight.h"
#include "sequence/csv_write.h"
#include "sequence/expectations.h"
#include "sequence/read.h"
#include "spec/plant/read.h"

static bool load_simulated_bench(struct setup *setup, const struct run_request *request,
                                 struct error *error)
{
    struct simulation *simulation = &setup->simulation;
    struct simulation_options options = request->simulation;
    options.choice.is_shared = request->specification || request->test.budget > 0;
    if (!simulation_load(simulation, setup->plc_source, &options, 0, error))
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

static bool load_specification(struct setup *setup, const struct run_request *request,
                               struct error *error)
{
    bool is_test = request->test.budget > 0;
    const char *path = is_test ? request->sequence : request->specification;
    struct spec_choice choice = request->simulation.choice;
    if (!path)
        return true;
    choice.is_shared = request->spec != NULL;
    setup->specification_source =
        spec_open(path, is_test ? request->sequence_name : request->specification_name, error);
    setup->specification =
        setup->specification_source ? spec_read(setup->specification_source, &choice, error) : NULL;
    if (!setup->specification)
        return false;
    if (!is_test)
        texts_merge(setup->warnings, setup->specification->notices);
    return !is_test || generation_check_signals(setup->specification, setup->bench, error);
}

static bool read_plant(struct setup *setup, struct error *error)
{
    plant_free(setup->plant);
    setup->plant =
        plant_read(setup->plant_source, &setup->bench->signals, setup->bench->path, error);
    if (setup->plant)
        texts_merge(setup->warnings, setup->plant->motion->notices);
    return setup->plant != NULL;
}

/* What is played is the file as it is read back, which is also what the run folder keeps. */
static bool adopt_sequence(struct setup *setup, const struct sequence *sequence,
                           const char *made_from, struct error *error)
{
    g_autofree char *name = g_strconcat(made_from, ".csv", NULL);
    setup->sequence_source = source_from_writer(name, sequence_write_csv_to, sequence, error);
    return setup->sequence_source != NULL;
}

static bool make_presses(struct setup *setup, const struct live_request *live, struct error *error)
{
    nanos duration = live->duration > 0 ? live->duration : DEFAULT_LOOP_DURATION;
    g_autoptr(Sequence) sequence =
        read_plant(setup, error)
            ? presses_make(setup->plant, setup->bench, duration, live->seed, error)
            : NULL;
    return sequence && adopt_sequence(setup, sequence, setup->plant_source->path, error);
}

/* So that a bad one is refused before minutes of planning, or a night's wait. */
static bool check_plant_of_test(const struct setup *setup, struct error *error)
{
    const struct program *specification = setup->specification;
    g_autoptr(Plant) plant =
        plant_read(setup->plant_source, &specification->signals, specification->path, error);
    return plant != NULL;
}

static bool open_plant(struct setup *setup, const struct run_request *request, struct error *error)
{
    bool has_presses = request->live.has_presses;
    const char *path = has_presses ? request->sequence : request->plant;
    if (!path || !setup->bench)
        return !request->live.is_asked ||
               error_set(error, ERROR_INPUT, "the plant file is missing; name one");
    setup->plant_source =
        plant_open(path, has_presses ? request->sequence_name : request->plant_name, error);
    if (!setup->plant_source)
        return false;
    if (has_presses)
        return make_presses(setup, &request->live, error);
    return !setup->specification || check_plant_of_test(setup, error);
}

/* From its source. The rig comes last, since the bench is numbered like the sequence. */
static bool finish_loading(struct setup *setup, const struct run_request *request,
                           struct error *error)
{
    struct read_context context = {
        .known = setup->bench ? &setup->bench->signals : NULL,
        .known_from = setup->bench ? setup->bench->path : NULL,
        .notices = setup->warnings,
        .rules = request->rules,
        .table = request->table,
        .is_operators = request->live.is_asked,
    };
    if (setup->sequence_source &&
        !(setup->sequence = sequence_read(setup->sequence_source, &context, error)))
        return false;
    if (setup->sequence && !(setup->selection = selection_choose_segments(&request->selection,
                                                                          setup->sequence, error)))
        return false;
    if (!setup->bench)
        return true;
    rig_free(setup->rig);
    if (setup->sequence)
        bench_put_first(setup->bench, &setup->sequence->signals);
    setup->rig = rig_new(setup->bench,
                         setup_is_simulated(setup) ? &setup->virtual_clock.clock : clock_system());
    if (setup->sequence && !request->live.is_seeded)
        setup->least_duration = request->live.duration / setup->sequence->segments->len;
    return !request->live.is_asked || read_plant(setup, error);
}

static bool load(struct setup *setup, const struct run_request *request, struct error *error)
{
    if (!load_bench(setup, request, error) || !add_nevers(setup->bench, request->nevers, error) ||
        !load_specification(setup, request, error) || !open_plant(setup, request, error))
        return false;
    if (setup->bench && request->rules == RULES_1)
        setup->bench->timing.watch = WATCH_SETTLED;
    if (request->sequence && request->test.budget == 0 && !request->live.has_presses &&
        !(setup->sequence_source =
              source_open_as(request->sequence, request->sequence_name, error)))
        return false;
    return finish_loading(setup, request, error);
}

struct setup *setup_load(const struct run_request *request, struct error *error)
{
    struct setup *setup = g_new0(struct setup, 1);
    setup->virtual_clock = clock_virtual();
    setup->warnings = g_ptr_array_new_with_free_func(g_free);
    if (!load(setup, request, error))
        g_clear_pointer(&setup, setup_free);
    return setup;
}

static void announce(const struct sequence *sequence, const struct run_request *request)
{
    for (size_t i = 0; i < sequence->comments->len; i++) {
        const char *line = texts_at(sequence->comments, i);
        if (g_str_has_prefix(line, "length: "))
            say_note("the test has %s%s", line + strlen("length: "),
                     request->test.budget == BUDGET_AS_NEEDED
                         ? ": a minute, or as long as the modelled faults need (--budget sets "
                           "another time)"
                         : "");
        else if (g_str_has_prefix(line, "coverage: ") &&
                 !g_str_has_prefix(line, "coverage: timer "))
            say_note("%s", line);
    }
}

bool setup_generate(struct setup *setup, const struct run_request *request, struct error *error)
{
    struct generation_options options = generation_defaults();
    struct signals signals = {0};
    if (request->test.budget == 0)
        return true;
    options.budget = request->test.budget;
    options.seed = request->test.seed;
    options.shards = request->selection.shard.of;
    options.fails_sensors = request->test.fails_sensors;
    options.scan = request->test.scan > 0 ? request->test.scan : options.scan;
    if (!generation_fit_bench(&options, setup->specification, setup->bench, &signals, error))
        return false;
    struct generation_facts facts = generation_facts_new();
    g_autoptr(Sequence) sequence =
        generation_carry_out(setup->specification, setup->specification_source, setup->plant_source,
                             &options, &facts, error);
    generation_facts_clear(&facts);
    signals_clear(&signals);
    if (!sequence)
        return false;
    announce(sequence, request);
    return adopt_sequence(setup, sequence, setup->specification->path, error) &&
           finish_loading(setup, request, error);
}

nanos setup_duration(const struct setup *setup, const struct run_request *request)
{
    if (setup->sequence)
        return MAX(bench_duration_of(setup->bench, setup->sequence), request->live.duration);
    return (request->test.budget == BUDGET_AS_NEEDED ? MINUTE : request->test.budget) /
           MAX(request->selection.shard.of, 1);
}

nanos setup_nominal_duration(const struct setup *setup, const struct run_request *request)
{
    const struct sequence *sequence = setup->sequence;
    if (request->live.has_presses)
        return request->live.duration > 0 ? request->live.duration : DEFAULT_LOOP_DURATION;
    return sequence ? MAX(selection_nominal_duration(sequence, 0, sequence->step_count),
                          request->live.duration)
                    : setup_duration(setup, request);
}

void setup_free(struct setup *setup)
{
    if (!setup)
        return;
    rig_free(setup->rig);
    sequence_free(setup->sequence);
    json_decref(setup->selection);
    plant_free(setup->plant);
    source_free(setup->plant_source);
    bench_free(setup->bench);
    simulation_clear(&setup->simulation);
    program_free(setup->specification);
    source_free(setup->specification_source);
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
    if (!setup->sequence)
        return true;
    repeat_generator_warnings(setup);
    if (setup->specification &&
        !suspects_check_signals(setup->specification, setup->sequence, error))
        return false;
    if (!setup->bench) {
        expectations_warn(setup->sequence, setup->sequence->signals.outputs, setup->warnings);
        return timeline_check(setup->sequence, &DEFAULT_TIMING, error);
    }
    if ((setup->plant && !preflight_check_operator(setup->sequence, setup->plant, error)) ||
        !preflight_check(setup->sequence, setup->bench, options, error))
        return false;
    preflight_warn(setup->sequence, setup->plant, setup->rig, setup->warnings);
    return true;
}

bool setup_is_simulated(const struct setup *setup)
{
    return setup->simulation.simulator != NULL;
}

static json_t *list_requirements(const struct program *specification)
{
    g_autoptr(GPtrArray) all = texts_new();
    g_autoptr(GPtrArray) distinct = texts_new();
    for (size_t i = 0; i < specification->annotations->len; i++) {
        struct annotation each = g_array_index(specification->annotations, struct annotation, i);
        if (each.requirement)
            texts_add(all, "%s", each.requirement);
    }
    texts_merge(distinct, all);
    return json_texts(distinct);
}

void setup_describe(const struct setup *setup, json_t *manifest)
{
    json_t *devices = json_array();
    for (size_t i = 0; !setup_is_simulated(setup) && i < setup->bench->devices->len; i++) {
        const struct device *device = bench_device(setup->bench, i);
        json_array_append_new(
            devices, json_pack("{s:o, s:s, s:o, s:b}", "name", json_text(device->name), "driver",
                               device->driver_name, "address", json_text(device->description),
                               "simulated", rig_device_is_simulator(setup->rig, i)));
    }
    json_put(manifest, "devices", devices);
    if (setup->specification)
        json_put(manifest, "specified_requirements", list_requirements(setup->specification));
}

struct bench *setup_load_bench(const char *path, struct error *error)
{
    g_autoptr(Source) source = source_open(path, error);
    return source ? bench_read(source, NULL, error) : NULL;
}
