#include "spec/iec/signals.h"

#include "base/words.h"
#include "spec/cone.h"
#include "spec/iec/symbols.h"

#include <string.h>

enum {
    MOST_CANDIDATES = 2000 /* for outputs: comparing them takes quadratic time */
};

struct chooser {
    const struct frame *trial;
    const GPtrArray *symbols;
    struct program *program;
    struct place place;
    bool goes_by_use; /* as well as by declaration; RULES_1 did not */
};

static bool check_type(const struct frame *frame, const struct symbol *symbol, bool is_input)
{
    const char *kind = is_input ? "input" : "output";
    return symbol->kind == VALUE_BOOL ||
           refuse_at(frame, symbol->place,
                     "the %s '%s' is of type %s, and only Boolean signals can be tested, not "
                     "integers or the like; name Boolean ones with --%ss, or choose another POU",
                     kind, symbol->name, symbol->type, kind);
}

bool signals_check_outputs(const struct frame *frame, const struct spec_choice *choice)
{
    for (size_t i = 0; !choice->outputs && i < frame->instance->symbols->len; i++) {
        const struct symbol *symbol = g_ptr_array_index(frame->instance->symbols, i);
        if (symbol->section == SECTION_OUTPUT && !check_type(frame, symbol, false))
            return false;
    }
    return true;
}

static bool declare(const struct chooser *chooser, const struct symbol *symbol, bool is_input)
{
    return check_type(chooser->trial, symbol, is_input) &&
           emit_signal(chooser->program, is_input, symbol->name, symbol->place,
                       chooser->trial->compiler->error);
}

static bool is_signal(const struct chooser *chooser, const struct symbol *symbol)
{
    const struct signals *signals = &chooser->program->signals;
    return names_find(signals->inputs, symbol->name) >= 0 ||
           names_find(signals->outputs, symbol->name) >= 0;
}

/* A global that this POU never touches, perhaps because a local hides it, is no concern of ours. */
static bool is_relevant(const struct symbol *symbol)
{
    return symbol->section != SECTION_HIDDEN &&
           (!symbol->is_global || symbol->is_read || symbol->is_written);
}

static bool take_named(const struct chooser *chooser, const char *list, bool is_input)
{
    g_auto(GStrv) names = g_strsplit(list ? list : "", ",", -1);
    for (char **name = names; *name; name++) {
        const struct symbol *symbol = symbol_find(chooser->trial, words_trim(*name));
        if (!symbol || symbol->section == SECTION_HIDDEN)
            return refuse_at(chooser->trial, chooser->place,
                             "--%s names '%s', which is not a variable; check its spelling",
                             is_input ? "inputs" : "outputs", words_trim(*name));
        if (!declare(chooser, symbol, is_input))
            return false;
    }
    return true;
}

static bool is_at(const struct symbol *symbol, const char *area)
{
    return g_ascii_strncasecmp(symbol->address, area, strlen(area)) == 0;
}

/* Modbus can write only a soft PLC's coils, so a program that is driven over it reads %Q. */
static bool is_driven_coil(const struct chooser *chooser, const struct symbol *symbol)
{
    return chooser->goes_by_use && is_at(symbol, "%Q") && symbol->kind == VALUE_BOOL &&
           symbol->section != SECTION_CONSTANT && symbol->is_read && !symbol->is_written;
}

static bool is_declared_as(const struct chooser *chooser, const struct symbol *symbol,
                           bool is_input)
{
    bool is_listed =
        symbol->is_outermost && symbol->section == (is_input ? SECTION_INPUT : SECTION_OUTPUT);
    if (!is_input)
        return (is_listed || is_at(symbol, "%Q")) && !is_driven_coil(chooser, symbol);
    bool is_written_coil = chooser->goes_by_use && is_at(symbol, "%Q") && symbol->is_written;
    return (is_listed && !is_written_coil) || is_at(symbol, "%I");
}

