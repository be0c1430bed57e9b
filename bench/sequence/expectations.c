#include "sequence/expectations.h"

struct expected_levels expectations_gather(const struct sequence *sequence)
{
    struct bits all = bits_first(sequence_output_count(sequence));
    struct expected_levels levels = {0};
    for (size_t i = 0; i < sequence->step_count; i++) {
        struct expectation expected = sequence_step(sequence, i).expected;
        levels.high = bits_or(levels.high, expected.values);
        levels.low = bits_or(levels.low, bits_without(expected.checked, expected.values));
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

void expectations_warn(const struct sequence *sequence, const struct names *outputs,
                       GPtrArray *warnings)
{
    struct expected_levels levels = expectations_gather(sequence);
    struct bits checked = bits_or(levels.high, levels.low);
    warn_of("no step checks these outputs", outputs,
            bits_without(bits_first(names_count(outputs)), checked), warnings);
    warn_of("these outputs are never expected at 1, so they would pass if stuck at 0", outputs,
            bits_without(checked, levels.high), warnings);
    warn_of("these outputs are never expected at 0, so they would pass if stuck at 1", outputs,
            bits_without(checked, levels.low), warnings);
}
