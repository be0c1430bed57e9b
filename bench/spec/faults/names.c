#include "spec/faults/names.h"

enum {
    LONGEST_RENDERING = 400,
    MOST_TERMS_RENDERED = 300,
};

struct rendering {
    const struct program *program;
    uint32_t first;
    unsigned terms;
    GString *text;
};

bool *names_find_named(const struct program *program)
{
    g_autofree bool *is_written = g_new0(bool, program->slot_count);
    bool *is_named = g_new0(bool, program->slot_count);
    slot_index first_own = program_output_slot(program, program_output_count(program));
    for (size_t i = 0; i < program->instructions->len; i++)
        is_written[program_instruction(program, i)->target] = true;
    for (slot_index slot = FIRST_INPUT_SLOT; slot < first_own; slot++)
        is_named[slot] = true;
    for (size_t i = 0; i < program->variables->len; i++) {
        slot_index slot = program_variable(program, i)->slot;
        is_named[slot] |= is_written[slot];
    }
    return is_named;
}

static int compare_slot(const void *slot, const void *variable)
{
    slot_index wanted = *(const slot_index *)slot;
    slot_index own = ((const struct variable *)variable)->slot;
    return (wanted > own) - (wanted < own);
}

const char *names_of_slot(const struct program *program, slot_index slot)
{
    slot_index first_output = program_output_slot(program, 0);
    if (slot < FIRST_INPUT_SLOT)
        return slot == SLOT_STARTED ? NULL : slot == SLOT_TRUE ? "TRUE" : "FALSE";
    if (slot < first_output)
        return names_at(program->signals.inputs, slot - FIRST_INPUT_SLOT);
    if (slot - first_output < program_output_count(program))
        return names_at(program->signals.outputs, slot - first_output);
    const struct variable *variable =
        program->variables->len > 0
            ? bsearch(&slot, program->variables->data, program->variables->len,
                      sizeof(struct variable), compare_slot)
            : NULL;
    return variable ? variable->name : NULL;
}

/* The text of the operand or the term that an instruction stands for, or NULL. */
static const char *text_of_term(const struct program *program, uint32_t instruction)
{
    for (size_t i = 0; i < program->sites->len; i++) {
        const struct site *site = program_site(program, i);
        bool is_term = site->kind == SITE_TERM || site->kind == SITE_ORDER ||
                       (site->kind == SITE_OPERAND &&
                        program_instruction(program, site->instruction)->opcode == OP_COPY);
        if (site->instruction == instruction && is_term)
            return site->detail;
    }
    return NULL;
}

static bool render(struct rendering *rendering, uint32_t index, enum opcode outer);

static bool render_slot(struct rendering *rendering, slot_index slot, uint32_t before,
                        enum opcode outer)
{
    const char *name = names_of_slot(rendering->program, slot);
    if (name) {
        g_string_append(rendering->text, name);
        return true;
    }
    for (uint32_t index = before; index-- > rendering->first;) {
        if (program_instruction(rendering->program, index)->target == slot)
            return render(rendering, index, outer);
    }
    return false;
}

static bool render_gate(struct rendering *rendering, uint32_t index, enum opcode outer)
{
    const struct instruction *gate = program_instruction(rendering->program, index);
    bool has_brackets = outer != OP_COPY && outer != gate->opcode && outer != OP_OR;
    g_string_append(rendering->text, has_brackets ? "(" : "");
    if (!render_slot(rendering, gate->a, index, gate->opcode))
        return false;
    g_string_append_printf(rendering->text, " %s ", opcode_name(gate->opcode));
    if (!render_slot(rendering, gate->b, index, gate->opcode))
        return false;
    g_string_append(rendering->text, has_brackets ? ")" : "");
    return true;
}

static bool render(struct rendering *rendering, uint32_t index, enum opcode outer)
{
    const struct instruction *instruction = program_instruction(rendering->program, index);
    const char *term = text_of_term(rendering->program, index);
    if (++rendering->terms > MOST_TERMS_RENDERED || instruction->opcode > OP_XOR)
        return false;
    if (term) {
        g_string_append(rendering->text, term);
        return true;
    }
    if (instruction->opcode > OP_NOT)
        return render_gate(rendering, index, outer);
    g_string_append(rendering->text, instruction->opcode == OP_NOT ? "NOT " : "");
    return render_slot(rendering, instruction->a, index,
                       instruction->opcode == OP_NOT ? OP_NOT : outer);
}

char *names_render(const struct program *program, uint32_t first, uint32_t instruction,
                   const char *otherwise)
{
    g_autoptr(GString) text = g_string_new(NULL);
    struct rendering rendering = {program, first, 0, text};
    bool is_rendered = render(&rendering, instruction, OP_COPY) && text->len <= LONGEST_RENDERING;
    return g_strdup(is_rendered ? text->str : otherwise);
}
