#include "spec/prune.h"

#include "spec/cone.h"

static void add_rules(struct cone *live, const GArray *rules)
{
    for (size_t i = 0; i < rules->len; i++)
        cone_add(live, program_rule(rules, i)->slot);
}

static void keep_live_checks(struct program *program, struct cone *live)
{
    guint kept = 0;
    for (size_t i = 0; i < program->checks->len; i++) {
        struct check check = *program_check(program, i);
        if (!cone_has(live, check.subject))
            continue;
        cone_add(live, check.slot);
        g_array_index(program->checks, struct check, kept++) = check;
    }
    g_array_set_size(program->checks, kept);
}

/* Gives, for each instruction and for the end, how many of those before it are kept. */
static uint32_t *keep_live_instructions(struct program *program, const struct cone *live)
{
    GArray *instructions = program->instructions;
    uint32_t *moved_to = g_new0(uint32_t, instructions->len + 1);
    uint32_t kept = 0;
    for (size_t i = 0; i < instructions->len; i++) {
        struct instruction instruction = *program_instruction(program, i);
        if (instruction.opcode == OP_REPEAT)
            instruction.b = moved_to[instruction.b];
        if (cone_has(live, instruction.target) ||
            !program_instruction_is_numeric(program, &instruction))
            *program_instruction(program, kept++) = instruction;
        moved_to[i + 1] = kept;
    }
    g_array_set_size(instructions, kept);
    return moved_to;
}

static void move_sites(GArray *sites, const uint32_t *moved_to)
{
    guint kept = 0;
    for (size_t i = 0; i < sites->len; i++) {
        struct site site = g_array_index(sites, struct site, i);
        bool is_kept = moved_to[site.instruction + 1] > moved_to[site.instruction];
        site.instruction = moved_to[site.instruction];
        if (is_kept)
            g_array_index(sites, struct site, kept++) = site;
    }
    g_array_set_size(sites, kept);
}

static void keep_called_timers(struct program *program)
{
    g_autoptr(GArray) timers = program->timers;
    g_autofree uint32_t *moved_to = g_new0(uint32_t, timers->len + 1); /* plus 1 */
    program->timers = g_array_new(FALSE, TRUE, sizeof(struct timer));
    for (size_t i = 0; i < program->instructions->len; i++) {
        struct instruction *instruction = program_instruction(program, i);
        if (!opcode_is_timer(instruction->opcode) && instruction->opcode != OP_AGE)
            continue;
        struct timer timer = g_array_index(timers, struct timer, instruction->b);
        slot_index age = timer.age;
        timer.age = SLOT_FALSE;
        if (moved_to[instruction->b] == 0)
            moved_to[instruction->b] = g_array_append_val(program->timers, timer)->len;
        instruction->b = moved_to[instruction->b] - 1;
        if (instruction->opcode == OP_AGE)
            program_timer(program, instruction->b)->age = age;
    }
}

void program_prune(struct program *program)
{
    g_autoptr(Cone) live = cone_new(program);
    for (size_t i = 0; i < program_output_count(program); i++)
        cone_add(live, program_output_slot(program, i));
    add_rules(live, program->assumptions);
    add_rules(live, program->nevers);
    keep_live_checks(program, live);
    g_autofree uint32_t *moved_to = keep_live_instructions(program, live);
    move_sites(program->sites, moved_to);
    keep_called_timers(program);
    g_autoptr(GArray) rungs = g_array_copy(program->rungs);
    g_array_set_size(program->rungs, 0);
    program_adopt_rungs(program, rungs, moved_to);
}