static bool take_declared(const struct chooser *chooser, bool is_input)
{
    for (size_t i = 0; i < chooser->symbols->len; i++) {
        const struct symbol *symbol = g_ptr_array_index(chooser->symbols, i);
        /* An input that is not Boolean is refused where an output depends on it. */
        if (!is_declared_as(chooser, symbol, is_input) || !is_relevant(symbol) ||
            is_signal(chooser, symbol) ||
            (is_input && symbol->kind != VALUE_BOOL && symbol->kind != VALUE_TIME) ||
            (is_input && !symbol->is_read && symbol->kind == VALUE_TIME))
            continue;
        if (is_input && symbol->kind == VALUE_TIME)
            emit_notice(chooser->program, symbol->place, "the input '%s' is taken to be %s",
                        symbol->name, duration_exact(symbol->time).text);
        else if (!declare(chooser, symbol, is_input))
            return false;
    }
    return true;
}

/* The plain variables that are not signals yet, and are written or else only read. */
static GPtrArray *find_plain(const struct chooser *chooser, bool are_written)
{
    GPtrArray *found = g_ptr_array_new();
    for (size_t i = 0; i < chooser->symbols->len; i++) {
        struct symbol *symbol = g_ptr_array_index(chooser->symbols, i);
        if (symbol->is_outermost && symbol->kind == VALUE_BOOL && !is_signal(chooser, symbol) &&
            symbol->section <= SECTION_IN_OUT &&
            (are_written ? symbol->is_written : symbol->is_read && !symbol->is_written))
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

static void tell(const struct chooser *chooser, const GPtrArray *symbols, const char *what)
{
    if (symbols->len > 0)
        emit_notice(chooser->program, chooser->place, "%s: %s", what, join_names(chooser, symbols));
}

static bool take_all(const struct chooser *chooser, const GPtrArray *symbols, bool is_input,
                     const char *what)
{
    for (size_t i = 0; i < symbols->len; i++) {
        if (!declare(chooser, g_ptr_array_index(symbols, i), is_input))
            return false;
    }
    tell(chooser, symbols, what);
    return true;
}

static bool is_written_in_out(const struct chooser *chooser, const struct symbol *symbol)
{
    return chooser->goes_by_use && symbol->is_outermost && symbol->kind == VALUE_BOOL &&
           symbol->section == SECTION_IN_OUT && symbol->is_written;
}

/* Those of a kind that are not signals yet. */
static GPtrArray *find_spare(const struct chooser *chooser,
                             bool (*is_wanted)(const struct chooser *, const struct symbol *))
{
    GPtrArray *found = g_ptr_array_new();
    for (size_t i = 0; i < chooser->symbols->len; i++) {
        struct symbol *symbol = g_ptr_array_index(chooser->symbols, i);
        if (is_wanted(chooser, symbol) && !is_signal(chooser, symbol))
            g_ptr_array_add(found, symbol);
    }
    return found;
}

/* Whether a declaration shows a plain variable to be an output, whatever else reads it. */
static bool is_shown_as_output(const struct chooser *chooser, const struct symbol *symbol)
{
    return is_written_in_out(chooser, symbol) ||
           (chooser->goes_by_use && symbol->carries_block_output);
}

/* Keeps those that feed no other, except in a loop, as a seal-in contact does, and any that a
 * declaration speaks for. */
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

static bool infer(const struct chooser *chooser, bool is_input)
{
    g_autoptr(GPtrArray) plain = find_plain(chooser, !is_input);
    if (plain->len > MOST_CANDIDATES)
        return refuse_at(chooser->trial, chooser->place,
                         "there are too many variables to guess from; give --inputs and --outputs");
    g_autoptr(GPtrArray) chosen = is_input ? g_ptr_array_ref(plain) : keep_ends(chooser, plain);
    return take_all(chooser, chosen, is_input,
                    is_input ? "inputs, inferred from use (--inputs decides)"
                             : "outputs, inferred from use (--outputs decides)");
}

static bool check_found(const struct chooser *chooser, bool is_input)
{
    const struct signals *signals = &chooser->program->signals;
    const char *kind = is_input ? "inputs" : "outputs";
    return names_count(is_input ? signals->inputs : signals->outputs) > 0 ||
           refuse_at(chooser->trial, chooser->place,
                     "no Boolean %s were found; name them with --%s", kind, kind);
}

/* After the declared ones. */
static bool complete_outputs(const struct chooser *chooser, const struct spec_choice *choice)
{
    bool infers = program_output_count(chooser->program) == 0;
    if (!infers && (choice->outputs || !chooser->goes_by_use))
        return true;
    if (infers && !infer(chooser, false))
        return false;
    g_autoptr(GPtrArray) in_outs = find_spare(chooser, is_written_in_out);
    if (!take_all(chooser, in_outs, false,
                  "outputs, since they are in-out variables that it writes (--outputs decides)"))
        return false;
    g_autoptr(GPtrArray) internal = find_plain(chooser, true);
    tell(chooser, internal, "taken as internal, and so not checked");
    return check_found(chooser, false);
}

/* A driven coil is no sign that the project declares its inputs, so the rest are still inferred. */
static bool complete_inputs(const struct chooser *chooser, const struct spec_choice *choice)
{
    bool infers = program_input_count(chooser->program) == 0;
    g_autoptr(GPtrArray) coils = find_spare(chooser, is_driven_coil);
    return ((choice->inputs && !infers) ||
            take_all(chooser, coils, true,
                     "inputs, since they are at %Q but only read (name one in --outputs to check "
                     "it instead)")) &&
           (!infers || infer(chooser, true)) && check_found(chooser, true);
}

static bool check_addresses(const struct chooser *chooser)
{
    g_autoptr(Names) used = names_new();
    for (size_t i = 0; i < chooser->symbols->len; i++) {
        const struct symbol *symbol = g_ptr_array_index(chooser->symbols, i);
        const char *address = symbol->address;
        if (address[0] != '%' || g_str_has_suffix(address, "*") || !is_relevant(symbol) ||
            !(symbol->is_read || symbol->is_written))
            continue;
        if (names_find(used, address) >= 0)
            return refuse_at(chooser->trial, symbol->place,
                             "'%s' shares %s with another variable; use one name for it",
                             symbol->name, address);
        names_intern(used, address);
    }
    return true;
}

bool signals_choose(const struct frame *trial, const struct spec_choice *choice,
                    struct program *program)
{
    struct chooser chooser = {trial, trial->compiler->symbols, program, trial->instance->pou.place,
                              choice->rules != RULES_1};
    if (!check_addresses(&chooser) || !take_named(&chooser, choice->inputs, true) ||
        !take_named(&chooser, choice->outputs, false) ||
        (!choice->inputs && !take_declared(&chooser, true)) ||
        (!choice->outputs && !take_declared(&chooser, false)) ||
        !complete_outputs(&chooser, choice) || !complete_inputs(&chooser, choice))
        return false;
    g_autoptr(GPtrArray) fixed = find_plain(&chooser, false);
    tell(&chooser, fixed, "never set, and so taken to keep their initial values");
    program->unset_names = join_names(&chooser, fixed);
    return true;
}

void signals_bind(const struct compiler *trial, struct compiler *compiler)
{
    struct program *program = compiler->program;
    for (size_t i = 0; i < compiler->symbols->len; i++) {
        struct symbol *symbol = g_ptr_array_index(compiler->symbols, i);
        const struct symbol *tried = g_ptr_array_index(trial->symbols, i);
        int input = names_find(program->signals.inputs, symbol->name);
        int output = names_find(program->signals.outputs, symbol->name);
        if (output >= 0 && is_relevant(tried))
            symbol->slot = program_output_slot(program, (size_t)output);
        if (input < 0 || !is_relevant(tried))
            continue;
        symbol->starts_true = false;
        symbol->slot = program_input_slot((size_t)input);
        /* A program may write to an input, but the next scan reads the terminal again. */
        if (tried->is_written)
            symbol->slot = emit(program, OP_COPY, symbol->slot, SLOT_FALSE);
    }
}
