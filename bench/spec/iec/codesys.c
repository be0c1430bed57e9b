#include "spec/iec/codesys.h"

#include "spec/iec/calls.h"
#include "spec/iec/chart.h"

/* A flag counts if it is declared, unless the POU's own settings say that it is not used. */
static struct symbol *find_flag(const struct frame *frame, const struct chart *chart,
                                const char *name)
{
    return chart->unused_flags && names_find(chart->unused_flags, name) >= 0
               ? NULL
               : reference_find(frame, name);
}

static slot_index read_flag(const struct frame *frame, const struct chart *chart, const char *name,
                            const char *effect)
{
    struct symbol *flag = find_flag(frame, chart, name);
    if (!flag)
        return SLOT_FALSE;
    emit_notice(frame->program, flag->place, "'%s' is taken as the flag that %s", flag->name,
                effect);
    slot_index slot = value_condition(frame, symbol_read(frame, flag, flag->place), flag->place);
    return emit(frame->program, OP_AND, slot, frame->enable);
}

struct frame codesys_apply_flags(const struct frame *frame, const struct chart *chart)
{
    static const char *const UNSUPPORTED[] = {"SFCTip", "SFCTipMode", "SFCTrans", "SFCError"};
    struct program *program = frame->program;
    for (size_t i = 0; i < G_N_ELEMENTS(UNSUPPORTED); i++) {
        const struct symbol *flag = find_flag(frame, chart, UNSUPPORTED[i]);
        if (flag)
            frame_refuse(frame, flag->place, "the flag %s is not supported; do without it",
                         flag->name);
    }
    slot_index init = read_flag(frame, chart, "SFCInit", "holds the chart in its initial step");
    slot_index reset = read_flag(frame, chart, "SFCReset", "returns the chart to its initial step");
    slot_index pause = read_flag(frame, chart, "SFCPause", "halts the chart");
    struct frame running = *frame;
    if (init != SLOT_FALSE || pause != SLOT_FALSE)
        running = frame_unless(frame, emit(program, OP_OR, init, pause));
    if (init == SLOT_FALSE && reset == SLOT_FALSE)
        return running;
    slot_index restart = emit(program, OP_OR, init, reset);
    for (const struct chart_step *step = chart->steps; step; step = step->next)
        emit_into(program, OP_SR, chart_find_step(frame, step->name)->evolving.active,
                  step->is_initial ? restart : SLOT_FALSE, restart);
    return running;
}

static void run_step_action(const struct frame *frame, const struct chart_step *step,
                            enum step_moment moment)
{
    const char *name = step->own_actions[moment];
    const struct pou_action *action = pou_find_action(frame->instance->pou, name);
    if (!action) {
        frame_refuse(frame, step->place,
                     "the action '%s' is not in this file; export the POU with its actions", name);
        return;
    }
    const struct evolving_step *evolving = &chart_find_step(frame, step->name)->evolving;
    struct origin origin = {step->place, evolving->name};
    slot_index applies = evolving->active;
    if (moment != STEP_WHILE_ACTIVE)
        applies =
            edge_call(frame, frame_state(frame, slot_index, "moment %d %s", moment, step->name),
                      moment == STEP_ON_ENTRY ? EDGE_R_TRIG : EDGE_FALLING, applies, origin);
    struct frame running = frame_if(frame, emit_action(frame->program, applies, origin, name));
    call_action(&running, action, step->place);
}

void codesys_run_step_actions(const struct frame *frame, const struct chart *chart)
{
    for (enum step_moment moment = 0; moment < STEP_MOMENTS; moment++) {
        for (const struct chart_step *step = chart->steps; step; step = step->next) {
            if (step->own_actions[moment])
                run_step_action(frame, step, moment);
        }
    }
}
