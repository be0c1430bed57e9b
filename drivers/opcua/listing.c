#include "drivers/opcua/listing.h"

#include "base/stop.h"
#include "base/texts.h"
#include "drivers/opcua/names.h"
#include "drivers/opcua/variable.h"

enum {
    DEEPEST = 32,
    MOST_NODES_VISITED = 20000,
};

struct listing {
    struct session *session;
    struct finder *finder;
    GHashTable *visited; /* references may lead in circles */
    GPtrArray *lines;
};

static enum reply describe(const struct listing *listing, const UA_NodeId *node, const char *path,
                           struct error *error)
{
    UA_ReadValueId wanted[] = {{.nodeId = *node, .attributeId = UA_ATTRIBUTEID_VALUE},
                               {.nodeId = *node, .attributeId = UA_ATTRIBUTEID_USERACCESSLEVEL}};
    g_auto(UA_ReadResponse) response = {0};
    enum reply reply =
        session_read(listing->session, wanted, G_N_ELEMENTS(wanted), &response, error);
    if (reply != REPLY_GOOD)
        return reply;
    const char *type = variable_type_for(&response.results[0].value);
    g_autofree char *identifier = opcua_node_text(node);
    texts_add(listing->lines, "%-7s %-10s %s  %s", type ? type : "-",
              variable_is_writable(&response.results[1]) ? "writable" : "read-only", path,
              identifier);
    return REPLY_GOOD;
}

/* The standard's own nodes, such as the server's diagnostics, are no signals. */
static bool is_worth_a_visit(const struct listing *listing, const UA_ReferenceDescription *child)
{
    return child->nodeId.nodeId.namespaceIndex != 0 &&
           g_hash_table_size(listing->visited) < MOST_NODES_VISITED &&
           g_hash_table_add(listing->visited, opcua_node_text(&child->nodeId.nodeId));
}

static enum reply list_below(const struct listing *listing, const UA_NodeId *parent,
                             const char *path, int depth, struct error *error)
{
    const GArray *children = NULL;
    if (!stop_check(error))
        return REPLY_REFUSED;
    enum reply reply = finder_children(listing->finder, parent, &children, error);
    if (reply == REPLY_REFUSED && depth > 0) {
        texts_add(listing->lines, "# %s: %s", path, error->message);
        return REPLY_GOOD;
    }
    for (size_t i = 0; reply == REPLY_GOOD && i < children->len; i++) {
        const UA_ReferenceDescription *child = &g_array_index(children, UA_ReferenceDescription, i);
        if (!is_worth_a_visit(listing, child))
            continue;
        g_autofree char *step = finder_step_to(children, i);
        g_autofree char *longer = g_strconcat(path, step, NULL);
        if (child->nodeClass == UA_NODECLASS_VARIABLE)
            reply = describe(listing, &child->nodeId.nodeId, longer, error);
        if (reply == REPLY_GOOD && depth < DEEPEST)
            reply = list_below(listing, &child->nodeId.nodeId, longer, depth + 1, error);
    }
    return reply;
}

enum reply listing_make(struct session *session, const char *start, GPtrArray *lines,
                        struct error *error)
{
    g_autoptr(Finder) finder = finder_new(session);
    g_autoptr(GHashTable) visited = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    g_auto(UA_NodeId) node = UA_NODEID_NULL;
    g_autofree char *path = g_strndup(start, strlen(start) - g_str_has_suffix(start, "/"));
    g_ptr_array_set_size(lines, 0);
    enum reply reply = finder_find(finder, start, &node, error);
    if (reply == REPLY_GOOD)
        reply =
            list_below(&(struct listing){session, finder, visited, lines}, &node, path, 0, error);
    if (reply == REPLY_REFUSED)
        error_format_prefix(error, "'%s': ", start);
    if (g_hash_table_size(visited) >= MOST_NODES_VISITED)
        texts_add(lines, "# There are more. Give a path to start from.");
    return reply;
}
