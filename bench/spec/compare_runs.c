#include "spec/compare_runs.h"

#include "spec/arithmetic.h"
#include "spec/interpreter.h"

#include <math.h>
#include <string.h>

enum {
    MOST_STEPS = 3000,
    LEAST_STEPS = 30,
    MOST_INSTRUCTIONS_RUN = 4000000, /* counting one scan for each step */
    MOST_SCANS = 16,
    LONGEST_WALK = 60,
};

struct pair {
    const struct program *program; /* the first */
    struct interpreter *interpreters[2];
    GRand *random;
    GArray *landmarks; /* double: the numbers that the first mentions */
    struct values inputs;
    nanos now;
};

static bool arrays_are_equal(const GArray *a, const GArray *b, size_t size)
{
    return a->len == b->len && (a->len == 0 || memcmp(a->data, b->data, a->len * size) == 0);
}

bool programs_are_identical(const struct program *a, const struct program *b)
{
    return arrays_are_equal(a->instructions, b->instructions, sizeof(struct instruction)) &&
           arrays_are_equal(a->constants, b->constants, sizeof(uint64_t));
}

static GArray *list_landmarks(const struct program *program)
{
    GArray *landmarks = g_array_new(FALSE, TRUE, sizeof(double));
    g_array_set_size(landmarks, 1);
    for (size_t i = 0; i < program->instructions->len; i++) {
        const struct instruction *instruction = program_instruction(program, i);
        if (instruction->opcode != OP_CONSTANT)
            continue;
        double number = number_in_slot(g_array_index(program->constants, uint64_t, instruction->b),
                                       instruction->type);
        g_array_append_val(landmarks, number);
    }
    return landmarks;
}

static size_t pick(const struct pair *pair, size_t count)
{
    return (size_t)g_rand_int_range(pair->random, 0, (int32_t)count);
}

static double pick_number(const struct pair *pair, const struct quantity *quantity)
{
    static const double NUDGES[] = {0, 0, 1, -1, 0.5, -0.5};
    double number = g_array_index(pair->landmarks, double, pick(pair, pair->landmarks->len));
    number = pick(pair, 2) ? number + NUDGES[pick(pair, G_N_ELEMENTS(NUDGES))]
                           : rint(g_rand_double_range(pair->random, -0.5, 4) * number) / 2;
    return quantity_nearest(
        quantity, isnan(number) ? 0 : CLAMP(number, quantity->range.low, quantity->range.high));
}

static void change_an_input(struct pair *pair)
{
    const struct quantities *numeric = &pair->program->signals.numeric_inputs;
    size_t input = pick(pair, program_input_count(pair->program));
    const struct quantity *quantity = quantities_find(numeric, input);
    if (quantity)
        pair->inputs.numbers[quantities_number(numeric, input)] = pick_number(pair, quantity);
    else
        bits_set(&pair->inputs.bits, input, !bits_get(pair->inputs.bits, input));
}

static void move_on(struct pair *pair, bool is_first)
{
    nanos expiry = MIN(interpreter_next_expiry(pair->interpreters[0]),
                       interpreter_next_expiry(pair->interpreters[1]));
    size_t inputs = program_input_count(pair->program);
    if (!is_first && expiry != FOREVER && (inputs == 0 || pick(pair, 3) == 0)) {
        pair->now = expiry > pair->now ? expiry : pair->now + (100 * MILLISECOND << pick(pair, 8));
        return;
    }
    pair->now += 20 * MILLISECOND;
    size_t changes = is_first ? pick(pair, 2) * inputs : pick(pair, 4) == 0 ? 2 : 1;
    for (size_t i = 0; inputs > 0 && i < changes; i++)
        change_an_input(pair);
}

static bool comes_to_rest(const struct pair *pair, size_t which, struct values *outputs)
{
    bool is_moving = true;
    for (int scans = 0; is_moving && scans < MOST_SCANS; scans++)
        is_moving = interpreter_scan(pair->interpreters[which], &pair->inputs, pair->now);
    interpreter_outputs(pair->interpreters[which], outputs);
    return !is_moving;
}

static bool outputs_differ(const struct pair *pair, const struct values *a, const struct values *b)
{
    const double share_that_shows = 1e-4;
    const struct quantities *numeric = &pair->program->signals.numeric_outputs;
    for (size_t i = 0; i < numeric->count; i++) {
        double slack = numeric->of[i].type == NUMBER_FLOAT32
                           ? share_that_shows * (1 + fabs(a->numbers[i]))
                           : 0;
        if (fabs(a->numbers[i] - b->numbers[i]) > slack)
            return true;
    }
    return !bits_equal(a->bits, b->bits);
}

/* From power-up. Counts its steps down. */
static bool walk_shows_difference(struct pair *pair, size_t *steps)
{
    pair->inputs = (struct values){0};
    pair->now = 0;
    interpreter_reset(pair->interpreters[0]);
    interpreter_reset(pair->interpreters[1]);
    size_t length = 1 + pick(pair, pick(pair, 8) == 0 ? 10 * LONGEST_WALK : LONGEST_WALK);
    for (size_t step = 0; step<length && * steps> 0; step++, --*steps) {
        struct values outputs[2];
        move_on(pair, step == 0);
        bool first_rests = comes_to_rest(pair, 0, &outputs[0]);
        bool second_rests = comes_to_rest(pair, 1, &outputs[1]);
        bool first_stops = interpreter_failed_check(pair->interpreters[0]) != NULL;
        bool second_stops = interpreter_failed_check(pair->interpreters[1]) != NULL;
        if (first_stops || second_stops) {
            --*steps;
            return first_stops != second_stops;
        }
        if (first_rests && second_rests && outputs_differ(pair, &outputs[0], &outputs[1]))
            return true;
    }
    return false;
}

bool programs_are_seen_to_differ(const struct program *a, const struct program *b)
{
    if (programs_are_identical(a, b))
        return false;
    g_autoptr(Interpreter) first = interpreter_new(a);
    g_autoptr(Interpreter) second = interpreter_new(b);
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    g_autoptr(GArray) landmarks = list_landmarks(a);
    struct pair pair = {
        .program = a, .interpreters = {first, second}, .random = random, .landmarks = landmarks};
    size_t steps =
        CLAMP(MOST_INSTRUCTIONS_RUN / (a->instructions->len + 1), LEAST_STEPS, MOST_STEPS);
    while (steps > 0) {
        if (walk_shows_difference(&pair, &steps))
            return true;
    }
    return false;
}
