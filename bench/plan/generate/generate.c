#include "plan/generate/generate.h"

#include "base/texts.h"
#include "plan/generate/across_parts.h"
#include "plan/generate/budget.h"
#include "plan/generate/compose.h"
#include "plan/generate/constant_outputs.h"
#include "plan/generate/timed.h"
#include "plan/generate/untimed.h"
#include "plan/prove/exhaustion.h"
#include "plan/states/coverage.h"
#include "plan/states/equivalence_classes.h"
#include "plan/states/loops.h"
#include "plan/states/partition.h"
#include "sequence/expectations.h"
#include "sequence/timeline.h"
#include "spec/dependencies.h"

#include <string.h>

struct generator {
    const struct program *whole;
    const struct generation_options *options;
    struct generation_facts *facts;
    struct error *error;
};

static bool check_converges(const struct generator *generator, const struct machine *machine)
{
    g_autoptr(GPtrArray) loops = loops_new();
    if (!loops_find(machine, loops, generator->error))
        return false;
    for (size_t i = 0; i < loops->len; i++) {
        g_autofree char *text = loop_describe(loops_at(loops, i));
        bool is_oscillation = loops_at(loops, i)->kind == LOOP_OSCILLATION;
        if (is_oscillation && !generator->whole->is_plc_project)
            return error_at(generator->error, (struct place){.file = machine->program->path},
                            "it cannot be tested, since it has %s; mend that, or rule those inputs "
                            "out with 'assume'",
                            text);
        if (is_oscillation)
            g_ptr_array_add(generator->facts->untested,
                            g_strdup_printf("the couples that lead to %s", text));
        g_ptr_array_add(generator->facts->warnings,
                        g_strdup_printf("it does not converge: it has %s%s", text,
                                        is_oscillation ? "; the sequence keeps clear of it" : ""));
    }
    for (size_t i = 0; i < machine->program->nevers->len; i++) {
        if (machine->violations[i].is_found)
            g_ptr_array_add(generator->facts->warnings,
                            g_strdup_printf("never '%s' is violated; 'plcbench analyze' shows how",
                                            program_rule(machine->program->nevers, i)->text));
    }
    return true;
}

static bool choose_start(const struct generator *generator, const struct machine *machine,
                         const struct part *part, uint32_t *start)
{
    *start = generator->options->from_rest ? 0 : ANY_START;
    for (size_t i = 0; generator->options->from_rest && i < part->inputs->len; i++)
        *start |= (uint32_t)bits_get(generator->options->rest.bits, part_index(part->inputs, i))
                  << i;
    return *start == ANY_START || is_state(machine->initial[*start]) ||
           error_at(generator->error, (struct place){.file = machine->program->path},
                    "it does not allow the inputs to start at rest; give them other 'safe' values "
                    "in the bench file (-c), or do without --from-rest, on a bench whose reset "
                    "keeps the inputs");
}

/* The first allowed combination that starts no timer, or else the first allowed one. */
static void choose_idle(const struct machine *machine, uint32_t start, struct part_plan *plan)
{
    for (uint32_t combination = machine->combinations, couple = 0; combination-- > 0;) {
        if (!couple_at_power_up(machine, start, combination, &couple))
            continue;
        bool is_quiet = machine_running(machine, machine_state_of(machine, couple)) == 0;
        if (is_quiet || !bits_any(plan->idle_outputs.checked))
            plan->idle_combination = combination;
        if (is_quiet)
            plan->idle_outputs = machine_outputs(machine, machine_state_of(machine, couple));
    }
}

/* A memory that may as well never be set, though an output is wired to it. */
static void list_masked_memories(const struct generator *generator, const struct program *program)
{
    g_autoptr(Layout) layout = layout_new(program);
    g_autoptr(Batch) batch = batch_new(layout);
    for (size_t site = 0; site < program->sites->len; site++) {
        struct fault never_set = fault_at(program, FAULT_LEFT_DROPPED, site);
        if (program_site(program, site)->kind == SITE_MEMORY &&
            exhaustion_proves(batch, &never_set, false))
            texts_add(generator->facts->untested, "%s: no output reveals it",
                      program_site(program, site)->detail);
    }
}

static bool gather_facts(const struct generator *generator, const struct machine *machine,
                         const struct sequence *sequence)
{
    struct generation_facts *facts = generator->facts;
    size_t covered = 0;
    size_t classes = 0;
    g_autofree uint32_t *class_of =
        equivalence_classes_by_outputs(machine, &classes, generator->error);
    if (!class_of || !coverage_measure(machine, sequence, &generator->options->timing, &covered,
                                       generator->error))
        return false;
    facts->outputs_can_change |= machine_changes_an_output(machine);
    facts->couples += machine->couples;
    facts->covered += covered;
    facts->most_scans = MAX(facts->most_scans, MAX(machine->most_passes, 1));
    facts->states_share_outputs |= classes < machine_state_count(machine);
    return true;
}

