/* The POU is compiled twice: to see how its variables are used, and then with signals. */
#include "spec/iec/compile.h"

#include "spec/cone.h"
#include "spec/iec/calls.h"
#include "spec/iec/declare.h"
#include "spec/iec/signals.h"

typedef struct compiler Compiler;

static struct compiler compiler_begin(const struct library *library, struct program *program,
                                      struct error *error)
{
    return (struct compiler){
        .library = library,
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

static bool declare_all(struct compiler *compiler, struct pou pou, struct frame *frame)
{
    compiler->globals = declare_instance(compiler, "");
    *frame = (struct frame){compiler, compiler->program, compiler->globals, SLOT_TRUE, SLOT_FALSE};
    return compiler->library->declare(frame, pou);
}

static bool compile_trial(struct compiler *trial, struct pou pou, const struct spec_choice *choice,
                          struct program *program)
{
    struct frame frame;
    if (!declare_all(trial, pou, &frame))
        return false;
    if (!signals_check_outputs(&frame, choice))
        return call_blame(&frame);
    declare_slots(trial);
    return call_body(&frame) && (signals_choose(&frame, choice, program) || call_blame(&frame));
}

bool iec_compile(const struct library *library, struct pou pou, const struct spec_choice *choice,
                 struct program *program, struct error *error)
{
    g_autoptr(Program) scratch = program_new(program->path);
    g_auto(Compiler) trial = compiler_begin(library, scratch, error);
    g_auto(Compiler) compiler = compiler_begin(library, program, error);
    struct frame frame;
    program->name = emit_text(program, "%s", pou.name);
    program->is_plc_project = true;
    if (!compile_trial(&trial, pou, choice, program) || !declare_all(&compiler, pou, &frame))
        return false;
    library->tell(&frame);
    signals_bind(&trial, &compiler);
    declare_slots(&compiler);
    if (!call_body(&frame))
        return false;
    if (program->instructions->len == 0)
        return error_at(error, pou.place, "'%s' writes nothing; choose another with --pou",
                        pou.name);
    return check_outputs_are_in_subset(&compiler) && emit_check_size(program, pou.place, error);
}
