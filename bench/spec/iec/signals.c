#include "spec/iec/signals.h"

#include "base/words.h"
#include "spec/cone.h"
#include "spec/iec/addresses.h"
#include "spec/iec/slots.h"

#include <string.h>

enum {
    MOST_CANDIDATES = 2000 /* for outputs: comparing them takes quadratic time */
};

struct chooser {
    const struct frame *trial;
    const GPtrArray *symbols;
    struct program *program;
    struct cone *needed; /* by the outputs so far */
    struct place place;
    bool goes_by_use; /* as well as by declaration; RULES_1 did not */
    struct error *error;
};

typedef bool symbol_test(const struct chooser *chooser, const struct symbol *symbol);

static bool declare(const struct chooser *chooser, struct symbol *symbol, bool is_input)
{
    struct signals *signals = &chooser->program->signals;
    const char *kind = is_input ? "input" : "output";
    if (symbol->kind != SYMBOL_PLAIN)
        return error_at(chooser->error, symbol->place,
                        "the %s '%s' is of type %s, and a signal is a Boolean, a number or a time; "
                        "name such ones with --%ss",
                        kind, symbol->name, symbol->type_name, kind);
    if (!emit_signal(chooser->program, is_input, symbol->name, symbol->place, chooser->error) ||
        (symbol->type != NUMBER_NONE &&
         !signals_make_numeric(signals, is_input, slots_quantity_of(symbol), symbol->place,
                               chooser->error)))
        return error_suffix(chooser->error, ", or choose with --%ss", kind);
    if (symbol->address[0] != '\0')
        emit_location(chooser->program, symbol->name, symbol->address);
    symbol->role = is_input ? ROLE_INPUT : ROLE_OUTPUT;
    if (!is_input)
        cone_add(chooser->needed, symbol->slot);
    return true;
}

/* A global that this POU never touches, perhaps because a local hides it, is no concern of ours. */
static bool is_relevant(const struct symbol *symbol)
{
    return symbol->section != SECTION_HIDDEN && symbol->key &&
           (!symbol->is_global || symbol->is_read || symbol->is_written);
}

/* A local comes before a global of its name. */
static struct symbol *find_named(const struct chooser *chooser, const char *name)
{
    const char *dot = strchr(name, '.');
    g_autofree char *list = g_strndup(name, dot ? (size_t)(dot - name) : 0);
    bool has_list = dot && names_find(compiler_of(chooser->trial)->global_lists, list) >= 0;
    struct symbol *found = NULL;
    for (size_t i = 0; i < chooser->symbols->len; i++) {
        struct symbol *symbol = g_ptr_array_index(chooser->symbols, i);
        bool matches = words_equal(symbol->name, name) ||
                       (has_list && symbol->is_global && words_equal(symbol->name, dot + 1));
        if (matches && symbol->section != SECTION_HIDDEN && symbol->key &&
            (!found || found->is_global))
            found = symbol;
    }
    return found;
}

static bool take_named(const struct chooser *chooser, const char *list, bool is_input)
{
    g_auto(GStrv) names = g_strsplit(list ? list : "", ",", -1);
    for (char **name = names; *name; name++) {
        struct symbol *symbol = find_named(chooser, words_trim(*name));
        if (!symbol)
            return error_at(chooser->error, chooser->place,
                            "--%s names '%s', which is not a variable; check its spelling",
                            is_input ? "inputs" : "outputs", words_trim(*name));
        if (is_input && symbol->same_as)
            return error_at(chooser->error, symbol->place,
                            "--inputs names '%s', which is '%s'; name that instead", symbol->name,
                            symbol->same_as->name);
        if (!declare(chooser, symbol, is_input))
            return false;
    }
    return true;
}

/* Those of a kind that are not signals yet. */
static GPtrArray *find_spare(const struct chooser *chooser, symbol_test *is_wanted)
{
    const struct signals *signals = &chooser->program->signals;
    GPtrArray *found = g_ptr_array_new();
    for (size_t i = 0; i < chooser->symbols->len; i++) {
        struct symbol *symbol = g_ptr_array_index(chooser->symbols, i);
        if (is_relevant(symbol) && is_wanted(chooser, symbol) &&
            names_find(signals->inputs, symbol->name) < 0 &&
            names_find(signals->outputs, symbol->name) < 0)
            g_ptr_array_add(found, symbol);
    }
    return found;
}

