/* PLCopen XML. The POU is compiled twice: to see how its variables are used, then with signals. */
#include "spec/cone.h"
#include "spec/formats.h"
#include "spec/plcopen/body.h"
#include "spec/plcopen/declare.h"
#include "spec/plcopen/signals.h"

#include <string.h>

typedef struct compiler Compiler;

static struct compiler compiler_begin(const struct project *project, struct program *program,
                                      struct error *error)
{
    return (struct compiler){
        .project = project,
        .program = program,
        .global_lists = names_new(),
        .shared_names = names_new(),
        .instances = g_ptr_array_new_with_free_func(instance_free),
        .symbols = g_ptr_array_new_with_free_func(g_free),
        .stand_ins = g_array_new(FALSE, FALSE, sizeof(struct stand_in)),
        .error = error,
    };
}

static void compiler_clear(struct compiler *compiler)
{
    names_free(compiler->global_lists);
    names_free(compiler->shared_names);
    g_ptr_array_unref(compiler->instances);
    g_ptr_array_unref(compiler->symbols);
    g_array_unref(compiler->stand_ins);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Compiler, compiler_clear)

/* A program with no instructions has no slots either, not even for its signals. */
static bool check_not_empty(const struct program *program, const xmlNode *pou, struct error *error)
{
    return program->instructions->len > 0 ||
           error_at(error, xml_place(pou), "'%s' writes nothing; choose another with --pou",
                    xml_attribute(pou, "name"));
}

static bool check_outputs_are_in_subset(const struct compiler *compiler)
{
    const struct program *program = compiler->program;
    g_autoptr(Cone) cone = cone_new(program);
    for (size_t i = 0; i < program_output_count(program); i++)
        cone_add(cone, program_output_slot(program, i));
    for (size_t i = 0; i < compiler->stand_ins->len; i++) {
        struct stand_in stand_in = g_array_index(compiler->stand_ins, struct stand_in, i);
        if (cone_has(cone, stand_in.slot))
            return error_set(compiler->error, ERROR_INPUT, "%s", stand_in.refusal);
    }
    return true;
}

static void tell_of_other_programs(const struct compiler *compiler, const xmlNode *chosen)
{
    const GPtrArray *pous = compiler->project->pous;
    for (size_t i = 0; pou_is_program(chosen) && i < pous->len; i++) {
        const xmlNode *pou = g_ptr_array_index(pous, i);
        if (pou != chosen && pou_is_program(pou))
            emit_notice(compiler->program, xml_place(pou),
                        "the program '%s' is left out; it must not write what '%s' uses",
                        xml_attribute(pou, "name"), xml_attribute(chosen, "name"));
    }
}

static void tell_of_task(const struct compiler *compiler)
{
    const xmlNode *task = xml_find(compiler->project->root, "task");
    const char *interval = xml_attribute(task, "interval");
    if (strpbrk(interval, "123456789"))
        emit_notice(compiler->program, xml_place(task),
                    "a task has the interval %s; the bench's settle and tolerance, and the --scan "
                    "of 'gen', must allow for the PLC's scan",
                    interval);
}

static bool compile_trial(struct compiler *trial, const xmlNode *pou,
                          const struct spec_choice *choice, struct program *program)
{
    struct frame frame;
    if (!declare_all(trial, pou, &frame))
        return false;
    if (!signals_check_outputs(&frame, choice))
        return body_blame(&frame);
    declare_slots(trial);
    return body_compile_pou(&frame) &&
           (signals_choose(&frame, choice, program) || body_blame(&frame));
}

bool spec_read_plcopen(const struct source *source, const struct spec_choice *choice,
                       struct program *program, struct error *error)
{
    static const struct spec_choice NO_CHOICE;
    choice = choice ? choice : &NO_CHOICE;
    g_autoptr(Project) project = project_read(source, error);
    const xmlNode *pou = project ? project_choose_pou(project, choice->pou, error) : NULL;
    if (!pou)
        return false;
    program->name = emit_text(program, "%s", xml_attribute(pou, "name"));

    program->is_plc_project = true;

    g_autoptr(Program) scratch = program_new(source->path);
    g_auto(Compiler) trial = compiler_begin(project, scratch, error);
    g_auto(Compiler) compiler = compiler_begin(project, program, error);
    struct frame frame;
    if (!compile_trial(&trial, pou, choice, program) || !declare_all(&compiler, pou, &frame))
        return false;
    tell_of_other_programs(&compiler, pou);
    tell_of_task(&compiler);
    signals_bind(&trial, &compiler);
    declare_slots(&compiler);
    return body_compile_pou(&frame) && check_not_empty(program, pou, error) &&
           check_outputs_are_in_subset(&compiler) &&
           emit_check_size(program, xml_place(pou), error);
}
