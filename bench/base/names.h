/* An ordered set of names that match without regard to case. */
#ifndef PLCBENCH_BASE_NAMES_H
#define PLCBENCH_BASE_NAMES_H

#include "base/bits.h"
#include "base/error.h"

enum {
    MAX_NAME_BYTES = 200
};

typedef struct names Names;

struct names *names_new(void);
void names_free(struct names *names);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Names, names_free)

size_t names_count(const struct names *names);
/* The name as it was first spelt. */
const char *names_at(const struct names *names, size_t index);
/* All of them, NULL-terminated; valid until the next one is added. */
const char *const *names_list(const struct names *names);
/* The index of a name, or -1. */
int names_find(const struct names *names, const char *name);
/* The index of a name, which is added first if it is new. */
size_t names_intern(struct names *names, const char *name);
/* A new string: the chosen ones among the names of some signals, as "pump, valve". */
char *names_join(const struct names *names, struct bits chosen);

/* Refuses a name that is empty, too long, or holds a control character. */
bool name_check(const char *name, struct place place, struct error *error);

#endif
