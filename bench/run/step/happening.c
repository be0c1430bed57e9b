#include "run/step/happening.h"

#include <math.h>

const char *const HAPPENING_NAMES[] = {"state",    "variable", "input",   "output",   "called",
                                       "answered", "untimed",  "reached", "violated", NULL};

size_t happening_subjects(const struct plant *plant, enum happening_kind kind)
{
    const size_t tracks[TRACK_KINDS] = {plant->automata->len, plant->variables->len,
                                        program_input_count(plant->motion),
                                        program_output_count(plant->motion)};
    return (int)kind < TRACK_KINDS ? tracks[kind] : plant->properties->len;
}

const char *happening_subject(const struct plant *plant, enum happening_kind kind, size_t index)
{
    switch (kind) {
    case HAPPENING_STATE:
        return plant_automaton(plant, index)->name;
    case HAPPENING_VARIABLE:
        return plant_variable(plant, index)->name;
    case HAPPENING_INPUT:
        return names_at(plant_signals(plant)->inputs, index);
    case HAPPENING_OUTPUT:
        return names_at(plant_signals(plant)->outputs, index);
    default:
        return plant_property(plant, index)->text;
    }
}

bool happening_is_numeric(const struct plant *plant, enum happening_kind kind, size_t index)
{
    const struct signals *signals = plant_signals(plant);
    return kind == HAPPENING_VARIABLE ||
           quantities_find(kind == HAPPENING_INPUT ? &signals->numeric_inputs
                                                   : &signals->numeric_outputs,
                           index);
}

bool happening_fits(const struct plant *plant, const struct happening *happening)
{
    double value = happening->value;
    if (happening->index >= happening_subjects(plant, happening->kind))
        return false;
    if (happening->kind == HAPPENING_STATE)
        return value >= 0 && value == floor(value) &&
               value < (double)names_count(plant_automaton(plant, happening->index)->states);
    return (int)happening->kind < TRACK_KINDS ||
           (value >= 0 && value * MICROSECOND <= LONGEST_DURATION);
}

char *happening_text(const struct plant *plant, const struct happening *happening)
{
    const char *name = happening_subject(plant, happening->kind, happening->index);
    if (happening->kind == HAPPENING_STATE)
        return g_strdup_printf("%s.%s", name,
                               plant_state_name(plant, happening->index, (size_t)happening->value));
    return g_strdup_printf("%s = %s", name, number_typed(happening->value).text);
}
