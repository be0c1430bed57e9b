#include "spec/plcopen/project.h"

#include "base/words.h"
#include "spec/plcopen/body.h"
#include "spec/plcopen/interface.h"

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

static bool has_codesys_data(const xmlNode *root)
{
    g_autoptr(GPtrArray) data = xml_find_all(root, "data");
    for (size_t i = 0; i < data->len; i++) {
        if (strstr(xml_attribute(g_ptr_array_index(data, i), "name"), "3s-software.com"))
            return true;
    }
    return false;
}

static bool read_actions(struct pool *pool, const xmlNode *node, struct pou *pou,
                         struct error *error)
{
    g_autoptr(GPtrArray) all = xml_find_all(xml_child(node, "addData"), "Method");
    for (const xmlNode *each = xml_child(xml_child(node, "actions"), "action"); each;
         each = xml_next(each, "action"))
        g_ptr_array_add(all, (void *)each);
    if (all->len > MAX_ACTIONS)
        return error_at(error, pou->place, "more than %d actions; split the POU", MAX_ACTIONS);
    for (guint i = all->len; i-- > 0;) {
        const xmlNode *each = g_ptr_array_index(all, i);
        struct pou_action *action = pool_make(pool, struct pou_action);
        *action = (struct pou_action){xml_attribute(each, "name"), xml_place(each),
                                      .is_method = xml_is(each, "Method"), .next = pou->actions};
        if (!action->is_method)
            action->body = body_read(pool, each, xml_child(each, "body"));
        pou->actions = action;
    }
    return true;
}

static bool read_pou(struct library *library, const xmlNode *node, struct error *error)
{
    static const char *const KINDS[] = {[POU_PROGRAM] = "program",
                                        [POU_FUNCTION_BLOCK] = "functionBlock",
                                        [POU_FUNCTION] = "function",
                                        NULL};
    int kind = words_find(KINDS, xml_attribute(node, "pouType"));
    struct pou *pou = pool_make(library->pool, struct pou);
    *pou = (struct pou){xml_attribute(node, "name"), xml_place(node),
                        kind < 0 ? POU_FUNCTION_BLOCK : (enum pou_kind)kind,
                        .body = body_read(library->pool, node, xml_child(node, "body"))};
    interface_read(library->pool, xml_child(node, "interface"), pou);
    const xmlNode *inheritance = xml_find(xml_child(node, "interface"), "Inheritance");
    if (xml_child(inheritance, "Extends"))
        pou->body = body_refusal(
            library->pool, inheritance,
            "inheritance (EXTENDS) is not supported; choose a POU that does without it");
    return read_actions(library->pool, node, pou, error) && library_add_pou(library, pou, error);
}

/* CODESYS writes a list with several sections twice: in one piece, and inside that by section. */
static void read_globals(struct library *library, const xmlNode *root)
{
    g_autoptr(GPtrArray) lists = xml_find_all(root, "globalVars");
    for (size_t i = 0; i < lists->len; i++) {
        const xmlNode *list = g_ptr_array_index(lists, i);
        const char *name = xml_attribute(list, "name");
        if (xml_find(list, "globalVars"))
            continue;
        for (struct declaration *each = interface_read_list(library->pool, list, SECTION_LOCAL);
             each; each = each->next) {
            each->list = name[0] ? name : NULL;
            g_ptr_array_add(library->globals, each);
        }
    }
}

static void read_tasks(struct library *library, const xmlNode *root)
{
    g_autoptr(GPtrArray) instances = xml_find_all(root, "pouInstance");
    const xmlNode *task = xml_find(root, "task");
    for (size_t i = 0; i < instances->len; i++) {
        const xmlNode *instance = g_ptr_array_index(instances, i);
        const char *type = xml_attribute(instance, "typeName");
        g_ptr_array_add(library->tasked_programs,
                        (char *)(type[0] ? type : xml_attribute(instance, "name")));
    }
    if (task) {
        library->interval = xml_attribute(task, "interval");
        library->interval_place = xml_place(task);
    }
}

bool project_read(const xmlDoc *document, struct library *library, struct error *error)
{
    const xmlNode *root = xmlDocGetRootElement(document);
    g_autoptr(GPtrArray) pous = xml_find_all(root, "pou");
    g_autoptr(GPtrArray) types = xml_find_all(root, "dataType");
    bool is_sound = check_namespace(root, error);
    library->place = xml_place(root);
    library->is_from_codesys = has_codesys_data(root);
    for (size_t i = 0; is_sound && i < pous->len; i++)
        is_sound = read_pou(library, g_ptr_array_index(pous, i), error);
    for (size_t i = 0; is_sound && i < types->len; i++)
        is_sound = library_add_type(
            library, interface_read_declaration(library->pool, g_ptr_array_index(types, i)), error);
    read_globals(library, root);
    read_tasks(library, root);
    return is_sound;
}
