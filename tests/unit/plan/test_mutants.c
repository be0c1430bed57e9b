#include "tests/unit/support.h"

#include "plan/prove/symbolic.h"
#include "plan/simulate/batch_clocks.h"
#include "plan/simulate/batch_store.h"
#include "spec/faults/model.h"
#include "spec/faults/mutant.h"
#include "spec/interpreter.h"

#define SCAN_TIME (330 * MILLISECOND)

enum {
    SCANS = 60,
    FAULTS_FOR_ONE_FORMULA = 7,
};

static const char *const EXAMPLES[] = {"sequences/pumps.yaml", "sequences/fan.yaml",
                                       "sequences/packer.st"};

static struct program *load_example(const char *path)
{
    g_autofree char *text = project_file(path);
    return load_program(text);
}

static void change_an_input(const struct program *program, GRand *random, struct values *inputs)
{
    size_t input = (size_t)g_rand_int_range(random, 0, (gint32)program_input_count(program));
    const struct quantities *numeric = &program->signals.numeric_inputs;
    if (bits_get(numeric->signals, input))
        inputs->numbers[quantities_number(numeric, input)] = g_rand_int_range(random, 0, 120);
    else
        bits_set(&inputs->bits, input, !bits_get(inputs->bits, input));
}

/* The other lanes have faults of their own, which must not disturb this one. */
static void check_lane(struct batch *batch, unsigned lane, const struct fault *fault)
{
    const struct program *program = batch->layout->program;
    g_autoptr(Mutant) mutant = mutant_new(program, fault);
    g_autoptr(Interpreter) interpreter = interpreter_new(mutant);
    g_autoptr(GRand) random = g_rand_new_with_seed(lane);
    struct values inputs = {0};
    batch_power_up(batch);
    for (nanos now = 0; now < SCANS * SCAN_TIME; now += SCAN_TIME) {
        change_an_input(program, random, &inputs);
        interpreter_scan(interpreter, &inputs, now);
        batch_set_inputs(batch, &inputs);
        batch_set_time(batch, now);
        batch_pass(batch);
        for (size_t i = 0; i < program_output_count(program); i++) {
            slot_index slot = program_output_slot(program, i);
            if (batch_value(batch, slot, lane) != interpreter_slots(interpreter)[slot])
                ck_abort_msg("%s", fault_describe(program, fault));
        }
    }
}

START_TEST(each_lane_of_a_batch_does_as_its_mutant)
{
    g_autoptr(Program) program = load_example(EXAMPLES[_i]);
    g_autoptr(FaultModel) model = fault_model_new(program, FAULTS_ALL);
    g_autoptr(Layout) layout = layout_new(program);
    g_autoptr(Batch) batch = batch_new(layout);
    ck_assert_uint_gt(model->faults->len, LANES);
    for (size_t first = 0; first < model->faults->len; first += LANES) {
        struct lane_fault faults[LANES];
        size_t count = MIN(model->faults->len - first, LANES);
        for (size_t lane = 0; lane < count; lane++)
            faults[lane] =
                (struct lane_fault){fault_model_at(model, first + lane), UINT64_C(1) << lane};
        batch_set_faults(batch, faults, count);
        for (unsigned lane = 0; lane < count; lane++)
            check_lane(batch, lane, faults[lane].fault);
    }
}
END_TEST

/* With every input known, a formula folds to a constant. */
static void check_formula(const struct workbench *bench, const struct fault *fault, GRand *random)
{
    const struct program *program = bench->layout->program;
    g_autoptr(Mutant) mutant = mutant_new(program, fault);
    g_autoptr(Interpreter) interpreter = interpreter_new(mutant);
    g_autoptr(Symbolic) state = symbolic_new(bench, NULL);
    struct values inputs = {0};
    for (int scan = 0; scan < SCANS; scan++) {
        change_an_input(program, random, &inputs);
        interpreter_scan(interpreter, &inputs, 0);
        for (size_t i = 0; i < program_input_count(program); i++)
            state->bits[program_input_slot(i)] =
                bits_get(inputs.bits, i) ? LITERAL_TRUE : LITERAL_FALSE;
        symbolic_pass(state, mutant);
        for (size_t i = 0; i < program_output_count(program); i++) {
            slot_index slot = program_output_slot(program, i);
            if (state->bits[slot] !=
                (interpreter_slots(interpreter)[slot] ? LITERAL_TRUE : LITERAL_FALSE))
                ck_abort_msg("%s", fault_describe(program, fault));
        }
    }
}

START_TEST(a_formula_does_as_its_mutant)
{
    g_autoptr(Program) program = load_example(EXAMPLES[0]);
    g_autoptr(FaultModel) model = fault_model_new(program, FAULTS_ALL);
    g_autoptr(Layout) layout = layout_new(program);
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    g_auto(Workbench) bench = workbench_new(layout);
    ck_assert_uint_gt(model->faults->len, 0);
    for (size_t i = 0; i < model->faults->len; i += FAULTS_FOR_ONE_FORMULA)
        check_formula(&bench, fault_model_at(model, i), random);
}
END_TEST

Suite *mutants_suite(void)
{
    TCase *tests;
    Suite *suite = new_suite("mutants", &tests);
    add_loop(tests, each_lane_of_a_batch_does_as_its_mutant, EXAMPLES);
    tcase_add_test(tests, a_formula_does_as_its_mutant);
    return suite;
}
