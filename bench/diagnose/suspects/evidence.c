#include "diagnose/suspects/evidence.h"

#include "spec/arithmetic.h"
#include "spec/faults/names.h"

#include <string.h>

enum {
    MOST_RUNGS = 6, /* for one output */
    MOST_VALUES = 24,
    MOST_SLOTS_TRACED = 2000,
};

struct gatherer {
    struct diagnosis *diagnosis;
    const struct batch *batch;
    const struct program *program;
    const char *output;
    GArray *rungs; /* struct rung */
    GArray *slots; /* slot_index: those that lead to the output with no name in between */
    GArray *steps; /* likewise, those of the steps among their operands */
};

/* A drawn rung ends by storing its result. */
static char *render_drawn(const struct program *program, const struct rung *rung)
{
    for (uint32_t i = rung->end; rung->kind == RUNG_EQUATION && i-- > rung->first;) {
        const struct instruction *store = program_instruction(program, i);
        if (g_strcmp0(names_of_slot(program, store->target), rung->name) == 0)
            return store->opcode == OP_COPY ? names_render(program, rung->first, i, NULL) : NULL;
    }
    return NULL;
}

struct citation evidence_cite(struct diagnosis *diagnosis, const struct program *program,
                              const struct rung *rung)
{
    const struct annotation *annotation = program_find_annotation(program, rung->name);
    bool is_elsewhere = rung->place.file && strcmp(rung->place.file, program->path) != 0;
    g_autofree char *drawn =
        !rung->text && rung->end > rung->first ? render_drawn(program, rung) : NULL;
    return (struct citation){
        diagnosis_keep(diagnosis, rung->name),
        {diagnosis_keep(diagnosis, is_elsewhere ? rung->place.file : NULL), rung->place.line, 0},
        diagnosis_keep(diagnosis, rung->text ? rung->text : drawn),
        diagnosis_keep(diagnosis, annotation ? annotation->requirement : NULL)};
}

static bool has_slot(const GArray *slots, slot_index slot)
{
    for (size_t i = 0; i < slots->len; i++) {
        if (g_array_index(slots, slot_index, i) == slot)
            return true;
    }
    return false;
}

static bool is_step(const struct program *program, slot_index slot)
{
    for (size_t i = 0; i < program->variables->len; i++) {
        if (program_variable(program, i)->slot == slot)
            return program_variable(program, i)->is_step;
    }
    return false;
}

static void add_rung(const struct gatherer *gatherer, struct rung rung)
{
    bool is_new = gatherer->rungs->len < MOST_RUNGS;
    for (size_t i = 0; i < gatherer->rungs->len; i++)
        is_new &= g_array_index(gatherer->rungs, struct rung, i).name != rung.name ||
                  g_array_index(gatherer->rungs, struct rung, i).place.line != rung.place.line;
    if (is_new)
        g_array_append_val(gatherer->rungs, rung);
}

/* An action of a chart is no rung, but is shown like one. Gives whether the instruction lies in
 * either. */
static bool add_rung_of(const struct gatherer *gatherer, uint32_t instruction)
{
    const struct program *program = gatherer->program;
    const struct rung *rung = program_rung_of(program, instruction);
    if (rung)
        add_rung(gatherer, *rung);
    for (size_t i = 0; !rung && i < program->sites->len; i++) {
        const struct site *site = program_site(program, i);
        if (site->kind != SITE_ACTION || site->instruction != instruction)
            continue;
        g_autofree char *text = g_strdup_printf("the action '%s'", site->detail);
        add_rung(gatherer, (struct rung){RUNG_CONDITION, site->owner, site->place,
                                         diagnosis_keep(gatherer->diagnosis, text), instruction,
                                         instruction});
        return true;
    }
    return rung != NULL;
}

/* What no rung writes is only the plumbing of a chart or a terminal, so the trail goes on through
 * its names. */
static void trace_writer(const struct gatherer *gatherer, uint32_t index)
{
    const struct program *program = gatherer->program;
    bool is_written = add_rung_of(gatherer, index);
    slot_index reads[3];
    for (size_t i = instruction_reads(program, program_instruction(program, index), reads);
         i-- > 0;) {
        bool is_named = names_of_slot(program, reads[i]) != NULL;
        GArray *list = is_named && is_step(program, reads[i]) ? gatherer->steps : gatherer->slots;
        if (reads[i] >= FIRST_INPUT_SLOT && !(is_named && is_written) &&
            !has_slot(list, reads[i]) &&
            (list == gatherer->steps || !is_named || gatherer->rungs->len == 0))
            g_array_append_val(list, reads[i]);
    }
}

