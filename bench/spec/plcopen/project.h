/* Finds a project's POUs, types and globals, wherever in the file its tool has put them. */
#ifndef PLCBENCH_SPEC_PLCOPEN_PROJECT_H
#define PLCBENCH_SPEC_PLCOPEN_PROJECT_H

#include "base/xml.h"
#include "spec/st/library.h"

/* The document must outlive the library. */
bool project_read(const xmlDoc *document, struct library *library, struct error *error);

#endif
