#include "spec/plcopen/project.h"

#include "base/words.h"

#include <string.h>

static bool check_namespace(const xmlNode *root, struct error *error)
{
    static const char *const KNOWN[] = {
        "http://www.plcopen.org/xml/tc6", "http://www.plcopen.org/xml/tc6.xsd",
        "http://www.plcopen.org/xml/tc6_0200", "http://www.plcopen.org/xml/tc6_0201", NULL};
    if (xml_is(root, "project") && root->ns && root->ns->href &&
        words_find(KNOWN, (const char *)root->ns->href) >= 0)
        return true;
    return error_at(error, xml_place(root),
                    "<%s> is not a <project> in the tc6, tc6_0200 or tc6_0201 namespace; export "
                    "the project as PLCopen XML",
                    xml_name(root));
}

static bool index_types(struct project *project, const GPtrArray *elements, struct error *error)
{
    for (size_t i = 0; i < elements->len; i++) {
        xmlNode *element = g_ptr_array_index(elements, i);
        const char *name = xml_attribute(element, "name");
        if (!g_hash_table_insert(project->types, words_fold(name), element))
            return error_at(error, xml_place(element),
                            "'%s' is defined twice; export one application at a time", name);
    }
    return true;
}

static bool has_codesys_data(const xmlNode *root)
{
    g_autoptr(GPtrArray) data = xml_find_all(root, "data");
    for (size_t i = 0; i < data->len; i++) {
        if (strstr(xml_attribute(g_ptr_array_index(data, i), "name"), "3s-software.com"))
            return true;
    }
    return false;
}

struct project *project_read(const struct source *source, struct error *error)
{
    xmlDoc *document = xml_read(source, error);
    if (!document)
        return NULL;
    g_autoptr(Project) project = g_new0(struct project, 1);
    project->document = document;
    project->root = xmlDocGetRootElement(document);
    project->pous = xml_find_all(project->root, "pou");
    project->types = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    project->is_codesys = has_codesys_data(project->root);
    g_autoptr(GPtrArray) data_types = xml_find_all(project->root, "dataType");
    bool read = check_namespace(project->root, error) &&
                index_types(project, project->pous, error) &&
                index_types(project, data_types, error);
    return read ? g_steal_pointer(&project) : NULL;
}

void project_free(struct project *project)
{
    if (!project)
        return;
    g_ptr_array_unref(project->pous);
    g_hash_table_unref(project->types);
    xmlFreeDoc(project->document);
    g_free(project);
}

static const xmlNode *find_type(const struct project *project, const char *name, const char *kind)
{
    g_autofree char *key = words_fold(name);
    const xmlNode *element = g_hash_table_lookup(project->types, key);
    return xml_is(element, kind) ? element : NULL;
}

const xmlNode *project_find_pou(const struct project *project, const char *name)
{
    return find_type(project, name, "pou");
}

const char *project_type_name(const struct project *project, const xmlNode *type)
{
    enum {
        MOST_ALIASES = 16
    };
    const xmlNode *kind = xml_child(type, NULL);
    for (int i = 0; i < MOST_ALIASES && xml_is(kind, "derived"); i++) {
        const char *name = xml_attribute(kind, "name");
        const xmlNode *alias = find_type(project, name, "dataType");
        /* Beremiz defines HMI_BOOL outside the project. */
        if (!alias || xml_child(alias, "initialValue"))
            return words_equal(name, "HMI_BOOL") ? "BOOL" : name;
        kind = xml_child(xml_child(alias, "baseType"), NULL);
    }
    return xml_name(kind);
}

struct pou pou_from_element(const xmlNode *pou)
{
    return (struct pou){xml_attribute(pou, "name"), xml_place(pou), pou};
}

bool pou_is_program(const xmlNode *pou)
{
    return strcmp(xml_attribute(pou, "pouType"), "program") == 0;
}

const xmlNode *project_choose_pou(const struct project *project, const char *name,
                                  struct error *error)
{
    g_autoptr(GString) names = g_string_new(NULL);
    const xmlNode *chosen = NULL;
    size_t programs = 0;
    for (size_t i = 0; i < project->pous->len; i++) {
        const xmlNode *pou = g_ptr_array_index(project->pous, i);
        g_string_append_printf(names, "%s%s", i > 0 ? ", " : "", xml_attribute(pou, "name"));
        if (pou_is_program(pou) || project->pous->len == 1)
            chosen = programs++ == 0 ? pou : NULL;
    }
    if (name)
        chosen = project_find_pou(project, name);
    struct place place = xml_place(project->root);
    if (project->pous->len == 0)
        error_format_at(error, place, "the project has no POU; export it with its programs");
    else if (!chosen && name)
        error_format_at(error, place, "there is no POU '%s'; choose from %s", name, names->str);
    else if (!chosen)
        error_format_at(error, place, "say with --pou which POU to take: %s", names->str);
    return chosen;
}
