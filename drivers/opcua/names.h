/*
 * Finds the node that a bench file names: by its identifier, as in "ns=3;s=Start" or
 * "nsu=urn:line-1;i=5", or by its path from the server's Objects, as in "/PLC/Inputs/Start".
 */
#ifndef PLCBENCH_DRIVERS_OPCUA_NAMES_H
#define PLCBENCH_DRIVERS_OPCUA_NAMES_H

#include "drivers/opcua/session.h"

bool opcua_is_node_name(const char *name);
/* A point's address is its name, as a string. */
bool opcua_read_address(struct point *point, const struct node *node, struct error *error);
bool opcua_overlap(const struct point *a, const struct point *b);

/* Remembers what it has browsed, so it is for one session, and for a short time. */
typedef struct finder Finder;

struct finder *finder_new(struct session *session);
void finder_free(struct finder *finder);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Finder, finder_free)

/* It is REPLY_REFUSED if a path leads nowhere. Whether an identifier's node exists is not asked. */
enum reply finder_find(struct finder *finder, const char *name, UA_NodeId *found,
                       struct error *error);
/* Gives UA_ReferenceDescription, in an array that the finder owns. */
enum reply finder_children(struct finder *finder, const UA_NodeId *parent, const GArray **children,
                           struct error *error);
/* A new string: what a path calls one of those children, with the slash before it. */
char *finder_step_to(const GArray *children, size_t index);

#endif
