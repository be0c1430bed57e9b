/* The little of libxml2 that the readers need. Elements go by local name; any may be NULL. */
#ifndef PLCBENCH_BASE_XML_H
#define PLCBENCH_BASE_XML_H

#include "base/error.h"

#include <libxml/tree.h>

G_DEFINE_AUTOPTR_CLEANUP_FUNC(xmlDoc, xmlFreeDoc)

/* Refuses a DOCTYPE, and with it every entity, so no file is ever read. Places point to `path`. */
xmlDoc *xml_parse(const char *text, const char *path, const char *cure, struct error *error);

const char *xml_name(const xmlNode *element);
bool xml_is(const xmlNode *element, const char *name);
struct place xml_place(const xmlNode *element);

/* The first child, or the next sibling, of this name; of any name if it is NULL. */
const xmlNode *xml_child(const xmlNode *parent, const char *name);
const xmlNode *xml_next(const xmlNode *element, const char *name);
/* A new array of the elements of this name at any depth, in the order of the file. */
GPtrArray *xml_find_all(const xmlNode *root, const char *name);
const xmlNode *xml_find(const xmlNode *root, const char *name);

/* "" if it is missing. */
const char *xml_attribute(const xmlNode *element, const char *name);
bool xml_flag(const xmlNode *element, const char *name);
/* 0 if it is missing. */
double xml_number(const xmlNode *element, const char *name);
/* A new string of all the text inside, with its line breaks. */
char *xml_text(const xmlNode *element);
/* Roughly the bytes that it takes in a file. */
size_t xml_size(const xmlNode *element);

#endif
