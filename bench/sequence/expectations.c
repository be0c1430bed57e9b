#include "sequence/expectations.h"

#include "base/texts.h"
#include "sequence/step_numbers.h"

#include <math.h>

struct expected_levels expectations_gather(const struct sequence *sequence)
{
    struct bits all = bits_without(bits_first(sequence_output_count(sequence)),
                                   sequence->signals.numeric_outputs.signals);
    struct expected_levels levels = {0};
    for (size_t i = 0; i < sequence->step_count; i++) {
        struct expectation expected = sequence_step(sequence, i).expected;
        levels.high = bits_or(levels.high, expected.values);
        levels.low =
            bits_or(levels.low, bits_without(bits_and(expected.checked, all), expected.values));
        if (bits_equal(bits_and(levels.high, levels.low), all))
            break;
    }
    return levels;
}

static void warn_of(const char *problem, const struct names *outputs, struct bits chosen,
                    GPtrArray *warnings)
{
    g_autofree char *names = names_join(outputs, chosen);
    if (names[0] != '\0')
        g_ptr_array_add(warnings, g_strdup_printf("%s: %s", problem, names));
}

/* The values that pass every step. It runs backwards if there are none. */
static struct band common_band(const struct sequence *sequence, size_t number)
{
    const struct quantity *quantity = &sequence->signals.numeric_outputs.of[number];
    struct band common = quantity->range;
    for (size_t i = 0; i < sequence->step_count && common.low <= common.high; i++) {
        if (!bits_get(sequence_step(sequence, i).expected.checked, quantity->signal))
            continue;
        struct band band = cell_stated_band(step_output_cell(sequence, i, number), quantity);
        common = (struct band){fmax(common.low, band.low), fmin(common.high, band.high)};
    }
    return common;
}

struct bits expectations_changing(const struct sequence *sequence)
{
    const struct quantities *numeric = &sequence->signals.numeric_outputs;
    struct expected_levels levels = expectations_gather(sequence);
    struct bits changing = bits_and(levels.high, levels.low);
    for (size_t i = 0; i < numeric->count; i++) {
        struct band common = common_band(sequence, i);
        bits_set(&changing, numeric->of[i].signal, common.low > common.high);
    }
    return changing;
}

static void warn_of_number(const struct sequence *sequence, size_t number, GPtrArray *warnings)
{
    const struct quantity *quantity = &sequence->signals.numeric_outputs.of[number];
    struct band common = common_band(sequence, number);
    if (common.low <= common.high)
        texts_add(warnings, "the bands of '%s' all overlap, so it would pass if stuck at %s",
                  names_at(sequence->signals.outputs, quantity->signal),
                  number_typed(CLAMP(0, common.low, common.high)).text);
}

void expectations_warn(const struct sequence *sequence, const struct names *outputs,
                       GPtrArray *warnings)
{
    struct expected_levels levels = expectations_gather(sequence);
    struct bits checked = bits_or(levels.high, levels.low);
    struct bits all_checked = sequence_checked_outputs(sequence);
    warn_of("no step checks these outputs", outputs,
            bits_without(bits_first(names_count(outputs)), all_checked), warnings);
    warn_of("these outputs are never expected at 1, so they would pass if stuck at 0", outputs,
            bits_without(checked, levels.high), warnings);
    warn_of("these outputs are never expected at 0, so they would pass if stuck at 1", outputs,
            bits_without(checked, levels.low), warnings);
    for (size_t i = 0; i < sequence->signals.numeric_outputs.count; i++) {
        if (bits_get(all_checked, sequence->signals.numeric_outputs.of[i].signal))
            warn_of_number(sequence, i, warnings);
    }
}
