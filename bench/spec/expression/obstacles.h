/*
 * All that keeps a specification from being read. A compiler notes each and goes on, so that the
 * user hears of them together.
 */
#ifndef PLCBENCH_SPEC_EXPRESSION_OBSTACLES_H
#define PLCBENCH_SPEC_EXPRESSION_OBSTACLES_H

#include "spec/program.h"

typedef struct obstacles Obstacles;

struct obstacles *obstacles_new(void);
void obstacles_free(struct obstacles *obstacles);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Obstacles, obstacles_free)

/* A message starts with its place. The same one counts once. */
void obstacles_add(struct obstacles *obstacles, const char *message);
/* One that counts only if an output depends on this slot, which stands in for some value. */
void obstacles_add_stand_in(struct obstacles *obstacles, slot_index slot, const char *message);
/* Once the program is complete: makes those count that do. */
void obstacles_weigh_stand_ins(struct obstacles *obstacles, const struct program *program);

size_t obstacles_count(const struct obstacles *obstacles);
/* Fails if there are any, with as many as the error has room for. */
bool obstacles_report(const struct obstacles *obstacles, struct error *error);

#endif
