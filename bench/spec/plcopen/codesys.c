#include "spec/plcopen/codesys.h"

#include "base/words.h"
#include "spec/iec/symbols.h"
#include "spec/plcopen/actions.h"
#include "spec/plcopen/body.h"

#include <string.h>

/* A step's properties are <attribute>s in its addData, told apart by a GUID. */
static const char EXIT_ACTION[] = "a2621e18-7de3-4ea6-ae6d-89e9e0b7befd";
static const char ENTRY_ACTION[] = "a6b08bd8-b696-47e3-9cbf-7408b61c9ff8";
static const char MAIN_ACTION[] = "700a583f-b4d4-43e4-8c14-629c7cd3bec8";
static const char MINIMAL_TIME[] = "cacf1a68-236e-47c2-b7b1-1cf9199718cb";
static const char MAXIMAL_TIME[] = "b693554c-1b01-4a8d-afde-9e3a46f7465d";

/* "" if the step does not have it. */
static const char *property(const struct frame *frame, const struct chart_step *step,
                            const char *guid)
{
    g_autoptr(GPtrArray) attributes = xml_find_all(step->node, "attribute");
    for (size_t i = 0; i < attributes->len; i++) {
        const xmlNode *attribute = g_ptr_array_index(attributes, i);
        g_autofree char *text = xml_text(attribute);
        if (words_equal(xml_attribute(attribute, "guid"), guid))
            return emit_text(frame->program, "%s", words_trim(text));
    }
    return "";
}

/* A flag counts if it is declared, unless the POU's own settings say that it is not used. */
static struct symbol *find_flag(const struct frame *frame, const char *name)
{
    const xmlNode *settings = xml_find(frame_pou(frame), "SFCSettings");
    g_autofree char *uses_defaults = xml_text(xml_child(settings, "UseDefaults"));
    const xmlNode *setting = xml_child(xml_child(settings, "Flags"), name + strlen("SFC"));
    if (setting && !words_equal(uses_defaults, "true") && !xml_flag(setting, "Use"))
        return NULL;
    return symbol_find(frame, name);
}

static slot_index read_flag(const struct frame *frame, const char *name, const char *effect)
{
    struct symbol *flag = find_flag(frame, name);
    if (!flag)
        return SLOT_FALSE;
    emit_notice(frame->program, flag->place, "'%s' is taken as the flag that %s", flag->name,
                effect);
    slot_index slot = value_slot(frame, symbol_read(frame, flag, flag->place), flag->place);
    return emit(frame->program, OP_AND, slot, frame->enable);
}

bool codesys_apply_flags(const struct frame *frame, const struct layout *layout,
                         struct frame *running)
{
    static const char *const UNSUPPORTED[] = {"SFCTip", "SFCTipMode", "SFCTrans", "SFCError"};
    struct program *program = frame->program;
    for (size_t i = 0; i < G_N_ELEMENTS(UNSUPPORTED); i++) {
        const struct symbol *flag = find_flag(frame, UNSUPPORTED[i]);
        if (flag)
            return refuse_at(frame, flag->place, "the flag %s is not supported; do without it",
                             flag->name);
    }
    slot_index init = read_flag(frame, "SFCInit", "holds the chart in its initial step");
    slot_index reset = read_flag(frame, "SFCReset", "returns the chart to its initial step");
    slot_index pause = read_flag(frame, "SFCPause", "halts the chart");
    *running = *frame;
    if (init != SLOT_FALSE || pause != SLOT_FALSE)
        *running = frame_if(frame, emit_not(program, emit(program, OP_OR, init, pause)));
    if (init == SLOT_FALSE && reset == SLOT_FALSE)
        return true;
    slot_index restart = emit(program, OP_OR, init, reset);
    for (size_t i = 0; i < layout->steps->len; i++) {
        const struct chart_step *step = g_ptr_array_index(layout->steps, i);
        emit_into(program, OP_SR, step->evolving.active,
                  xml_flag(step->node, "initialStep") ? restart : SLOT_FALSE, restart);
    }
    return true;
}

static bool run_step_action(const struct frame *frame, const struct chart_step *step,
                            const char *guid)
{
    const char *name = property(frame, step, guid);
    if (name[0] == '\0')
        return true;
    const xmlNode *action = actions_find(frame, name);
    if (!action)
        return refuse(frame, step->node,
                      "the action '%s' is not in this file; export the POU with its actions", name);
    struct origin origin = {xml_place(step->node), step->evolving.name};
    slot_index applies = step->evolving.active;
    if (guid != MAIN_ACTION)
        applies = frame_edge(frame, applies, guid == ENTRY_ACTION, origin);
    struct frame running = frame_if(frame, emit_action(frame->program, applies, origin, name));
    return body_compile(&running, action, xml_child(action, "body"));
}

bool codesys_compile_step_actions(const struct frame *frame, const struct layout *layout)
{
    static const char *const IN_ORDER[] = {EXIT_ACTION, ENTRY_ACTION, MAIN_ACTION};
    for (size_t i = 0; i < layout->steps->len; i++) {
        const struct chart_step *step = g_ptr_array_index(layout->steps, i);
        if (*property(frame, step, MINIMAL_TIME) || *property(frame, step, MAXIMAL_TIME))
            return refuse(frame, step->node,
                          "a step's minimal or maximal time is not supported; test %s.T in a "
                          "transition",
                          step->evolving.name);
    }
    for (size_t kind = 0; kind < G_N_ELEMENTS(IN_ORDER); kind++) {
        for (size_t i = 0; i < layout->steps->len; i++) {
            if (!run_step_action(frame, g_ptr_array_index(layout->steps, i), IN_ORDER[kind]))
                return false;
        }
    }
    return true;
}
