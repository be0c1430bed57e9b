#include "spec/dependencies.h"

#include "spec/cone.h"

/* Listing every cone of one huge, tangled program would take the square of its size. */
#define MOST_WORK 50000000

enum element_kind {
    ELEMENT_OUTPUT,
    ELEMENT_MEMORY,
    ELEMENT_TIMER
};

struct element {
    enum element_kind kind;
    const char *name;
    slot_index slot;
    const struct instruction *timer;
};

static void add(GArray *elements, struct element element)
{
    g_array_append_val(elements, element);
}

static GArray *list_elements(const struct program *program)
{
    GArray *elements = g_array_new(FALSE, TRUE, sizeof(struct element));
    g_autofree bool *memories = program_find_memories(program);
    for (size_t i = 0; i < program_output_count(program); i++)
        add(elements, (struct element){ELEMENT_OUTPUT, names_at(program->signals.outputs, i),
                                       program_output_slot(program, i), NULL});
    for (size_t i = 0; i < program_output_count(program); i++) {
        if (memories[program_output_slot(program, i)])
            add(elements, (struct element){ELEMENT_MEMORY, names_at(program->signals.outputs, i),
                                           program_output_slot(program, i), NULL});
    }
    for (size_t i = 0; i < program->variables->len; i++) {
        const struct variable *variable = program_variable(program, i);
        if (memories[variable->slot])
            add(elements, (struct element){ELEMENT_MEMORY, variable->name, variable->slot, NULL});
    }
    for (size_t i = 0; i < program->instructions->len; i++) {
        const struct instruction *instruction = program_instruction(program, i);
        if (opcode_is_timer(instruction->opcode))
            add(elements,
                (struct element){ELEMENT_TIMER, program_timer(program, instruction->b)->name,
                                 instruction->target, instruction});
    }
    return elements;
}

static json_t *names_in(const struct cone *cone, const GArray *elements, enum element_kind kind,
                        const struct element *except)
{
    json_t *names = json_array();
    for (size_t i = 0; i < elements->len; i++) {
        const struct element *element = &g_array_index(elements, struct element, i);
        if (element->kind == kind && element != except && cone_has(cone, element->slot))
            json_array_append_new(names, json_text(element->name));
    }
    return names;
}

static void add_dependencies(json_t *object, struct cone *cone, const GArray *elements,
                             const struct element *element)
{
    const struct program *program = cone->program;
    json_t *inputs = json_array();
    cone_empty(cone);
    cone_add(cone, element->slot);
    for (size_t i = 0; i < program_input_count(program); i++) {
        if (cone_has(cone, program_input_slot(i)))
            json_array_append_new(inputs, json_text(names_at(program->signals.inputs, i)));
    }
    json_object_set_new(object, "inputs", inputs);
    json_object_set_new(object, "memories", names_in(cone, elements, ELEMENT_MEMORY, element));
    json_object_set_new(object, "timers", names_in(cone, elements, ELEMENT_TIMER, element));
}

json_t *dependencies_list(const struct program *program)
{
    static const char *const KINDS[] = {"output", "memory", "timer"};
    g_autoptr(GArray) elements = list_elements(program);
    g_autoptr(Cone) cone = cone_new(program);
    g_autoptr(Cone) visible = cone_new(program);
    json_t *list = json_array();
    for (size_t i = 0; i < program_output_count(program); i++)
        cone_add(visible, program_output_slot(program, i));
    for (size_t i = 0, work = 0; i < elements->len; i++) {
        const struct element *element = &g_array_index(elements, struct element, i);
        json_t *object =
            json_pack("{s:o, s:s, s:b}", "name", json_text(element->name), "kind",
                      KINDS[element->kind], "reaches_output", cone_has(visible, element->slot));
        if (element->timer)
            json_object_set_new(
                object, "setting",
                json_sprintf(
                    "%s %s", opcode_name(element->timer->opcode),
                    duration_exact(program_timer(program, element->timer->b)->delay).text));
        if (work < MOST_WORK)
            add_dependencies(object, cone, elements, element);
        work += cone->instructions->len + elements->len +
                100 * json_array_size(json_object_get(object, "memories"));
        json_array_append_new(list, object);
    }
    return list;
}
