#include "plan/simulate/batch.h"

#include "plan/simulate/batch_clocks.h"
#include "spec/faults/mutant.h"
#include "spec/pass.h"

#include <string.h>

enum {
    WORK_OF_A_NUMBER = 4 /* in Boolean operations */
};

struct operation {
    struct instruction instruction;
    uint64_t lanes;
    uint64_t constant;
    bool is_logic; /* on Booleans */
};

struct lane_edit {
    struct edit edit;
    uint64_t lanes;
};

struct batch *batch_new(const struct layout *layout)
{
    size_t timers = layout->program->timers->len;
    struct batch *batch = g_new0(struct batch, 1);
    batch->layout = layout;
    batch->live = ALL_LANES;
    batch->slots = g_new0(uint64_t, layout->slot_count);
    batch->starts = g_malloc0_n(timers + 1, sizeof *batch->starts);
    batch->started = g_new0(uint64_t, timers + 1);
    batch->rows = g_new0(uint64_t *, layout->slot_count);
    batch->is_varied = g_new0(bool, layout->slot_count);
    batch->code = g_array_new(FALSE, FALSE, sizeof(struct operation));
    batch->edits = g_array_new(FALSE, FALSE, sizeof(struct edit));
    batch->previous =
        g_new0(uint64_t, layout->booleans->len + (LANES + 1) * (size_t)layout->numbers->len);
    batch_set_faults(batch, NULL, 0);
    return batch;
}

void batch_free(struct batch *batch)
{
    if (!batch)
        return;
    for (size_t i = 0; i < batch->layout->slot_count; i++)
        g_free(batch->rows[i]);
    g_free(batch->slots);
    g_free(batch->starts);
    g_free(batch->started);
    g_free(batch->rows);
    g_free(batch->is_varied);
    g_array_unref(batch->code);
    g_array_unref(batch->edits);
    g_free(batch->previous);
    g_free(batch);
}

static struct operation operation_of(const struct batch *batch, struct instruction instruction,
                                     uint64_t lanes, uint64_t constant)
{
    return (struct operation){instruction, lanes, constant,
                              instruction.opcode < OP_TON &&
                                  !batch->layout->is_number[instruction.target]};
}

static int by_place(const void *first, const void *second)
{
    uint32_t a = ((const struct lane_edit *)first)->edit.at;
    uint32_t b = ((const struct lane_edit *)second)->edit.at;
    return (a > b) - (a < b);
}

/* The sort is stable, so each fault's edits keep their order. */
static GArray *gather_edits(struct batch *batch, const struct lane_fault *faults, size_t count)
{
    GArray *all = g_array_new(FALSE, FALSE, sizeof(struct lane_edit));
    batch->mistimed = 0;
    for (size_t i = 0; i < count; i++) {
        mutant_edits(batch->layout->program, faults[i].fault, g_array_set_size(batch->edits, 0));
        for (size_t j = 0; j < batch->edits->len; j++) {
            struct lane_edit edit = {g_array_index(batch->edits, struct edit, j), faults[i].lanes};
            g_array_append_val(all, edit);
        }
        uint64_t mistimed = fault_is_of_time(faults[i].fault) ? faults[i].lanes : 0;
        batch->mistimed |= mistimed;
        for (; mistimed != 0; mistimed &= mistimed - 1)
            batch->timer_faults[lowest_bit(mistimed)] = *faults[i].fault;
    }
    g_array_sort(all, by_place);
    return all;
}

void batch_set_faults(struct batch *batch, const struct lane_fault *faults, size_t count)
{
    const struct program *program = batch->layout->program;
    const struct instruction *instructions =
        (struct instruction *)(void *)program->instructions->data;
    uint32_t length = program->instructions->len;
    g_autoptr(GArray) edits = gather_edits(batch, faults, count);
    g_autofree uint32_t *moved_to = g_new(uint32_t, length + 1);
    struct operation *code =
        (struct operation *)(void *)g_array_set_size(batch->code, length + edits->len)->data;
    uint32_t used = 0;
    for (uint32_t at = 0, next = 0; at <= length; at++) {
        uint64_t lanes = ALL_LANES;
        moved_to[at] = used;
        for (; next < edits->len && g_array_index(edits, struct lane_edit, next).edit.at == at;
             next++) {
            const struct lane_edit *own = &g_array_index(edits, struct lane_edit, next);
            if (own->edit.removes)
                lanes &= ~own->lanes;
            else
                code[used++] =
                    operation_of(batch, own->edit.instruction, own->lanes, own->edit.constant);
        }
        if (at == length)
            break;
        struct instruction instruction = instructions[at];
        bool is_constant = instruction.opcode == OP_CONSTANT;
        instruction.b = instruction.opcode == OP_REPEAT ? moved_to[instruction.b] : instruction.b;
        code[used++] = operation_of(
            batch, instruction, lanes,
            is_constant ? g_array_index(program->constants, uint64_t, instruction.b) : 0);
    }
    g_array_set_size(batch->code, used);
    batch->work += 2 * (uint64_t)used;
}

