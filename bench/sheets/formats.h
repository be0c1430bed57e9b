/* What the readers of the two workbook formats share. */
#ifndef PLCBENCH_SHEETS_FORMATS_H
#define PLCBENCH_SHEETS_FORMATS_H

#include "sheets/grid.h"
#include "sheets/package.h"

/* Each appends the sheets. */
bool xlsx_read(struct package *package, GPtrArray *sheets, struct error *error);
bool ods_read(const char *path, const xmlDoc *content, GPtrArray *sheets, struct error *error);

/* NULL if there are too many. The array owns it. */
struct grid *sheets_add(GPtrArray *sheets, const char *path, const char *name, struct error *error);

/* New strings. */
char *cell_of_number(double value, const char *unit);
char *cell_of_time(double seconds);

#define FLAW_OF_ERROR "this cell holds an error; mend its formula"
#define FLAW_OF_FORMULA                                                                            \
    "this formula has no stored value; open the workbook in a spreadsheet program, and save it"

#endif
