#include "spec/faults/mutant.h"

struct editor {
    const struct program *program;
    const struct fault *fault;
    GArray *edits;
};

static struct instruction original(const struct editor *editor, uint32_t at)
{
    return *program_instruction(editor->program, at);
}

static void insert(const struct editor *editor, uint32_t at, struct instruction instruction)
{
    struct edit edit = {at, false, instruction, 0};
    if (instruction.opcode == OP_CONSTANT)
        edit.constant = editor->fault->kind == FAULT_OTHER_NUMBER
                            ? (uint64_t)editor->fault->amount
                            : g_array_index(editor->program->constants, uint64_t, instruction.b);
    g_array_append_val(editor->edits, edit);
}

static void take_out(const struct editor *editor, uint32_t first, uint32_t end)
{
    for (uint32_t at = first; at < end; at++)
        g_array_append_vals(editor->edits, &(struct edit){.at = at, .removes = true}, 1);
}

static void replace(const struct editor *editor, uint32_t at, struct instruction instruction)
{
    insert(editor, at, instruction);
    take_out(editor, at, at + 1);
}

static struct instruction gate(enum opcode opcode, slot_index target, slot_index a, slot_index b)
{
    return (struct instruction){.opcode = opcode, .target = target, .a = a, .b = b};
}

static struct instruction without_operand(struct instruction instruction, bool is_left)
{
    if (instruction.opcode != OP_SR && instruction.opcode != OP_RS)
        return gate(OP_COPY, instruction.target, is_left ? instruction.b : instruction.a, 0);
    *(is_left ? &instruction.a : &instruction.b) = SLOT_FALSE;
    return instruction;
}

/* Every call of a timer changes with it. */
static void change_opcode(const struct editor *editor, uint32_t at)
{
    struct instruction first = original(editor, at);
    bool is_timer = opcode_is_timer(first.opcode);
    uint32_t end = is_timer ? editor->program->instructions->len : at + 1;
    for (uint32_t i = is_timer ? 0 : at; i < end; i++) {
        struct instruction call = original(editor, i);
        if (call.opcode != first.opcode || call.b != first.b)
            continue;
        call.opcode = editor->fault->opcode;
        replace(editor, i, call);
    }
}

static void change_target(const struct editor *editor, uint32_t at)
{
    uint32_t entry = program_site(editor->program, editor->fault->other)->instruction;
    struct instruction right = original(editor, at);
    struct instruction wrong = original(editor, entry);
    wrong.b = right.b;
    right.b = SLOT_FALSE;
    replace(editor, at, right);
    replace(editor, entry, wrong);
}

/* A rising edge is "input AND NOT last", and a falling one "last AND NOT input". */
static void change_edge(const struct editor *editor, uint32_t at)
{
    struct instruction negation = original(editor, at - 1);
    struct instruction both = original(editor, at);
    bool falls = program_site(editor->program, editor->fault->site)->other != NULL;
    if (editor->fault->kind == FAULT_LOST_EDGE) {
        replace(editor, at,
                gate(editor->fault->is_negated ? OP_NOT : OP_COPY, both.target,
                     falls ? negation.a : both.a, 0));
        return;
    }
    replace(editor, at - 1, gate(OP_NOT, negation.target, both.a, 0));
    replace(editor, at, gate(OP_AND, both.target, negation.a, both.b));
}

static void change_bound(const struct editor *editor, uint32_t at)
{
    slot_index spare = (slot_index)editor->program->slot_count + SPARE_FOR_AN_EDIT;
    slot_index result = original(editor, at).target;
    struct instruction equality = original(editor, editor->fault->other);
    equality.opcode = OP_EQUAL;
    equality.target = spare;
    insert(editor, at + 1, equality);
    insert(editor, at + 1, gate(OP_XOR, result, result, spare));
}

static void add_term(const struct editor *editor, uint32_t at)
{
    const struct fault *fault = editor->fault;
    slot_index spare = (slot_index)editor->program->slot_count + SPARE_FOR_AN_EDIT;
    slot_index result = original(editor, at).target;
    if (fault->is_negated)
        insert(editor, at + 1, gate(OP_NOT, spare, fault->other, 0));
    insert(editor, at + 1,
           gate(fault->opcode, result, result, fault->is_negated ? spare : fault->other));
}

static void put_in_place_of(const struct editor *editor, const struct rung *moved,
                            const struct rung *displaced)
{
    for (uint32_t at = moved->first; at < moved->end; at++)
        insert(editor, displaced->first, original(editor, at));
    take_out(editor, displaced->first, displaced->end);
}

static void change_rungs(const struct editor *editor)
{
    const struct rung *first = program_rung(editor->program, editor->fault->site);
    if (editor->fault->kind == FAULT_MISSING_RUNG) {
        take_out(editor, first->first, first->end);
        return;
    }
    const struct rung *second = program_rung(editor->program, editor->fault->other);
    put_in_place_of(editor, second, first);
    put_in_place_of(editor, first, second);
}

/* The program sees a wrong input, while the bench sees a wrong output. Each is put right for the
 * other. */
