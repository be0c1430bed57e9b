#include "spec/faults/fault.h"

#include "spec/arithmetic.h"
#include "spec/faults/names.h"

#include <string.h>

struct fault fault_at(const struct program *program, enum fault_kind kind, size_t site)
{
    return (struct fault){.kind = kind,
                          .rank = kind <= FAULT_NO_ACTION ? RANK_BASIC : RANK_NEAR,
                          .site = (uint32_t)site,
                          .instruction = program_site(program, site)->instruction};
}

uint32_t fault_timer(const struct program *program, const struct fault *fault)
{
    return program_instruction(program, fault->instruction)->b;
}

bool fault_is_of_time(const struct fault *fault)
{
    return fault->kind == FAULT_OTHER_DELAY || fault->kind == FAULT_RETENTIVE;
}

static uint64_t number_at(const struct program *program, const struct site *site)
{
    return g_array_index(program->constants, uint64_t,
                         program_instruction(program, site->instruction)->b);
}

bool fault_sites_are_one_number(const struct program *program, size_t first, size_t second)
{
    const struct site *a = program_site(program, first);
    const struct site *b = program_site(program, second);
    return a->kind == SITE_NUMBER && b->kind == SITE_NUMBER && a->place.line == b->place.line &&
           a->place.column == b->place.column && g_strcmp0(a->place.file, b->place.file) == 0 &&
           number_at(program, a) == number_at(program, b);
}

bool fault_site_is_first_of_number(const struct program *program, size_t site)
{
    for (size_t earlier = site; earlier-- > 0;) {
        if (fault_sites_are_one_number(program, earlier, site))
            return false;
    }
    return true;
}

slot_index fault_other_slot(const struct fault *fault)
{
    return fault->kind == FAULT_WRONG_NAME || fault->kind == FAULT_ADDED_TERM ? fault->other
                                                                              : SLOT_FALSE;
}

static bool is_of_rung(const struct fault *fault)
{
    return fault->kind == FAULT_MISSING_RUNG || fault->kind == FAULT_SWAPPED_RUNGS;
}

static bool is_of_signal(const struct fault *fault)
{
    return fault->kind == FAULT_STUCK_SIGNAL || fault->kind == FAULT_INVERTED_SIGNAL;
}

struct rung fault_rung(const struct program *program, const struct fault *fault)
{
    if (is_of_signal(fault))
        return (struct rung){.name = names_of_slot(program, fault->other)};
    if (is_of_rung(fault))
        return *program_rung(program, fault->site);
    const struct site *site = program_site(program, fault->site);
    const struct rung *rung = program_rung_of(program, site->instruction);
    return rung ? *rung : (struct rung){RUNG_CONDITION, site->owner,       site->place,
                                        NULL,           site->instruction, site->instruction + 1};
}

/* The two ways to put a change: as a fact, and after "behaves as if". */
struct voice {
    const char *quote;
    const char *is;
    const char *dropped;
    const char *stands;
    const char *has;
};

static const struct voice FACT = {"'", "is", "dropped", "stands", "has"};
static const struct voice SUPPOSITION = {"", "were", "missing", "stood", "had"};

static char *word_bound(const struct site *site, const struct voice *voice)
{
    const char *quote = voice->quote;
    const char *sign = strpbrk(site->detail, "<>");
    if (!sign || strpbrk(sign + 1, "<>"))
        return g_strdup_printf("%s%s%s %s the other result where its two sides are equal", quote,
                               site->detail, quote, voice->has);
    bool takes_equal = sign[1] == '=';
    return g_strdup_printf("%s%.*s%s%s%s %s for %s%s%s", quote, (int)(sign + 1 - site->detail),
                           site->detail, takes_equal ? "" : "=", sign + 1 + takes_equal, quote,
                           voice->stands, quote, site->detail, quote);
}

static char *word_dropping(const struct site *site, bool is_left, const struct voice *voice)
{
    if (site->kind == SITE_MEMORY)
        return g_strdup_printf("the memory's %s %s %s", is_left ? "set" : "reset", voice->is,
                               voice->dropped);
    const char *left = site->other ? site->other : "the first term";
    return g_strdup_printf("%s%s%s %s %s", voice->quote, is_left ? left : site->detail,
                           voice->quote, voice->is, voice->dropped);
}

