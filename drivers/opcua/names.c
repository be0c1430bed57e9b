#include "drivers/opcua/names.h"

#include "drivers/driver_type.h"

#include <string.h>

#define BY_NAMESPACE_URI "nsu="

enum {
    MOST_CHILDREN = 100000,
    MOST_PAGES = 10000,
};

struct finder {
    struct session *session;
    GHashTable *children; /* from the text of a node's identifier */
    UA_ReadResponse namespaces;
};

/* Gives the URI as a new string, or NULL if the name has none. */
static bool parse_identifier(const char *name, UA_NodeId *node, char **uri)
{
    const char *semicolon = strchr(name, ';');
    bool has_uri = g_str_has_prefix(name, BY_NAMESPACE_URI) && semicolon;
    const char *start = name + strlen(BY_NAMESPACE_URI);
    *uri = has_uri ? g_strndup(start, (size_t)(semicolon - start)) : NULL;
    return UA_NodeId_parse(node, opcua_string(has_uri ? semicolon + 1 : name)) ==
           UA_STATUSCODE_GOOD;
}

bool opcua_is_node_name(const char *name)
{
    g_auto(UA_NodeId) node = UA_NODEID_NULL;
    g_autofree char *uri = NULL;
    return name[0] == '/' || parse_identifier(name, &node, &uri);
}

#define HOW_TO_NAME "write it like \"ns=3;s=Start\", or as a path like /PLC/Start"

bool opcua_read_address(struct point *point, const struct node *node, struct error *error)
{
    const char *name = "";
    if (!point_expect_keys(node, "an OPC UA signal", WORDS("node"), error) ||
        !field_require(node, "node", error) || !field_text(node, "node", &name, error))
        return false;
    if (!opcua_is_node_name(name))
        return error_at(error, node_get(node, "node")->place, "'%s' names no node; " HOW_TO_NAME,
                        name);
    point->address = g_strdup(name);
    point->description = g_strconcat("node ", name, NULL);
    return true;
}

bool opcua_overlap(const struct point *a, const struct point *b)
{
    return g_str_equal(a->address, b->address);
}

struct finder *finder_new(struct session *session)
{
    struct finder *finder = g_new0(struct finder, 1);
    finder->session = session;
    finder->children =
        g_hash_table_new_full(g_str_hash, g_str_equal, g_free, (GDestroyNotify)g_array_unref);
    return finder;
}

void finder_free(struct finder *finder)
{
    g_hash_table_unref(finder->children);
    UA_ReadResponse_clear(&finder->namespaces);
    g_free(finder);
}

static const UA_ReferenceDescription *child_at(const GArray *children, size_t index)
{
    return &g_array_index(children, UA_ReferenceDescription, index);
}

static void clear_child(void *child)
{
    UA_ReferenceDescription_clear(child);
}

/* Moves the references into `children`, and the place at which to go on into `next`. */
static enum reply take_page(UA_BrowseResult *results, size_t count, GArray *children,
                            UA_ByteString *next, struct error *error)
{
    if (count != 1)
        return session_refuse_count(error);
    if (results->statusCode != UA_STATUSCODE_GOOD ||
        children->len + results->referencesSize > MOST_CHILDREN) {
        error_format(error, ERROR_BENCH, "it cannot be browsed (%s)",
                     UA_StatusCode_name(results->statusCode == UA_STATUSCODE_GOOD
                                            ? UA_STATUSCODE_BADTOOMANYMATCHES
                                            : results->statusCode));
        return REPLY_REFUSED;
    }
    for (size_t i = 0; i < results->referencesSize; i++) {
        if (!UA_ExpandedNodeId_isLocal(&results->references[i].nodeId))
            continue;
        g_array_append_val(children, results->references[i]);
        UA_ReferenceDescription_init(&results->references[i]);
    }
    UA_ByteString_clear(next);
    *next = results->continuationPoint;
    UA_ByteString_init(&results->continuationPoint);
    return REPLY_GOOD;
}

