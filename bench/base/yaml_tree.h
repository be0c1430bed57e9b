/* A YAML document as a tree that remembers where each node was written. */
#ifndef PLCBENCH_BASE_YAML_TREE_H
#define PLCBENCH_BASE_YAML_TREE_H

#include "base/source.h"

enum {
    MAX_YAML_DEPTH = 32,
    MAX_YAML_NODES = 1000000, /* counting what aliases repeat */
};

enum node_kind {
    NODE_SCALAR,
    NODE_LIST,
    NODE_MAP,
};

struct node {
    enum node_kind kind;
    struct place place; /* of a scalar's first character, inside any quotes */
    char *text;         /* a scalar's; "" for a missing value */
    GPtrArray *items;   /* a list's items, or a map's keys and values in turn */
    size_t weight;      /* how many nodes it stands for */
    size_t bytes;       /* how much text those hold */
};

typedef struct yaml_tree {
    struct node *root;
    char *path;
    GPtrArray *nodes;
} YamlTree;

/* Every map in the result has scalar keys that differ by more than case. */
struct yaml_tree *yaml_tree_read(const struct source *source, struct error *error);
void yaml_tree_free(struct yaml_tree *tree);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(YamlTree, yaml_tree_free)

/* The number of items or pairs. A scalar counts as a list of itself; NULL and "" as empty. */
size_t node_count(const struct node *node);
const struct node *node_item(const struct node *list, size_t index);
const struct node *node_key(const struct node *map, size_t index);
const struct node *node_value(const struct node *map, size_t index);
/* The value of a key, whatever its case. NULL if it is absent, or if `map` is NULL or no map. */
const struct node *node_get(const struct node *map, const char *key);

#endif
