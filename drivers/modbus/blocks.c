#include "drivers/modbus/blocks.h"

#include <modbus.h>

static void clear_block(void *block)
{
    g_ptr_array_unref(((struct modbus_block *)block)->points);
}

GArray *modbus_blocks_new(void)
{
    GArray *blocks = g_array_new(FALSE, TRUE, sizeof(struct modbus_block));
    g_array_set_clear_func(blocks, clear_block);
    return blocks;
}

static int compare_addresses(const void *a, const void *b)
{
    const struct modbus_address *first = modbus_address(*(const struct point *const *)a);
    const struct modbus_address *second = modbus_address(*(const struct point *const *)b);
    if (first->area != second->area)
        return (int)first->area - (int)second->area;
    return (int)first->number - (int)second->number;
}

static unsigned longest_block(enum modbus_area area, enum block_rule rule)
{
    if (rule == BLOCKS_SINGLE)
        return 1;
    if (area_holds_registers(area))
        return rule == BLOCKS_SPANNING ? MODBUS_MAX_READ_REGISTERS : MODBUS_MAX_WRITE_REGISTERS;
    return rule == BLOCKS_SPANNING ? MODBUS_MAX_READ_BITS : MODBUS_MAX_WRITE_BITS;
}

static bool can_join(const struct modbus_block *block, const struct modbus_address *address,
                     enum block_rule rule, unsigned longest)
{
    return block->area == address->area &&
           address->number - block->address < MIN(longest, longest_block(address->area, rule)) &&
           (rule == BLOCKS_SPANNING || address->number <= block->address + block->count);
}

void modbus_blocks_add(GArray *blocks, const GPtrArray *points, enum point_role role,
                       enum block_rule rule, unsigned longest)
{
    g_autoptr(GPtrArray) sorted = g_ptr_array_new();
    g_ptr_array_extend(sorted, (GPtrArray *)points, NULL, NULL);
    g_ptr_array_sort(sorted, compare_addresses);

    struct modbus_block *block = NULL;
    for (size_t i = 0; i < sorted->len; i++) {
        struct point *point = g_ptr_array_index(sorted, i);
        const struct modbus_address *address = modbus_address(point);
        if (point->role != role)
            continue;
        if (!block || !can_join(block, address, rule, longest)) {
            g_array_set_size(blocks, blocks->len + 1);
            block = &g_array_index(blocks, struct modbus_block, blocks->len - 1);
            *block = (struct modbus_block){address->area, address->number, 0, g_ptr_array_new()};
        }
        block->count = address->number - block->address + 1;
        g_ptr_array_add(block->points, point);
    }
}