static bool touches_step(const struct program *program, const struct rung *rung, slot_index step)
{
    for (uint32_t i = rung->first; i < rung->end; i++) {
        const struct instruction *instruction = program_instruction(program, i);
        if (instruction->opcode == OP_AND && instruction->b == step)
            return true;
    }
    for (size_t i = 0; i < program->sites->len; i++) {
        const struct site *site = program_site(program, i);
        if (site->kind == SITE_TARGET && site->instruction >= rung->first &&
            site->instruction < rung->end &&
            g_strcmp0(site->other, names_of_slot(program, step)) == 0)
            return true;
    }
    return false;
}

static void find_rungs(const struct gatherer *gatherer)
{
    const struct program *program = gatherer->program;
    for (size_t done = 0;
         done < MIN(gatherer->slots->len, MOST_SLOTS_TRACED) && gatherer->rungs->len < MOST_RUNGS;
         done++) {
        for (uint32_t i = 0; i < program->instructions->len; i++) {
            if (program_instruction(program, i)->target ==
                g_array_index(gatherer->slots, slot_index, done))
                trace_writer(gatherer, i);
        }
    }
    for (size_t step = 0; step < MIN(gatherer->steps->len, MOST_RUNGS); step++) {
        for (size_t i = 0; i < program->rungs->len && gatherer->rungs->len < MOST_RUNGS; i++) {
            const struct rung *rung = program_rung(program, i);
            if (rung->kind == RUNG_TRANSITION &&
                touches_step(program, rung, g_array_index(gatherer->steps, slot_index, step)))
                add_rung(gatherer, *rung);
        }
    }
}

static void add_value(const struct gatherer *gatherer, GArray *values, const char *name,
                      slot_index slot)
{
    enum number_type type = program_slot_type(gatherer->program, slot);
    uint64_t bits = batch_value(gatherer->batch, slot, 0);
    struct number_text number =
        number_exact(type == NUMBER_NONE ? bits != 0 : number_in_slot(bits, type),
                     type == NUMBER_FLOAT32 ? type : NUMBER_FLOAT64);
    struct named_value value = {
        diagnosis_keep(gatherer->diagnosis, name),
        diagnosis_keep(gatherer->diagnosis,
                       type == NUMBER_TIME ? duration_rounded((nanos)bits).text : number.text)};
    bool is_new = values->len < MOST_VALUES;
    for (size_t i = 0; i < values->len; i++)
        is_new &= g_array_index(values, struct named_value, i).name != value.name;
    if (is_new)
        g_array_append_val(values, value);
}

static GArray *list_values(const struct gatherer *gatherer, const struct rung *rung)
{
    const struct program *program = gatherer->program;
    GArray *values = g_array_new(FALSE, FALSE, sizeof(struct named_value));
    for (size_t i = 0; i < gatherer->steps->len; i++) {
        slot_index step = g_array_index(gatherer->steps, slot_index, i);
        if (g_strcmp0(names_of_slot(program, step), rung->name) == 0)
            add_value(gatherer, values, rung->name, step);
    }
    for (uint32_t i = rung->first; rung->kind == RUNG_TRANSITION && i < rung->end; i++) {
        const struct instruction *instruction = program_instruction(program, i);
        if (instruction->opcode == OP_AND && is_step(program, instruction->b))
            add_value(gatherer, values, names_of_slot(program, instruction->b), instruction->b);
    }
    for (size_t i = 0; i < program->sites->len; i++) {
        const struct site *site = program_site(program, i);
        const struct instruction *instruction = program_instruction(program, site->instruction);
        bool is_value =
            site->kind == SITE_OPERAND || site->kind == SITE_READING || site->kind == SITE_TERM;
        if (is_value && instruction->opcode == OP_COPY && site->instruction >= rung->first &&
            site->instruction < rung->end)
            add_value(gatherer, values, site->detail, instruction->target);
    }
    return values;
}

void evidence_gather(struct diagnosis *diagnosis, const struct batch *batch, size_t output,
                     GArray *evidence)
{
    const struct program *program = batch->layout->program;
    g_autoptr(GArray) rungs = g_array_new(FALSE, FALSE, sizeof(struct rung));
    g_autoptr(GArray) slots = g_array_new(FALSE, FALSE, sizeof(slot_index));
    g_autoptr(GArray) steps = g_array_new(FALSE, FALSE, sizeof(slot_index));
    struct gatherer gatherer = {
        diagnosis, batch,
        program,   diagnosis_keep(diagnosis, names_at(program->signals.outputs, output)),
        rungs,     slots,
        steps};
    g_array_append_vals(slots, &(slot_index){program_output_slot(program, output)}, 1);
    find_rungs(&gatherer);
    for (size_t i = 0; i < rungs->len; i++) {
        const struct rung *rung = &g_array_index(rungs, struct rung, i);
        struct evidence each = {gatherer.output, evidence_cite(diagnosis, program, rung),
                                list_values(&gatherer, rung)};
        g_array_append_val(evidence, each);
    }
}
