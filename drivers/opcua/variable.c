#include "drivers/opcua/variable.h"

#include <math.h>

/* A type that a bench file has no name for goes under the nearest that it has. */
static const struct kind {
    int index; /* in UA_TYPES */
    enum number_type held;
    enum number_type mapped;
} KINDS[] = {
    {UA_TYPES_BOOLEAN, NUMBER_NONE, NUMBER_NONE},
    {UA_TYPES_SBYTE, NUMBER_INT8, NUMBER_INT16},
    {UA_TYPES_BYTE, NUMBER_UINT8, NUMBER_UINT16},
    {UA_TYPES_INT16, NUMBER_INT16, NUMBER_INT16},
    {UA_TYPES_UINT16, NUMBER_UINT16, NUMBER_UINT16},
    {UA_TYPES_INT32, NUMBER_INT32, NUMBER_INT32},
    {UA_TYPES_UINT32, NUMBER_UINT32, NUMBER_UINT32},
    {UA_TYPES_INT64, NUMBER_INT64, NUMBER_INT32},
    {UA_TYPES_UINT64, NUMBER_UINT64, NUMBER_UINT32},
    {UA_TYPES_FLOAT, NUMBER_FLOAT32, NUMBER_FLOAT32},
    {UA_TYPES_DOUBLE, NUMBER_FLOAT64, NUMBER_FLOAT64},
};

static const struct kind *kind_of(const UA_DataType *type)
{
    for (size_t i = 0; i < G_N_ELEMENTS(KINDS); i++) {
        if (type == &UA_TYPES[KINDS[i].index])
            return &KINDS[i];
    }
    return NULL;
}

const char *variable_type_for(const UA_Variant *value)
{
    const struct kind *kind = UA_Variant_isScalar(value) ? kind_of(value->type) : NULL;
    if (!kind)
        return NULL;
    return kind->mapped == NUMBER_NONE ? "bool" : number_type_name(kind->mapped);
}

/* If the server will not tell, the first write does. */
bool variable_is_writable(const UA_DataValue *access_level)
{
    return !UA_Variant_hasScalarType(&access_level->value, &UA_TYPES[UA_TYPES_BYTE]) ||
           (*(const UA_Byte *)access_level->value.data & UA_ACCESSLEVELMASK_WRITE) != 0;
}

/* A value that someone has forced on the server is not the program's. */
static bool check_status(const UA_DataValue *value, struct error *error)
{
    UA_StatusCode status = value->hasStatus ? value->status : UA_STATUSCODE_GOOD;
    if (status == UA_STATUSCODE_BADNODEIDUNKNOWN)
        return error_set(error, ERROR_BENCH, "the server has no such node; 'io browse' lists them");
    if (status == UA_STATUSCODE_BADATTRIBUTEIDINVALID)
        return error_set(error, ERROR_BENCH, "it is no variable; 'io browse' lists those");
    if (UA_StatusCode_isEqualTop(status, UA_STATUSCODE_GOODLOCALOVERRIDE))
        return error_set(error, ERROR_BENCH,
                         "someone has forced its value; release it on the server");
    return UA_StatusCode_isEqualTop(status, UA_STATUSCODE_GOOD) ||
           error_set(error, ERROR_BENCH,
                     "its status is %s, so its value cannot be believed; check it on the server",
                     UA_StatusCode_name(status));
}

static bool check_type(const struct point *point, const UA_Variant *value, struct error *error)
{
    const char *name = variable_type_for(value);
    if (!name)
        return error_set(error, ERROR_BENCH, "it holds %s%s; name one Boolean or number",
                         value->type && !UA_Variant_isScalar(value) ? "an array of " : "",
                         value->type ? value->type->typeName : "nothing");
    const struct kind *kind = kind_of(value->type);
    if (point->role == POINT_SCAN_COUNTER)
        return (kind->held != NUMBER_NONE && number_type_is_whole(kind->held)) ||
               error_set(error, ERROR_BENCH, "its type is %s; count scans in a whole number",
                         value->type->typeName);
    enum number_type given = point->is_numeric ? point->quantity.type : NUMBER_NONE;
    if (given == kind->mapped || (given == NUMBER_FLOAT32 && kind->held == NUMBER_FLOAT64))
        return true;
    return point->role == POINT_RESET
               ? error_set(error, ERROR_BENCH, "its type is %s; name a Boolean",
                           value->type->typeName)
               : error_set(error, ERROR_BENCH, "its type is %s; write 'type: %s'",
                           value->type->typeName, name);
}