static bool plan_part(const struct generator *generator, struct partition *partition, size_t index,
                      struct part_plan *plan)
{
    g_autoptr(Machine) machine = partition_take_machine(partition, index, generator->error);
    uint32_t start = ANY_START;
    plan->part = parts_at(partition->parts, index);
    plan->sequence = sequence_new_for(&plan->part->program->signals);
    if (!machine || !check_converges(generator, machine) ||
        !choose_start(generator, machine, plan->part, &start))
        return false;
    choose_idle(machine, start, plan);
    if (partition->is_split)
        list_masked_memories(generator, machine->program);
    bool generated = machine->program->timers->len > 0 || generator->options->thorough
                         ? timed_generate(machine, generator->options, start, plan->sequence,
                                          &plan->run_out, generator->facts, generator->error)
                         : untimed_generate(machine, generator->options, start, plan->sequence,
                                            generator->facts, generator->error);
    return generated && gather_facts(generator, machine, plan->sequence);
}

static void list_unreached(const struct program *program, struct generation_facts *facts)
{
    g_autoptr(GPtrArray) elements = dependencies_list(program);
    for (size_t i = 0; i < elements->len; i++) {
        const struct element *element = element_at(elements, i);
        if (!element->reaches_output)
            texts_add(facts->untested, "%s: no output reveals it", element->name);
    }
}

static bool check_options(const struct program *program, const struct generation_options *options,
                          struct error *error)
{
    bool is_plain_sic = options->method == METHOD_SIC && options->max_segment == 0;
    if (options->fails_sensors && options->restarts != RESTARTS_FREE)
        return error_set(error, ERROR_INPUT,
                         "a failed sensor stays so until the PLC is reset, and the bench has no "
                         "'reset'; add one, or drop --failed-sensors");
    if (options->budget > 0)
        return (is_plain_sic && !options->thorough && !options->split) ||
               error_set(error, ERROR_INPUT,
                         "%s has a method of its own; drop --method, --max-segment, "
                         "--thorough and --split",
                         options->plant ? "--plant" : "--budget");
    if (options->thorough && !is_plain_sic)
        return error_set(
            error, ERROR_INPUT,
            "--thorough adds to a whole SIC sequence; drop --method and --max-segment");
    if (program->timers->len > 0 && !is_plain_sic)
        return error_at(error, (struct place){.file = program->path},
                        "it has timers, whose tests change one input at a time and cannot be cut "
                        "short; drop --method and --max-segment");
    return true;
}

static struct sequence *plan_exactly(const struct program *program,
                                     const struct generation_options *options,
                                     struct generation_facts *facts, struct error *error)
{
    struct generator generator = {program, options, facts, error};
    g_auto(Partition) partition = {0};
    if (!partition_make(&partition, program,
                        options->split ? DIVIDE_ALWAYS : DIVIDE_IF_TOO_BIG_OR_TIMED, false, error))
        return NULL;
    size_t count = partition.parts->len;
    struct part_plan *plans = g_new0(struct part_plan, count + 1);
    bool planned = true;
    for (size_t i = 0; planned && i < count; i++)
        planned = plan_part(&generator, &partition, i, &plans[i]);
    g_autoptr(Sequence) sequence = NULL;
    if (planned)
        sequence = partition.is_split ? compose(program, plans, count, options, error)
                                      : g_steal_pointer(&plans[0].sequence);
    for (size_t i = 0; i < count; i++)
        sequence_free(plans[i].sequence);
    g_free(plans);
    bool may_cross = options->thorough && count > 1 && options->restarts == RESTARTS_FREE &&
                     program->timers->len <= MOST_TIMERS_PLANNED;
    if (!sequence || (may_cross && !across_parts_extend(program, options, sequence, facts, error)))
        return NULL;

    facts->parts = partition.is_split ? count : 0;
    facts->is_shortest &= !partition.is_split && !options->thorough;
    facts->oldest = options->oldest;
    facts->is_timed = program->timers->len > 0;
    /* Parts that share a segment share its first step too. */
    if (partition.is_split && options->from_rest)
        facts->lower_bound -= MIN(facts->lower_bound, count - 1);
    list_unreached(program, facts);
    return g_steal_pointer(&sequence);
}

/* The sequence may have no steps. */
static struct sequence *plan_whole(const struct program *program,
                                   const struct generation_options *options,
                                   struct generation_facts *facts, struct error *error)
{
    return (options->budget > 0 ? budget_generate : plan_exactly)(program, options, facts, error);
}

