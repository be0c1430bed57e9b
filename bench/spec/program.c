#include "spec/program.h"

#include "base/words.h"
#include "spec/arithmetic.h"

static GArray *array_of(size_t size)
{
    return g_array_new(FALSE, TRUE, (guint)size);
}

struct program *program_new(const char *path)
{
    struct program *program = g_new0(struct program, 1);
    g_autofree char *name = g_path_get_basename(path);
    program->strings = g_string_chunk_new(1024);
    program->path = g_string_chunk_insert(program->strings, path);
    program->name = g_string_chunk_insert(program->strings, name);
    program->signals = signals_new();
    program->slot_count = FIRST_INPUT_SLOT;
    program->instructions = array_of(sizeof(struct instruction));
    program->constants = array_of(sizeof(uint64_t));
    program->slot_types = array_of(sizeof(enum number_type));
    program->timers = array_of(sizeof(struct timer));
    program->variables = array_of(sizeof(struct variable));
    program->assumptions = array_of(sizeof(struct rule));
    program->nevers = array_of(sizeof(struct rule));
    program->checks = array_of(sizeof(struct check));
    program->locations = array_of(sizeof(struct location));
    program->annotations = array_of(sizeof(struct annotation));
    program->sites = array_of(sizeof(struct site));
    program->rungs = array_of(sizeof(struct rung));
    program->checked_slots = array_of(sizeof(slot_index));
    program->notices = g_ptr_array_new_with_free_func(g_free);
    program->noticed = g_hash_table_new(NULL, NULL);
    return program;
}

struct program *program_new_with_signals(const char *path, const struct signals *signals)
{
    struct program *program = program_new(path);
    signals_clear(&program->signals);
    program->signals = signals_copy(signals);
    program->slot_count = program_output_slot(program, program_output_count(program));
    return program;
}

void program_free(struct program *program)
{
    if (!program)
        return;
    signals_clear(&program->signals);
    g_array_unref(program->instructions);
    g_array_unref(program->constants);
    g_array_unref(program->slot_types);
    g_array_unref(program->timers);
    g_array_unref(program->variables);
    g_array_unref(program->assumptions);
    g_array_unref(program->nevers);
    g_array_unref(program->checks);
    g_array_unref(program->annotations);
    g_array_unref(program->locations);
    g_array_unref(program->sites);
    g_array_unref(program->rungs);
    g_array_unref(program->checked_slots);
    g_ptr_array_unref(program->notices);
    g_hash_table_unref(program->noticed);
    program_free(program->original);
    g_string_chunk_free(program->strings);
    g_free(program);
}

size_t program_input_count(const struct program *program)
{
    return names_count(program->signals.inputs);
}

size_t program_output_count(const struct program *program)
{
    return names_count(program->signals.outputs);
}

slot_index program_input_slot(size_t input)
{
    return (slot_index)(FIRST_INPUT_SLOT + input);
}

slot_index program_output_slot(const struct program *program, size_t output)
{
    return (slot_index)(FIRST_INPUT_SLOT + program_input_count(program) + output);
}

struct instruction *program_instruction(const struct program *program, size_t index)
{
    return &g_array_index(program->instructions, struct instruction, index);
}

struct timer *program_timer(const struct program *program, size_t index)
{
    return &g_array_index(program->timers, struct timer, index);
}

const struct variable *program_variable(const struct program *program, size_t index)
{
    return &g_array_index(program->variables, struct variable, index);
}

const struct check *program_check(const struct program *program, size_t index)
{
    return &g_array_index(program->checks, struct check, index);
}

const struct site *program_site(const struct program *program, size_t index)
{
    return &g_array_index(program->sites, struct site, index);
}

const struct rung *program_rung(const struct program *program, size_t index)
{
    return &g_array_index(program->rungs, struct rung, index);
}

const struct rule *program_rule(const GArray *rules, size_t index)
{
    return &g_array_index(rules, struct rule, index);
}

