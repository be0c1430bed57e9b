/*
 * Typed values from a YAML map, with errors that name the place and the cure.
 * Each field_ function leaves its result alone when the key is absent, so set the default first.
 */
#ifndef PLCBENCH_BASE_YAML_FIELDS_H
#define PLCBENCH_BASE_YAML_FIELDS_H

#include "base/duration.h"
#include "base/yaml_tree.h"

/* A NULL-terminated list of words, for `keys` and `choices`. */
#define WORDS(...) ((const char *const[]){__VA_ARGS__, NULL})

/* These accept NULL and a missing value, as an empty collection. `what` names it in errors. */
bool node_expect_map(const struct node *node, const char *what, struct error *error);
bool node_expect_list(const struct node *node, const char *what, struct error *error);
/* A map with no keys but these. */
bool node_expect_keys(const struct node *node, const char *what, const char *const *keys,
                      struct error *error);
/* A scalar that is not empty. */
bool node_expect_text(const struct node *node, const char *what, struct error *error);

bool field_require(const struct node *map, const char *key, struct error *error);
/* The text belongs to the tree. */
bool field_text(const struct node *map, const char *key, const char **value, struct error *error);
bool field_boolean(const struct node *map, const char *key, bool *value, struct error *error);
bool field_number(const struct node *map, const char *key, unsigned least, unsigned most,
                  unsigned *value, struct error *error);
bool field_duration(const struct node *map, const char *key, nanos least, nanos *value,
                    struct error *error);
bool field_real(const struct node *map, const char *key, double *value, struct error *error);
/* Two different numbers in a list, as in [0, 100]. */
bool field_pair(const struct node *map, const char *key, double *first, double *second,
                struct error *error);
/* Gives the index of the value among `choices`. */
bool field_choice(const struct node *map, const char *key, const char *const *choices,
                  unsigned *value, struct error *error);
/* Gives the index of the only one of `keys` that the map has; none or several is an error. */
bool field_one_of(const struct node *map, const char *const *keys, unsigned *which,
                  struct error *error);

#endif