static enum reply browse(struct session *session, const UA_NodeId *parent, GArray *children,
                         struct error *error)
{
    UA_BrowseDescription wanted = {
        .nodeId = *parent,
        .browseDirection = UA_BROWSEDIRECTION_FORWARD,
        .referenceTypeId = UA_NODEID_NUMERIC(0, UA_NS0ID_HIERARCHICALREFERENCES),
        .includeSubtypes = true,
        .nodeClassMask = UA_NODECLASS_OBJECT | UA_NODECLASS_VARIABLE,
        .resultMask = UA_BROWSERESULTMASK_BROWSENAME | UA_BROWSERESULTMASK_NODECLASS,
    };
    UA_BrowseRequest request = {.nodesToBrowse = &wanted, .nodesToBrowseSize = 1};
    g_auto(UA_BrowseResponse) first = {0};
    g_auto(UA_ByteString) next = UA_BYTESTRING_NULL;
    enum reply reply = session_call(session, &request, UA_TYPES_BROWSEREQUEST, &first,
                                    UA_TYPES_BROWSERESPONSE, error);
    if (reply == REPLY_GOOD)
        reply = take_page(first.results, first.resultsSize, children, &next, error);
    for (int pages = 1; reply == REPLY_GOOD && next.length > 0; pages++) {
        UA_BrowseNextRequest more = {.continuationPoints = &next, .continuationPointsSize = 1};
        g_auto(UA_BrowseNextResponse) page = {0};
        reply = pages < MOST_PAGES ? session_call(session, &more, UA_TYPES_BROWSENEXTREQUEST, &page,
                                                  UA_TYPES_BROWSENEXTRESPONSE, error)
                                   : session_refuse_count(error);
        if (reply == REPLY_GOOD)
            reply = take_page(page.results, page.resultsSize, children, &next, error);
    }
    return reply;
}

enum reply finder_children(struct finder *finder, const UA_NodeId *parent, const GArray **children,
                           struct error *error)
{
    g_autofree char *key = opcua_node_text(parent);
    *children = g_hash_table_lookup(finder->children, key);
    if (*children)
        return REPLY_GOOD;
    g_autoptr(GArray) found = g_array_new(FALSE, FALSE, sizeof(UA_ReferenceDescription));
    g_array_set_clear_func(found, clear_child);
    enum reply reply = browse(finder->session, parent, found, error);
    if (reply == REPLY_GOOD) {
        *children = found;
        g_hash_table_insert(finder->children, g_steal_pointer(&key), g_steal_pointer(&found));
    }
    return reply;
}

/* As in the standard's own paths, '&' takes the meaning from a '/' that is part of a name. */
static char *step_of(const UA_QualifiedName *name, bool with_namespace)
{
    g_autofree char *text = opcua_text(name->name);
    GString *step = g_string_new(text);
    g_string_replace(step, "&", "&&", 0);
    g_string_replace(step, "/", "&/", 0);
    g_autofree char *start =
        with_namespace ? g_strdup_printf("/%u:", name->namespaceIndex) : g_strdup("/");
    return g_string_free(g_string_prepend(step, start), FALSE);
}

char *finder_step_to(const GArray *children, size_t index)
{
    const UA_QualifiedName *name = &child_at(children, index)->browseName;
    bool has_namesake = false;
    for (size_t i = 0; i < children->len && !has_namesake; i++) {
        const UA_QualifiedName *other = &child_at(children, i)->browseName;
        has_namesake = other->namespaceIndex != name->namespaceIndex &&
                       UA_String_equal(&other->name, &name->name);
    }
    return step_of(name, has_namesake);
}

static bool is_called(const UA_ReferenceDescription *child, const char *step)
{
    g_autofree char *plain = step_of(&child->browseName, false);
    g_autofree char *in_full = step_of(&child->browseName, true);
    return g_str_equal(step, plain) || g_str_equal(step, in_full);
}

