/* What the value change dumps share. */
#ifndef PLCBENCH_RUN_REPORT_VCD_NAMES_H
#define PLCBENCH_RUN_REPORT_VCD_NAMES_H

#include <glib.h>
#include <stdbool.h>
#include <stdio.h>

#define VCD_HEADING "$version plcbench $end\n$timescale 1 us $end\n"

/* The names that a dump has used. Some viewers ignore scopes, so no two may be alike. */
GHashTable *vcd_names_new(void);

/* Its identifier is the group's letter and the index. The name is made fit for any viewer. */
void vcd_declare(FILE *stream, GHashTable *names, bool is_real, char group, size_t index,
                 const char *name, const char *suffix);

#endif
