#include "spec/plcopen/turns.h"

#include "spec/plcopen/network.h"

enum {
    ROW_HEIGHT = 10 /* elements this close are in one row, and run from left to right */
};

static int order_of(double a, double b)
{
    return (a > b) - (a < b);
}

static int by_height(const void *a, const void *b)
{
    return order_of((*(struct element *const *)a)->y, (*(struct element *const *)b)->y);
}

/* The numbered first. Then the assignments, and last the blocks that none of them needs. */
static int by_turn(const void *first, const void *second, void *goes_by_file)
{
    const struct element *a = *(struct element *const *)first;
    const struct element *b = *(struct element *const *)second;
    bool has_layout = a->x != 0 || a->y != 0 || b->x != 0 || b->y != 0;
    bool parts_kinds = goes_by_file ? a->order <= 0 : has_layout;
    const int reasons[] = {
        order_of(a->order <= 0, b->order <= 0),
        order_of(a->order, b->order),
        parts_kinds ? order_of(!element_is_assignment(a), !element_is_assignment(b)) : 0,
        goes_by_file ? 0 : order_of(a->y, b->y),
        goes_by_file ? 0 : order_of(a->x, b->x),
        order_of((double)a->index, (double)b->index)};
    for (size_t i = 0; i < G_N_ELEMENTS(reasons); i++) {
        if (reasons[i] != 0)
            return reasons[i];
    }
    return 0;
}

static void align_rows(const struct diagram *diagram, const GPtrArray *elements)
{
    g_autoptr(GPtrArray) sorted = g_ptr_array_copy((GPtrArray *)elements, NULL, NULL);
    /* A rail counts for the rows, though it takes no turn. */
    for (size_t i = 0; i < diagram->elements->len; i++) {
        struct element *element = g_ptr_array_index(diagram->elements, i);
        if (xml_is(element->node, "leftPowerRail"))
            g_ptr_array_add(sorted, element);
    }
    g_ptr_array_sort(sorted, by_height);
    for (size_t i = 1; i < sorted->len; i++) {
        const struct element *above = g_ptr_array_index(sorted, i - 1);
        struct element *element = g_ptr_array_index(sorted, i);
        if (element->y - above->y < ROW_HEIGHT)
            element->y = above->y;
    }
}

void turns_sort(const struct diagram *diagram, GPtrArray *elements)
{
    for (size_t i = 0; i < elements->len; i++) {
        struct element *element = g_ptr_array_index(elements, i);
        if (element->order > 0 && xml_is(element->node, "coil") &&
            frame_has(diagram->frame, TRAIT_NUMBERED_BLOCKS_RUN_ALONE, xml_place(element->node)))
            element->order = 0;
    }
    align_rows(diagram, elements);
    g_autoptr(GPtrArray) by_file = g_ptr_array_copy(elements, NULL, NULL);
    g_ptr_array_sort_with_data(by_file, by_turn, by_file);
    g_ptr_array_sort_with_data(elements, by_turn, NULL);
    size_t same = 0;
    while (same < elements->len && elements->pdata[same] == by_file->pdata[same])
        same++;
    if (same < elements->len &&
        frame_has(diagram->frame, TRAIT_RUNGS_IN_FILE_ORDER,
                  xml_place(((const struct element *)g_ptr_array_index(by_file, same))->node)))
        g_ptr_array_sort_with_data(elements, by_turn, by_file);
}