/* NULL if there are none. */
static const char *join_names(const struct chooser *chooser, const GPtrArray *symbols)
{
    g_autoptr(GString) names = g_string_new(NULL);
    for (size_t i = 0; i < symbols->len; i++) {
        const struct symbol *symbol = g_ptr_array_index(symbols, i);
        g_string_append_printf(names, "%s%s", i > 0 ? ", " : "", symbol->name);
    }
    return symbols->len > 0 ? emit_text(chooser->program, "%s", names->str) : NULL;
}

/* Gives their names, or NULL. */
static const char *tell(const struct chooser *chooser, symbol_test *is_wanted, const char *what)
{
    g_autoptr(GPtrArray) symbols = find_spare(chooser, is_wanted);
    const char *names = join_names(chooser, symbols);
    if (names)
        emit_notice(chooser->program, chooser->place, "%s: %s", what, names);
    return names;
}

/* `what` is NULL for those that need no mention. */
static bool take_all(const struct chooser *chooser, const GPtrArray *symbols, bool is_input,
                     const char *what)
{
    for (size_t i = 0; i < symbols->len; i++) {
        if (!declare(chooser, g_ptr_array_index(symbols, i), is_input))
            return false;
    }
    if (what && symbols->len > 0)
        emit_notice(chooser->program, chooser->place, "%s: %s", what, join_names(chooser, symbols));
    return true;
}

static bool take(const struct chooser *chooser, symbol_test *is_wanted, bool is_input,
                 const char *what)
{
    g_autoptr(GPtrArray) symbols = find_spare(chooser, is_wanted);
    return take_all(chooser, symbols, is_input, what);
}

static bool is_plain_boolean(const struct symbol *symbol)
{
    return symbol->kind == SYMBOL_PLAIN && symbol->type == NUMBER_NONE && !symbol->is_part;
}

/* A number, or a part of an array or a structure. A time is more likely a setting. */
static bool is_other_plain(const struct symbol *symbol)
{
    return symbol->kind == SYMBOL_PLAIN && symbol->type != NUMBER_TIME && !is_plain_boolean(symbol);
}

/* Modbus can write only a soft PLC's coils and holding registers, so a program reads those. */
static bool is_driven_coil(const struct chooser *chooser, const struct symbol *symbol)
{
    return chooser->goes_by_use && address_is_in(symbol, "%Q") && symbol->kind == SYMBOL_PLAIN &&
           symbol->section != SECTION_CONSTANT && symbol->is_read && !symbol->is_written;
}

static bool is_first_driven_coil(const struct chooser *chooser, const struct symbol *symbol)
{
    return is_driven_coil(chooser, symbol) && !symbol->same_as;
}

static bool is_declared_input(const struct chooser *chooser, const struct symbol *symbol)
{
    bool is_listed = symbol->is_outermost && symbol->section == SECTION_INPUT;
    bool is_written_coil =
        chooser->goes_by_use && address_is_in(symbol, "%Q") && symbol->is_written;
    return ((is_listed && !is_written_coil) || address_is_in(symbol, "%I")) && !symbol->same_as;
}

static bool is_declared_boolean_input(const struct chooser *chooser, const struct symbol *symbol)
{
    return is_plain_boolean(symbol) && is_declared_input(chooser, symbol);
}

static bool is_other_input_in_use(const struct chooser *chooser, const struct symbol *symbol)
{
    return is_other_plain(symbol) && is_declared_input(chooser, symbol) &&
           (symbol->is_read && cone_has(chooser->needed, symbol->slot));
}

static bool is_idle_numeric_input(const struct chooser *chooser, const struct symbol *symbol)
{
    return is_other_plain(symbol) && is_declared_input(chooser, symbol) && !symbol->is_part;
}

static bool is_declared_output(const struct chooser *chooser, const struct symbol *symbol)
{
    bool is_listed = symbol->is_outermost && symbol->section == SECTION_OUTPUT;
    return (is_listed || address_is_in(symbol, "%Q")) && !is_driven_coil(chooser, symbol);
}

