#include "spec/iec/differences.h"

#include "spec/compare_runs.h"

#include <string.h>

/* The POU as it is with some choice of traits. */
typedef struct reading {
    struct dialect *dialect;
    struct program *program; /* NULL if it cannot be read so */
} Reading;

struct survey {
    const struct pass_request *request;
    struct program *program;
    bool is_told[TRAIT_COUNT];
};

static void reading_clear(struct reading *reading)
{
    g_clear_pointer(&reading->dialect, dialect_free);
    g_clear_pointer(&reading->program, program_free);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Reading, reading_clear)

static struct reading read_with(const struct survey *survey, const bool *traits, enum trait turned,
                                size_t places)
{
    struct pass_request request = *survey->request;
    struct reading reading = {
        request.dialect = dialect_new_unchosen(false),
        program_new_with_signals(survey->program->path, &survey->program->signals)};
    memcpy(reading.dialect->has, traits, sizeof reading.dialect->has);
    reading.dialect->turned = turned;
    reading.dialect->turned_places = places;
    g_autoptr(Pass) pass = pass_run(&request, reading.program);
    if (obstacles_count(pass_obstacles(pass)) > 0)
        g_clear_pointer(&reading.program, program_free);
    return reading;
}

static bool differ(const struct program *a, const struct program *b, enum trait trait)
{
    if (!a || !b)
        return false;
    return trait_entry(trait)->takes_long_to_show ? !programs_are_identical(a, b)
                                                  : programs_are_seen_to_differ(a, b);
}

/* The first of the places at which turning the trait makes the difference. */
static struct place find_place(const struct survey *survey, const struct reading *before,
                               const struct reading *after, enum trait trait)
{
    const GArray *places = after->dialect->places[trait];
    size_t low = 1;
    for (size_t high = places->len; low < high;) {
        size_t middle = (low + high) / 2;
        g_auto(Reading) partly = read_with(survey, before->dialect->has, trait, middle);
        if (differ(before->program, partly.program, trait))
            high = middle;
        else
            low = middle + 1;
    }
    return g_array_index(places, struct place, low - 1);
}

static char *name_dialects(enum trait trait, bool that_have_it)
{
    GString *names = g_string_new(NULL);
    for (size_t i = 0; i < DIALECT_COUNT; i++) {
        if (trait_entry(trait)->is_in[i] == that_have_it)
            g_string_append_printf(names, "%s%s", names->len > 0 ? " or " : "", DIALECT_NAMES[i]);
    }
    return g_string_free(names, FALSE);
}

static void tell(struct survey *survey, enum trait trait, struct place place)
{
    bool is_taken = survey->request->dialect->has[trait];
    bool is_of_editor = trait <= TRAIT_ENO_IS_ASSIGNED_ONLY_IF_TRUE ||
                        trait == TRAIT_CHARTS_IN_PATH_ORDER || trait == TRAIT_WIRED_CONDITIONS_LAG;
    g_autofree char *having = name_dialects(trait, true);
    g_autofree char *lacking = name_dialects(trait, false);
    survey->is_told[trait] = true;
    emit_notice(survey->program, place,
                "the dialect matters here: in %s, %s; it is read as in %s, and --dialect chooses%s",
                having, trait_entry(trait)->words, is_taken ? having : lacking,
                is_of_editor ? ". For OpenPLC, better give the .st file that its editor generates"
                             : "");
}

static bool has_untold_slow_trait(const struct survey *survey, const struct dialect *other)
{
    const struct dialect *own = survey->request->dialect;
    for (enum trait trait = 0; trait < TRAIT_COUNT; trait++) {
        if (trait_entry(trait)->takes_long_to_show && own->places[trait]->len > 0 &&
            own->has[trait] != other->has[trait] && !survey->is_told[trait])
            return true;
    }
    return false;
}

static bool could_differ(const struct survey *survey, const struct dialect *other)
{
    const struct dialect *own = survey->request->dialect;
    bool is_asked = false;
    for (enum trait trait = 0; trait < TRAIT_COUNT; trait++)
        is_asked |= own->places[trait]->len > 0 && own->has[trait] != other->has[trait];
    if (!is_asked || has_untold_slow_trait(survey, other))
        return is_asked;
    g_auto(Reading) whole = read_with(survey, other->has, 0, 0);
    return whole.program && programs_are_seen_to_differ(survey->program, whole.program);
}

/* Its traits are taken on one after another, since some show only together. */
static void survey_dialect(struct survey *survey, const struct dialect *other)
{
    g_auto(Reading) so_far = read_with(survey, survey->request->dialect->has, 0, 0);
    for (enum trait trait = 0; trait < TRAIT_COUNT; trait++) {
        if (so_far.dialect->has[trait] == other->has[trait])
            continue;
        if (so_far.dialect->places[trait]->len > 0) {
            struct reading next = read_with(survey, so_far.dialect->has, trait, SIZE_MAX);
            if (!survey->is_told[trait] && differ(so_far.program, next.program, trait))
                tell(survey, trait, find_place(survey, &so_far, &next, trait));
            reading_clear(&so_far);
            so_far = next;
        }
        so_far.dialect->has[trait] = other->has[trait];
    }
}

void differences_tell(const struct pass_request *request, struct program *program)
{
    struct survey survey = {.request = request, .program = program};
    for (enum dialect_name name = 0; name < DIALECT_COUNT; name++) {
        g_autoptr(Dialect) other = dialect_new(name);
        if (could_differ(&survey, other))
            survey_dialect(&survey, other);
    }
}
