#include "drivers/opcua/variables.h"

#include "drivers/opcua/names.h"
#include "drivers/opcua/variable.h"

#include <math.h>

/* Every input and output, a reset, a scan counter, and the server's state. */
enum {
    MOST_NODES = 2 * MAX_SIGNALS + 3
};

struct variables {
    struct session *session;
    size_t count;
    struct variable all[MOST_NODES];
    GHashTable *by_point;
    size_t max_read; /* the server's limits, in nodes for each request */
    size_t max_write;
    size_t unfit;
    struct error first_unfit;

    /* The request that is being made. */
    struct variable *chosen[MOST_NODES];
    UA_ReadValueId reads[MOST_NODES];
    UA_WriteValue writes[MOST_NODES];
};

struct variables *variables_new(struct session *session, const GPtrArray *points)
{
    struct variables *variables = g_new0(struct variables, 1);
    variables->session = session;
    variables->count = points->len;
    variables->by_point = g_hash_table_new(NULL, NULL);
    for (size_t i = 0; i < points->len; i++) {
        variables->all[i].point = point_at(points, i);
        g_hash_table_insert(variables->by_point, g_ptr_array_index(points, i), &variables->all[i]);
    }
    return variables;
}

void variables_free(struct variables *variables)
{
    for (size_t i = 0; i < variables->count; i++)
        UA_NodeId_clear(&variables->all[i].node);
    g_hash_table_unref(variables->by_point);
    g_free(variables);
}

static enum reply blame(const struct variable *variable, struct error *error)
{
    error_format_prefix(error, "'%s' (%s): ", variable->point->name, variable->point->description);
    return REPLY_REFUSED;
}

static void note_unfit(struct variables *variables, struct variable *variable,
                       struct error *problem)
{
    blame(variable, problem);
    if (variables->unfit++ == 0)
        variables->first_unfit = *problem;
}

static enum reply refuse_unfit(const struct variables *variables, struct error *error)
{
    *error = variables->first_unfit;
    if (variables->unfit > 1)
        error_format_suffix(error, " (%zu nodes are wrong in all)", variables->unfit);
    return REPLY_REFUSED;
}

static UA_ReadValueId value_of(UA_UInt32 standard_node)
{
    return (UA_ReadValueId){.nodeId = UA_NODEID_NUMERIC(0, standard_node),
                            .attributeId = UA_ATTRIBUTEID_VALUE};
}

static size_t limit_in(const UA_DataValue *value)
{
    bool is_told = UA_Variant_hasScalarType(&value->value, &UA_TYPES[UA_TYPES_UINT32]);
    UA_UInt32 limit = is_told ? *(const UA_UInt32 *)value->value.data : 0;
    return limit > 0 ? limit : MOST_NODES;
}

static enum reply ask_for_limits(struct variables *variables, struct error *error)
{
    UA_ReadValueId wanted[] = {
        value_of(UA_NS0ID_SERVER_SERVERCAPABILITIES_OPERATIONLIMITS_MAXNODESPERREAD),
        value_of(UA_NS0ID_SERVER_SERVERCAPABILITIES_OPERATIONLIMITS_MAXNODESPERWRITE),
    };
    g_auto(UA_ReadResponse) limits = {0};
    enum reply reply =
        session_read(variables->session, wanted, G_N_ELEMENTS(wanted), &limits, error);
    if (reply == REPLY_GOOD) {
        variables->max_read = limit_in(&limits.results[0]);
        variables->max_write = limit_in(&limits.results[1]);
    }
    return reply;
}

/* An output on an input's node would only read back what the bench wrote, and always pass. */
static bool check_is_alone(const struct variables *variables, const struct variable *variable,
                           struct error *error)
{
    for (const struct variable *other = variables->all; other != variable; other++) {
        if (UA_NodeId_equal(&other->node, &variable->node))
            return error_set(error, ERROR_BENCH, "it is the same node as '%s'; move one",
                             other->point->name);
    }
    return true;
}

