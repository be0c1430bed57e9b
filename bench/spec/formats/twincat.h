/* TwinCAT 3's own files, whose code must be Structured Text. */
#ifndef PLCBENCH_SPEC_FORMATS_TWINCAT_H
#define PLCBENCH_SPEC_FORMATS_TWINCAT_H

#include "base/xml.h"
#include "spec/st/library.h"

bool twincat_owns(const xmlDoc *document);
/* Adds what a .TcPOU, .TcGVL, .TcDUT or .TcTTO holds. The library keeps nothing of the document. */
bool twincat_read(const xmlDoc *document, struct library *library, struct error *error);

#endif
