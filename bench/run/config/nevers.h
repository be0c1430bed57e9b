/* What must never be true of a PLC: expressions over its signals, from a bench file or a campaign.
 */
#ifndef PLCBENCH_RUN_CONFIG_NEVERS_H
#define PLCBENCH_RUN_CONFIG_NEVERS_H

#include "base/signals.h"
#include "base/yaml_tree.h"

/* Appends a new string for each in a list, which may be NULL. Refuses one that has no meaning. */
bool nevers_read(const struct node *list, const struct signals *signals, GPtrArray *texts,
                 struct error *error);
bool nevers_check(const char *text, struct place place, const struct signals *signals,
                  struct error *error);

struct nevers;

/* The texts have been checked against these signals, perhaps in another order. NULL for none. */
struct nevers *nevers_new(const GPtrArray *texts, const struct signals *signals);
void nevers_free(struct nevers *nevers);

/* The first that holds, as an interned string, or NULL. It does not allocate. */
const char *nevers_find_broken(struct nevers *nevers, const struct values *inputs,
                               const struct values *outputs);

struct named_signals {
    struct bits inputs;
    struct bits outputs;
};

/* Of an expression that nevers_find_broken() gave. */
struct named_signals nevers_signals_of(const struct nevers *nevers, const char *broken);

#endif