static bool check_range(const struct point *point, const UA_DataType *type, struct error *error)
{
    const struct quantity *quantity = &point->quantity;
    enum number_type held = kind_of(type)->held;
    double one_end = quantity_to_raw(quantity, quantity->range.low);
    double other_end = quantity_to_raw(quantity, quantity->range.high);
    return (fmin(one_end, other_end) >= number_type_lowest(held) &&
            fmax(one_end, other_end) <= number_type_highest(held)) ||
           error_set(error, ERROR_BENCH, "its type is %s; keep 'range' or 'raw' within [%g, %g]",
                     type->typeName, number_type_lowest(held), number_type_highest(held));
}

static bool check_fit(const struct point *point, const UA_DataValue *value,
                      const UA_DataValue *access_level, struct error *error)
{
    if (!check_type(point, &value->value, error))
        return false;
    if (point_is_driven(point) && !variable_is_writable(access_level))
        return error_set(error, ERROR_BENCH,
                         "the bench may not write to it; make it writable on the server, or log "
                         "in as a user who may");
    return point->role != POINT_INPUT || !point->is_numeric ||
           check_range(point, value->value.type, error);
}

/* A bad status is the better explanation, since it usually comes with no value at all. */
bool variable_adopt(struct variable *variable, const UA_DataValue *value,
                    const UA_DataValue *access_level, struct error *error)
{
    bool fits = check_fit(variable->point, value, access_level, error);
    variable->type = fits ? value->value.type : NULL;
    variable->is_sound = check_status(value, error) && fits;
    return variable->is_sound;
}

static double number_in(const union scalar *scalar, enum number_type held)
{
    switch (held) {
    case NUMBER_NONE:
        return scalar->boolean;
    case NUMBER_INT8:
        return scalar->int8;
    case NUMBER_UINT8:
        return scalar->uint8;
    case NUMBER_INT16:
        return scalar->int16;
    case NUMBER_UINT16:
        return scalar->uint16;
    case NUMBER_INT32:
        return scalar->int32;
    case NUMBER_UINT32:
        return scalar->uint32;
    case NUMBER_INT64:
        return (double)scalar->int64;
    case NUMBER_UINT64:
        return (double)scalar->uint64;
    case NUMBER_FLOAT32:
        return scalar->float32;
    default:
        return scalar->float64;
    }
}

static union scalar scalar_of(double raw, enum number_type held)
{
    switch (held) {
    case NUMBER_NONE:
        return (union scalar){.boolean = raw != 0};
    case NUMBER_INT8:
        return (union scalar){.int8 = (UA_SByte)raw};
    case NUMBER_UINT8:
        return (union scalar){.uint8 = (UA_Byte)raw};
    case NUMBER_INT16:
        return (union scalar){.int16 = (UA_Int16)raw};
    case NUMBER_UINT16:
        return (union scalar){.uint16 = (UA_UInt16)raw};
    case NUMBER_INT32:
        return (union scalar){.int32 = (UA_Int32)raw};
    case NUMBER_UINT32:
        return (union scalar){.uint32 = (UA_UInt32)raw};
    case NUMBER_INT64:
        return (union scalar){.int64 = (UA_Int64)raw};
    case NUMBER_UINT64:
        return (union scalar){.uint64 = (UA_UInt64)raw};
    case NUMBER_FLOAT32:
        return (union scalar){.float32 = (UA_Float)raw};
    default:
        return (union scalar){.float64 = raw};
    }
}

bool variable_take(const struct variable *variable, const UA_DataValue *value, double *raw,
                   struct error *error)
{
    union scalar scalar;
    if (!check_status(value, error))
        return false;
    if (!UA_Variant_hasScalarType(&value->value, variable->type))
        return error_set(error, ERROR_BENCH, "it no longer holds a %s; was the program changed?",
                         variable->type->typeName);
    memcpy(&scalar, value->value.data, variable->type->memSize);
    *raw = number_in(&scalar, kind_of(variable->type)->held);
    return true;
}

UA_WriteValue variable_prepare_write(struct variable *variable, const struct levels *levels)
{
    const struct point *point = variable->point;
    double raw =
        point->is_numeric ? point_wire_number(point, levels) : point_wire_level(point, levels);
    /* An LREAL that is told 0.1 as a float32 gets that, and not the float32 nearest to it. */
    if (point->is_numeric && point->quantity.type == NUMBER_FLOAT32)
        raw = g_ascii_strtod(number_exact(raw, NUMBER_FLOAT32).text, NULL);
    UA_WriteValue write = {
        .nodeId = variable->node, .attributeId = UA_ATTRIBUTEID_VALUE, .value.hasValue = true};
    variable->written = scalar_of(raw, kind_of(variable->type)->held);
    UA_Variant_setScalar(&write.value.value, &variable->written, variable->type);
    return write;
}
