#include "spec/booleans.h"

#include "base/texts.h"
#include "spec/cone.h"
#include "spec/word_logic.h"

enum {
    MOST_ATTEMPTS = 80 /* the last takes every bit to be used */
};

struct lowering {
    const struct program *source;
    bool *is_variable;  /* a number that is written in several places, or keeps its value */
    uint64_t *ever_set; /* for each such: the bits that may be 1, as far as is known so far */
    bool has_set_more;
    /* Of one attempt. */
    struct program *program;
    slot_index *slots; /* of the Booleans */
    struct word *
        *words; /* of the numbers; NULL before the first write of one that is no variable */
    uint32_t *instructions;
};

static bool refuse(const struct program *program, const char *reason, const char *name,
                   struct error *error)
{
    return error_at(error, (struct place){.file = program->path},
                    "its states cannot be enumerated, since %s%s%s; 'plcbench test' and 'gen "
                    "--budget TIME' do without that",
                    reason, name ? name : "", name ? "' is a number" : "");
}

static bool check_signals(const struct program *program, struct error *error)
{
    const struct signals *signals = &program->signals;
    g_autoptr(Cone) cone = cone_new(program);
    if (signals->numeric_outputs.count > 0)
        return refuse(program, "the output '",
                      names_at(signals->outputs, signals->numeric_outputs.of[0].signal), error);
    for (size_t i = 0; i < program->instructions->len; i++)
        cone_add(cone, program_instruction(program, i)->target);
    for (size_t i = 0; i < signals->numeric_inputs.count; i++) {
        size_t input = signals->numeric_inputs.of[i].signal;
        if (cone_has(cone, program_input_slot(input)))
            return refuse(program, "the input '", names_at(signals->inputs, input), error);
    }
    return true;
}

static bool check_instructions(const struct program *program, struct error *error)
{
    for (size_t i = 0; i < program->instructions->len; i++) {
        const struct instruction *instruction = program_instruction(program, i);
        enum opcode opcode = instruction->opcode;
        if (opcode == OP_AGE ||
            (opcode_is_timer(opcode) && program_instruction_is_numeric(program, instruction)))
            return refuse(program, "a timer's time varies or is read", NULL, error);
        if (opcode == OP_REPEAT)
            return refuse(program, "a loop has no fixed number of rounds", NULL, error);
        if (!number_type_is_whole(instruction->type))
            return refuse(program, "it works with real numbers", NULL, error);
    }
    return true;
}

static bool *find_variables(const struct program *program)
{
    bool *is_variable = program_find_memories(program);
    g_autofree bool *is_written = g_new0(bool, program->slot_count);
    for (size_t i = 0; i < program->instructions->len; i++) {
        slot_index target = program_instruction(program, i)->target;
        is_variable[target] |= is_written[target];
        is_written[target] = true;
    }
    return is_variable;
}

static void set_word(const struct lowering *lowering, slot_index slot, struct word word)
{
    g_free(lowering->words[slot]);
    lowering->words[slot] = g_memdup2(&word, sizeof word);
}

/* `variable` is NULL for one with no name. */
static void give_bits(const struct lowering *lowering, slot_index slot,
                      const struct variable *variable)
{
    struct program *program = lowering->program;
    enum number_type type = program_slot_type(lowering->source, slot);
    struct word word = word_of_constant(0);
    for (unsigned i = 0; i < number_type_bits(type); i++) {
        if ((lowering->ever_set[slot] >> i) & 1)
            word.bits[i] =
                variable ? emit_variable(program, emit_text(program, "%s.%u", variable->name, i),
                                         variable->place)
                               ->slot
                         : emit_slot(program);
    }
    set_word(lowering, slot, word_narrow(word, type));
}

/* Slots keep their order, so that variables stay sorted and a timer's slots stay together. */
static void map_slots(const struct lowering *lowering)
{
    const struct program *source = lowering->source;
    struct program *program = lowering->program;
    size_t named = 0;
    program->slot_count = 0;
    for (slot_index slot = 0; slot < source->slot_count; slot++) {
        const struct variable *variable =
            named < source->variables->len && program_variable(source, named)->slot == slot
                ? program_variable(source, named++)
                : NULL;
        if (program_slot_type(source, slot) == NUMBER_NONE) {
            lowering->slots[slot] = emit_slot(program);
            if (variable) {
                struct variable copy = *variable;
                copy.slot = lowering->slots[slot];
                g_array_append_val(program->variables, copy);
            }
        } else if (lowering->is_variable[slot]) {
            give_bits(lowering, slot, variable);
        }
    }
}

