#include "plan/analyze/analysis.h"

#include "base/memory.h"
#include "base/texts.h"
#include "plan/generate/generate.h"
#include "plan/states/condition.h"
#include "plan/states/couple_set.h"
#include "plan/states/equivalence_classes.h"
#include "plan/states/loops.h"
#include "plan/states/partition.h"
#include "spec/dependencies.h"

/* Past this, the methods' lengths are bounded from the counts instead of being generated. */
enum {
    MOST_COUPLES_PLANNED = 1 << 16
};

struct analyst {
    struct analysis *analysis;
    const struct machine *machine;
    GPtrArray *labels;
    struct error *error;
};

static const char *label_of(const struct analyst *analyst, uint32_t state)
{
    return g_ptr_array_index(analyst->labels, state);
}

static bool count_couples(const struct analyst *analyst)
{
    const struct machine *machine = analyst->machine;
    g_autofree uint8_t *testable = couple_set_sic_testable(machine, ANY_START, analyst->error);
    if (!testable)
        return false;
    struct analysis *analysis = analyst->analysis;
    analysis->states += machine_state_count(machine);
    analysis->couples += machine->couples;
    analysis->sic_testable += couple_set_count(machine, testable);
    for (uint32_t couple = 0; couple < machine->next.count && analysis->missed->len < MOST_EXAMPLES;
         couple++) {
        if (testable[couple] || machine_next(machine, couple) == NOT_ALLOWED)
            continue;
        struct missed_couple missed = {
            g_strdup(label_of(analyst, machine_state_of(machine, couple))),
            condition_of_combination(machine->program, machine_combination_of(machine, couple)),
        };
        g_array_append_val(analysis->missed, missed);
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
            texts_add(analyst->analysis->unreachable_steps, "%s", variable->name);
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
        if (!can_leave && analyst->analysis->dead_ends->len < MOST_EXAMPLES)
            texts_add(analyst->analysis->dead_ends, "%s", label_of(analyst, state));
    }
}

static bool list_groups(const struct analyst *analyst, GPtrArray *groups, const uint32_t *classes,
                        size_t class_count)
{
    size_t states = machine_state_count(analyst->machine);
    g_autofree uint32_t *sizes = memory_take(class_count, sizeof(uint32_t), analyst->error);
    for (size_t state = 0; sizes && state < states; state++)
        sizes[classes[state]]++;
    for (size_t number = 0; sizes && number < class_count && groups->len < MOST_EXAMPLES;
         number++) {
        if (sizes[number] < 2)
            continue;
        GPtrArray *group = texts_new();
        for (uint32_t state = 0; state < states && group->len < MOST_EXAMPLES; state++) {
            if (classes[state] == number)
                texts_add(group, "%s", label_of(analyst, state));
        }
        g_ptr_array_add(groups, group);
    }
    return sizes != NULL;
}

static bool find_classes(const struct analyst *analyst)
{
    struct analysis *analysis = analyst->analysis;
    size_t count = 0;
    bool is_complete = false;
    g_autofree uint32_t *classes =
        equivalence_classes_by_outputs(analyst->machine, &count, analyst->error);
    if (!classes || !list_groups(analyst, analysis->shared_outputs, classes, count) ||
        (analyst->machine->program->timers->len == 0 &&
         !equivalence_classes_refine(analyst->machine, classes, &count, &is_complete,
                                     analyst->error)))
        return false;
    if (!is_complete)
        g_clear_pointer(&analysis->indistinguishable, g_ptr_array_unref);
    return !analysis->indistinguishable ||
           list_groups(analyst, analysis->indistinguishable, classes, count);
}

static GPtrArray *path_to(const struct machine *machine, struct move move)
{
    GPtrArray *steps = texts_new();
    for (;; move = TABLE_AT(&machine->parents, struct move, move.from)) {
        g_autofree char *inputs = condition_of_combination(machine->program, move.combination);
        g_ptr_array_insert(
            steps, 0,
            move.timer == NO_TIMER
                ? g_strdup(inputs)
                : g_strdup_printf("%s, until %s expires", inputs,
                                  program_timer(machine->program, (size_t)move.timer)->name));
        if (move.from == POWER_UP)
            return steps;
    }
}

static void list_broken_nevers(const struct analyst *analyst)
{
    const struct machine *machine = analyst->machine;
    for (size_t i = 0; i < machine->program->nevers->len; i++) {
        const struct rule *rule = program_rule(machine->program->nevers, i);
        if (!machine->violations[i].is_found)
            continue;
        struct broken_never broken = {g_strdup(rule->text), rule->place.line,
                                      path_to(machine, machine->violations[i].move)};
        g_array_append_val(analyst->analysis->broken_nevers, broken);
    }
}

