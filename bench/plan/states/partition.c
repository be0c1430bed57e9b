#include "plan/states/partition.h"

bool partition_make(struct partition *partition, const struct program *program,
                    enum partition_rule rule, bool with_nevers, struct error *error)
{
    *partition = (struct partition){0};
    if (rule == DIVIDE_IF_TOO_BIG ||
        (rule == DIVIDE_IF_TOO_BIG_OR_TIMED && program->timers->len == 0)) {
        bool too_big = false;
        partition->parts = parts_only_whole(program);
        partition->whole = machine_explore(parts_at(partition->parts, 0)->program, &too_big, error);
        if (!too_big)
            return partition->whole != NULL;
        g_ptr_array_unref(partition->parts);
    }
    partition->parts = parts_find(program, with_nevers);
    partition->is_split = true;
    for (size_t i = 0; i < partition->parts->len; i++) {
        if (!machine_check_width(parts_at(partition->parts, i)->program, error))
            return false;
    }
    return true;
}

void partition_clear(struct partition *partition)
{
    g_clear_pointer(&partition->whole, machine_free);
    g_clear_pointer(&partition->parts, g_ptr_array_unref);
}

struct machine *partition_take_machine(struct partition *partition, size_t index,
                                       struct error *error)
{
    if (partition->whole)
        return g_steal_pointer(&partition->whole);
    return machine_explore(parts_at(partition->parts, index)->program, NULL, error);
}
