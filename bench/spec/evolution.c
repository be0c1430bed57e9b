#include "spec/evolution.h"

struct evolving_step evolution_add_step(struct program *program, const char *name,
                                        struct place place, bool is_initial)
{
    struct variable *variable = emit_variable(program, name, place);
    variable->is_step = true;
    variable->is_initial = is_initial;
    struct evolving_step step = {variable->name, variable->slot, SLOT_FALSE, SLOT_FALSE};
    if (is_initial)
        emit_into(program, OP_OR, step.active, step.active, emit_not(program, SLOT_STARTED));
    return step;
}

void evolution_leave(struct program *program, struct evolving_step *step, slot_index fires)
{
    step->leaving = emit(program, OP_OR, step->leaving, fires);
}

void evolution_enter(struct program *program, struct evolving_step *step, slot_index fires,
                     struct origin transition)
{
    step->entering = emit(program, OP_OR, step->entering, fires);
    emit_site(program, SITE_TARGET, transition, NULL, step->name);
}

void evolution_apply(struct program *program, const struct evolving_step *step)
{
    slot_index entering = emit(program, OP_OR, step->entering, SLOT_FALSE);
    emit_site(program, SITE_STEP_ENTRY, (struct origin){.owner = step->name}, step->name, NULL);
    emit_into(program, OP_SR, step->active, entering, step->leaving);
}
