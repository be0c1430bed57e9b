/* The order in which OpenPLC's editor writes a drawn chart out, and so in which it runs. */
#ifndef PLCBENCH_SPEC_PLCOPEN_PATH_ORDER_H
#define PLCBENCH_SPEC_PLCOPEN_PATH_ORDER_H

#include "spec/plcopen/chart_layout.h"

/* Links the chart's steps and transitions in that order. A step that no path reaches does nothing.
 */
void path_order_apply(const struct chart_layout *layout);

#endif