static slot_index snapshot(const struct lowering *lowering, slot_index bit)
{
    return bit <= SLOT_TRUE ? bit : emit(lowering->program, OP_COPY, bit, SLOT_FALSE);
}

/* A Boolean fills its slot. What may change later is copied, since gates pass slots on. */
static struct word read_word(const struct lowering *lowering, slot_index slot)
{
    struct word word = lowering->words[slot] ? *lowering->words[slot] : word_of_constant(0);
    enum number_type type = program_slot_type(lowering->source, slot);
    if (type == NUMBER_NONE) {
        slot_index bit = snapshot(lowering, lowering->slots[slot]);
        for (size_t i = 0; i < 64; i++)
            word.bits[i] = bit;
        return word;
    }
    for (unsigned i = 0; lowering->is_variable[slot] && i < number_type_bits(type); i++)
        word.bits[i] = snapshot(lowering, word.bits[i]);
    return word_narrow(word, type);
}

static void write_word(struct lowering *lowering, slot_index slot, struct word word)
{
    enum number_type type = program_slot_type(lowering->source, slot);
    if (type == NUMBER_NONE) {
        emit_copy(lowering->program, lowering->slots[slot], word.bits[0]);
        return;
    }
    if (!lowering->is_variable[slot]) {
        set_word(lowering, slot, word);
        return;
    }
    for (unsigned i = 0; i < number_type_bits(type); i++) {
        slot_index bit = lowering->words[slot]->bits[i];
        lowering->has_set_more |= bit == SLOT_FALSE && word.bits[i] != SLOT_FALSE;
        lowering->ever_set[slot] |= (uint64_t)(word.bits[i] != SLOT_FALSE) << i;
        if (bit != SLOT_FALSE)
            emit_copy(lowering->program, bit, word.bits[i]);
    }
}

/* A copy, a gate or a guarded store, bit by bit. */
static struct word apply_logic(const struct lowering *lowering,
                               const struct instruction *instruction, struct word a, struct word b)
{
    struct program *program = lowering->program;
    enum opcode opcode = instruction->opcode;
    if (opcode == OP_SR) {
        struct word kept = read_word(lowering, instruction->target);
        slot_index is_kept = emit_inverse(program, b.bits[0]);
        for (unsigned i = 0;
             i < number_type_bits(program_slot_type(lowering->source, instruction->target)); i++)
            b.bits[i] = word_gate(program, OP_AND, kept.bits[i], is_kept);
        opcode = OP_OR;
    }
    for (unsigned i = 0;
         opcode != OP_COPY &&
         i < number_type_bits(program_slot_type(lowering->source, instruction->target));
         i++)
        a.bits[i] = word_gate(program, opcode, a.bits[i], b.bits[i]);
    return a;
}

static void lower_instruction(struct lowering *lowering, const struct instruction *instruction)
{
    const slot_index *slots = lowering->slots;
    if (!program_instruction_is_numeric(lowering->source, instruction)) {
        emit_into(lowering->program, instruction->opcode, slots[instruction->target],
                  slots[instruction->a],
                  opcode_is_timer(instruction->opcode) ? instruction->b : slots[instruction->b]);
    } else if (instruction->opcode == OP_CONSTANT) {
        write_word(
            lowering, instruction->target,
            word_of_constant(g_array_index(lowering->source->constants, uint64_t, instruction->b)));
    } else {
        struct word a = read_word(lowering, instruction->a);
        struct word b = read_word(lowering, instruction->b);
        write_word(lowering, instruction->target,
                   instruction->opcode < OP_CONSTANT
                       ? apply_logic(lowering, instruction, a, b)
                       : word_calculate(lowering->program, instruction, &a, &b));
    }
}

