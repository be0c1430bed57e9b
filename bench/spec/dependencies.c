#include "spec/dependencies.h"

#include "spec/cone.h"

/* Listing every cone of one huge, tangled program would take the square of its size. */
#define MOST_WORK 50000000

const struct element *element_at(const GPtrArray *elements, size_t index)
{
    return g_ptr_array_index(elements, index);
}

const char *element_kind_name(enum element_kind kind)
{
    static const char *const NAMES[] = {"output", "memory", "timer"};
    return NAMES[kind];
}

static struct element *add(GPtrArray *elements, enum element_kind kind, const char *name,
                           slot_index slot)
{
    struct element *element = g_new(struct element, 1);
    *element = (struct element){
        .kind = kind,
        .name = name,
        .slot = slot,
        .inputs = g_ptr_array_new(),
        .memories = g_ptr_array_new(),
        .timers = g_ptr_array_new(),
    };
    g_ptr_array_add(elements, element);
    return element;
}

static void free_element(void *data)
{
    struct element *element = data;
    g_free(element->setting);
    g_ptr_array_unref(element->inputs);
    g_ptr_array_unref(element->memories);
    g_ptr_array_unref(element->timers);
    g_free(element);
}

static void add_memories(GPtrArray *elements, const struct program *program)
{
    g_autofree bool *memories = program_find_memories(program);
    for (size_t i = 0; i < program_output_count(program); i++) {
        if (memories[program_output_slot(program, i)])
            add(elements, ELEMENT_MEMORY, names_at(program->signals.outputs, i),
                program_output_slot(program, i));
    }
    for (size_t i = 0; i < program->variables->len; i++) {
        const struct variable *variable = program_variable(program, i);
        if (memories[variable->slot])
            add(elements, ELEMENT_MEMORY, variable->name, variable->slot);
    }
}

static void add_timers(GPtrArray *elements, const struct program *program)
{
    g_autofree bool *is_listed = g_new0(bool, program->timers->len + 1);
    for (size_t i = 0; i < program->instructions->len; i++) {
        const struct instruction *instruction = program_instruction(program, i);
        if (!opcode_is_timer(instruction->opcode) || is_listed[instruction->b])
            continue;
        is_listed[instruction->b] = true;
        const struct timer *timer = program_timer(program, instruction->b);
        add(elements, ELEMENT_TIMER, timer->name, instruction->target)->setting = g_strdup_printf(
            "%s %s", opcode_name(instruction->opcode), duration_exact(timer->delay).text);
    }
}

static void trace(struct element *element, struct cone *cone, const GPtrArray *elements)
{
    const struct program *program = cone->program;
    cone_empty(cone);
    cone_add(cone, element->slot);
    for (size_t i = 0; i < program_input_count(program); i++) {
        if (cone_has(cone, program_input_slot(i)))
            g_ptr_array_add(element->inputs, (char *)names_at(program->signals.inputs, i));
    }
    for (size_t i = 0; i < elements->len; i++) {
        const struct element *other = element_at(elements, i);
        if (other != element && other->kind != ELEMENT_OUTPUT && cone_has(cone, other->slot))
            g_ptr_array_add(other->kind == ELEMENT_TIMER ? element->timers : element->memories,
                            (char *)other->name);
    }
    element->is_traced = true;
}

GPtrArray *dependencies_list(const struct program *program)
{
    GPtrArray *elements = g_ptr_array_new_with_free_func(free_element);
    g_autoptr(Cone) cone = cone_new(program);
    g_autoptr(Cone) visible = cone_new(program);
    for (size_t i = 0; i < program_output_count(program); i++) {
        add(elements, ELEMENT_OUTPUT, names_at(program->signals.outputs, i),
            program_output_slot(program, i));
        cone_add(visible, program_output_slot(program, i));
    }
    add_memories(elements, program);
    add_timers(elements, program);
    for (size_t i = 0, work = 0; i < elements->len; i++) {
        struct element *element = g_ptr_array_index(elements, i);
        element->reaches_output = cone_has(visible, element->slot);
        if (work < MOST_WORK)
            trace(element, cone, elements);
        work += cone->instructions->len + elements->len + (size_t)100 * element->memories->len;
    }
    return elements;
}