static void break_signal(const struct editor *editor)
{
    slot_index signal = editor->fault->other;
    uint32_t end = editor->program->instructions->len;
    if (editor->fault->kind == FAULT_STUCK_SIGNAL) {
        insert(editor, signal < program_output_slot(editor->program, 0) ? 0 : end,
               gate(OP_COPY, signal, editor->fault->amount ? SLOT_TRUE : SLOT_FALSE, 0));
        return;
    }
    bool is_input = signal < program_output_slot(editor->program, 0);
    insert(editor, 0, gate(OP_XOR, signal, signal, is_input ? SLOT_TRUE : SLOT_STARTED));
    insert(editor, end, gate(OP_NOT, signal, signal, 0));
}

/* For the faults that change one instruction. */
static struct instruction changed(const struct fault *fault, struct instruction instruction)
{
    if (fault->kind == FAULT_LEFT_DROPPED || fault->kind == FAULT_RIGHT_DROPPED)
        return without_operand(instruction, fault->kind == FAULT_LEFT_DROPPED);
    if (fault->kind == FAULT_NEGATED)
        instruction.opcode = instruction.opcode == OP_NOT ? OP_COPY : OP_NOT;
    else if (fault->kind == FAULT_NO_ACTION)
        instruction.a = SLOT_FALSE;
    else if (fault->kind == FAULT_WRONG_NAME)
        instruction.a = fault->other;
    return instruction;
}

static void change_number(const struct editor *editor)
{
    for (size_t i = 0; i < editor->program->sites->len; i++) {
        uint32_t at = program_site(editor->program, i)->instruction;
        if (fault_sites_are_one_number(editor->program, editor->fault->site, i))
            replace(editor, at, original(editor, at));
    }
}

void mutant_edits(const struct program *program, const struct fault *fault, GArray *edits)
{
    struct editor editor = {program, fault, edits};
    uint32_t at = fault->instruction;
    switch (fault->kind) {
    case FAULT_OTHER_DELAY:
    case FAULT_RETENTIVE:
        break;
    case FAULT_STUCK_SIGNAL:
    case FAULT_INVERTED_SIGNAL:
        break_signal(&editor);
        break;
    case FAULT_OTHER_OPCODE:
        change_opcode(&editor, at);
        break;
    case FAULT_WRONG_TARGET:
        change_target(&editor, at);
        break;
    case FAULT_LOST_EDGE:
    case FAULT_OTHER_EDGE:
        change_edge(&editor, at);
        break;
    case FAULT_OTHER_BOUND:
        change_bound(&editor, at);
        break;
    case FAULT_OTHER_NUMBER:
        change_number(&editor);
        break;
    case FAULT_ADDED_TERM:
        add_term(&editor, at);
        break;
    case FAULT_MISSING_RUNG:
    case FAULT_SWAPPED_RUNGS:
        change_rungs(&editor);
        break;
    default:
        replace(&editor, at, changed(fault, original(&editor, at)));
    }
}

static void append_edit(struct program *mutant, const struct edit *edit)
{
    struct instruction instruction = edit->instruction;
    if (instruction.opcode == OP_CONSTANT)
        instruction.b = g_array_append_val(mutant->constants, edit->constant)->len - 1;
    g_array_append_val(mutant->instructions, instruction);
}

static void apply_edits(struct program *mutant, const struct program *program, const GArray *edits)
{
    size_t count = program->instructions->len;
    g_autofree uint32_t *moved_to = g_new(uint32_t, count + 1);
    size_t next = 0;
    for (uint32_t at = 0; at <= count; at++) {
        bool is_kept = at < count;
        moved_to[at] = mutant->instructions->len;
        for (; next < edits->len && g_array_index(edits, struct edit, next).at == at; next++) {
            const struct edit *edit = &g_array_index(edits, struct edit, next);
            is_kept &= !edit->removes;
            if (!edit->removes)
                append_edit(mutant, edit);
        }
        if (!is_kept)
            continue;
        struct instruction instruction = *program_instruction(program, at);
        if (instruction.opcode == OP_REPEAT)
            instruction.b = moved_to[instruction.b];
        g_array_append_val(mutant->instructions, instruction);
    }
}

struct program *mutant_new(const struct program *program, const struct fault *fault)
{
    g_autoptr(GArray) edits = g_array_new(FALSE, FALSE, sizeof(struct edit));
    struct program *mutant = g_memdup2(program, sizeof *program);
    mutant->instructions =
        g_array_sized_new(FALSE, FALSE, sizeof(struct instruction), program->instructions->len + 2);
    mutant->constants = g_array_copy(program->constants);
    mutant->timers = g_array_copy(program->timers);
    mutant->slot_count += SPARE_SLOTS;
    mutant_edits(program, fault, edits);
    apply_edits(mutant, program, edits);
    if (fault->kind == FAULT_OTHER_DELAY)
        program_timer(mutant, fault_timer(program, fault))->delay = fault->amount;
    return mutant;
}

void mutant_free(struct program *mutant)
{
    if (!mutant)
        return;
    g_array_unref(mutant->instructions);
    g_array_unref(mutant->constants);
    g_array_unref(mutant->timers);
    g_free(mutant);
}
