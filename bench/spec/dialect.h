/* Where the tools that run IEC 61131-3 programs differ: one table, and the questions put to it. */
#ifndef PLCBENCH_SPEC_DIALECT_H
#define PLCBENCH_SPEC_DIALECT_H

#include "base/error.h"

enum dialect_name {
    DIALECT_STANDARD,
    DIALECT_CODESYS,
    DIALECT_OPENPLC,
    DIALECT_COUNT,
};

extern const char *const DIALECT_NAMES[];

/* Each is something that some dialects do. The table says it in words. */
enum trait {
    TRAIT_RUNGS_IN_FILE_ORDER,
    TRAIT_CONTACTS_READ_AGAIN,
    TRAIT_VARIABLES_READ_AS_THEY_STAND,
    TRAIT_VARIABLES_ARE_NEVER_NEGATED,
    TRAIT_NUMBERED_BLOCKS_RUN_ALONE,
    TRAIT_DISABLED_FUNCTIONS_GIVE_ZERO,
    TRAIT_ENO_IS_ASSIGNED_ONLY_IF_TRUE,
    TRAIT_ACTIONS_COME_FIRST,
    TRAIT_FIRST_SCAN_FIRES,
    TRAIT_ALL_BRANCHES_FIRE,
    TRAIT_STEPS_WRITE_IN_TURN,
    TRAIT_CHARTS_IN_PATH_ORDER,
    TRAIT_WIRED_CONDITIONS_LAG,
    TRAIT_STEP_TIME_STARTS_AT_ENTRY,
    TRAIT_FALLING_EDGE_AT_START,
    TRAIT_ZERO_TIME_TAKES_A_SCAN,
    TRAIT_PULSES_END_IN_A_CALL,
    TRAIT_COUNTERS_STOP_AT_PRESET,
    TRAIT_COUNTERS_STOP_AT_ZERO,
    TRAIT_TIMES_CONVERT_TO_SECONDS,
    TRAIT_TIME_PRODUCTS_OVERFLOW,
    TRAIT_TIES_ROUND_AWAY,
    TRAIT_NEGATIVE_REALS_GIVE_ZERO,
    TRAIT_REAL_LITERALS_ARE_LONG,
    TRAIT_LOWER_LIMIT_WINS,
    TRAIT_ERRORS_CLEAR_ENO,
    TRAIT_COUNT,
};

struct trait_entry {
    bool is_in[DIALECT_COUNT];
    bool takes_long_to_show; /* a short search would miss it, so it is always mentioned */
    const char *words;       /* what those dialects do */
};

const struct trait_entry *trait_entry(enum trait trait);

typedef struct dialect {
    bool has[TRAIT_COUNT];
    bool is_chosen;              /* by the user */
    GArray *places[TRAIT_COUNT]; /* struct place: where each was asked about, in that order */
    GHashTable *place_numbers;
    /* To try a difference: the answer is the other one at the first so many places. */
    enum trait turned;
    size_t turned_places;
} Dialect;

struct dialect *dialect_new(enum dialect_name name);
/* What a project means if no dialect is chosen. */
struct dialect *dialect_new_unchosen(bool is_from_codesys);
void dialect_free(struct dialect *dialect);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Dialect, dialect_free)

/* Ask only where the answer could matter. With no dialect, as in YAML, it is no. */
bool dialect_has(struct dialect *dialect, enum trait trait, struct place place);
/* Forgets the places that were asked about so far. */
void dialect_forget_places(struct dialect *dialect);

#endif