uint64_t batch_value(const struct batch *batch, slot_index slot, unsigned lane)
{
    if (!batch->layout->is_number[slot])
        return -((batch->slots[slot] >> lane) & 1);
    return batch->is_varied[slot] ? batch->rows[slot][lane] : batch->slots[slot];
}

bool batch_varies(const struct batch *batch, slot_index slot)
{
    if (batch->layout->is_number[slot])
        return batch->is_varied[slot];
    uint64_t ones = batch->slots[slot] & batch->live;
    return ones != 0 && ones != batch->live;
}

static uint64_t *spread(struct batch *batch, slot_index slot)
{
    if (!batch->rows[slot])
        batch->rows[slot] = g_new(uint64_t, LANES);
    for (size_t lane = 0; !batch->is_varied[slot] && lane < LANES; lane++)
        batch->rows[slot][lane] = batch->slots[slot];
    batch->is_varied[slot] = true;
    return batch->rows[slot];
}

static inline void blend(uint64_t *word, uint64_t lanes, uint64_t value)
{
    *word ^= (*word ^ value) & lanes;
}

void batch_set_value(struct batch *batch, slot_index slot, uint64_t lanes, uint64_t value)
{
    if (!batch->layout->is_number[slot]) {
        blend(&batch->slots[slot], lanes, value);
    } else if ((lanes | ~batch->live) == ALL_LANES) {
        batch->slots[slot] = value;
        batch->is_varied[slot] = false;
    } else if (batch->is_varied[slot] || batch->slots[slot] != value) {
        uint64_t *row = spread(batch, slot);
        for (uint64_t left = lanes & batch->live; left != 0; left &= left - 1)
            row[lowest_bit(left)] = value;
    }
}

void batch_set_input(struct batch *batch, uint64_t lanes, size_t input, double value)
{
    slot_index slot = program_input_slot(input);
    enum number_type type = program_slot_type(batch->layout->program, slot);
    batch_set_value(batch, slot, lanes,
                    type == NUMBER_NONE ? -(uint64_t)(value != 0) : slot_of_number(value, type));
}

void batch_set_inputs(struct batch *batch, const struct values *inputs)
{
    const struct program *program = batch->layout->program;
    const struct quantities *numeric = &program->signals.numeric_inputs;
    size_t count = program_input_count(program);
    for (size_t i = 0; i < count; i++)
        batch->slots[FIRST_INPUT_SLOT + i] = -((inputs->bits.word[i / 64] >> (i % 64)) & 1);
    for (size_t i = 0; i < numeric->count; i++)
        batch_set_input(batch, ALL_LANES, numeric->of[i].signal, inputs->numbers[i]);
}

static uint64_t calculate_in(const struct batch *batch, const struct operation *operation,
                             unsigned lane)
{
    const struct instruction *instruction = &operation->instruction;
    if (instruction->opcode == OP_CONSTANT)
        return operation->constant;
    if (instruction->opcode == OP_AGE) {
        const struct timer *timer = program_timer(batch->layout->program, instruction->b);
        return batch_value(batch, timer->age, lane) &
               ~batch_value(batch, timer->slots + TIMER_JUST_STARTED, lane);
    }
    uint64_t a = batch_value(batch, instruction->a, lane);
    uint64_t b = batch_value(batch, instruction->b, lane);
    return instruction->opcode < OP_TON ? pass_logic(instruction->opcode, a, b,
                                                     batch_value(batch, instruction->target, lane))
                                        : arithmetic_execute(instruction, a, b);
}

static bool operands_vary(const struct batch *batch, const struct instruction *instruction)
{
    if (instruction->opcode == OP_CONSTANT || instruction->opcode == OP_AGE)
        return instruction->opcode == OP_AGE;
    return batch_varies(batch, instruction->a) || batch_varies(batch, instruction->b) ||
           (instruction->opcode == OP_SR && batch_varies(batch, instruction->target));
}

static void calculate(struct batch *batch, const struct operation *operation, uint64_t lanes)
{
    slot_index target = operation->instruction.target;
    uint64_t results[LANES];
    uint64_t first = results[lowest_bit(lanes)] = calculate_in(batch, operation, lowest_bit(lanes));
    uint64_t others = 0;
    uint64_t left = operands_vary(batch, &operation->instruction) ? lanes & (lanes - 1) : 0;
    batch->work += WORK_OF_A_NUMBER * (1 + (uint64_t)__builtin_popcountll(left));
    for (; left != 0; left &= left - 1) {
        unsigned lane = lowest_bit(left);
        results[lane] = calculate_in(batch, operation, lane);
        others |= (uint64_t)(results[lane] != first) << lane;
    }
    batch_set_value(batch, target, lanes, first);
    if (!batch->layout->is_number[target]) {
        batch->slots[target] ^= others;
        return;
    }
    for (uint64_t *row = others ? spread(batch, target) : NULL; others != 0; others &= others - 1)
        row[lowest_bit(others)] = results[lowest_bit(others)];
}

