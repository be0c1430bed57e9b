#include "plan/states/lanes.h"

#include "spec/pass.h"

#include <string.h>

/* A transient longer than this counts as an oscillation: no bench would wait for it. */
enum {
    MOST_PASSES = 1024
};

static void add_key_slot(GArray *key_slots, bool *memories, slot_index slot)
{
    memories[slot] = false;
    g_array_append_val(key_slots, slot);
}

static void lay_out_key(struct lanes *lanes)
{
    const struct program *program = lanes->program;
    g_autofree bool *memories = program_find_memories(program);
    GArray *slots = g_array_new(FALSE, FALSE, sizeof(slot_index));
    for (size_t i = 0; i < program_output_count(program); i++)
        add_key_slot(slots, memories, program_output_slot(program, i));
    for (size_t i = 0; i < program->checked_slots->len; i++)
        add_key_slot(slots, memories, g_array_index(program->checked_slots, slot_index, i));
    for (size_t i = 0; i < program->timers->len; i++) {
        add_key_slot(slots, memories, program_timer(program, i)->slots + TIMER_RUNNING);
        add_key_slot(slots, memories, program_timer(program, i)->slots + TIMER_ELAPSED);
    }
    for (slot_index slot = 0; slot < program->slot_count; slot++) {
        if (memories[slot])
            add_key_slot(slots, memories, slot);
    }
    lanes->key_bits = slots->len;
    lanes->key_size = slots->len / 8 + 1;
    lanes->key_slots = (slot_index *)(void *)g_array_free(slots, FALSE);
}

static void mark_remembered(struct lanes *lanes)
{
    g_autofree bool *memories = program_find_memories(lanes->program);
    lanes->remembered = g_malloc0(lanes->key_size);
    for (size_t i = 0; i < lanes->key_bits; i++) {
        if (i >= program_output_count(lanes->program) || memories[lanes->key_slots[i]])
            lanes->remembered[i / 8] |= (uint8_t)(1U << (i % 8));
    }
}

struct lanes *lanes_new(const struct program *program)
{
    struct lanes *lanes = g_new0(struct lanes, 1);
    lanes->program = program;
    lay_out_key(lanes);
    mark_remembered(lanes);
    lanes->slots = g_new0(uint64_t, program->slot_count);
    lanes->moved = g_new0(uint64_t, lanes->key_bits + 1);
    lanes->previous = g_new0(uint64_t, lanes->key_bits + 1);
    lanes->landmark = g_new0(uint64_t, lanes->key_bits + 1);
    return lanes;
}

void lanes_free(struct lanes *lanes)
{
    if (!lanes)
        return;
    g_free(lanes->slots);
    g_free(lanes->key_slots);
    g_free(lanes->remembered);
    g_free(lanes->moved);
    g_free(lanes->previous);
    g_free(lanes->landmark);
    g_free(lanes);
}

uint64_t lanes_of_input(size_t input, uint32_t block)
{
    static const uint64_t WITHIN_BLOCK[] = {0xaaaaaaaaaaaaaaaa, 0xcccccccccccccccc,
                                            0xf0f0f0f0f0f0f0f0, 0xff00ff00ff00ff00,
                                            0xffff0000ffff0000, 0xffffffff00000000};
    if (input < G_N_ELEMENTS(WITHIN_BLOCK))
        return WITHIN_BLOCK[input];
    return (block >> (input - G_N_ELEMENTS(WITHIN_BLOCK))) & 1 ? UINT64_MAX : 0;
}

bool lanes_key_bit(const uint8_t *key, size_t bit)
{
    return (key[bit / 8] >> (bit % 8)) & 1;
}

static void load(struct lanes *lanes, const uint8_t *key, uint32_t block, uint64_t expiring)
{
    const struct program *program = lanes->program;
    for (size_t i = 0; i < lanes->key_bits; i++) {
        lanes->slots[lanes->key_slots[i]] = key && lanes_key_bit(key, i) ? UINT64_MAX : 0;
        lanes->previous[i] = lanes->landmark[i] = lanes->slots[lanes->key_slots[i]];
        lanes->moved[i] = 0;
    }
    lanes->slots[SLOT_STARTED] = key ? UINT64_MAX : 0;
    for (size_t i = program_input_count(program); i-- > 0;)
        lanes->slots[program_input_slot(i)] = lanes_of_input(i, block);
    for (size_t i = 0; i < program->timers->len; i++) {
        uint64_t *phase = lanes->slots + program_timer(program, i)->slots;
        if ((expiring >> i) & 1) {
            phase[TIMER_RUNNING] = 0;
            phase[TIMER_ELAPSED] = UINT64_MAX;
        }
    }
}

/* Returns the lanes that changed; `away` is set to those that differ from the landmark. */
static uint64_t pass(struct lanes *lanes, uint64_t *away)
{
    const struct program *program = lanes->program;
    uint64_t changed = 0;
    *away = 0;
    program_pass(program, lanes->slots);
    for (size_t i = 0; i < lanes->key_bits; i++) {
        uint64_t value = lanes->slots[lanes->key_slots[i]];
        uint64_t difference = value ^ lanes->previous[i];
        lanes->moved[i] |= difference;
        lanes->previous[i] = value;
        changed |= difference;
        *away |= value ^ lanes->landmark[i];
    }
    return changed;
}

