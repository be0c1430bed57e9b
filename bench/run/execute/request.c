#include "run/execute/request.h"

#include "plan/generate/options.h"
#include "run/execute/presses.h"
#include "run/record/folder.h"

#include <string.h>

void run_request_clear(struct run_request *request)
{
    g_free(request->sequence);
    g_free(request->bench);
    g_free(request->bench_folder);
    g_free(request->spec);
    g_free(request->sequence_name);
    g_free(request->plc_name);
    g_free(request->specification);
    g_free(request->specification_name);
    g_free(request->plant);
    g_free(request->plant_name);
    g_free(request->user);
    simulation_options_clear(&request->simulation);
    g_strfreev(request->timing);
    g_strfreev(request->tags);
    g_strfreev(request->nevers);
    selection_clear(&request->selection);
    g_strfreev(request->table.sheets);
    *request = (struct run_request){0};
}

struct run_request run_request_bench_only(const struct run_request *request)
{
    struct run_request bench_only = *request;
    bench_only.sequence = bench_only.specification = bench_only.plant = NULL;
    bench_only.live = (struct live_request){0};
    return bench_only;
}

json_t *run_request_describe_play_options(const struct play_options *options)
{
    return json_pack("{s:i, s:b, s:i}", "retries", (int)options->retries, "fail_fast",
                     options->fail_fast, "max_findings", (int)options->max_findings);
}

struct play_options run_request_read_play_options(const json_t *options)
{
    return (struct play_options){
        .retries = (unsigned)CLAMP(json_get_integer(options, "retries"), 0, MAX_RETRIES),
        .fail_fast = json_get_boolean(options, "fail_fast"),
        .max_findings = (unsigned)CLAMP(json_get_integer(options, "max_findings"), 0, MAX_FINDINGS),
    };
}

void run_request_put_test(json_t *options, const struct run_request *request)
{
    const struct spec_choice *choice = &request->simulation.choice;
    const struct test_request *test = &request->test;
    const struct live_request *live = &request->live;
    if (request->specification || test->budget > 0)
        json_put(options, "specification",
                 json_pack("{s:o, s:o, s:o, s:o}", "pou", json_text(choice->pou), "inputs",
                           json_text(choice->inputs), "outputs", json_text(choice->outputs),
                           "dialect", json_text(choice->dialect)));
    if (test->budget > 0)
        json_put(options, "test",
                 json_pack("{s:o, s:I, s:o}", "budget",
                           json_text(test->budget == BUDGET_AS_NEEDED
                                         ? NULL
                                         : duration_exact(test->budget).text),
                           "seed", (json_int_t)test->seed, "scan",
                           json_text(test->scan == 0 ? NULL : duration_exact(test->scan).text)));
    if (test->fails_sensors)
        json_put_boolean(json_object_get(options, "test"), "failed_sensors", true);
    if (live->is_asked)
        json_put(
            options, "plant",
            json_pack("{s:o, s:o}", "for",
                      json_text(live->duration > 0 ? duration_exact(live->duration).text : NULL),
                      "seed", live->is_seeded ? json_integer(live->seed) : json_null()));
}

static bool table_options_given(const struct table_options *table)
{
    return table->sheets || table->takes_all_sheets || table->blank_is_unchanged ||
           table->resets_each_case;
}

void run_request_put_table(json_t *options, const struct run_request *request)
{
    const struct table_options *table = &request->table;
    selection_put(options, &request->selection);
    if (table_options_given(table))
        json_put(options, "table",
                 json_pack("{s:o, s:b, s:b, s:b}", "sheets",
                           json_words((const char *const *)table->sheets), "all_sheets",
                           table->takes_all_sheets, "blank_unchanged", table->blank_is_unchanged,
                           "reset_each_case", table->resets_each_case));
}

void run_request_read_table(struct run_request *request, const json_t *options)
{
    const json_t *table = json_object_get(options, "table");
    bool names_sheets = json_array_size(json_object_get(table, "sheets")) > 0;
    selection_read(&request->selection, options);
    request->table = (struct table_options){
        .sheets = names_sheets ? json_copy_words(table, "sheets") : NULL,
        .takes_all_sheets = json_get_boolean(table, "all_sheets"),
        .blank_is_unchanged = json_get_boolean(table, "blank_unchanged"),
        .resets_each_case = json_get_boolean(table, "reset_each_case"),
    };
}

static void read_choice(struct spec_choice *choice, const json_t *object)
{
    if (!object)
        return;
    spec_choice_clear(choice);
    *choice = (struct spec_choice){json_copy_text(object, "pou"), json_copy_text(object, "inputs"),
                                   json_copy_text(object, "outputs"),
                                   .dialect = json_copy_text(object, "dialect")};
}

static struct live_request read_live(const json_t *options)
{
    const json_t *plant = json_object_get(options, "plant");
    struct live_request live = {.is_asked = plant != NULL,
                                .is_seeded = json_is_integer(json_object_get(plant, "seed")),
                                .seed = (uint32_t)json_get_integer(plant, "seed")};
    if (duration_parse(json_get_text(plant, "for"), &live.duration))
        live.duration = 0;
    live.duration = MIN(live.duration, LONGEST_LOOP_DURATION);
    return live;
}