/* Those that are found are left in `chosen`. */
static enum reply find_nodes(struct variables *variables, size_t *found, struct error *error)
{
    g_autoptr(Finder) finder = finder_new(variables->session);
    for (size_t i = 0; i < variables->count; i++) {
        struct variable *variable = &variables->all[i];
        UA_NodeId_clear(&variable->node);
        variable->type = NULL;
        variable->is_sound = false;
        enum reply reply = finder_find(finder, variable->point->address, &variable->node, error);
        if (reply == REPLY_GOOD && check_is_alone(variables, variable, error))
            variables->chosen[(*found)++] = variable;
        else if (reply == REPLY_GOOD || reply == REPLY_REFUSED)
            note_unfit(variables, variable, error);
        else
            return reply;
    }
    return REPLY_GOOD;
}

static void ask_for(struct variables *variables, size_t count, UA_AttributeId attribute)
{
    for (size_t i = 0; i < count; i++)
        variables->reads[i] =
            (UA_ReadValueId){.nodeId = variables->chosen[i]->node, .attributeId = attribute};
}

static enum reply check_nodes(struct variables *variables, size_t count, struct error *error)
{
    enum reply reply = REPLY_GOOD;
    for (size_t first = 0; reply == REPLY_GOOD && first < count; first += variables->max_read) {
        size_t part = MIN(count - first, variables->max_read);
        g_auto(UA_ReadResponse) values = {0};
        g_auto(UA_ReadResponse) access = {0};
        ask_for(variables, count, UA_ATTRIBUTEID_VALUE);
        reply = session_read(variables->session, &variables->reads[first], part, &values, error);
        ask_for(variables, count, UA_ATTRIBUTEID_USERACCESSLEVEL);
        if (reply == REPLY_GOOD)
            reply =
                session_read(variables->session, &variables->reads[first], part, &access, error);
        for (size_t i = 0; reply == REPLY_GOOD && i < part; i++) {
            struct variable *variable = variables->chosen[first + i];
            if (!variable_adopt(variable, &values.results[i], &access.results[i], error))
                note_unfit(variables, variable, error);
        }
    }
    return reply;
}

enum reply variables_bind(struct variables *variables, struct error *error)
{
    size_t found = 0;
    variables->unfit = 0;
    enum reply reply = ask_for_limits(variables, error);
    if (reply == REPLY_GOOD)
        reply = find_nodes(variables, &found, error);
    return reply == REPLY_GOOD ? check_nodes(variables, found, error) : reply;
}

/* A server that has just started may not have all its nodes yet. */
static enum reply bind_again_if_unfit(struct variables *variables, struct error *error)
{
    if (variables->unfit == 0)
        return REPLY_GOOD;
    enum reply reply = variables_bind(variables, error);
    if (reply != REPLY_GOOD && variables->unfit == 0) {
        variables->unfit = 1;
        variables->first_unfit = *error;
    }
    return reply;
}

static size_t choose(struct variables *variables, enum point_role role)
{
    size_t count = 0;
    for (size_t i = 0; i < variables->count; i++) {
        if (variables->all[i].point->role == role)
            variables->chosen[count++] = &variables->all[i];
    }
    return count;
}

bool variables_are_read_in_parts(const struct variables *variables)
{
    size_t outputs = 0;
    for (size_t i = 0; i < variables->count; i++)
        outputs += variables->all[i].point->role == POINT_OUTPUT;
    return outputs > variables->max_read;
}

static enum reply send_writes(struct variables *variables, size_t count, struct error *error)
{
    UA_WriteRequest request = {.nodesToWrite = variables->writes, .nodesToWriteSize = count};
    g_auto(UA_WriteResponse) response = {0};
    if (count > variables->max_write) {
        error_format(error, ERROR_BENCH,
                     "the server takes at most %zu nodes in a write; add 'max_write: %zu'",
                     variables->max_write, variables->max_write);
        return REPLY_REFUSED;
    }
    enum reply reply = session_call(variables->session, &request, UA_TYPES_WRITEREQUEST, &response,
                                    UA_TYPES_WRITERESPONSE, error);
    if (reply == REPLY_GOOD && response.resultsSize != count)
        return session_refuse_count(error);
    for (size_t i = 0; reply == REPLY_GOOD && i < count; i++) {
        /* Even the good statuses other than this one mean "not quite" or "not yet". */
        if (response.results[i] == UA_STATUSCODE_GOOD)
            continue;
        error_format(error, ERROR_BENCH, "the write was answered with %s; check it on the server",
                     UA_StatusCode_name(response.results[i]));
        return blame(variables->chosen[i], error);
    }
    return reply;
}