static size_t count_changing_outputs(const struct sequence *sequence)
{
    return bits_count(expectations_changing(sequence));
}

static struct generation_options with_command_time(const struct generation_options *options,
                                                   nanos time)
{
    struct generation_options changed = *options;
    changed.oldest += time - options->command_time;
    changed.command_time = time;
    return changed;
}

static size_t try_command_time(const struct program *program,
                               const struct generation_options *options, nanos time)
{
    struct generation_options trial = with_command_time(options, time);
    struct generation_facts facts = generation_facts_new();
    struct error ignored;
    g_autoptr(Sequence) sequence = plan_whole(program, &trial, &facts, &ignored);
    generation_facts_clear(&facts);
    return sequence ? count_changing_outputs(sequence) : 0;
}

/*
 * A reset command's time-out is usually far beyond what it takes, and allowing for all of it can
 * leave an output untested. This gives the longest time that costs no output. A time that a command
 * may well exceed is risked only where there would be no test at all.
 */
static nanos choose_command_time(const struct program *program,
                                 const struct generation_options *options, size_t changing)
{
    static const nanos TIMES_IN_MS[] = {10000, 5000, 3000, 2000, 1500, 1000, 500, 200, 0};
    nanos least = changing > 0 ? 2 * SECOND : 0;
    nanos chosen = options->command_time;
    for (size_t i = 0; i < G_N_ELEMENTS(TIMES_IN_MS) && changing < program_output_count(program);
         i++) {
        nanos time = TIMES_IN_MS[i] * MILLISECOND;
        size_t count =
            time >= least && time < chosen ? try_command_time(program, options, time) : 0;
        if (count > changing) {
            changing = count;
            chosen = time;
        }
    }
    return chosen;
}

static struct sequence *plan_for_reset(const struct program *program,
                                       const struct generation_options *options,
                                       struct generation_facts *facts, struct error *error)
{
    struct sequence *sequence = plan_whole(program, options, facts, error);
    if (!sequence || !facts->depends_on_age || options->command_time == 0)
        return sequence;
    struct generation_options hopeful = with_command_time(
        options, choose_command_time(program, options, count_changing_outputs(sequence)));
    if (hopeful.command_time == options->command_time)
        return sequence;
    sequence_free(sequence);
    generation_facts_clear(facts);
    *facts = generation_facts_new();
    g_ptr_array_add(
        facts->warnings,
        g_strdup_printf("the test holds only if its first step comes within %s of the PLC's "
                        "restart, but reset.timeout lets the command take longer; lower that, or "
                        "use a reset signal",
                        duration_exact(hopeful.oldest).text));
    return plan_whole(program, &hopeful, facts, error);
}

static bool check_result(const struct program *program, const struct sequence *sequence,
                         const struct generation_options *options,
                         const struct generation_facts *facts, struct error *error)
{
    if (count_changing_outputs(sequence) == 0 && facts->faults.of_fate[FATE_NEEDS_TIME] > 0)
        return error_at(error, (struct place){.file = program->path},
                        "no output can change within %s, so the test would prove nothing; its "
                        "faults need a budget of %s",
                        duration_exact(options->budget).text,
                        duration_exact(facts->faults.needed).text);
    if (count_changing_outputs(sequence) == 0)
        return constant_outputs_refuse(program, options, facts, error);
    if (options->restarts != RESTARTS_FREE && options->max_segment > 0 &&
        sequence->step_count > options->max_segment)
        return error_set(error, ERROR_INPUT,
                         "--max-segment %zu would cut the %zu steps into several segments, but the "
                         "bench has no 'reset' to start them with; add one, or drop --max-segment",
                         options->max_segment, sequence->step_count);
    return timeline_check(sequence, &options->timing, error) ||
           error_prefix(error, "internal error: ");
}

struct sequence *generate(const struct program *program, const struct generation_options *options,
                          struct generation_facts *facts, struct error *error)
{
    struct generation_options playable = *options;
    if (options->restarts != RESTARTS_FREE)
        playable.max_segment = 0;
    g_autoptr(Sequence) sequence = check_options(program, options, error)
                                       ? plan_for_reset(program, &playable, facts, error)
                                       : NULL;
    if (!sequence || !check_result(program, sequence, options, facts, error))
        return NULL;
    if (options->restarts != RESTARTS_FREE &&
        (options->budget > 0 || facts->covered < facts->couples))
        g_ptr_array_insert(
            facts->untested, 0,
            g_strdup("whatever needs a second start, or a start with other inputs, since "
                     "the bench has no reset"));
    return g_steal_pointer(&sequence);
}