void run_request_read_test(struct run_request *request, const json_t *options)
{
    const json_t *test = json_object_get(options, "test");
    read_choice(&request->simulation.choice, json_object_get(options, "specification"));
    request->live = read_live(options);
    request->live.has_presses = request->live.is_seeded;
    if (!test)
        return;
    request->live = (struct live_request){0};
    request->test.fails_sensors = json_get_boolean(test, "failed_sensors");
    request->test.seed = (uint32_t)json_get_integer(test, "seed");
    if (duration_parse(json_get_text(test, "budget"), &request->test.budget) ||
        request->test.budget <= 0)
        request->test.budget = BUDGET_AS_NEEDED;
    if (duration_parse(json_get_text(test, "scan"), &request->test.scan))
        request->test.scan = 0;
}

static json_t *describe_options(const struct run_request *request)
{
    const struct simulation_options *simulation = &request->simulation;
    json_t *options = run_request_describe_play_options(&request->play);
    if (request->nevers && request->nevers[0])
        json_put(options, "never", json_words((const char *const *)request->nevers));
    if (request->spec)
        json_object_set_new(
            options, "simulation",
            json_pack("{s:o, s:o, s:o, s:o, s:o, s:o, s:o, s:o}", "pou",
                      json_text(simulation->choice.pou), "inputs",
                      json_text(simulation->choice.inputs), "outputs",
                      json_text(simulation->choice.outputs), "scan", json_text(simulation->scan),
                      "delay", json_text(simulation->delay), "skew", json_text(simulation->skew),
                      "faults", json_words((const char *const *)simulation->faults), "timing",
                      json_words((const char *const *)request->timing)));
    if (request->spec && simulation->choice.dialect)
        json_put_text(json_object_get(options, "simulation"), "dialect",
                      simulation->choice.dialect);
    run_request_put_test(options, request);
    run_request_put_table(options, request);
    return options;
}

json_t *run_request_manifest(const struct run_request *request, const struct bench *bench,
                             struct error *error)
{
    json_t *tags = tags_parse(request->tags, error);
    if (!tags)
        return NULL;
    json_t *manifest = folder_new_manifest();
    if (request->user)
        json_object_set_new(manifest, "user", json_text(request->user));
    json_object_set_new(manifest, "rules",
                        json_integer(request->rules == RULES_1 ? 1 : PLCBENCH_RULES));
    json_object_set_new(manifest, "simulated", json_boolean(request->spec));
    json_object_set_new(manifest, "bench", json_text(bench->name));
    json_object_set_new(manifest, "bench_folder", json_text(bench->folder));
    json_object_set_new(manifest, "tags", tags);
    json_object_set_new(manifest, "options", describe_options(request));
    return manifest;
}

const char *run_request_plc_role(const struct run_request *request)
{
    return request->spec ? "spec" : "bench";
}

static void restore_options(struct run_request *request, const json_t *options)
{
    const json_t *simulation = json_object_get(options, "simulation");
    request->play = run_request_read_play_options(options);
    request->live = read_live(options);
    run_request_read_table(request, options);
    request->nevers = json_copy_words(options, "never");
    request->simulation = (struct simulation_options){
        .scan = json_copy_text(simulation, "scan"),
        .delay = json_copy_text(simulation, "delay"),
        .skew = json_copy_text(simulation, "skew"),
        .faults = simulation ? json_copy_words(simulation, "faults") : NULL,
    };
    read_choice(&request->simulation.choice, simulation);
    read_choice(&request->simulation.choice, json_object_get(options, "specification"));
    request->timing = json_copy_words(simulation, "timing");
}

static bool restore_file(const char *folder, const json_t *manifest, const char *role, char **path,
                         char **name, struct error *error)
{
    const json_t *file = json_object_get(json_object_get(manifest, "files"), role);
    *path = folder_find_file(folder, file, error);
    *name = json_copy_text(file, "path");
    return *path != NULL;
}

bool run_request_restore(struct run_request *request, const char *folder, const json_t *manifest,
                         struct error *error)
{
    bool simulated = json_get_boolean(manifest, "simulated");
    if (!restore_file(folder, manifest, simulated ? "spec" : "bench",
                      simulated ? &request->spec : &request->bench, &request->plc_name, error) ||
        (json_object_get(json_object_get(manifest, "files"), "specification") &&
         !restore_file(folder, manifest, "specification", &request->specification,
                       &request->specification_name, error)) ||
        (json_object_get(json_object_get(manifest, "options"), "plant") &&
         !restore_file(folder, manifest, "plant", &request->plant, &request->plant_name, error)))
        return false;
    request->bench_folder = json_copy_text(manifest, "bench_folder");
    request->user = json_copy_text(manifest, "user");
    request->tags = tags_format(json_object_get(manifest, "tags"));
    restore_options(request, json_object_get(manifest, "options"));
    request->selection.chosen = json_incref(json_object_get(manifest, "selection"));
    request->rules = json_get_integer(manifest, "rules") < 2 ? RULES_1 : RULES_OF_TODAY;
    request->simulation.choice.rules = request->rules;
    return json_get_integer(manifest, "rules") <= PLCBENCH_RULES ||
           error_at(error, (struct place){.file = folder},
                    "played by a newer plcbench, under other rules; upgrade");
}

char **tags_format(const json_t *tags)
{
    char **words = g_new0(char *, json_object_size(tags) + 1);
    size_t count = 0;
    const char *key = NULL;
    json_t *value = NULL;
    json_object_foreach ((json_t *)tags, key, value)
        words[count++] = g_strconcat(key, "=", json_string_value(value), NULL);
    return words;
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
