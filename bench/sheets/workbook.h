/*
 * Reads an .xlsx or .ods file. A cell gives its stored value, and not what its format shows, as
 * text: TRUE, 12.5, 50%, 0:00:01.500, 2026-01-31 22:00:00.000. Merged cells all give the same.
 */
#ifndef PLCBENCH_SHEETS_WORKBOOK_H
#define PLCBENCH_SHEETS_WORKBOOK_H

#include "base/source.h"
#include "sheets/grid.h"

/* By its first bytes, whatever its name. It is also true of an .xls, which is then refused. */
bool workbook_is_one(const struct source *source);

/* A new array with a struct grid for each sheet, or NULL. */
GPtrArray *workbook_read(const struct source *source, struct error *error);

#endif
