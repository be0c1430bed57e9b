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
    program->annotations = array_of(sizeof(struct annotation));
    program->sites = array_of(sizeof(struct site));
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
    g_array_unref(program->sites);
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

static uint64_t run_timer(enum opcode opcode, uint64_t input, uint64_t was_on, uint64_t *phase)
{
    uint64_t running = phase[TIMER_RUNNING];
    uint64_t elapsed = phase[TIMER_ELAPSED];
    uint64_t trigger = opcode == OP_TOF ? ~input & was_on : input;
    uint64_t started = trigger & ~running & ~elapsed;
    phase[TIMER_JUST_STARTED] |= started;

    if (opcode == OP_TOF) {
        phase[TIMER_RUNNING] = (running | started) & ~input;
        phase[TIMER_ELAPSED] = 0;
        return input | phase[TIMER_RUNNING];
    }
    /* A pulse runs its full length whatever its input does; an on-delay stops with it. */
    phase[TIMER_RUNNING] = (running | started) & (opcode == OP_TP ? UINT64_MAX : input);
    phase[TIMER_ELAPSED] = elapsed & input;
    return phase[opcode == OP_TP ? TIMER_RUNNING : TIMER_ELAPSED];
}

static uint64_t age_of(const struct timer *timer, const uint64_t *slots)
{
    return slots[timer->age] & ~slots[timer->slots + TIMER_JUST_STARTED];
}

static inline uint64_t execute(const struct program *program, const struct instruction *instruction,
                               uint64_t *slots)
{
    uint64_t a = slots[instruction->a];
    switch (instruction->opcode) {
    case OP_COPY:
        return a;
    case OP_NOT:
        return ~a;
    case OP_AND:
        return a & slots[instruction->b];
    case OP_OR:
        return a | slots[instruction->b];
    case OP_XOR:
        return a ^ slots[instruction->b];
    case OP_SR:
        return a | (slots[instruction->target] & ~slots[instruction->b]);
    case OP_RS:
        return (a | slots[instruction->target]) & ~slots[instruction->b];
    case OP_TON:
    case OP_TOF:
    case OP_TP:
        return run_timer(instruction->opcode, a, slots[instruction->target],
                         slots + program_timer(program, instruction->b)->slots);
    case OP_CONSTANT:
        return g_array_index(program->constants, uint64_t, instruction->b);
    case OP_AGE:
        return age_of(program_timer(program, instruction->b), slots);
    default:
        return arithmetic_execute(instruction, a, slots[instruction->b]);
    }
}

void program_pass(const struct program *program, uint64_t *slots)
{
    const struct instruction *instructions =
        (const struct instruction *)(void *)program->instructions->data;
    size_t count = program->instructions->len;
    slots[SLOT_TRUE] = UINT64_MAX;
    for (size_t i = 0; i < program->timers->len; i++)
        slots[program_timer(program, i)->slots + TIMER_JUST_STARTED] = 0;
    for (size_t next = 0; next < count;) {
        const struct instruction *instruction = &instructions[next++];
        if (instruction->opcode != OP_REPEAT)
            slots[instruction->target] = execute(program, instruction, slots);
        else if (slots[instruction->a])
            next = instruction->b;
    }
    slots[SLOT_STARTED] = UINT64_MAX;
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
