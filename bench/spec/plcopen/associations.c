#include "spec/plcopen/associations.h"

#include "base/words.h"
#include "spec/plcopen/body.h"

struct association *associations_append(const struct frame *frame, struct chart_step *step)
{
    struct association **end = &step->associations;
    while (*end)
        end = &(*end)->next;
    return *end = pool_make(compiler_of(frame)->pool, struct association);
}

static const struct pou_action *read_inline(struct pool *pool, const xmlNode *association,
                                            const xmlNode *text, struct names *taken)
{
    struct pou_action *action = pool_make(pool, struct pou_action);
    action->name = pool_text(pool, "line %u", xml_place(text).line);
    if (names_find(taken, action->name) >= 0)
        action->name = pool_text(pool, "%s (%zu)", action->name, names_count(taken));
    names_intern(taken, action->name);
    action->place = xml_place(association);
    action->body = body_read(pool, association, text);
    return action;
}

void associations_read(const struct frame *frame, const xmlNode *block, struct chart_step *step,
                       struct names *taken)
{
    if (xml_flag(block, "negated"))
        refuse(frame, block, "a negated action block is not supported; redraw it");
    for (const xmlNode *node = xml_child(block, "action"); node; node = xml_next(node, "action")) {
        const xmlNode *text = xml_child(node, "inline");
        const char *qualifier = xml_attribute(node, "qualifier");
        const char *duration = xml_attribute(node, "duration");
        bool is_timed = words_find(KEYWORDS("D", "L", "SD", "DS", "SL"), qualifier) >= 0;
        *associations_append(frame, step) = (struct association){
            .place = xml_place(node),
            .qualifier = qualifier[0] ? qualifier : "N",
            .name = xml_attribute(xml_child(node, "reference"), "name"),
            .own_action = text ? read_inline(compiler_of(frame)->pool, node, text, taken) : NULL,
            .duration =
                is_timed && duration[0] ? code_parse(frame, duration, xml_place(node)) : NULL,
        };
    }
}

/* A step's properties are <attribute>s in its addData, told apart by a GUID. */
void associations_read_own(const struct frame *frame, const xmlNode *node, struct chart_step *step)
{
    static const char *const ACTIONS[] = {[STEP_ON_EXIT] = "a2621e18-7de3-4ea6-ae6d-89e9e0b7befd",
                                          [STEP_ON_ENTRY] = "a6b08bd8-b696-47e3-9cbf-7408b61c9ff8",
                                          [STEP_WHILE_ACTIVE] =
                                              "700a583f-b4d4-43e4-8c14-629c7cd3bec8",
                                          NULL};
    static const char *const TIME_LIMITS[] = {"cacf1a68-236e-47c2-b7b1-1cf9199718cb",
                                              "b693554c-1b01-4a8d-afde-9e3a46f7465d", NULL};
    g_autoptr(GPtrArray) attributes = xml_find_all(node, "attribute");
    for (size_t i = 0; i < attributes->len; i++) {
        const xmlNode *attribute = g_ptr_array_index(attributes, i);
        const char *guid = xml_attribute(attribute, "guid");
        int moment = words_find(ACTIONS, guid);
        if (code_is_blank(attribute))
            continue;
        if (moment >= 0)
            step->own_actions[moment] =
                words_trim(pool_keep(compiler_of(frame)->pool, xml_text(attribute)));
        if (words_find(TIME_LIMITS, guid) >= 0)
            refuse(frame, node,
                   "a step's minimal or maximal time is not supported; test %s.T in a transition",
                   step->name);
    }
}