static enum reply take_step(struct finder *finder, const char *step, const UA_NodeId **node,
                            struct error *error)
{
    const GArray *children = NULL;
    const UA_NodeId *found = NULL;
    enum reply reply = finder_children(finder, *node, &children, error);
    for (size_t i = 0; reply == REPLY_GOOD && i < children->len; i++) {
        const UA_ReferenceDescription *child = child_at(children, i);
        if (!is_called(child, step))
            continue;
        if (found && !UA_NodeId_equal(found, &child->nodeId.nodeId)) {
            error_format(error, ERROR_BENCH, "several nodes are called '%s'; give its identifier",
                         step + 1);
            return REPLY_REFUSED;
        }
        found = &child->nodeId.nodeId;
    }
    if (reply == REPLY_GOOD && !found) {
        error_format(error, ERROR_BENCH, "the path ends before '%s'; 'io browse' lists the names",
                     step + 1);
        return REPLY_REFUSED;
    }
    *node = found;
    return reply;
}

static size_t length_of_step(const char *path)
{
    size_t length = 1;
    while (path[length] != '\0' && path[length] != '/')
        length += path[length] == '&' && path[length + 1] != '\0' ? 2 : 1;
    return length;
}

static enum reply follow_path(struct finder *finder, const char *path, UA_NodeId *found,
                              struct error *error)
{
    static const char OBJECTS[] = "/Objects/";
    const UA_NodeId objects = UA_NODEID_NUMERIC(0, UA_NS0ID_OBJECTSFOLDER);
    const UA_NodeId *node = &objects;
    enum reply reply = REPLY_GOOD;
    if (g_str_has_prefix(path, OBJECTS))
        path += strlen(OBJECTS) - 1;
    for (; reply == REPLY_GOOD && strlen(path) > 1; path += length_of_step(path)) {
        g_autofree char *step = g_strndup(path, length_of_step(path));
        reply = take_step(finder, step, &node, error);
    }
    if (reply == REPLY_GOOD)
        opcua_require_memory(UA_NodeId_copy(node, found));
    return reply;
}

static enum reply find_namespace(struct finder *finder, const char *uri, UA_UInt16 *index,
                                 struct error *error)
{
    UA_ReadValueId wanted = {.nodeId = UA_NODEID_NUMERIC(0, UA_NS0ID_SERVER_NAMESPACEARRAY),
                             .attributeId = UA_ATTRIBUTEID_VALUE};
    if (finder->namespaces.resultsSize != 1) {
        UA_ReadResponse_clear(&finder->namespaces);
        enum reply reply = session_read(finder->session, &wanted, 1, &finder->namespaces, error);
        if (reply != REPLY_GOOD)
            return reply;
    }
    const UA_Variant *list = &finder->namespaces.results[0].value;
    const UA_String sought = opcua_string(uri);
    for (size_t i = 0; list->type == &UA_TYPES[UA_TYPES_STRING] && i < list->arrayLength; i++) {
        *index = (UA_UInt16)i;
        if (UA_String_equal(&((const UA_String *)list->data)[i], &sought))
            return REPLY_GOOD;
    }
    error_format(error, ERROR_BENCH, "the server has no such namespace; check its spelling");
    return REPLY_REFUSED;
}

enum reply finder_find(struct finder *finder, const char *name, UA_NodeId *found,
                       struct error *error)
{
    g_autofree char *uri = NULL;
    if (name[0] == '/')
        return follow_path(finder, name, found, error);
    if (!parse_identifier(name, found, &uri)) {
        error_format(error, ERROR_INPUT, "it names no node; " HOW_TO_NAME);
        return REPLY_REFUSED;
    }
    return uri ? find_namespace(finder, uri, &found->namespaceIndex, error) : REPLY_GOOD;
}
