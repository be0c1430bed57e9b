#include "spec/iec/pass.h"

#include "spec/iec/calls.h"
#include "spec/iec/declare.h"
#include "spec/iec/enumerations.h"
#include "spec/iec/invocations.h"
#include "spec/iec/slots.h"
#include "spec/iec/step_times.h"
#include "spec/prune.h"

static const struct resolver RESOLVER = {designator_read, designator_write, invocation_evaluate,
                                         step_is_time, step_has_lasted};

static struct pass *pass_new(const struct pass_request *request, struct program *program)
{
    struct pass *pass = g_new(struct pass, 1);
    pass->compiler = (struct compiler){
        .compilation = {.program = program,
                        .obstacles = obstacles_new(),
                        .resolver = &RESOLVER,
                        .dialect = request->dialect,
                        .outer_enables = g_hash_table_new(NULL, NULL)},
        .library = request->library,
        .chosen = request->pou,
        .trial = request->trial ? &request->trial->compiler : NULL,
        .pool = pool_new(),
        .global_lists = names_new(),
        .shared_names = names_new(),
        .late_globals = g_ptr_array_new(),
        .instances = g_ptr_array_new_with_free_func(instance_free),
        .symbols = g_ptr_array_new(),
        .symbols_by_key = g_hash_table_new(g_str_hash, g_str_equal),
        .enumerated = enumerations_new(),
        .wire_types = g_hash_table_new(NULL, NULL),
        .epoch = 1,
    };
    pass->frame = (struct frame){.compilation = &pass->compiler.compilation,
                                 .program = program,
                                 .enable = SLOT_TRUE,
                                 .owner = request->pou->name,
                                 .pou_name = request->pou->name};
    return pass;
}

void pass_free(struct pass *pass)
{
    if (!pass)
        return;
    struct compiler *compiler = &pass->compiler;
    obstacles_free(compiler->compilation.obstacles);
    g_hash_table_unref(compiler->compilation.outer_enables);
    names_free(compiler->global_lists);
    names_free(compiler->shared_names);
    g_ptr_array_unref(compiler->late_globals);
    g_ptr_array_unref(compiler->instances);
    g_ptr_array_unref(compiler->symbols);
    g_hash_table_unref(compiler->symbols_by_key);
    g_hash_table_unref(compiler->enumerated);
    g_hash_table_unref(compiler->wire_types);
    pool_free(compiler->pool);
    g_free(pass);
}

struct obstacles *pass_obstacles(const struct pass *pass)
{
    return pass->compiler.compilation.obstacles;
}

static void declare_all(struct pass *pass)
{
    struct compiler *compiler = &pass->compiler;
    struct frame *frame = &pass->frame;
    frame->instance = compiler->globals = declare_instance(compiler, "", NULL);
    frame->instance->key = "global";
    frame->instance->is_global = true;
    declare_globals(frame);
    frame->instance = declare_instance(compiler, "", compiler->chosen);
    frame->instance->key = "own";
    declare_variables(frame);
    declare_result(frame);
    slots_give(frame, 0);
    for (size_t i = 0; compiler->trial && i < compiler->trial->late_globals->len; i++) {
        const struct declaration *late = g_ptr_array_index(compiler->trial->late_globals, i);
        (void)declare_late_global(frame, late->name, late->place);
    }
}

struct pass *pass_run(const struct pass_request *request, struct program *program)
{
    struct pass *pass = pass_new(request, program);
    declare_all(pass);
    if (!pass->compiler.compilation.is_halted)
        call_own_body(&pass->frame);
    if (!request->trial || !frame_spend(&pass->frame, 0, request->pou->place))
        return pass;
    slots_write_outputs(&pass->frame);
    obstacles_weigh_stand_ins(pass_obstacles(pass), program);
    program_prune(program);
    return pass;
}