static bool analyse_machine(struct analysis *analysis, const struct machine *machine,
                            struct error *error)
{
    g_autoptr(GPtrArray) labels = machine_labels(machine);
    struct analyst analyst = {analysis, machine, labels, error};
    analysis->settle_scans = MAX(analysis->settle_scans, machine->most_passes);
    find_unreachable_steps(&analyst);
    find_dead_ends(&analyst);
    list_broken_nevers(&analyst);
    return count_couples(&analyst) && find_classes(&analyst) &&
           loops_find(machine, analysis->loops, error);
}

static struct estimate estimate_method(const struct analysis *analysis, enum method method)
{
    struct generation_options options = generation_defaults();
    options.method = method;
    if (analysis->couples > MOST_COUPLES_PLANNED) {
        /* A step tests two couples at most. */
        size_t steps =
            ((method == METHOD_SIC ? analysis->sic_testable : analysis->couples) + 1) / 2;
        return (struct estimate){.is_known = analysis->program->timers->len == 0,
                                 .steps = steps,
                                 .duration = (nanos)steps * options.timing.period};
    }
    struct generation_facts facts = generation_facts_new();
    struct error ignored;
    g_autoptr(Sequence) sequence = generate(analysis->program, &options, &facts, &ignored);
    generation_facts_clear(&facts);
    if (!sequence)
        return (struct estimate){.is_known = false};
    return (struct estimate){.is_known = true,
                             .is_exact = true,
                             .steps = sequence->step_count,
                             .duration = generation_duration(sequence, &options)};
}

static void clear_missed_couple(void *data)
{
    struct missed_couple *missed = data;
    g_free(missed->state);
    g_free(missed->inputs);
}

static void clear_broken_never(void *data)
{
    struct broken_never *broken = data;
    g_free(broken->text);
    g_ptr_array_unref(broken->steps);
}

static struct analysis *analysis_new(const struct program *program)
{
    struct analysis *analysis = g_new(struct analysis, 1);
    *analysis = (struct analysis){
        .program = program,
        .settle_scans = 1,
        .missed = g_array_new(FALSE, FALSE, sizeof(struct missed_couple)),
        .loops = loops_new(),
        .broken_nevers = g_array_new(FALSE, FALSE, sizeof(struct broken_never)),
        .unreachable_steps = texts_new(),
        .dead_ends = texts_new(),
        .shared_outputs = g_ptr_array_new_with_free_func((GDestroyNotify)g_ptr_array_unref),
        .indistinguishable = g_ptr_array_new_with_free_func((GDestroyNotify)g_ptr_array_unref),
        .parts = parts_find(program, false),
        .elements = dependencies_list(program),
        .method_count = program->timers->len > 0 ? 1 : METHOD_FULL + 1,
    };
    g_array_set_clear_func(analysis->missed, clear_missed_couple);
    g_array_set_clear_func(analysis->broken_nevers, clear_broken_never);
    return analysis;
}

void analysis_free(struct analysis *analysis)
{
    if (!analysis)
        return;
    g_array_unref(analysis->missed);
    g_ptr_array_unref(analysis->loops);
    g_array_unref(analysis->broken_nevers);
    g_ptr_array_unref(analysis->unreachable_steps);
    g_ptr_array_unref(analysis->dead_ends);
    g_ptr_array_unref(analysis->shared_outputs);
    g_clear_pointer(&analysis->indistinguishable, g_ptr_array_unref);
    g_ptr_array_unref(analysis->parts);
    g_ptr_array_unref(analysis->elements);
    g_free(analysis);
}

struct analysis *analysis_run(const struct program *program, struct error *error)
{
    g_auto(Partition) partition = {0};
    if (!partition_make(&partition, program, DIVIDE_IF_TOO_BIG, true, error))
        return NULL;
    g_autoptr(Analysis) analysis = analysis_new(program);
    analysis->is_split = partition.is_split;
    for (size_t i = 0; i < partition.parts->len; i++) {
        g_autoptr(Machine) machine = partition_take_machine(&partition, i, error);
        if (!machine || !analyse_machine(analysis, machine, error))
            return NULL;
    }
    for (size_t i = 0; i < analysis->method_count; i++)
        analysis->methods[i] = estimate_method(analysis, (enum method)i);
    return g_steal_pointer(&analysis);
}

bool analysis_found_something(const struct analysis *analysis)
{
    return analysis->loops->len > 0 || analysis->broken_nevers->len > 0 ||
           analysis->unreachable_steps->len > 0 || analysis->dead_ends->len > 0;
}

double analysis_sic_rate(const struct analysis *analysis)
{
    return (double)analysis->sic_testable / (double)MAX(analysis->couples, 1);
}
