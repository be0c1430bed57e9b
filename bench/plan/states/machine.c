#include "plan/states/machine.h"

#include "base/memory.h"
#include "base/terminal.h"

#define WAY_OUT                                                                                    \
    "'plcbench gen --budget 10min' and 'plcbench test' have no such limit; for an exact answer, "  \
    "split the specification into independent parts"

struct explorer {
    struct machine *machine;
    uint8_t *key;
    bool too_big;
    struct error *error;
};

bool machine_check_width(const struct program *program, struct error *error)
{
    struct place place = {.file = program->path};
    if (program_input_count(program) > MAX_MACHINE_INPUTS)
        return error_at(
            error, place,
            "%zu inputs make 2^%zu couples for each state, and the limit is 2^%d in all; " WAY_OUT,
            program_input_count(program), program_input_count(program), MAX_MACHINE_INPUTS);
    if (program->timers->len > MAX_MACHINE_TIMERS)
        return error_at(error, place,
                        "%u timers depend on each other, and the limit is %d; " WAY_OUT,
                        program->timers->len, MAX_MACHINE_TIMERS);
    return true;
}

void machine_replay_move(const struct machine *machine, struct move move)
{
    const uint8_t *key = move.from == POWER_UP ? NULL : key_set_key(&machine->states, move.from);
    lanes_settle(machine->lanes, key, move.combination / LANES,
                 move.timer == NO_TIMER ? 0 : UINT64_C(1) << move.timer);
}

static bool find_state(struct explorer *explorer, struct move move, uint32_t *state)
{
    struct machine *machine = explorer->machine;
    size_t known = machine_state_count(machine);
    if (!key_set_add(&machine->states, explorer->key, state, explorer->error))
        return false;
    if (*state < known)
        return true;
    explorer->too_big = (known + 1) * machine->combinations > MAX_COUPLES;
    if (explorer->too_big)
        return error_at(
            explorer->error, (struct place){.file = machine->program->path},
            "more than %zu states of %u inputs make more than the limit of %zu couples; " WAY_OUT,
            known, machine->input_count, MAX_COUPLES);
    return table_append(&machine->parents, &move, explorer->error);
}

static void note_findings(struct machine *machine, struct move move, uint64_t wanted)
{
    const struct lanes *lanes = machine->lanes;
    uint64_t settled = lanes->settled & wanted;
    machine->oscillates |= (lanes->oscillating & wanted) != 0;
    machine->most_passes = MAX(machine->most_passes, lanes->passes);
    for (size_t i = 0; i < lanes->key_bits; i++)
        machine->ever_moved[i] |= (lanes->moved[i] & (settled | lanes->oscillating)) != 0;
    for (size_t i = 0; i < machine->program->nevers->len; i++) {
        uint64_t violating =
            lanes->slots[program_rule(machine->program->nevers, i)->slot] & settled;
        if (violating == 0 || machine->violations[i].is_found)
            continue;
        machine->violations[i] = (struct violation){true, move};
        machine->violations[i].move.combination += lowest_bit(violating);
    }
}

/* Fills `next` for the wanted lanes of the block that starts at the move's combination. */
static bool explore_block(struct explorer *explorer, struct move move, uint64_t wanted,
                          uint32_t *next)
{
    struct machine *machine = explorer->machine;
    const struct lanes *lanes = machine->lanes;
    machine_replay_move(machine, move);
    note_findings(machine, move, wanted);
    for (uint32_t lane = 0; lane < MIN(machine->combinations, LANES); lane++)
        next[lane] = (lanes->oscillating >> lane) & 1 ? OSCILLATES : NOT_ALLOWED;
    for (uint64_t left = lanes->settled & wanted; left != 0;) {
        struct move first = {move.from, move.combination + lowest_bit(left), move.timer};
        uint64_t alike = lanes_take_key(lanes, left, explorer->key);
        uint32_t state = 0;
        if (!find_state(explorer, first, &state))
            return false;
        left &= ~alike;
        for (; alike != 0; alike &= alike - 1)
            next[lowest_bit(alike)] = state;
    }
    return true;
}