static uint64_t allowed_lanes(const struct lanes *lanes)
{
    const GArray *assumptions = lanes->program->assumptions;
    size_t inputs = program_input_count(lanes->program);
    uint64_t allowed = inputs >= 6 ? UINT64_MAX : (UINT64_C(1) << (1U << inputs)) - 1;
    for (size_t i = 0; i < assumptions->len; i++)
        allowed &= lanes->slots[program_rule(assumptions, i)->slot];
    return allowed;
}

/* Cycles are found as Brent does: by meeting a landmark again, which moves at each power of two. */
void lanes_settle(struct lanes *lanes, const uint8_t *key, uint32_t block, uint64_t expiring)
{
    uint64_t allowed = UINT64_MAX;
    uint64_t moving = UINT64_MAX;
    unsigned count = 0;
    load(lanes, key, block, expiring);
    lanes->oscillating = 0;
    while (moving != 0 && count < MOST_PASSES) {
        uint64_t away = 0;
        uint64_t changed = pass(lanes, &away);
        allowed &= allowed_lanes(lanes);
        if (count < COUNTED_PASSES)
            lanes->changed_in_pass[count] = changed;
        /* The first pass after power-up or an expiry is unlike the later ones, so it proves
         * nothing. */
        if (count > 0)
            lanes->oscillating |= changed & ~away;
        moving = (count == 0 && (!key || expiring) ? UINT64_MAX : changed) & allowed &
                 ~lanes->oscillating;
        count++;
        if ((count & (count - 1)) == 0)
            memcpy(lanes->landmark, lanes->previous, lanes->key_bits * sizeof(uint64_t));
    }
    lanes->oscillating = (lanes->oscillating | moving) & allowed;
    lanes->settled = allowed & ~lanes->oscillating;
    while (count > 0 && count <= COUNTED_PASSES &&
           !(lanes->changed_in_pass[count - 1] & lanes->settled))
        count--;
    lanes->passes = count;
}

void lanes_trace_cycle(struct lanes *lanes)
{
    uint64_t on_their_way = lanes->oscillating;
    memset(lanes->moved, 0, lanes->key_bits * sizeof(uint64_t));
    memcpy(lanes->landmark, lanes->previous, lanes->key_bits * sizeof(uint64_t));
    for (unsigned i = 0; on_their_way != 0 && i < MOST_PASSES; i++) {
        uint64_t away = 0;
        pass(lanes, &away);
        on_their_way &= away;
    }
}

uint64_t lanes_take_key(const struct lanes *lanes, uint64_t among, uint8_t *key)
{
    unsigned lane = lowest_bit(among);
    memset(key, 0, lanes->key_size);
    for (size_t i = 0; i < lanes->key_bits; i++) {
        uint64_t value = lanes->previous[i];
        uint64_t bit = (value >> lane) & 1;
        key[i / 8] |= (uint8_t)(bit << (i % 8));
        among &= value ^ (bit - 1);
    }
    return among;
}

void lanes_key_of(const struct lanes *lanes, const uint64_t *slots, uint8_t *key)
{
    memset(key, 0, lanes->key_size);
    for (size_t i = 0; i < lanes->key_bits; i++)
        key[i / 8] |= (uint8_t)((slots[lanes->key_slots[i]] & 1) << (i % 8));
}

struct expectation lanes_outputs_in(const struct lanes *lanes, const uint8_t *key)
{
    size_t count = program_output_count(lanes->program);
    bool always_checked = lanes->program->checked_slots->len == 0;
    struct expectation outputs = {0};
    for (size_t i = 0; i < count; i++) {
        bits_set(&outputs.values, i, lanes_key_bit(key, i));
        bits_set(&outputs.checked, i, always_checked || lanes_key_bit(key, count + i));
    }
    return outputs;
}

static size_t first_timer_bit(const struct lanes *lanes)
{
    return program_output_count(lanes->program) + lanes->program->checked_slots->len;
}

uint64_t lanes_running_in(const struct lanes *lanes, const uint8_t *key)
{
    uint64_t running = 0;
    for (size_t i = 0; i < lanes->program->timers->len; i++)
        running |= (uint64_t)lanes_key_bit(key, first_timer_bit(lanes) + 2 * i) << i;
    return running;
}

const char *lanes_bit_name(const struct lanes *lanes, size_t bit, const struct variable **variable)
{
    const struct program *program = lanes->program;
    size_t timer_bit = bit - first_timer_bit(lanes);
    *variable = NULL;
    if (bit < program_output_count(program))
        return names_at(program->signals.outputs, bit);
    if (timer_bit < 2 * (size_t)program->timers->len)
        return timer_bit % 2 == 0 ? program_timer(program, timer_bit / 2)->name : NULL;
    /* Variables are made, and so listed, in the order of their slots. */
    size_t low = 0;
    for (size_t high = program->variables->len; low < high;) {
        size_t middle = (low + high) / 2;
        if (program_variable(program, middle)->slot < lanes->key_slots[bit])
            low = middle + 1;
        else
            high = middle;
    }
    if (low < program->variables->len &&
        program_variable(program, low)->slot == lanes->key_slots[bit])
        *variable = program_variable(program, low);
    return *variable ? (*variable)->name : NULL;
}