static bool is_testable_output(const struct chooser *chooser, const struct symbol *symbol)
{
    return symbol->kind == SYMBOL_PLAIN && is_declared_output(chooser, symbol);
}

static bool is_untestable_output(const struct chooser *chooser, const struct symbol *symbol)
{
    return symbol->kind == SYMBOL_FOREIGN && is_declared_output(chooser, symbol);
}

static bool is_own_variable(const struct symbol *symbol)
{
    return symbol->is_outermost && symbol->section <= SECTION_IN_OUT;
}

static bool is_written_boolean(const struct chooser *chooser G_GNUC_UNUSED,
                               const struct symbol *symbol)
{
    return is_own_variable(symbol) && is_plain_boolean(symbol) && symbol->is_written;
}

static bool is_written_other(const struct chooser *chooser G_GNUC_UNUSED,
                             const struct symbol *symbol)
{
    return is_own_variable(symbol) && is_other_plain(symbol) && symbol->is_written;
}

static bool is_written_own(const struct chooser *chooser, const struct symbol *symbol)
{
    return is_written_boolean(chooser, symbol) ||
           (is_written_other(chooser, symbol) && !symbol->is_part);
}

static bool is_unset_boolean(const struct chooser *chooser G_GNUC_UNUSED,
                             const struct symbol *symbol)
{
    return is_own_variable(symbol) && is_plain_boolean(symbol) && symbol->is_read &&
           !symbol->is_written && !symbol->same_as;
}

/* One with an initial value is a setting. */
static bool is_unset_other(const struct chooser *chooser, const struct symbol *symbol)
{
    return is_own_variable(symbol) && is_other_plain(symbol) && symbol->is_read &&
           !symbol->is_written && !symbol->has_initial && !symbol->same_as &&
           cone_has(chooser->needed, symbol->slot);
}

static bool is_unset(const struct chooser *chooser, const struct symbol *symbol)
{
    return is_unset_boolean(chooser, symbol) || is_unset_other(chooser, symbol);
}

static bool is_written_in_out(const struct chooser *chooser, const struct symbol *symbol)
{
    return chooser->goes_by_use && symbol->is_outermost && symbol->section == SECTION_IN_OUT &&
           symbol->is_written && is_plain_boolean(symbol);
}

/* Whether a declaration shows a plain variable to be an output, whatever else reads it. */
static bool is_shown_as_output(const struct chooser *chooser, const struct symbol *symbol)
{
    return is_written_in_out(chooser, symbol) ||
           (chooser->goes_by_use && symbol->carries_block_output);
}

/* Keeps those that feed no other, except in a loop as a seal-in contact does, or are shown as
 * outputs. */
static GPtrArray *keep_ends(const struct chooser *chooser, const GPtrArray *written)
{
    size_t count = written->len;
    g_autofree bool *needs = g_malloc0_n(count + 1, count + 1);
    g_autoptr(Cone) cone = cone_new(chooser->trial->program);
    for (size_t i = 0; i < count; i++) {
        cone_empty(cone);
        cone_add(cone, ((struct symbol *)g_ptr_array_index(written, i))->slot);
        for (size_t j = 0; j < count; j++)
            needs[i * count + j] =
                cone_has(cone, ((struct symbol *)g_ptr_array_index(written, j))->slot);
    }
    GPtrArray *ends = g_ptr_array_new();
    for (size_t i = 0; i < count; i++) {
        bool feeds_another = false;
        for (size_t j = 0; j < count; j++)
            feeds_another |= needs[j * count + i] && !needs[i * count + j];
        if (!feeds_another || is_shown_as_output(chooser, g_ptr_array_index(written, i)))
            g_ptr_array_add(ends, g_ptr_array_index(written, i));
    }
    return ends;
}

static bool infer_outputs(const struct chooser *chooser, symbol_test *is_candidate)
{
    g_autoptr(GPtrArray) written = find_spare(chooser, is_candidate);
    if (written->len > MOST_CANDIDATES)
        return error_at(chooser->error, chooser->place,
                        "there are too many variables to guess from; give --inputs and --outputs");
    g_autoptr(GPtrArray) ends = keep_ends(chooser, written);
    return take_all(chooser, ends, false, "outputs, inferred from use (--outputs decides)");
}

