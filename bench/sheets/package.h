/* A workbook as a zip archive of XML parts, which may expand to only so much. */
#ifndef PLCBENCH_SHEETS_PACKAGE_H
#define PLCBENCH_SHEETS_PACKAGE_H

#include "base/source.h"
#include "base/xml.h"

enum {
    MAX_EXPANDED_BYTES = 32 * 1024 * 1024, /* of all the parts that are read */
    MAX_SHEETS = 256,
};

#define SAVE_IT_AGAIN "save it again as .xlsx or .ods, with no password, or as CSV"

/* Zero-initialise all but the source. */
struct package {
    const struct source *source;
    size_t expanded;
};

/* Sets `part` to NULL if the archive has none of that name. */
bool package_read(struct package *package, const char *name, xmlDoc **part, struct error *error);
/* The same, for a part that must be there. */
xmlDoc *package_require(struct package *package, const char *name, struct error *error);

#endif
