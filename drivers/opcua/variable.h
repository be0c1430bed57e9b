/* A point's variable on the server: its type, and its values to and from the wire. */
#ifndef PLCBENCH_DRIVERS_OPCUA_VARIABLE_H
#define PLCBENCH_DRIVERS_OPCUA_VARIABLE_H

#include "drivers/opcua/library.h"
#include "drivers/wiring.h"

/* Room for a value of any type that a point may have. */
union scalar {
    UA_Boolean boolean;
    UA_SByte int8;
    UA_Byte uint8;
    UA_Int16 int16;
    UA_UInt16 uint16;
    UA_Int32 int32;
    UA_UInt32 uint32;
    UA_Int64 int64;
    UA_UInt64 uint64;
    UA_Float float32;
    UA_Double float64;
};

struct variable {
    const struct point *point;
    UA_NodeId node;
    const UA_DataType *type; /* NULL until the node has been found fit for the point */
    bool is_sound;           /* it is fit, and its status was good */
    union scalar written;
};

/* What a bench file gives as the `type` of such a value: "bool", "int16". NULL if there is none. */
const char *variable_type_for(const UA_Variant *value);
bool variable_is_writable(const UA_DataValue *access_level);

/* The messages of these two are phrases that follow the point's name. */

/*
 * Sets the type from a first reading, unless the node is not fit for the point. A status that is
 * not good fails too, but leaves the type set, so that an input can still be given its safe value.
 */
bool variable_adopt(struct variable *variable, const UA_DataValue *value,
                    const UA_DataValue *access_level, struct error *error);
/* Takes a reading only if its status is good, and its type is still the same. */
bool variable_take(const struct variable *variable, const UA_DataValue *value, double *raw,
                   struct error *error);
/* The result refers to the variable. */
UA_WriteValue variable_prepare_write(struct variable *variable, const struct levels *levels);

#endif