static void call_timer(struct batch *batch, const struct instruction *call, uint64_t lanes)
{
    uint64_t *kept = batch->slots + program_timer(batch->layout->program, call->b)->slots;
    uint64_t phase[TIMER_SLOTS];
    memcpy(phase, kept, sizeof phase);
    blend(&batch->slots[call->target], lanes,
          pass_timer(call->opcode, batch->slots[call->a], batch->slots[call->target], phase));
    for (size_t i = 0; i < TIMER_SLOTS; i++)
        blend(&kept[i], lanes, phase[i]);
}

static void run_code(struct batch *batch, size_t first, size_t end, uint64_t active)
{
    const struct operation *code = (const struct operation *)(void *)batch->code->data;
    uint64_t *slots = batch->slots;
    batch->work += end - first;
    for (size_t at = first; at < end; at++) {
        const struct instruction *instruction = &code[at].instruction;
        uint64_t lanes = code[at].lanes & active;
        if (code[at].is_logic) {
            uint64_t *target = &slots[instruction->target];
            blend(target, lanes,
                  pass_logic(instruction->opcode, slots[instruction->a], slots[instruction->b],
                             *target));
        } else if (opcode_is_timer(instruction->opcode)) {
            call_timer(batch, instruction, lanes);
        } else if (instruction->opcode == OP_REPEAT) {
            while (slots[instruction->a] & lanes)
                run_code(batch, instruction->b, at, slots[instruction->a] & lanes);
        } else if (lanes != 0) {
            calculate(batch, &code[at], lanes);
        }
    }
}

/* Each number is kept as whether it varied, and then one value or one for each lane. */
static void remember_numbers(struct batch *batch)
{
    const GArray *numbers = batch->layout->numbers;
    uint64_t *kept = batch->previous + batch->layout->booleans->len;
    for (size_t i = 0; i < numbers->len; i++, kept += LANES + 1) {
        slot_index slot = layout_slot(numbers, i);
        kept[0] = batch->is_varied[slot];
        kept[1] = batch->slots[slot];
        if (batch->is_varied[slot])
            memcpy(kept + 1, batch->rows[slot], LANES * sizeof *kept);
    }
}

static uint64_t find_changed_numbers(const struct batch *batch)
{
    const GArray *numbers = batch->layout->numbers;
    const uint64_t *kept = batch->previous + batch->layout->booleans->len;
    uint64_t changed = 0;
    for (size_t i = 0; i < numbers->len; i++, kept += LANES + 1) {
        slot_index slot = layout_slot(numbers, i);
        if (!kept[0] && !batch->is_varied[slot]) {
            changed |= -(uint64_t)(kept[1] != batch->slots[slot]);
            continue;
        }
        for (uint64_t left = batch->live & ~changed; left != 0; left &= left - 1) {
            unsigned lane = lowest_bit(left);
            changed |= (uint64_t)(kept[1 + kept[0] * lane] != batch_value(batch, slot, lane))
                       << lane;
        }
    }
    return changed;
}

uint64_t batch_pass(struct batch *batch)
{
    const slot_index *kept = (const slot_index *)(void *)batch->layout->booleans->data;
    size_t count = batch->layout->booleans->len;
    batch_clocks_before_pass(batch);
    for (size_t i = 0; i < count; i++)
        batch->previous[i] = batch->slots[kept[i]];
    remember_numbers(batch);
    batch->slots[SLOT_TRUE] = ALL_LANES;
    run_code(batch, 0, batch->code->len, batch->live);
    batch->slots[SLOT_STARTED] = ALL_LANES;
    uint64_t changed = find_changed_numbers(batch) | batch_clocks_after_pass(batch);
    for (size_t i = 0; i < count; i++)
        changed |= batch->previous[i] ^ batch->slots[kept[i]];
    return changed & batch->live;
}

uint64_t batch_settle(struct batch *batch, unsigned most)
{
    uint64_t restless = batch_pass(batch);
    for (unsigned passes = 1; restless != 0 && passes < most; passes++)
        restless = batch_pass(batch);
    return restless;
}

uint64_t batch_allowed(const struct batch *batch)
{
    const GArray *assumptions = batch->layout->program->assumptions;
    uint64_t allowed = batch->live;
    for (size_t i = 0; i < assumptions->len; i++)
        allowed &= batch->slots[program_rule(assumptions, i)->slot];
    return allowed;
}

uint64_t batch_stopped(const struct batch *batch)
{
    const struct program *program = batch->layout->program;
    uint64_t stopped = 0;
    for (size_t i = 0; i < program->checks->len; i++)
        stopped |= batch->slots[program_check(program, i)->slot];
    return stopped & batch->live;
}
