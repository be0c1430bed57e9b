/* An address in a Siemens CPU, as its engineers write it: DB1.DBX0.0, %MW10, E0.1. */
#ifndef PLCBENCH_DRIVERS_S7_ADDRESS_H
#define PLCBENCH_DRIVERS_S7_ADDRESS_H

#include "base/yaml_tree.h"
#include "drivers/wiring.h"

enum s7_area {
    S7_INPUTS,
    S7_OUTPUTS,
    S7_FLAGS,
    S7_DATA_BLOCK,
};

/* One bit, or whole bytes. */
struct s7_range {
    enum s7_area area;
    unsigned block;     /* 0 outside a data block */
    unsigned first_bit; /* from the start of the area or the block */
    unsigned bits;
};

static inline const struct s7_range *s7_address(const struct point *point)
{
    return point->address;
}

bool s7_is_address(const char *text);
bool s7_read_address(struct point *point, const struct node *node, struct error *error);
bool s7_same_memory(const struct s7_range *a, const struct s7_range *b);
bool s7_overlap(const struct point *a, const struct point *b);
void s7_warn_of_point(const struct point *point, GPtrArray *warnings);

#endif
