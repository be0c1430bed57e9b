#include "spec/dialect.h"

const char *const DIALECT_NAMES[] = {"standard", "codesys", "openplc", NULL};

#define STANDARD [DIALECT_STANDARD] = true
#define CODESYS [DIALECT_CODESYS] = true
#define OPENPLC [DIALECT_OPENPLC] = true

static const struct trait_entry TRAITS[TRAIT_COUNT] = {
    [TRAIT_RUNGS_IN_FILE_ORDER] =
        {{OPENPLC},
         false,
         "coils and variables are assigned in the order of the file, wherever they are drawn"},
    [TRAIT_CONTACTS_READ_AGAIN] = {{OPENPLC},
                                   false,
                                   "a contact is read again for each coil or block that it feeds"},
    [TRAIT_VARIABLES_READ_AS_THEY_STAND] =
        {{OPENPLC}, false, "a wire out of a variable reads it without assigning it first"},
    [TRAIT_VARIABLES_ARE_NEVER_NEGATED] = {{OPENPLC},
                                           false,
                                           "the negation of a variable's box is ignored"},
    [TRAIT_NUMBERED_BLOCKS_RUN_ALONE] =
        {{OPENPLC},
         false,
         "a numbered block does not first run those that feed it, and a coil has no number"},
    [TRAIT_DISABLED_FUNCTIONS_GIVE_ZERO] =
        {{OPENPLC}, false, "a function gives 0 while its EN is false, and not its last result"},
    [TRAIT_ENO_IS_ASSIGNED_ONLY_IF_TRUE] =
        {{OPENPLC}, false, "a variable that is wired to ENO is left alone while EN is false"},
    [TRAIT_ACTIONS_COME_FIRST] =
        {{CODESYS},
         false,
         "a chart runs its actions first, in alphabetical order, and once more as they end"},
    [TRAIT_FIRST_SCAN_FIRES] =
        {{OPENPLC},
         false,
         "an initial step can be left in the first scan, before its actions have run"},
    [TRAIT_ALL_BRANCHES_FIRE] =
        {{OPENPLC},
         false,
         "a selection with no priorities takes every branch whose condition holds"},
    [TRAIT_STEPS_WRITE_IN_TURN] =
        {{OPENPLC},
         false,
         "each step that names an action turns it on or off in turn, so that the last one wins"},
    [TRAIT_CHARTS_IN_PATH_ORDER] =
        {{OPENPLC},
         false,
         "a drawn chart's steps and actions run in the order in which its transitions reach them"},
    [TRAIT_WIRED_CONDITIONS_LAG] = {{OPENPLC},
                                    false,
                                    "the blocks of a drawn condition run a scan late, as an action "
                                    "that the initial step sets"},
    [TRAIT_STEP_TIME_STARTS_AT_ENTRY] =
        {{OPENPLC},
         false,
         "a step's time starts in the very scan that enters it, even from itself"},
    [TRAIT_FALLING_EDGE_AT_START] = {{STANDARD},
                                     false,
                                     "F_TRIG fires at its first call if its input is false"},
    [TRAIT_ZERO_TIME_TAKES_A_SCAN] = {{OPENPLC}, false, "a timer with a time of 0 takes one scan"},
    [TRAIT_PULSES_END_IN_A_CALL] =
        {{OPENPLC},
         false,
         "a TP whose time ran out between two calls cannot start again at the second"},
    [TRAIT_COUNTERS_STOP_AT_PRESET] = {{OPENPLC}, true, "a counter counts up no further than PV"},
    [TRAIT_COUNTERS_STOP_AT_ZERO] = {{CODESYS, OPENPLC},
                                     true,
                                     "a counter counts down no further than 0"},
    [TRAIT_TIMES_CONVERT_TO_SECONDS] =
        {{OPENPLC}, true, "a time converts to and from seconds, and not milliseconds"},
    [TRAIT_TIME_PRODUCTS_OVERFLOW] =
        {{OPENPLC},
         true,
         "a time's fraction of a second overflows if it is multiplied to 2.147 s or more"},
    [TRAIT_TIES_ROUND_AWAY] = {{CODESYS},
                               false,
                               "a conversion rounds 2.5 to 3, and not to the even 2"},
    [TRAIT_NEGATIVE_REALS_GIVE_ZERO] =
        {{OPENPLC}, false, "a negative REAL converts to an unsigned 0, and does not wrap round"},
    [TRAIT_REAL_LITERALS_ARE_LONG] =
        {{OPENPLC},
         false,
         "a literal has 64 bits even beside a REAL, so that a REAL of 0.7 is less than 0.7"},
    [TRAIT_LOWER_LIMIT_WINS] = {{OPENPLC},
                                false,
                                "LIMIT with its limits crossed gives MN for any value up to that"},
    [TRAIT_ERRORS_CLEAR_ENO] =
        {{OPENPLC},
         false,
         "DIV by zero and MUX out of range give 0 and clear ENO, and a REAL / 0 is infinite"},
};

const struct trait_entry *trait_entry(enum trait trait)
{
    return &TRAITS[trait];
}

struct dialect *dialect_new(enum dialect_name name)
{
    struct dialect *dialect = g_new0(struct dialect, 1);
    dialect->is_chosen = true;
    dialect->place_numbers = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    for (size_t i = 0; i < TRAIT_COUNT; i++) {
        dialect->has[i] = TRAITS[i].is_in[name];
        dialect->places[i] = g_array_new(FALSE, FALSE, sizeof(struct place));
    }
    return dialect;
}

/* Stored sequences and runs rest on this, so it must stay as it is. */
struct dialect *dialect_new_unchosen(bool is_from_codesys)
{
    struct dialect *dialect = dialect_new(is_from_codesys ? DIALECT_CODESYS : DIALECT_STANDARD);
    dialect->is_chosen = false;
    dialect->has[TRAIT_FALLING_EDGE_AT_START] = false;
    return dialect;
}

void dialect_free(struct dialect *dialect)
{
    if (!dialect)
        return;
    for (size_t i = 0; i < TRAIT_COUNT; i++)
        g_array_unref(dialect->places[i]);
    g_hash_table_unref(dialect->place_numbers);
    g_free(dialect);
}

/* Counts from 1. */
static size_t number_place(struct dialect *dialect, enum trait trait, struct place place)
{
    g_autofree char *key =
        g_strdup_printf("%d %u %u %s", trait, place.line, place.column, place.file);
    size_t number = GPOINTER_TO_SIZE(g_hash_table_lookup(dialect->place_numbers, key));
    if (number > 0)
        return number;
    number = g_array_append_val(dialect->places[trait], place)->len;
    g_hash_table_insert(dialect->place_numbers, g_steal_pointer(&key), GSIZE_TO_POINTER(number));
    return number;
}

bool dialect_has(struct dialect *dialect, enum trait trait, struct place place)
{
    if (!dialect || dialect->is_chosen)
        return dialect && dialect->has[trait];
    size_t number = number_place(dialect, trait, place);
    return dialect->has[trait] != (trait == dialect->turned && number <= dialect->turned_places);
}

void dialect_forget_places(struct dialect *dialect)
{
    g_hash_table_remove_all(dialect->place_numbers);
    for (size_t i = 0; i < TRAIT_COUNT; i++)
        g_array_set_size(dialect->places[i], 0);
}
