/* Reads variables and types. What cannot be read is foreign, and is refused only if it is used. */
#ifndef PLCBENCH_SPEC_PLCOPEN_INTERFACE_H
#define PLCBENCH_SPEC_PLCOPEN_INTERFACE_H

#include "base/xml.h"
#include "spec/st/library.h"

/* Gives the POU its variables and its result. */
void interface_read(struct pool *pool, const xmlNode *interface, struct pou *pou);
struct declaration *interface_read_list(struct pool *pool, const xmlNode *list,
                                        enum section section);
/* Of a <variable> or a <dataType>. */
struct declaration *interface_read_declaration(struct pool *pool, const xmlNode *node);

#endif