static bool has_outputs(const struct chooser *chooser)
{
    return program_output_count(chooser->program) > 0;
}

/* After the named and the declared ones. */
static bool complete_outputs(const struct chooser *chooser, const struct spec_choice *choice)
{
    if (!choice->outputs)
        tell(chooser, is_untestable_output,
             "outputs of a type that cannot be tested, and so not checked");
    if (has_outputs(chooser) && (choice->outputs || !chooser->goes_by_use))
        return true;
    if ((!has_outputs(chooser) && !infer_outputs(chooser, is_written_boolean)) ||
        (!has_outputs(chooser) && !infer_outputs(chooser, is_written_other)) ||
        !take(chooser, is_written_in_out, false,
              "outputs, since they are in-out variables that it writes (--outputs decides)"))
        return false;
    tell(chooser, is_written_own, "taken as internal, and so not checked");
    return has_outputs(chooser) || error_at(chooser->error, chooser->place,
                                            "no outputs were found; name them with --outputs");
}

static bool is_read_time(const struct chooser *chooser, const struct symbol *symbol)
{
    return symbol->kind == SYMBOL_PLAIN && symbol->type == NUMBER_TIME && symbol->is_read &&
           is_declared_input(chooser, symbol);
}

static void tell_of_times(const struct chooser *chooser)
{
    g_autoptr(GPtrArray) times = find_spare(chooser, is_read_time);
    for (size_t i = 0; i < times->len; i++) {
        const struct symbol *time = g_ptr_array_index(times, i);
        emit_notice(chooser->program, time->place, "the input '%s' is taken to be %s", time->name,
                    duration_exact((nanos)time->initial.bits).text);
    }
}

/* They come last, so that they shift no other input, and only while there is room. */
static bool take_idle_numeric_inputs(const struct chooser *chooser)
{
    g_autoptr(GPtrArray) idle = find_spare(chooser, is_idle_numeric_input);
    size_t room = MIN(MAX_NUMBERS - chooser->program->signals.numeric_inputs.count,
                      MAX_SIGNALS - program_input_count(chooser->program));
    g_ptr_array_set_size(idle, (int)MIN(idle->len, room));
    return take_all(chooser, idle, true, NULL);
}

/* A driven coil is no sign that the project declares its inputs, so the rest are still inferred. */
static bool complete_inputs(const struct chooser *chooser, const struct spec_choice *choice)
{
    if (!choice->inputs && !take(chooser, is_other_input_in_use, true, NULL))
        return false;
    bool infers = program_input_count(chooser->program) == 0;
    if (choice->inputs && !infers)
        return true;
    tell_of_times(chooser);
    return take(chooser, is_first_driven_coil, true,
                "inputs, since they are at %Q but only read (name one in --outputs to check it "
                "instead)") &&
           (!infers ||
            take(chooser, is_unset, true, "inputs, inferred from use (--inputs decides)")) &&
           take_idle_numeric_inputs(chooser);
}

bool signals_choose(const struct frame *trial, const struct spec_choice *choice,
                    struct program *program, struct error *error)
{
    g_autoptr(Cone) needed = cone_new(trial->program);
    struct chooser chooser = {trial,  compiler_of(trial)->symbols, program,
                              needed, trial->instance->pou->place, choice->rules != RULES_1,
                              error};
    if (!take_named(&chooser, choice->inputs, true) ||
        !take_named(&chooser, choice->outputs, false) ||
        (!choice->inputs && !take(&chooser, is_declared_boolean_input, true, NULL)) ||
        (!choice->outputs && !take(&chooser, is_testable_output, false, NULL)) ||
        !complete_outputs(&chooser, choice) || !complete_inputs(&chooser, choice))
        return false;
    program->unset_names =
        tell(&chooser, is_unset, "never set, and so taken to keep their initial values");
    if (program_input_count(program) == 0)
        emit_notice(program, chooser.place,
                    "it has no inputs, so only time can move it; --inputs names some");
    return true;
}
