#include "analysis/analysis.h"

#include "base/memory.h"
#include "base/version.h"
#include "generate/generate.h"
#include "machine/condition.h"
#include "machine/couple_set.h"
#include "machine/division.h"
#include "machine/likeness.h"
#include "machine/loops.h"
#include "spec/dependencies.h"

/* Past this, the methods' lengths are bounded from the counts instead of being generated. */
enum {
    MOST_COUPLES_PLANNED = 1 << 16
};

struct analyst {
    json_t *report;
    const struct machine *machine;
    GPtrArray *labels;
    struct error *error;
};

static const char *label_of(const struct analyst *analyst, uint32_t state)
{
    return g_ptr_array_index(analyst->labels, state);
}

static void add_example(const struct analyst *analyst, const char *key, json_t *example)
{
    json_t *list = json_object_get(analyst->report, key);
    if (json_array_size(list) < MOST_EXAMPLES)
        json_array_append(list, example);
    json_decref(example);
}

static bool count_couples(const struct analyst *analyst)
{
    const struct machine *machine = analyst->machine;
    g_autofree uint8_t *testable = couple_set_sic_testable(machine, ANY_START, analyst->error);
    if (!testable)
        return false;
    json_add_count(analyst->report, "states", machine_state_count(machine));
    json_add_count(analyst->report, "couples", machine->couples);
    json_add_count(analyst->report, "sic_testable", couple_set_count(machine, testable));
    for (uint32_t couple = 0, listed = 0; couple < machine->next.count && listed < MOST_EXAMPLES;
         couple++) {
        if (testable[couple] || machine_next(machine, couple) == NOT_ALLOWED)
            continue;
        g_autofree char *inputs =
            condition_of_combination(machine->program, machine_combination_of(machine, couple));
        add_example(analyst, "sic_missed",
                    json_pack("{s:s, s:s}", "state",
                              label_of(analyst, machine_state_of(machine, couple)), "inputs",
                              inputs));
        listed++;
    }
    return true;
}

static void find_unreachable_steps(const struct analyst *analyst)
{
    const struct lanes *lanes = analyst->machine->lanes;
    for (size_t bit = 0; bit < lanes->key_bits; bit++) {
        const struct variable *variable = NULL;
        lanes_bit_name(lanes, bit, &variable);
        if (variable && variable->is_step && !variable->is_initial &&
            !analyst->machine->ever_moved[bit])
            json_array_append_new(json_object_get(analyst->report, "unreachable_steps"),
                                  json_text(variable->name));
    }
}

static void find_dead_ends(const struct analyst *analyst)
{
    const struct machine *machine = analyst->machine;
    for (uint32_t state = 0;
         machine_state_count(machine) > 1 && state < machine_state_count(machine); state++) {
        bool can_leave = machine_running(machine, state) != 0;
        for (uint32_t combination = 0; !can_leave && combination < machine->combinations;
             combination++) {
            uint32_t next = machine_next(machine, machine_couple(machine, state, combination));
            can_leave = next != state && next != NOT_ALLOWED;
        }
        if (!can_leave)
            add_example(analyst, "dead_ends", json_text(label_of(analyst, state)));
    }
}

static bool list_groups(const struct analyst *analyst, const char *key, const uint32_t *classes,
                        size_t class_count)
{
    size_t states = machine_state_count(analyst->machine);
    g_autofree uint32_t *sizes = memory_take(class_count, sizeof(uint32_t), analyst->error);
    for (size_t state = 0; sizes && state < states; state++)
        sizes[classes[state]]++;
    for (size_t number = 0, listed = 0; sizes && number < class_count && listed < MOST_EXAMPLES;
         number++) {
        if (sizes[number] < 2)
            continue;
        json_t *group = json_array();
        for (uint32_t state = 0; state < states && json_array_size(group) < MOST_EXAMPLES;
             state++) {
            if (classes[state] == number)
                json_array_append_new(group, json_text(label_of(analyst, state)));
        }
        add_example(analyst, key, group);
        listed++;
    }
    return sizes != NULL;
}

static bool find_likenesses(const struct analyst *analyst)
{
    size_t count = 0;
    bool is_complete = false;
    g_autofree uint32_t *classes = likeness_by_outputs(analyst->machine, &count, analyst->error);
    if (!classes || !list_groups(analyst, "shared_outputs", classes, count) ||
        (analyst->machine->program->timers->len == 0 &&
         !likeness_refine(analyst->machine, classes, &count, &is_complete, analyst->error)))
        return false;
    if (!is_complete)
        json_object_set_new(analyst->report, "indistinguishable", json_null());
    return !is_complete || list_groups(analyst, "indistinguishable", classes, count);
}

static json_t *way_to(const struct machine *machine, struct move move)
{
    json_t *steps = json_array();
    for (;; move = TABLE_AT(&machine->parents, struct move, move.from)) {
        g_autofree char *inputs = condition_of_combination(machine->program, move.combination);
        json_array_insert_new(
            steps, 0,
            move.timer == NO_TIMER
                ? json_text(inputs)
                : json_sprintf("%s, until %s expires", inputs,
                               program_timer(machine->program, (size_t)move.timer)->name));
        if (move.from == POWER_UP)
            return steps;
    }
}

