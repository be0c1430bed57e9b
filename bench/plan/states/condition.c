#include "plan/states/condition.h"

#include "spec/cone.h"

enum {
    MOST_TERMS = 12,
    MOST_NAMES = 32,
};

struct atom {
    const char *name;
    slot_index slot;
    uint64_t *table;
};

struct simplifier {
    size_t words;
    GArray *atoms;
    uint64_t *forbidden; /* can be applied, but is not in the set */
    uint64_t *uncovered;
};

size_t condition_words(const struct machine *machine)
{
    return (machine->combinations + LANES - 1) / LANES;
}

static struct atom *atom_at(const struct simplifier *simplifier, size_t index)
{
    return &g_array_index(simplifier->atoms, struct atom, index);
}

static void add_atom(struct simplifier *simplifier, const char *name, slot_index slot)
{
    struct atom atom = {name, slot, g_new0(uint64_t, simplifier->words)};
    g_array_append_val(simplifier->atoms, atom);
}

static bool depends_on_inputs_alone(struct cone *cone, const bool *memories, slot_index slot)
{
    bool is_plain = true;
    cone_empty(cone);
    cone_add(cone, slot);
    for (size_t i = 0; i < cone->instructions->len; i++) {
        const struct instruction *instruction =
            program_instruction(cone->program, g_array_index(cone->instructions, uint32_t, i));
        is_plain &= !memories[instruction->target] && instruction->opcode <= OP_XOR;
    }
    return is_plain;
}

static void add_named_atoms(struct simplifier *simplifier, const struct program *program)
{
    g_autoptr(Cone) cone = cone_new(program);
    g_autofree bool *memories = program_find_memories(program);
    for (size_t i = 0, added = 0; i < program->variables->len && added < MOST_NAMES; i++) {
        const struct variable *variable = program_variable(program, i);
        if (!memories[variable->slot] && depends_on_inputs_alone(cone, memories, variable->slot)) {
            add_atom(simplifier, variable->name, variable->slot);
            added++;
        }
    }
}

static void fill_tables(const struct simplifier *simplifier, const struct machine *machine,
                        const uint64_t *set)
{
    const struct program *program = machine->program;
    const struct lanes *lanes = machine->lanes;
    for (uint32_t block = 0; block < simplifier->words; block++) {
        uint64_t allowed =
            machine->combinations < LANES ? (UINT64_C(1) << machine->combinations) - 1 : UINT64_MAX;
        machine_replay_move(machine, (struct move){POWER_UP, block * LANES, NO_TIMER});
        for (size_t i = 0; i < program->assumptions->len; i++) {
            const struct rule *rule = program_rule(program->assumptions, i);
            allowed &= rule->text ? lanes->slots[rule->slot] : UINT64_MAX;
        }
        simplifier->forbidden[block] = allowed & ~set[block];
        for (size_t i = 0; i < simplifier->atoms->len; i++)
            atom_at(simplifier, i)->table[block] = lanes->slots[atom_at(simplifier, i)->slot];
    }
}

/* A term keeps some atoms at the values that they have in its example. */
struct term {
    size_t example;
    uint64_t kept;
};

static bool value_in(const struct atom *atom, size_t combination)
{
    return (atom->table[combination / LANES] >> (combination % LANES)) & 1;
}

static uint64_t term_word(const struct simplifier *simplifier, struct term term, size_t word,
                          uint64_t among)
{
    for (uint64_t left = term.kept; left != 0 && among != 0; left &= left - 1) {
        const struct atom *atom = atom_at(simplifier, lowest_bit(left));
        among &= value_in(atom, term.example) ? atom->table[word] : ~atom->table[word];
    }
    return among;
}

/*
 * Inputs come first among the atoms, and so are the first to give way to a name that sums them up.
 */
static struct term widen(const struct simplifier *simplifier, size_t example)
{
    struct term term = {example, (UINT64_C(1) << simplifier->atoms->len) - 1};
    for (size_t i = 0; i < simplifier->atoms->len; i++) {
        struct term wider = {example, term.kept & ~(UINT64_C(1) << i)};
        size_t word = 0;
        while (word < simplifier->words &&
               term_word(simplifier, wider, word, simplifier->forbidden[word]) == 0)
            word++;
        if (word == simplifier->words)
            term = wider;
    }
    return term;
}

static void append_term(GString *text, const struct simplifier *simplifier, struct term term,
                        size_t inputs)
{
    const char *joint = text->len > 0 ? " OR " : "";
    if (term.kept == 0)
        g_string_assign(text, "TRUE");
    for (size_t i = 0; i < simplifier->atoms->len; i++) {
        size_t index = (i + inputs) % simplifier->atoms->len; /* names first */
        const struct atom *atom = atom_at(simplifier, index);
        if (!((term.kept >> index) & 1))
            continue;
        g_string_append_printf(text, "%s%s%s", joint, value_in(atom, term.example) ? "" : "NOT ",
                               atom->name);
        joint = " AND ";
    }
}

static char *cover_with_terms(const struct simplifier *simplifier, size_t inputs)
{
    GString *text = g_string_new(NULL);
    size_t terms = 0;
    for (size_t word = 0; word < simplifier->words; word++) {
        while (simplifier->uncovered[word] != 0) {
            if (++terms > MOST_TERMS)
                return g_string_free(g_string_append(text, " OR ..."), FALSE);
            struct term term =
                widen(simplifier, word * LANES + lowest_bit(simplifier->uncovered[word]));
            append_term(text, simplifier, term, inputs);
            for (size_t later = word; later < simplifier->words; later++)
                simplifier->uncovered[later] &=
                    ~term_word(simplifier, term, later, simplifier->uncovered[later]);
        }
    }
    return g_string_free(terms == 0 ? g_string_append(text, "FALSE") : text, FALSE);
}

static void clear_atom(void *atom)
{
    g_free(((struct atom *)atom)->table);
}

char *condition_text(const struct machine *machine, const uint64_t *set, bool use_names)
{
    const struct program *program = machine->program;
    size_t words = condition_words(machine);
    g_autoptr(GArray) atoms = g_array_new(FALSE, TRUE, sizeof(struct atom));
    g_array_set_clear_func(atoms, clear_atom);
    struct simplifier simplifier = {words, atoms, g_new0(uint64_t, words),
                                    g_memdup2(set, words * sizeof *set)};
    for (size_t i = 0; i < machine->input_count; i++)
        add_atom(&simplifier, names_at(program->signals.inputs, i), program_input_slot(i));
    if (use_names)
        add_named_atoms(&simplifier, program);
    fill_tables(&simplifier, machine, set);
    char *text = cover_with_terms(&simplifier, machine->input_count);
    g_free(simplifier.forbidden);
    g_free(simplifier.uncovered);
    return text;
}

char *condition_of_combination(const struct program *program, uint32_t combination)
{
    GString *text = g_string_new(NULL);
    for (size_t i = 0; i < program_input_count(program); i++)
        g_string_append_printf(text, "%s%s=%u", i > 0 ? " " : "",
                               names_at(program->signals.inputs, i), (combination >> i) & 1);
    return g_string_free(text, FALSE);
}