static bool explore_expiries(struct explorer *explorer, struct move move, uint64_t stable)
{
    struct machine *machine = explorer->machine;
    for (uint64_t running = machine_running(machine, move.from); stable != 0 && running != 0;
         running &= running - 1) {
        uint32_t next[LANES];
        move.timer = (int)lowest_bit(running);
        if (!explore_block(explorer, move, stable, next))
            return false;
        for (uint64_t left = stable; left != 0; left &= left - 1) {
            struct expiry expiry = {
                machine_couple(machine, move.from, move.combination + lowest_bit(left)), move.timer,
                next[lowest_bit(left)]};
            if (!table_append(&machine->expiries, &expiry, explorer->error))
                return false;
        }
    }
    return true;
}

static bool explore_state(struct explorer *explorer, uint32_t state)
{
    struct machine *machine = explorer->machine;
    if (!table_extend(&machine->next, ((size_t)state + 1) * machine->combinations, explorer->error))
        return false;
    for (uint32_t first = 0; first < machine->combinations; first += LANES) {
        struct move move = {state, first, NO_TIMER};
        uint32_t *next = &TABLE_AT(&machine->next, uint32_t, machine_couple(machine, state, first));
        uint64_t stable = 0;
        if (!explore_block(explorer, move, UINT64_MAX, next))
            return false;
        for (uint32_t lane = 0; lane < MIN(machine->combinations, LANES); lane++) {
            machine->couples += next[lane] != NOT_ALLOWED;
            stable |= (uint64_t)(next[lane] == state) << lane;
        }
        if (!explore_expiries(explorer, move, stable))
            return false;
    }
    terminal_activity("exploring: %u of %zu states so far", state + 1,
                      machine_state_count(machine));
    return true;
}

static bool explore(struct explorer *explorer)
{
    struct machine *machine = explorer->machine;
    machine->initial = memory_take(machine->combinations, sizeof(uint32_t), explorer->error);
    bool explored = machine->initial != NULL;
    for (uint32_t first = 0; explored && first < machine->combinations; first += LANES)
        explored = explore_block(explorer, (struct move){POWER_UP, first, NO_TIMER}, UINT64_MAX,
                                 machine->initial + first);
    for (uint32_t state = 0; explored && state < machine_state_count(machine); state++)
        explored = explore_state(explorer, state);
    if (explored && machine_state_count(machine) == 0 && !machine->oscillates)
        return error_at(
            explorer->error, (struct place){.file = machine->program->path},
            "no input combination is allowed at the start; loosen 'assume', or complete the table");
    return explored;
}

struct machine *machine_explore(const struct program *program, bool *too_big, struct error *error)
{
    bool fits = machine_check_width(program, error);
    if (too_big)
        *too_big = !fits;
    if (!fits)
        return NULL;
    struct machine *machine = g_new0(struct machine, 1);
    machine->program = program;
    machine->lanes = lanes_new(program);
    machine->input_count = (unsigned)program_input_count(program);
    machine->combinations = UINT32_C(1) << machine->input_count;
    machine->states = key_set_new(machine->lanes->key_size);
    machine->parents = TABLE_OF(struct move);
    machine->next = TABLE_OF(uint32_t);
    machine->expiries = TABLE_OF(struct expiry);
    machine->ever_moved = g_new0(bool, machine->lanes->key_bits + 1);
    machine->violations = g_new0(struct violation, program->nevers->len + 1);

    struct explorer explorer = {
        .machine = machine, .key = g_malloc(machine->lanes->key_size), .error = error};
    if (!explore(&explorer))
        g_clear_pointer(&machine, machine_free);
    g_free(explorer.key);
    if (too_big)
        *too_big = explorer.too_big;
    return machine;
}

void machine_free(struct machine *machine)
{
    if (!machine)
        return;
    lanes_free(machine->lanes);
    key_set_clear(&machine->states);
    table_clear(&machine->parents);
    table_clear(&machine->next);
    table_clear(&machine->expiries);
    g_free(machine->initial);
    g_free(machine->ever_moved);
    g_free(machine->violations);
    g_free(machine);
}

struct expectation machine_outputs(const struct machine *machine, uint32_t state)
{
    return lanes_outputs_in(machine->lanes, key_set_key(&machine->states, state));
}

uint64_t machine_running(const struct machine *machine, uint32_t state)
{
    return lanes_running_in(machine->lanes, key_set_key(&machine->states, state));
}
