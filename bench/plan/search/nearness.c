#include "plan/search/nearness.h"

#define UNCONNECTED UINT32_MAX

struct wire {
    slot_index from;
    slot_index to;
    uint32_t length;
};

struct nearness {
    const struct program *program;
    GArray *wires;        /* in the order of where they come from */
    uint32_t *first_wire; /* for each slot, and for the end */
};

static int by_origin(const void *first, const void *second)
{
    slot_index a = ((const struct wire *)first)->from;
    slot_index b = ((const struct wire *)second)->from;
    return (a > b) - (a < b);
}

/* What reads a slot is the less related to it, the more readers it has. */
static GArray *list_wires(const struct program *program)
{
    g_autofree uint32_t *readers = g_new0(uint32_t, program->slot_count);
    GArray *wires = g_array_new(FALSE, FALSE, sizeof(struct wire));
    for (size_t i = 0; i < program->instructions->len; i++) {
        const struct instruction *instruction = program_instruction(program, i);
        slot_index reads[3];
        for (size_t j = instruction_reads(program, instruction, reads); j-- > 0;) {
            struct wire both_ways[] = {{instruction->target, reads[j], 1},
                                       {reads[j], instruction->target, 0}};
            if (reads[j] < FIRST_INPUT_SLOT)
                continue;
            g_array_append_vals(wires, both_ways, 2);
            readers[reads[j]]++;
        }
    }
    for (size_t i = 1; i < wires->len; i += 2) {
        struct wire *forward = &g_array_index(wires, struct wire, i);
        forward->length = MIN(readers[forward->from], 20);
    }
    g_array_sort(wires, by_origin);
    return wires;
}

struct nearness *nearness_new(const struct program *program)
{
    struct nearness *nearness = g_new(struct nearness, 1);
    *nearness =
        (struct nearness){program, list_wires(program), g_new(uint32_t, program->slot_count + 1)};
    uint32_t wire = 0;
    for (slot_index slot = 0; slot <= program->slot_count; slot++) {
        while (wire < nearness->wires->len &&
               g_array_index(nearness->wires, struct wire, wire).from < slot)
            wire++;
        nearness->first_wire[slot] = wire;
    }
    return nearness;
}

void nearness_free(struct nearness *nearness)
{
    if (!nearness)
        return;
    g_array_unref(nearness->wires);
    g_free(nearness->first_wire);
    g_free(nearness);
}

static void spread_from(const struct nearness *nearness, slot_index origin, uint32_t *distances)
{
    g_autoptr(GArray) queue = g_array_new(FALSE, FALSE, sizeof(slot_index));
    if (origin < FIRST_INPUT_SLOT)
        return;
    distances[origin] = 0;
    g_array_append_val(queue, origin);
    for (size_t done = 0; done < queue->len; done++) {
        slot_index slot = g_array_index(queue, slot_index, done);
        for (uint32_t i = nearness->first_wire[slot]; i < nearness->first_wire[slot + 1]; i++) {
            struct wire wire = g_array_index(nearness->wires, struct wire, i);
            if (distances[slot] + wire.length >= distances[wire.to])
                continue;
            distances[wire.to] = distances[slot] + wire.length;
            g_array_append_val(queue, wire.to);
        }
    }
}

static int by_distance(const void *first, const void *second, void *distances)
{
    uint32_t a = ((const uint32_t *)distances)[program_input_slot(*(const uint32_t *)first)];
    uint32_t b = ((const uint32_t *)distances)[program_input_slot(*(const uint32_t *)second)];
    return (a > b) - (a < b);
}

GArray *nearness_of_inputs(const struct nearness *nearness, const struct fault *fault)
{
    const struct program *program = nearness->program;
    g_autofree uint32_t *distances = g_new(uint32_t, program->slot_count);
    GArray *inputs = g_array_new(FALSE, FALSE, sizeof(uint32_t));
    for (slot_index slot = 0; slot < program->slot_count; slot++)
        distances[slot] =
            !fault && nearness->first_wire[slot] < nearness->first_wire[slot + 1] ? 0 : UNCONNECTED;
    if (fault) {
        spread_from(nearness, program_instruction(program, fault->instruction)->target, distances);
        spread_from(nearness, fault_other_slot(fault), distances);
    }
    if (fault && fault->kind == FAULT_SWAPPED_RUNGS)
        spread_from(
            nearness,
            program_instruction(program, program_rung(program, fault->other)->end - 1)->target,
            distances);
    for (uint32_t input = 0; input < program_input_count(program); input++) {
        if (distances[program_input_slot(input)] != UNCONNECTED)
            g_array_append_val(inputs, input);
    }
    g_array_sort_with_data(inputs, by_distance, distances);
    return inputs;
}
