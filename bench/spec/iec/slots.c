#include "spec/iec/slots.h"

#include "spec/expression/operators.h"

struct quantity slots_quantity_of(const struct symbol *symbol)
{
    enum number_type type = symbol->type;
    struct quantity quantity =
        quantity_of_type(type == NUMBER_TIME            ? NUMBER_INT32
                         : number_type_bits(type) == 64 ? NUMBER_FLOAT64
                                                        : MAX(type, NUMBER_INT16));
    if (number_type_bits(type) == 8)
        quantity.range = quantity_of_type(type).range;
    if (symbol->has_range)
        quantity.range = symbol->range;
    if (type == NUMBER_TIME)
        g_strlcpy(quantity.unit, "ms", sizeof quantity.unit);
    return quantity;
}

static slot_index signal_slot(const struct program *program, const struct symbol *tried)
{
    if (tried->role == ROLE_INPUT)
        return program_input_slot((size_t)names_find(program->signals.inputs, tried->name));
    return program_output_slot(program, (size_t)names_find(program->signals.outputs, tried->name));
}

static void give_own_slot(struct program *program, struct symbol *symbol)
{
    bool has_name = symbol->key && symbol->section != SECTION_HIDDEN;
    symbol->slot =
        has_name ? emit_variable(program, symbol->name, symbol->place)->slot : emit_slot(program);
    emit_slot_type(program, symbol->slot, symbol->type);
}

/* A program may write to an input, but the next scan reads the terminal again. */
static void read_input(const struct frame *frame, struct symbol *symbol)
{
    struct program *program = frame->program;
    slot_index terminal = signal_slot(program, symbol->tried);
    struct value value = value_in_slot(terminal, program_slot_type(program, terminal));
    symbol->slot = terminal;
    if (value.type == symbol->type && !symbol->tried->is_written)
        return;
    if (symbol->type == NUMBER_TIME)
        value = operate(frame, OPERATOR_MULTIPLY, value, value_constant(MILLISECOND, NUMBER_TIME),
                        symbol->place);
    if (symbol->type != NUMBER_NONE)
        value = value_convert(frame, value, symbol->type);
    symbol->slot =
        emit_typed(program, (struct instruction){OP_COPY, symbol->type, .a = value.slot});
}

static void set_initial_value(const struct frame *frame, const struct symbol *symbol)
{
    struct program *program = frame->program;
    if (symbol->initial.slot == SLOT_TRUE)
        emit_into(program, OP_OR, symbol->slot, symbol->slot, emit_not(program, SLOT_STARTED));
    else if (symbol->initial.bits != 0)
        emit_store(program, emit_not(program, SLOT_STARTED), symbol->slot,
                   value_slot(frame, symbol->initial));
}

static const struct symbol *sharer_of(const struct frame *frame, const struct symbol *symbol)
{
    const struct symbol *same_as = symbol->tried ? symbol->tried->same_as : NULL;
    return same_as ? g_hash_table_lookup(compiler_of(frame)->symbols_by_key, same_as->key) : NULL;
}

static void give_slot(const struct frame *frame, struct symbol *symbol)
{
    struct program *program = frame->program;
    enum role role = symbol->tried ? symbol->tried->role : ROLE_INTERNAL;
    if (role == ROLE_INPUT) {
        read_input(frame, symbol);
        return;
    }
    if (role == ROLE_OUTPUT &&
        program_slot_type(program, signal_slot(program, symbol->tried)) == symbol->type)
        symbol->slot = signal_slot(program, symbol->tried);
    else
        give_own_slot(program, symbol);
    if (symbol->key)
        set_initial_value(frame, symbol);
}

void slots_give(const struct frame *frame, size_t first)
{
    const GPtrArray *symbols = compiler_of(frame)->symbols;
    for (size_t i = first; i < symbols->len; i++) {
        struct symbol *symbol = g_ptr_array_index(symbols, i);
        const struct symbol *sharer = sharer_of(frame, symbol);
        if (symbol->kind != SYMBOL_PLAIN || symbol->slot != SLOT_FALSE)
            continue;
        if (sharer)
            symbol->slot = sharer->slot;
        else
            give_slot(frame, symbol);
    }
}

static void write_output(const struct frame *frame, const struct symbol *symbol)
{
    slot_index terminal = signal_slot(frame->program, symbol->tried);
    struct value value = value_in_slot(symbol->slot, symbol->type);
    if (symbol->slot == terminal)
        return;
    if (symbol->type == NUMBER_TIME)
        value = operate(frame, OPERATOR_DIVIDE, value, value_constant(MILLISECOND, NUMBER_TIME),
                        symbol->place);
    if (symbol->type != NUMBER_NONE)
        value = value_convert(frame, value, program_slot_type(frame->program, terminal));
    emit_copy(frame->program, terminal, value.slot);
}

void slots_write_outputs(const struct frame *frame)
{
    const GPtrArray *symbols = compiler_of(frame)->symbols;
    for (size_t i = 0; i < symbols->len; i++) {
        const struct symbol *symbol = g_ptr_array_index(symbols, i);
        if (symbol->tried && symbol->tried->role == ROLE_OUTPUT)
            write_output(frame, symbol);
    }
}
