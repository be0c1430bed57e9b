#include "spec/mutants.h"

const struct site *fault_site(const struct program *program, size_t index)
{
    return &g_array_index(program->sites, struct site, index);
}

static void add(GArray *faults, struct fault fault)
{
    g_array_append_val(faults, fault);
}

static void add_timer_faults(GArray *faults, const struct program *program, size_t site)
{
    const struct instruction *instruction =
        program_instruction(program, fault_site(program, site)->instruction);
    nanos delay = program_timer(program, instruction->b)->delay;
    add(faults, (struct fault){FAULT_OTHER_DELAY, site, .delay = delay - delay / 10});
    add(faults, (struct fault){FAULT_OTHER_DELAY, site, .delay = delay + delay / 10});
    for (enum opcode opcode = OP_TON; opcode <= OP_TP; opcode++) {
        if (opcode != instruction->opcode)
            add(faults, (struct fault){FAULT_OTHER_OPCODE, site, .opcode = opcode});
    }
}

/* A transition can only go astray within its own chart: among the entries that follow it without a
 * break. */
static void add_wrong_targets(GArray *faults, const struct program *program, size_t site)
{
    size_t entry = site;
    while (entry < program->sites->len && fault_site(program, entry)->kind != SITE_STEP_ENTRY)
        entry++;
    for (; entry < program->sites->len && fault_site(program, entry)->kind == SITE_STEP_ENTRY;
         entry++) {
        if (g_strcmp0(fault_site(program, entry)->detail, fault_site(program, site)->other) != 0)
            add(faults, (struct fault){FAULT_WRONG_TARGET, site, .entry_site = entry});
    }
}

static void add_faults_at(GArray *faults, const struct program *program, size_t index)
{
    const struct site *site = fault_site(program, index);
    enum opcode opcode = program_instruction(program, site->instruction)->opcode;
    if (site->kind == SITE_GATE || site->kind == SITE_MEMORY) {
        static const enum opcode OTHER[] = {
            [OP_AND] = OP_OR, [OP_OR] = OP_AND, [OP_XOR] = OP_OR, [OP_SR] = OP_RS, [OP_RS] = OP_SR};
        if (site->kind == SITE_MEMORY || site->other)
            add(faults, (struct fault){FAULT_LEFT_DROPPED, .site = index});
        add(faults, (struct fault){FAULT_RIGHT_DROPPED, .site = index});
        add(faults, (struct fault){FAULT_OTHER_OPCODE, index, .opcode = OTHER[opcode]});
    } else if (site->kind == SITE_TIMER) {
        add_timer_faults(faults, program, index);
    } else if (site->kind == SITE_TARGET) {
        add_wrong_targets(faults, program, index);
    } else if (site->kind != SITE_STEP_ENTRY) {
        add(faults, (struct fault){site->kind == SITE_ACTION ? FAULT_NO_ACTION : FAULT_NEGATED,
                                   .site = index});
    }
}

GArray *faults_list(const struct program *program)
{
    GArray *faults = g_array_new(FALSE, TRUE, sizeof(struct fault));
    for (size_t i = 0; i < program->sites->len; i++)
        add_faults_at(faults, program, i);
    return faults;
}

static char *describe_change(const struct program *program, const struct fault *fault)
{
    const struct site *site = fault_site(program, fault->site);
    bool is_left = fault->kind == FAULT_LEFT_DROPPED;
    switch (fault->kind) {
    case FAULT_NEGATED:
        return g_strdup_printf("'%s' is negated", site->detail);
    case FAULT_LEFT_DROPPED:
    case FAULT_RIGHT_DROPPED:
        if (site->kind == SITE_MEMORY)
            return g_strdup_printf("the memory's %s is dropped", is_left ? "set" : "reset");
        return g_strdup_printf("'%s' is dropped", is_left ? site->other : site->detail);
    case FAULT_OTHER_OPCODE:
        return g_strdup_printf(
            "%s stands for %s", opcode_name(fault->opcode),
            opcode_name(program_instruction(program, site->instruction)->opcode));
    case FAULT_OTHER_DELAY:
        return g_strdup_printf("the delay is %s", duration_exact(fault->delay).text);
    case FAULT_WRONG_TARGET:
        return g_strdup_printf("%s is entered instead of %s",
                               fault_site(program, fault->entry_site)->detail, site->other);
    case FAULT_NO_ACTION:
        break;
    }
    return g_strdup_printf("the action '%s' is missing", site->detail);
}

char *fault_describe(const struct program *program, const struct fault *fault)
{
    const struct site *site = fault_site(program, fault->site);
    g_autofree char *change = describe_change(program, fault);
    return g_strdup_printf("%s:%u:%u: in %s, %s", program->path, site->place.line,
                           MAX(site->place.column, 1), site->owner, change);
}

static void drop_operand(struct instruction *instruction, bool is_memory, bool is_left)
{
    if (is_memory) {
        *(is_left ? &instruction->a : &instruction->b) = SLOT_FALSE;
        return;
    }
    *instruction = (struct instruction){OP_COPY, instruction->target,
                                        is_left ? instruction->b : instruction->a, SLOT_FALSE};
}

struct program *mutant_new(const struct program *program, const struct fault *fault)
{
    struct program *mutant = g_memdup2(program, sizeof *program);
    mutant->instructions = g_array_copy(program->instructions);
    mutant->timers = g_array_copy(program->timers);
    const struct site *site = fault_site(program, fault->site);
    struct instruction *instruction = program_instruction(mutant, site->instruction);
    switch (fault->kind) {
    case FAULT_NEGATED:
        instruction->opcode = instruction->opcode == OP_NOT ? OP_COPY : OP_NOT;
        break;
    case FAULT_LEFT_DROPPED:
    case FAULT_RIGHT_DROPPED:
        drop_operand(instruction, site->kind == SITE_MEMORY, fault->kind == FAULT_LEFT_DROPPED);
        break;
    case FAULT_OTHER_OPCODE:
        instruction->opcode = fault->opcode;
        break;
    case FAULT_OTHER_DELAY:
        program_timer(mutant, instruction->b)->delay = fault->delay;
        break;
    case FAULT_WRONG_TARGET:
        program_instruction(mutant, fault_site(program, fault->entry_site)->instruction)->b =
            instruction->b;
        instruction->b = SLOT_FALSE;
        break;
    case FAULT_NO_ACTION:
        instruction->a = SLOT_FALSE;
        break;
    }
    return mutant;
}

void mutant_free(struct program *mutant)
{
    if (!mutant)
        return;
    g_array_unref(mutant->instructions);
    g_array_unref(mutant->timers);
    g_free(mutant);
}