static void copy_rules(const struct lowering *lowering, const GArray *from, GArray *to)
{
    for (size_t i = 0; i < from->len; i++) {
        struct rule rule = *program_rule(from, i);
        rule.slot = lowering->slots[rule.slot];
        g_array_append_val(to, rule);
    }
}

static void copy_descriptions(const struct lowering *lowering)
{
    const struct program *source = lowering->source;
    struct program *program = lowering->program;
    for (size_t i = 0; i < source->timers->len; i++) {
        struct timer timer = *program_timer(source, i);
        timer.slots = lowering->slots[timer.slots];
        g_array_append_val(program->timers, timer);
    }
    for (size_t i = 0; i < source->sites->len; i++) {
        struct site site = g_array_index(source->sites, struct site, i);
        site.instruction = lowering->instructions[site.instruction];
        if (site.kind < SITE_ORDER)
            g_array_append_val(program->sites, site);
    }
    lowering->instructions[source->instructions->len] = program->instructions->len;
    program_adopt_rungs(program, source->rungs, lowering->instructions);
    copy_rules(lowering, source->assumptions, program->assumptions);
    copy_rules(lowering, source->nevers, program->nevers);
    for (size_t i = 0; i < source->checks->len; i++) {
        const struct check *check = program_check(source, i);
        emit_rule(program, program->nevers, check->problem, check->place,
                  lowering->slots[check->slot]);
    }
    g_array_append_vals(program->annotations, source->annotations->data, source->annotations->len);
    texts_merge(program->notices, source->notices);
    program->name = source->name;
    program->unset_names = source->unset_names;
    program->is_plc_project = source->is_plc_project;
    program->repeats_until_stable = source->repeats_until_stable;
}

static struct program *new_program(const struct program *source)
{
    struct program *program = program_new(source->path);
    for (size_t i = 0; i < program_input_count(source); i++) {
        if (!quantities_find(&source->signals.numeric_inputs, i))
            names_intern(program->signals.inputs, names_at(source->signals.inputs, i));
    }
    for (size_t i = 0; i < program_output_count(source); i++)
        names_intern(program->signals.outputs, names_at(source->signals.outputs, i));
    return program;
}

/* Every bit is taken to stay 0 until an attempt shows otherwise, which keeps an enumeration small.
 */
static void attempt(struct lowering *lowering)
{
    const struct program *source = lowering->source;
    program_free(lowering->program);
    lowering->program = new_program(source);
    lowering->has_set_more = false;
    for (size_t i = 0; i < source->slot_count; i++)
        g_clear_pointer(&lowering->words[i], g_free);
    map_slots(lowering);
    for (size_t i = 0;
         i < source->instructions->len && lowering->program->instructions->len <= MAX_INSTRUCTIONS;
         i++) {
        lowering->instructions[i] = lowering->program->instructions->len;
        lower_instruction(lowering, program_instruction(source, i));
    }
}

struct program *program_as_booleans(const struct program *program, struct error *error)
{
    if (!check_signals(program, error) || !check_instructions(program, error))
        return NULL;
    g_autofree bool *is_variable = find_variables(program);
    g_autofree uint64_t *ever_set = g_new0(uint64_t, program->slot_count);
    g_autofree slot_index *slots = g_new0(slot_index, program->slot_count);
    g_autofree struct word **words = g_new0(struct word *, program->slot_count);
    g_autofree uint32_t *instructions = g_new0(uint32_t, program->instructions->len + 1);
    struct lowering lowering = {program, is_variable, ever_set, true,
                                NULL,    slots,       words,    instructions};
    bool fits = true;
    for (unsigned attempts = 1; fits && lowering.has_set_more; attempts++) {
        for (size_t i = 0; attempts == MOST_ATTEMPTS && i < program->slot_count; i++)
            ever_set[i] = UINT64_MAX;
        attempt(&lowering);
        fits = emit_check_size(lowering.program, (struct place){.file = program->path}, error);
    }
    for (size_t i = 0; i < program->slot_count; i++)
        g_free(words[i]);
    if (fits)
        copy_descriptions(&lowering);
    else
        g_clear_pointer(&lowering.program, program_free);
    return lowering.program;
}
