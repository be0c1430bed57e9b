/* Files of vendors' tools that cannot be read, but deserve to be named. */
#ifndef PLCBENCH_SPEC_FORMATS_VENDORS_H
#define PLCBENCH_SPEC_FORMATS_VENDORS_H

#include "base/error.h"

struct vendor;

/* Each gives NULL for none. */
const struct vendor *vendor_of_name(const char *path);
const struct vendor *vendor_of_text(const char *text);
/* Fails. */
bool vendor_refuse(const struct vendor *vendor, const char *path, struct error *error);

#endif