static void list_violations(const struct analyst *analyst)
{
    const struct machine *machine = analyst->machine;
    for (size_t i = 0; i < machine->program->nevers->len; i++) {
        const struct rule *rule = program_rule(machine->program->nevers, i);
        if (machine->violations[i].is_found)
            json_array_append_new(json_object_get(analyst->report, "violations"),
                                  json_pack("{s:s, s:i, s:o}", "never", rule->text, "line",
                                            (int)rule->place.line, "sequence",
                                            way_to(machine, machine->violations[i].move)));
    }
}

static bool analyse_machine(json_t *report, const struct machine *machine, struct error *error)
{
    g_autoptr(GPtrArray) labels = machine_labels(machine);
    struct analyst analyst = {report, machine, labels, error};
    json_int_t scans = MAX(json_get_integer(report, "settle_scans"), MAX(machine->most_passes, 1));
    json_object_set_new(report, "settle_scans", json_integer(scans));
    find_unreachable_steps(&analyst);
    find_dead_ends(&analyst);
    list_violations(&analyst);
    return count_couples(&analyst) && find_likenesses(&analyst) &&
           loops_find(machine, json_object_get(report, "loops"), error);
}

static json_t *describe_parts(const struct program *program)
{
    g_autoptr(GPtrArray) parts = parts_find(program, false);
    json_t *list = json_array();
    for (size_t i = 0; i < parts->len; i++) {
        const struct signals *signals = &parts_at(parts, i)->program->signals;
        json_array_append_new(list, json_pack("{s:o, s:o}", "inputs",
                                              json_words(names_list(signals->inputs)), "outputs",
                                              json_words(names_list(signals->outputs))));
    }
    return list;
}

static json_t *estimate_method(const struct program *program, const json_t *report,
                               enum method method)
{
    struct generation_options options = generation_defaults();
    options.method = method;
    if (json_get_integer(report, "couples") > MOST_COUPLES_PLANNED) {
        /* A step tests two couples at most. */
        json_int_t steps =
            (json_get_integer(report, method == METHOD_SIC ? "sic_testable" : "couples") + 1) / 2;
        return program->timers->len > 0
                   ? json_null()
                   : json_pack("{s:I, s:f, s:b}", "steps", steps, "duration_s",
                               (double)(steps * options.timing.period) / SECOND, "exact", false);
    }
    struct generation_facts facts = generation_facts_new();
    struct error ignored;
    g_autoptr(Sequence) sequence = generate(program, &options, &facts, &ignored);
    generation_facts_clear(&facts);
    if (!sequence)
        return json_null();
    return json_pack("{s:I, s:f, s:b}", "steps", (json_int_t)sequence->step_count, "duration_s",
                     (double)generation_duration(sequence, &options) / SECOND, "exact", true);
}

static void conclude(json_t *report, const struct program *program)
{
    json_t *methods = json_object();
    for (enum method method = METHOD_SIC;
         method <= (program->timers->len > 0 ? METHOD_SIC : METHOD_FULL); method++)
        json_object_set_new(methods, METHOD_NAMES[method],
                            estimate_method(program, report, method));
    json_object_set_new(report, "converges",
                        json_boolean(json_array_size(json_object_get(report, "loops")) == 0));
    json_object_set_new(report, "sic_rate",
                        json_real((double)json_get_integer(report, "sic_testable") /
                                  (double)MAX(json_get_integer(report, "couples"), 1)));
    json_object_set_new(report, "methods", methods);
    json_object_set_new(report, "parts", describe_parts(program));
    json_object_set_new(report, "dependencies", dependencies_list(program));
}

json_t *analysis_run(const struct program *program, struct error *error)
{
    g_auto(Division) division = {0};
    if (!division_make(&division, program, DIVIDE_IF_TOO_BIG, true, error))
        return NULL;
    json_auto_t *report = json_pack(
        "{s:i, s:o, s:i, s:i, s:i, s:i, s:i, s:b, s:b, s:i, s:o, s:o, s:[], s:[], s:[], s:[], "
        "s:[], s:[], s:[]}",
        "format", PLCBENCH_FORMAT, "name", json_text(program->name), "inputs",
        (int)program_input_count(program), "outputs", (int)program_output_count(program), "states",
        0, "couples", 0, "sic_testable", 0, "converges", true, "split", division.is_split, "timers",
        (int)program->timers->len, "input_names", json_words(names_list(program->signals.inputs)),
        "output_names", json_words(names_list(program->signals.outputs)), "loops", "violations",
        "unreachable_steps", "dead_ends", "sic_missed", "shared_outputs", "indistinguishable");
    for (size_t i = 0; i < division.parts->len; i++) {
        g_autoptr(Machine) machine = division_take_machine(&division, i, error);
        if (!machine || !analyse_machine(report, machine, error))
            return NULL;
    }
    conclude(report, program);
    return json_incref(report);
}

bool analysis_found_something(const json_t *analysis)
{
    static const char *const FINDINGS[] = {"loops", "violations", "unreachable_steps", "dead_ends"};
    const json_t *against = json_object_get(analysis, "against");
    size_t count = json_array_size(json_object_get(against, "differences")) +
                   json_is_false(json_object_get(against, "equivalent"));
    for (size_t i = 0; i < G_N_ELEMENTS(FINDINGS); i++)
        count += json_array_size(json_object_get(analysis, FINDINGS[i]));
    return count > 0;
}