enum reply variables_write(struct variables *variables, const GPtrArray *points,
                           const struct levels *levels, struct error *error)
{
    size_t count = 0;
    bool are_sound = true;
    enum reply reply = bind_again_if_unfit(variables, error);
    for (size_t i = 0; reply == REPLY_GOOD && i < points->len; i++) {
        struct variable *variable = g_hash_table_lookup(variables->by_point, point_at(points, i));
        are_sound &= variable->is_sound;
        if (!variable->type)
            continue;
        variables->chosen[count] = variable;
        variables->writes[count++] = variable_prepare_write(variable, levels);
    }
    if (count > 0)
        reply = send_writes(variables, count, error);
    return reply == REPLY_GOOD && !are_sound ? refuse_unfit(variables, error) : reply;
}

static enum reply check_state(const UA_DataValue *state, struct error *error)
{
    const UA_Variant *value = &state->value;
    bool is_told = UA_Variant_hasScalarType(value, &UA_TYPES[UA_TYPES_INT32]) ||
                   UA_Variant_hasScalarType(value, &UA_TYPES[UA_TYPES_SERVERSTATE]);
    if (!is_told || *(const UA_Int32 *)value->data == UA_SERVERSTATE_RUNNING)
        return REPLY_GOOD;
    error_format(error, ERROR_BENCH,
                 "the server says that it is not running (its state is %d); start the PLC",
                 *(const UA_Int32 *)value->data);
    return REPLY_REFUSED;
}

/* Reads the points of one role, which it leaves in `chosen`, and after them the server's state. */
static enum reply read_raw(struct variables *variables, enum point_role role, double *raw,
                           size_t *count, struct error *error)
{
    enum reply reply = bind_again_if_unfit(variables, error);
    if (reply == REPLY_GOOD && variables->unfit > 0)
        return refuse_unfit(variables, error);
    *count = choose(variables, role);
    ask_for(variables, *count, UA_ATTRIBUTEID_VALUE);
    variables->reads[*count] = value_of(UA_NS0ID_SERVER_SERVERSTATUS_STATE);
    for (size_t first = 0; reply == REPLY_GOOD && first <= *count; first += variables->max_read) {
        size_t end = MIN(*count + 1, first + variables->max_read);
        g_auto(UA_ReadResponse) response = {0};
        reply = session_read(variables->session, &variables->reads[first], end - first, &response,
                             error);
        for (size_t i = first; reply == REPLY_GOOD && i < end; i++) {
            const UA_DataValue *value = &response.results[i - first];
            if (i == *count)
                reply = check_state(value, error);
            else if (!variable_take(variables->chosen[i], value, &raw[i], error))
                reply = blame(variables->chosen[i], error);
        }
    }
    return reply;
}

enum reply variables_read(struct variables *variables, enum point_role role, struct values *values,
                          struct error *error)
{
    double raw[MAX_SIGNALS] = {0};
    size_t count = 0;
    enum reply reply = read_raw(variables, role, raw, &count, error);
    for (size_t i = 0; reply == REPLY_GOOD && i < count; i++) {
        const struct point *point = variables->chosen[i]->point;
        if (point->is_numeric)
            point_store_number(point, raw[i], values);
        else
            point_store(point, raw[i] != 0, values);
    }
    return reply;
}

enum reply variables_read_counter(struct variables *variables, uint16_t *count, struct error *error)
{
    double raw = 0;
    enum reply reply = read_raw(variables, POINT_SCAN_COUNTER, &raw, &(size_t){0}, error);
    *count = (uint16_t)(int32_t)fmod(raw, UINT16_MAX + 1);
    return reply;
}
