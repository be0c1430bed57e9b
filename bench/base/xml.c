#include "base/xml.h"

#include <libxml/parser.h>
#include <math.h>
#include <string.h>

G_DEFINE_AUTOPTR_CLEANUP_FUNC(xmlParserCtxt, xmlFreeParserCtxt)

struct reading {
    const char *path;
    const char *cure;
    struct error *error;
    bool has_failed;
};

static void fail(xmlParserCtxt *parser, const char *problem)
{
    struct reading *reading = parser->_private;
    struct place place = {reading->path, parser->input ? (unsigned)parser->input->line : 0, 0};
    if (!reading->has_failed)
        error_format_at(reading->error, place, "%.*s; %s", (int)strcspn(problem, "\n"), problem,
                        reading->cure);
    reading->has_failed = true;
}

static void refuse_doctype(void *parser, const xmlChar *name G_GNUC_UNUSED,
                           const xmlChar *public_id G_GNUC_UNUSED,
                           const xmlChar *system_id G_GNUC_UNUSED)
{
    fail(parser, "a DOCTYPE is not allowed");
    xmlStopParser(parser);
}

static void note_problem(void *parser, const xmlError *problem)
{
    if (problem->level == XML_ERR_FATAL)
        fail(parser, problem->message ? problem->message : "this is not well-formed XML");
}

xmlDoc *xml_parse(const char *text, const char *path, const char *cure, struct error *error)
{
    g_autoptr(xmlParserCtxt) parser = xmlNewParserCtxt();
    if (!parser) {
        error_format(error, ERROR_BENCH, "there is not enough memory to read %s", path);
        return NULL;
    }
    struct reading reading = {path, cure, error, false};
    parser->_private = &reading;
    parser->sax->internalSubset = refuse_doctype;
    parser->sax->serror = (xmlStructuredErrorFunc)note_problem; /* const since libxml2 2.12 */
    /* The text is UTF-8 by now, whatever its first line says. */
    g_autoptr(xmlDoc) document =
        xmlCtxtReadMemory(parser, text, (int)strlen(text), NULL, "UTF-8",
                          XML_PARSE_NONET | XML_PARSE_IGNORE_ENC | XML_PARSE_BIG_LINES);
    if (!document || !xmlDocGetRootElement(document))
        fail(parser, "this is not well-formed XML");
    if (!document || reading.has_failed)
        return NULL;
    document->_private = (char *)path;
    return g_steal_pointer(&document);
}

const char *xml_name(const xmlNode *element)
{
    return element ? (const char *)element->name : "";
}

bool xml_is(const xmlNode *element, const char *name)
{
    return element && element->type == XML_ELEMENT_NODE &&
           (!name || strcmp(xml_name(element), name) == 0);
}

struct place xml_place(const xmlNode *element)
{
    return (struct place){element->doc->_private, (unsigned)MAX(xmlGetLineNo(element), 0), 0};
}

static const xmlNode *first_from(const xmlNode *node, const char *name)
{
    while (node && !xml_is(node, name))
        node = node->next;
    return node;
}

const xmlNode *xml_child(const xmlNode *parent, const char *name)
{
    return parent ? first_from(parent->children, name) : NULL;
}

const xmlNode *xml_next(const xmlNode *element, const char *name)
{
    return element ? first_from(element->next, name) : NULL;
}

/* libxml2 bounds the depth of a document, and so of this recursion. */
static void collect(const xmlNode *parent, const char *name, GPtrArray *found)
{
    for (const xmlNode *child = xml_child(parent, NULL); child; child = xml_next(child, NULL)) {
        if (xml_is(child, name))
            g_ptr_array_add(found, (void *)child);
        collect(child, name, found);
    }
}

GPtrArray *xml_find_all(const xmlNode *root, const char *name)
{
    GPtrArray *found = g_ptr_array_new();
    collect(root, name, found);
    return found;
}

const xmlNode *xml_find(const xmlNode *root, const char *name)
{
    g_autoptr(GPtrArray) found = xml_find_all(root, name);
    return found->len > 0 ? g_ptr_array_index(found, 0) : NULL;
}

const char *xml_attribute(const xmlNode *element, const char *name)
{
    const xmlAttr *attribute = element ? xmlHasProp(element, (const xmlChar *)name) : NULL;
    const xmlNode *text = attribute ? attribute->children : NULL;
    return text && text->content ? (const char *)text->content : "";
}

bool xml_flag(const xmlNode *element, const char *name)
{
    const char *text = xml_attribute(element, name);
    return g_ascii_strcasecmp(text, "true") == 0 || strcmp(text, "1") == 0;
}

double xml_number(const xmlNode *element, const char *name)
{
    double number = g_ascii_strtod(xml_attribute(element, name), NULL);
    return isfinite(number) ? number : 0;
}

static void append_text(const xmlNode *parent, GString *text)
{
    for (const xmlNode *node = parent ? parent->children : NULL; node; node = node->next) {
        if (node->type == XML_TEXT_NODE || node->type == XML_CDATA_SECTION_NODE)
            g_string_append(text, (const char *)node->content);
        if (node->type != XML_ELEMENT_NODE)
            continue;
        append_text(node, text);
        /* Or a // comment would swallow the line after it. */
        if (xml_is(node, "br") || xml_is(node, "p") || xml_is(node, "div"))
            g_string_append_c(text, '\n');
    }
}

char *xml_text(const xmlNode *element)
{
    GString *text = g_string_new(NULL);
    append_text(element, text);
    return g_string_free(text, FALSE);
}

size_t xml_size(const xmlNode *element)
{
    enum {
        BYTES_OF_A_TAG = 32
    };
    size_t size = BYTES_OF_A_TAG;
    for (const xmlAttr *attribute = element->properties; attribute; attribute = attribute->next)
        size += attribute->children ? (size_t)xmlStrlen(attribute->children->content) : 0;
    for (const xmlNode *node = element->children; node; node = node->next)
        size += xml_is(node, NULL) ? xml_size(node) : 1 + (size_t)xmlStrlen(node->content);
    return size;
}