static char *word_number(const struct program *program, const struct fault *fault,
                         const struct voice *voice)
{
    enum number_type type = program_instruction(program, fault->instruction)->type;
    struct number_text number = number_exact(number_in_slot((uint64_t)fault->amount, type),
                                             type == NUMBER_FLOAT32 ? type : NUMBER_FLOAT64);
    return g_strdup_printf("%s%s%s %s %s", voice->quote, program_site(program, fault->site)->detail,
                           voice->quote, voice->is,
                           type == NUMBER_TIME ? duration_exact(fault->amount).text : number.text);
}

static char *word_added_term(const struct program *program, const struct fault *fault,
                             const struct voice *voice)
{
    const struct site *site = program_site(program, fault->site);
    const struct rung *rung = program_rung_of(program, fault->instruction);
    g_autofree char *term = names_render(program, rung ? rung->first : fault->instruction,
                                         fault->instruction, site->detail);
    return g_strdup_printf("%s%s %s%s%s %s added to %s%s%s", voice->quote,
                           opcode_name(fault->opcode), fault->is_negated ? "NOT " : "",
                           names_of_slot(program, fault->other), voice->quote, voice->is,
                           voice->quote, term, voice->quote);
}

static char *word_rung_change(const struct program *program, const struct fault *fault,
                              const struct voice *voice)
{
    if (fault->kind == FAULT_MISSING_RUNG)
        return g_strdup_printf("all of it %s missing", voice->is);
    const struct rung *other = program_rung(program, fault->other);
    return g_strdup_printf("it %s swapped with %s (line %u)", voice->is, other->name,
                           other->place.line);
}

static char *word_change(const struct program *program, const struct fault *fault,
                         const struct voice *voice)
{
    if (is_of_rung(fault))
        return word_rung_change(program, fault, voice);
    if (is_of_signal(fault))
        return g_strdup_printf("this %s %s %s",
                               fault->other < program_output_slot(program, 0) ? "input" : "output",
                               voice->is,
                               fault->kind == FAULT_INVERTED_SIGNAL ? "inverted"
                               : fault->amount                      ? "stuck at 1"
                                                                    : "stuck at 0");
    const struct site *site = program_site(program, fault->site);
    const char *quote = voice->quote;
    switch (fault->kind) {
    case FAULT_NEGATED:
        return g_strdup_printf("%s%s%s %s negated", quote, site->detail, quote, voice->is);
    case FAULT_LEFT_DROPPED:
    case FAULT_RIGHT_DROPPED:
        return word_dropping(site, fault->kind == FAULT_LEFT_DROPPED, voice);
    case FAULT_OTHER_OPCODE:
        return g_strdup_printf(
            "%s %s for %s", opcode_name(fault->opcode), voice->stands,
            opcode_name(program_instruction(program, site->instruction)->opcode));
    case FAULT_OTHER_DELAY:
        return g_strdup_printf("the delay %s %s", voice->is, duration_exact(fault->amount).text);
    case FAULT_WRONG_TARGET:
        return g_strdup_printf("%s %s entered instead of %s",
                               program_site(program, fault->other)->detail, voice->is, site->other);
    case FAULT_NO_ACTION:
        return g_strdup_printf("the action '%s' %s missing", site->detail, voice->is);
    case FAULT_LOST_EDGE:
        return g_strdup_printf("a level %s for the edge", voice->stands);
    case FAULT_OTHER_EDGE:
        return g_strdup_printf("the opposite edge %s taken", voice->is);
    case FAULT_OTHER_BOUND:
        return word_bound(site, voice);
    case FAULT_OTHER_NUMBER:
        return word_number(program, fault, voice);
    case FAULT_WRONG_NAME:
        return g_strdup_printf("%s%s%s %s for %s%s%s", quote, names_of_slot(program, fault->other),
                               quote, voice->stands, quote, site->detail, quote);
    case FAULT_ADDED_TERM:
        return word_added_term(program, fault, voice);
    default:
        return g_strdup_printf("the timer %s retentive", voice->is);
    }
}

char *fault_change(const struct program *program, const struct fault *fault)
{
    return word_change(program, fault, &FACT);
}

char *fault_as_if(const struct program *program, const struct fault *fault)
{
    return word_change(program, fault, &SUPPOSITION);
}

char *fault_describe(const struct program *program, const struct fault *fault)
{
    const struct site *site = is_of_rung(fault) ? NULL : program_site(program, fault->site);
    const struct rung *rung = site ? NULL : program_rung(program, fault->site);
    struct place place = site ? site->place : rung->place;
    g_autofree char *change = fault_change(program, fault);
    return g_strdup_printf("%s:%u:%u: in %s, %s", place.file ? place.file : program->path,
                           place.line, MAX(place.column, 1), site ? site->owner : rung->name,
                           change);
}
