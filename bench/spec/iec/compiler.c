#include "spec/iec/compiler.h"

#include "spec/iec/symbols.h"

const char *frame_qualify(const struct frame *frame, const char *name)
{
    const char *outer = frame->instance->name;
    return emit_text(frame->program, "%s%s%.*s", outer, outer[0] ? "." : "", MAX_NAME_BYTES, name);
}

struct frame frame_inside(const struct frame *frame, struct instance *instance)
{
    struct frame inner = *frame;
    inner.instance = instance;
    inner.pou_name = instance->pou ? instance->pou->name : frame->pou_name;
    inner.enumeration = NULL;
    inner.surely_active = SLOT_FALSE;
    return inner;
}

void *frame_find_state(const struct frame *frame, size_t size, const char *key_format, ...)
{
    struct instance *instance = frame->instance;
    va_list arguments;
    va_start(arguments, key_format);
    g_autofree char *key = g_strdup_vprintf(key_format, arguments);
    va_end(arguments);
    if (!instance->states)
        instance->states = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
    void *state = g_hash_table_lookup(instance->states, key);
    if (!state)
        g_hash_table_insert(instance->states, g_steal_pointer(&key), state = g_malloc0(size));
    return state;
}
