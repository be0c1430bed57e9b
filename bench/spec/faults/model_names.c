/* Faults that bring in another name: in place of one, in series with a term, or beside it. */
#include "spec/faults/model_parts.h"

#define SEVERAL_READERS UINT32_MAX

enum {
    NEAR_NAMES = 6,
    FEWEST_NAMES = 2,
    FARTHEST_MENTION = 20000,
};

/* A place where a name could be brought in. */
struct opening {
    struct fault fault; /* but for the name */
    enum number_type type;
    slot_index right_name;
    size_t mention; /* the nearest */
};

struct survey {
    const struct lister *lister;
    uint32_t *readers; /* for each slot: its only reader + 1 */
    bool *is_gate;     /* for each instruction: whether it is one that was written */
    GArray
        *mentions; /* slot_index: the names as they come in the program, then those that do not */
    GArray *openings;
    size_t name_count;
};

static void find_readers(const struct survey *survey)
{
    const struct program *program = survey->lister->program;
    for (uint32_t i = 0; i < program->instructions->len; i++) {
        slot_index reads[3];
        for (size_t j = instruction_reads(program, program_instruction(program, i), reads);
             j-- > 0;)
            survey->readers[reads[j]] = survey->readers[reads[j]] == 0 ? i + 1 : SEVERAL_READERS;
    }
    for (size_t i = 0; i < program->sites->len; i++)
        survey->is_gate[program_site(program, i)->instruction] |=
            program_site(program, i)->kind == SITE_GATE;
}

/* The only instruction that reads another's result, or SEVERAL_READERS. */
static uint32_t reader_of(const struct survey *survey, uint32_t instruction)
{
    uint32_t reader =
        survey->readers[program_instruction(survey->lister->program, instruction)->target];
    return reader == 0 || reader == SEVERAL_READERS ? SEVERAL_READERS : reader - 1;
}

/* A term that is added to one side of a gate of its kind may as well be added to the whole. */
static void open_term(const struct survey *survey, size_t site)
{
    const struct program *program = survey->lister->program;
    struct opening opening = {fault_at(program, FAULT_ADDED_TERM, site),
                              .mention = survey->mentions->len};
    uint32_t reader = reader_of(survey, opening.fault.instruction);
    if (reader == opening.fault.instruction + 1 &&
        program_instruction(program, reader)->opcode == OP_NOT) {
        bool has_own_site = site + 1 < program->sites->len &&
                            program_site(program, site + 1)->instruction == reader;
        if (has_own_site)
            return;
        opening.fault.instruction = reader;
        reader = reader_of(survey, reader);
    }
    for (enum opcode opcode = OP_AND; opcode <= OP_OR; opcode++) {
        opening.fault.opcode = opcode;
        if (reader == SEVERAL_READERS || !survey->is_gate[reader] ||
            program_instruction(program, reader)->opcode != opcode)
            g_array_append_val(survey->openings, opening);
    }
}

static void open_site(const struct survey *survey, size_t index, bool is_name)
{
    const struct program *program = survey->lister->program;
    const struct site *site = program_site(program, index);
    slot_index read = program_instruction(program, site->instruction)->a;
    struct opening opening = {fault_at(program, FAULT_WRONG_NAME, index),
                              program_slot_type(program, read), read, survey->mentions->len};
    if (is_name)
        g_array_append_val(survey->openings, opening);
    if (site->kind == SITE_OPERAND || site->kind == SITE_GATE || site->kind == SITE_TERM ||
        site->kind == SITE_ORDER)
        open_term(survey, index);
}

static void mention(struct survey *survey, bool *is_mentioned, slot_index slot)
{
    survey->name_count += !is_mentioned[slot];
    is_mentioned[slot] = true;
    g_array_append_val(survey->mentions, slot);
}

/* A block's own memory has a name too, but nobody could write it. */
static void read_sites(struct survey *survey)
{
    const struct lister *lister = survey->lister;
    const struct program *program = lister->program;
    g_autofree bool *is_mentioned = g_new0(bool, program->slot_count);
    for (size_t i = 0; i < program->sites->len; i++) {
        const struct site *site = program_site(program, i);
        slot_index read = program_instruction(program, site->instruction)->a;
        bool is_name =
            (site->kind == SITE_OPERAND || site->kind == SITE_READING) && lister->is_named[read];
        if (lister_wants(lister, site->instruction))
            open_site(survey, i, is_name);
        if (is_name)
            mention(survey, is_mentioned, read);
    }
    for (size_t i = 0; i < program->variables->len; i++) {
        const struct variable *variable = program_variable(program, i);
        if (variable->is_step && !is_mentioned[variable->slot])
            mention(survey, is_mentioned, variable->slot);
    }
    for (slot_index slot = program_output_slot(program, program_output_count(program));
         slot-- > FIRST_INPUT_SLOT;) {
        if (!is_mentioned[slot])
            mention(survey, is_mentioned, slot);
    }
}

static void add_name(const struct lister *lister, struct fault fault, slot_index name,
                     size_t nearer)
{
    fault.other = name;
    fault.rank = nearer < NEAR_NAMES ? RANK_NEAR : RANK_FAR;
    lister_add(lister, fault);
    fault.is_negated = true;
    if (fault.kind == FAULT_ADDED_TERM)
        lister_add(lister, fault);
}

/* Goes outwards from the place, one mention back and one forward at a time. */
static void fill_opening(const struct survey *survey, size_t number, size_t most_names,
                         size_t *taken_by)
{
    const struct opening *opening = &g_array_index(survey->openings, struct opening, number);
    size_t count = survey->mentions->len;
    size_t taken = 0;
    for (size_t turn = 1; turn <= MIN(count, FARTHEST_MENTION) && taken < most_names; turn++) {
        size_t at = turn % 2 ? opening->mention + turn / 2 : opening->mention + count - turn / 2;
        slot_index name = g_array_index(survey->mentions, slot_index, at % count);
        if (taken_by[name] == number + 1 || name == opening->right_name ||
            program_slot_type(survey->lister->program, name) != opening->type)
            continue;
        taken_by[name] = number + 1;
        add_name(survey->lister, opening->fault, name, taken++);
    }
}

void list_name_faults(const struct lister *lister, size_t most)
{
    const struct program *program = lister->program;
    g_autofree uint32_t *readers = g_new0(uint32_t, program->slot_count);
    g_autofree bool *is_gate = g_new0(bool, program->instructions->len + 1);
    g_autofree size_t *taken_by = g_new0(size_t, program->slot_count);
    g_autoptr(GArray) mentions = g_array_new(FALSE, FALSE, sizeof(slot_index));
    g_autoptr(GArray) openings = g_array_new(FALSE, FALSE, sizeof(struct opening));
    struct survey survey = {lister, readers, is_gate, mentions, openings, 0};
    find_readers(&survey);
    read_sites(&survey);

    size_t for_each_name = 1;
    for (size_t i = 0; i < openings->len; i++)
        for_each_name +=
            g_array_index(openings, struct opening, i).fault.kind == FAULT_ADDED_TERM ? 2 : 1;
    size_t most_names = MAX(most / for_each_name, FEWEST_NAMES);
    lister->model->most_names = most_names < survey.name_count ? most_names : 0;
    for (size_t i = 0; i < openings->len; i++)
        fill_opening(&survey, i, most_names, taken_by);
}
