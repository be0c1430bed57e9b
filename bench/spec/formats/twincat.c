#include "spec/formats/twincat.h"

#include "spec/plcopen/body.h"
#include "spec/st/unit.h"

bool twincat_owns(const xmlDoc *document)
{
    return xml_is(xmlDocGetRootElement(document), "TcPlcObject");
}

static struct body read_implementation(struct pool *pool, const xmlNode *owner)
{
    const xmlNode *code = xml_child(xml_child(owner, "Implementation"), NULL);
    g_autofree char *text = xml_text(code);
    if (!code || xml_is(code, "ST"))
        return parse_body(pool, text, xml_place(code ? code : owner));
    return body_refusal(
        pool, code,
        pool_text(
            pool,
            "%.20s cannot be read from TwinCAT's own files; export the project as PLCopen XML",
            xml_is(code, "NWL") ? "FBD or LD" : xml_name(code)));
}

static bool read_actions(struct pool *pool, const xmlNode *node, struct pou *pou,
                         struct error *error)
{
    struct pou_action **end = &pou->actions;
    size_t count = 0;
    for (const xmlNode *each = xml_child(node, NULL); each; each = xml_next(each, NULL)) {
        bool is_method = xml_is(each, "Method") || xml_is(each, "Property");
        if (!is_method && !xml_is(each, "Action"))
            continue;
        if (++count > MAX_ACTIONS)
            return error_at(error, xml_place(each), "more than %d actions; split the POU",
                            MAX_ACTIONS);
        *end = pool_make(pool, struct pou_action);
        **end = (struct pou_action){
            pool_text(pool, "%s", xml_attribute(each, "Name")), xml_place(each),
            is_method ? (struct body){0} : read_implementation(pool, each), is_method, NULL};
        end = &(*end)->next;
    }
    return true;
}

static void read_task(const xmlNode *task, struct library *library)
{
    g_autofree char *microseconds = xml_text(xml_child(task, "CycleTime"));
    for (const xmlNode *call = xml_child(task, "PouCall"); call; call = xml_next(call, "PouCall"))
        g_ptr_array_add(library->tasked_programs,
                        pool_keep(library->pool, xml_text(xml_child(call, "Name"))));
    if (!library->interval) {
        library->interval =
            pool_text(library->pool, "%gms", g_ascii_strtod(microseconds, NULL) / 1000);
        library->interval_place = xml_place(task);
    }
}

bool twincat_read(const xmlDoc *document, struct library *library, struct error *error)
{
    const xmlNode *object = xml_child(xmlDocGetRootElement(document), NULL);
    const xmlNode *declaration = xml_child(object, "Declaration");
    const char *list = xml_is(object, "GVL")
                           ? pool_text(library->pool, "%s", xml_attribute(object, "Name"))
                           : NULL;
    g_autofree char *text = xml_text(declaration);
    size_t pous = library->pous->len;
    library->is_from_codesys = true;
    if (xml_is(object, "Task"))
        read_task(object, library);
    if (declaration && !parse_units(library, text, xml_place(declaration), list, error))
        return false;
    if (!xml_is(object, "POU") || library->pous->len == pous)
        return true;
    struct pou *pou = g_ptr_array_index(library->pous, pous);
    if (!pou->body.refusal)
        pou->body = read_implementation(library->pool, object);
    return read_actions(library->pool, object, pou, error);
}
