/* Keeps account of which wrong targets of each transition the steps so far have ruled out. */
#ifndef PLCBENCH_PLAN_SEARCH_RIVALS_H
#define PLCBENCH_PLAN_SEARCH_RIVALS_H

#include "plan/search/separation.h"

typedef struct rivals Rivals;

/* The positions must outlive them. */
struct rivals *rivals_new(const struct positions *positions);
void rivals_free(struct rivals *rivals);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Rivals, rivals_free)

/* Whether a change of inputs has not been made from this state yet, or still has a rival. */
bool rivals_remain(const struct rivals *rivals, uint32_t from, size_t move);
/* Takes note of such a change. After anything else, the second drops what was being followed up. */
void rivals_follow(struct rivals *rivals, uint32_t from, size_t move);
void rivals_lose_track(struct rivals *rivals);
/* The move that does most to rule out the rivals that are being followed up, or INSEPARABLE. */
uint32_t rivals_next_move(struct rivals *rivals, uint32_t here);

/* Counts the transitions that can be reached from these positions, and those that are identified.
 */
void rivals_count(const struct rivals *rivals, const GArray *origins, size_t *listed,
                  size_t *identified);

#endif
