#include "plan/states/equivalence_classes.h"

#include "base/memory.h"

#include <string.h>

#define MOST_WORK ((size_t)1 << 29)

uint32_t *equivalence_classes_by_outputs(const struct machine *machine, size_t *class_count,
                                         struct error *error)
{
    g_autofree uint32_t *classes =
        memory_take(machine_state_count(machine), sizeof(uint32_t), error);
    g_auto(KeySet) seen = key_set_new(sizeof(struct expectation));
    for (uint32_t state = 0; classes && state < machine_state_count(machine); state++) {
        struct expectation outputs = machine_outputs(machine, state);
        if (!key_set_add(&seen, &outputs, &classes[state], error))
            return NULL;
    }
    *class_count = key_set_count(&seen);
    return g_steal_pointer(&classes);
}

/* Moore's algorithm: a state's new class is its old one together with those of its successors. */
static bool refine_once(const struct machine *machine, uint32_t *classes, size_t *class_count,
                        struct error *error)
{
    size_t states = machine_state_count(machine);
    size_t width = (size_t)machine->combinations + 1;
    g_autofree uint32_t *refined = memory_take(states, sizeof(uint32_t), error);
    g_autofree uint32_t *signature = memory_take(width, sizeof(uint32_t), error);
    g_auto(KeySet) seen = key_set_new(width * sizeof(uint32_t));
    if (!refined || !signature)
        return false;
    for (uint32_t state = 0; state < states; state++) {
        for (uint32_t combination = 0; combination < machine->combinations; combination++) {
            uint32_t next = machine_next(machine, machine_couple(machine, state, combination));
            signature[combination] = is_state(next) ? classes[next] : next;
        }
        signature[machine->combinations] = classes[state];
        if (!key_set_add(&seen, signature, &refined[state], error))
            return false;
    }
    memcpy(classes, refined, states * sizeof(uint32_t));
    *class_count = key_set_count(&seen);
    return true;
}

bool equivalence_classes_refine(const struct machine *machine, uint32_t *classes,
                                size_t *class_count, bool *is_complete, struct error *error)
{
    enum {
        WORK_PER_STATE = 16
    };
    *is_complete = *class_count == machine_state_count(machine);
    for (size_t work = 0; !*is_complete && work < MOST_WORK;
         work += machine->next.count + WORK_PER_STATE * machine_state_count(machine)) {
        size_t before = *class_count;
        if (!refine_once(machine, classes, class_count, error))
            return false;
        *is_complete = *class_count == before || *class_count == machine_state_count(machine);
    }
    return true;
}
