#include "plan/generate/constant_outputs.h"

#include "plan/states/partition.h"
#include "spec/cone.h"

bool machine_changes_an_output(const struct machine *machine)
{
    struct bits high = {0};
    struct bits low = {0};
    for (uint32_t state = 0; state < machine_state_count(machine); state++) {
        struct expectation outputs = machine_outputs(machine, state);
        high = bits_or(high, bits_and(outputs.checked, outputs.values));
        low = bits_or(low, bits_without(outputs.checked, outputs.values));
        if (bits_any(bits_and(high, low)))
            return true;
    }
    return false;
}

static bool assumptions_are_to_blame(const struct program *program)
{
    g_autoptr(GArray) none = g_array_new(FALSE, FALSE, sizeof(struct rule));
    struct program unbound = *program;
    unbound.assumptions = none;
    g_auto(Partition) partition = {0};
    struct error ignored;
    if (program->assumptions->len == 0 || program_has_numbers(program) ||
        !partition_make(&partition, &unbound, DIVIDE_IF_TOO_BIG, false, &ignored))
        return false;
    for (size_t i = 0; i < partition.parts->len; i++) {
        g_autoptr(Machine) machine = partition_take_machine(&partition, i, &ignored);
        if (machine && machine_changes_an_output(machine))
            return true;
    }
    return false;
}

static bool an_input_reaches_an_output(const struct program *program)
{
    g_autoptr(Cone) cone = cone_new(program);
    for (size_t i = 0; i < program_output_count(program); i++)
        cone_add(cone, program_output_slot(program, i));
    for (size_t i = 0; i < program_input_count(program); i++) {
        if (cone_has(cone, program_input_slot(i)))
            return true;
    }
    return false;
}

/* The specification itself never changes an output. */
static char *blame_specification(const struct program *program)
{
    g_autofree char *inputs =
        names_join(program->signals.inputs, bits_first(program_input_count(program)));
    if (program->unset_names)
        return g_strdup_printf("these variables are read but never set: %.300s; if they are "
                               "inputs, name them and the others with --inputs",
                               program->unset_names);
    /* Only a partial table has an assumption with no text. */
    if (program->assumptions->len > 0 && !program_rule(program->assumptions, 0)->text)
        return g_strdup("the table gives no output both a 0 and a 1; fill those in");
    if (!an_input_reaches_an_output(program))
        return g_strdup_printf("no input (%.300s) reaches an output; %s", inputs,
                               program->is_plc_project
                                   ? "name the right signals with --inputs and --outputs, or "
                                     "choose another POU with --pou"
                                   : "make an output depend on one");
    if (assumptions_are_to_blame(program))
        return g_strdup("'assume' rules out the inputs that would change one; loosen it");
    return g_strdup_printf("the outputs are constant, whatever the inputs (%.300s) do; %s", inputs,
                           program->is_plc_project
                               ? "if a signal is missing, or a variable that the program writes is "
                                 "really an input, name them with --inputs and --outputs"
                               : "mend the logic, where 'plcbench analyze' shows what each "
                                 "depends on");
}

/* The specification can change an output, but this plan cannot show it. */
static char *blame_plan(const struct program *program, const struct generation_options *options,
                        const struct generation_facts *facts)
{
    if (facts->short_timer)
        return g_strdup_printf("the timer %s is too short to be tested; lower the tolerance and "
                               "the settling time with --timing, or lengthen it",
                               facts->short_timer);
    if (facts->depends_on_age)
        return g_strdup_printf("they follow timers that run from power-up, and the PLC's age at "
                               "the first step is too uncertain; %s, or let an input start the "
                               "timers",
                               options->oldest == UNKNOWN_AGE
                                   ? "give the bench a reset signal or command"
                                   : "shorten the reset's pulse and boot, lower the tolerance");
    if (program->timers->len > 0)
        return g_strdup("they change too fast for the tolerance, or only after a race of timers or "
                        "a change of several inputs; lower it with --timing tolerance=TIME, or "
                        "set the delays further apart");
    if (options->from_rest)
        return g_strdup("none does after a start from rest; try --method tour, or a bench whose "
                        "reset keeps the inputs, without --from-rest");
    return g_strdup("that takes a change of several inputs at once; use --method tour, or loosen "
                    "'assume'");
}

bool constant_outputs_refuse(const struct program *program,
                             const struct generation_options *options,
                             const struct generation_facts *facts, struct error *error)
{
    g_autofree char *cause = facts->outputs_can_change ? blame_plan(program, options, facts)
                                                       : blame_specification(program);
    return error_at(error, (struct place){.file = program->path},
                    "no output can change in its test, which would prove nothing: %s", cause);
}