enum number_type program_slot_type(const struct program *program, slot_index slot)
{
    slot_index first_output = program_output_slot(program, 0);
    const struct quantity *quantity = NULL;
    if (slot >= first_output + program_output_count(program))
        return slot < program->slot_types->len
                   ? g_array_index(program->slot_types, enum number_type, slot)
                   : NUMBER_NONE;
    if (slot >= first_output)
        quantity = quantities_find(&program->signals.numeric_outputs, slot - first_output);
    else if (slot >= FIRST_INPUT_SLOT)
        quantity = quantities_find(&program->signals.numeric_inputs, slot - FIRST_INPUT_SLOT);
    return quantity ? type_in_slot(quantity) : NUMBER_NONE;
}

bool program_instruction_is_numeric(const struct program *program,
                                    const struct instruction *instruction)
{
    if (opcode_is_timer(instruction->opcode))
        return program_timer(program, instruction->b)->preset != SLOT_FALSE;
    return instruction->opcode >= OP_CONSTANT ||
           program_slot_type(program, instruction->target) != NUMBER_NONE;
}

bool program_has_numbers(const struct program *program)
{
    for (size_t i = 0; i < program->instructions->len; i++) {
        if (program_instruction_is_numeric(program, program_instruction(program, i)))
            return true;
    }
    return signals_have_numbers(&program->signals);
}

const struct annotation *program_find_annotation(const struct program *program, const char *name)
{
    for (size_t i = 0; i < program->annotations->len; i++) {
        const struct annotation *annotation =
            &g_array_index(program->annotations, struct annotation, i);
        if (words_equal(annotation->name, name))
            return annotation;
    }
    return NULL;
}

const struct rung *program_rung_of(const struct program *program, size_t instruction)
{
    for (size_t i = 0; i < program->rungs->len; i++) {
        const struct rung *rung = program_rung(program, i);
        if (rung->first <= instruction && instruction < rung->end)
            return rung;
    }
    return NULL;
}

void program_adopt_rungs(struct program *program, const GArray *rungs, const uint32_t *kept_before)
{
    for (size_t i = 0; i < rungs->len; i++) {
        struct rung rung = g_array_index(rungs, struct rung, i);
        rung.first = kept_before[rung.first];
        rung.end = kept_before[rung.end];
        if (rung.first < rung.end)
            g_array_append_val(program->rungs, rung);
    }
}

bool opcode_is_timer(enum opcode opcode)
{
    return opcode >= OP_TON && opcode <= OP_TP;
}

const char *opcode_name(enum opcode opcode)
{
    static const char *const NAMES[] = {"",   "NOT", "AND", "OR",  "XOR",
                                        "SR", "RS",  "TON", "TOF", "TP"};
    return opcode <= OP_TP ? NAMES[opcode] : "";
}

size_t instruction_reads(const struct program *program, const struct instruction *instruction,
                         slot_index slots[3])
{
    enum opcode opcode = instruction->opcode;
    size_t count = 0;
    slots[count++] = instruction->a;
    if ((opcode >= OP_AND && opcode <= OP_RS) || opcode >= OP_ADD)
        slots[count++] = instruction->b;
    if (opcode == OP_SR || opcode == OP_RS || opcode == OP_TOF)
        slots[count++] = instruction->target;
    if (opcode_is_timer(opcode) && program_timer(program, instruction->b)->preset != SLOT_FALSE)
        slots[count++] = program_timer(program, instruction->b)->preset;
    return count;
}

bool *program_find_memories(const struct program *program)
{
    enum {
        READ_FIRST = 1,
        WRITTEN = 2
    };
    g_autofree uint8_t *uses = g_new0(uint8_t, program->slot_count);
    bool *memories = g_new0(bool, program->slot_count);
    for (size_t i = 0; i < program->instructions->len; i++) {
        const struct instruction *instruction = program_instruction(program, i);
        slot_index reads[3];
        for (size_t j = instruction_reads(program, instruction, reads); j-- > 0;)
            uses[reads[j]] |= uses[reads[j]] & WRITTEN ? 0 : READ_FIRST;
        uses[instruction->target] |= WRITTEN;
        memories[instruction->target] = uses[instruction->target] & READ_FIRST;
    }
    return memories;
}
