#include "run/config/nevers.h"

#include "base/texts.h"
#include "base/yaml_fields.h"
#include "spec/cone.h"
#include "spec/expression/expression.h"
#include "spec/interpreter.h"

#include <float.h>
#include <math.h>
#include <string.h>

enum {
    LONGEST_NEVER = 2000 /* it goes into the log */
};

struct nevers {
    struct program *program;
    struct interpreter *interpreter;
};

static bool add_rule(struct program *program, const char *text, struct place place,
                     struct error *error)
{
    g_autoptr(Scope) scope = scope_new_with_signals(program);
    struct rule rule = {.place = place};
    if (!expression_compile(scope, text, (struct origin){.place = place}, &rule.slot, error))
        return false;
    rule.text = g_intern_string(text);
    g_array_append_val(program->nevers, rule);
    return true;
}

static struct named_signals signals_of_rule(const struct program *program, size_t rule)
{
    struct named_signals named = {0};
    g_autoptr(Cone) cone = cone_new(program);
    cone_add(cone, program_rule(program->nevers, rule)->slot);
    for (size_t i = 0; i < program_input_count(program); i++)
        bits_set(&named.inputs, i, cone_has(cone, program_input_slot(i)));
    for (size_t i = 0; i < program_output_count(program); i++)
        bits_set(&named.outputs, i, cone_has(cone, program_output_slot(program, i)));
    return named;
}

bool nevers_check(const char *text, struct place place, const struct signals *signals,
                  struct error *error)
{
    g_autoptr(Program) program = program_new_with_signals(place.file, signals);
    if (strlen(text) > LONGEST_NEVER)
        return error_at(error, place, "a 'never' has at most %d characters; make two of it",
                        LONGEST_NEVER);
    return add_rule(program, text, place, error) &&
           (bits_any(signals_of_rule(program, 0).outputs) ||
            error_at(error, place,
                     "this 'never' names no output, so it says nothing of the PLC; add one"));
}

bool nevers_read(const struct node *list, const struct signals *signals, GPtrArray *texts,
                 struct error *error)
{
    if (!node_expect_list(list, "never", error))
        return false;
    for (size_t i = 0; i < node_count(list); i++) {
        const struct node *rule = node_item(list, i);
        if (!node_expect_text(rule, "never", error) ||
            !nevers_check(rule->text, rule->place, signals, error))
            return false;
        texts_add(texts, "%s", rule->text);
    }
    return true;
}

struct nevers *nevers_new(const GPtrArray *texts, const struct signals *signals)
{
    if (texts->len == 0)
        return NULL;
    struct nevers *nevers = g_new(struct nevers, 1);
    nevers->program = program_new_with_signals("never", signals);
    for (size_t i = 0; i < texts->len; i++) {
        struct error error;
        if (!add_rule(nevers->program, texts_at(texts, i), (struct place){.file = "never"}, &error))
            g_assert_not_reached();
    }
    nevers->interpreter = interpreter_new(nevers->program);
    return nevers;
}

void nevers_free(struct nevers *nevers)
{
    if (!nevers)
        return;
    interpreter_free(nevers->interpreter);
    program_free(nevers->program);
    g_free(nevers);
}

static const char *first_that_holds(struct nevers *nevers, const struct values *inputs,
                                    const struct values *outputs)
{
    interpreter_set_outputs(nevers->interpreter, outputs);
    interpreter_scan(nevers->interpreter, inputs, 0);
    for (size_t i = 0; i < nevers->program->nevers->len; i++) {
        const struct rule *rule = program_rule(nevers->program->nevers, i);
        if (interpreter_slots(nevers->interpreter)[rule->slot])
            return rule->text;
    }
    return NULL;
}

/* Returns whether there was any. */
static bool replace_nans(struct values *values, size_t count, double stand_in)
{
    bool found = false;
    for (size_t i = 0; i < count; i++) {
        found |= isnan(values->numbers[i]) != 0;
        values->numbers[i] = isnan(values->numbers[i]) ? stand_in : values->numbers[i];
    }
    return found;
}

/* No comparison holds of NaN, so it is taken for the highest value and then for the lowest. */
const char *nevers_find_broken(struct nevers *nevers, const struct values *inputs,
                               const struct values *outputs)
{
    size_t count = nevers->program->signals.numeric_outputs.count;
    struct values highest = *outputs;
    struct values lowest = *outputs;
    bool has_nan = replace_nans(&highest, count, FLT_MAX) && replace_nans(&lowest, count, -FLT_MAX);
    const char *broken = first_that_holds(nevers, inputs, &highest);
    return !broken && has_nan ? first_that_holds(nevers, inputs, &lowest) : broken;
}

struct named_signals nevers_signals_of(const struct nevers *nevers, const char *broken)
{
    size_t rule = 0;
    while (program_rule(nevers->program->nevers, rule)->text != broken)
        rule++;
    return signals_of_rule(nevers->program, rule);
}
