#include "run/record/coverage.h"

static unsigned long long number_at(const GMatchInfo *match, int group)
{
    g_autofree char *digits = g_match_info_fetch(match, group);
    return g_ascii_strtoull(digits, NULL, 10);
}

bool coverage_count_faults(const json_t *result, struct fault_counts *counts)
{
    const json_t *coverage = json_object_get(result, "coverage");
    g_autoptr(GRegex) line =
        g_regex_new("^of (\\d+) modelled faults, (\\d+) are caught, (\\d+) are proved "
                    "equivalent, (\\d+) need more time, and (\\d+) are unknown",
                    0, 0, NULL);
    for (size_t i = 0; i < json_array_size(coverage); i++) {
        g_autoptr(GMatchInfo) match = NULL;
        if (!g_regex_match(line, json_item_text(coverage, i), 0, &match))
            continue;
        *counts =
            (struct fault_counts){number_at(match, 1), number_at(match, 2), number_at(match, 3),
                                  number_at(match, 4), number_at(match, 5)};
        return true;
    }
    return false;
}

bool coverage_speaks_for_equations(const json_t *result, const json_t *options)
{
    const json_t *coverage = json_object_get(result, "coverage");
    struct fault_counts counts;
    for (size_t i = 0; i < json_array_size(coverage); i++) {
        if (g_str_has_prefix(json_item_text(coverage, i), "untested"))
            return false;
    }
    return json_object_get(options, "test") && coverage_count_faults(result, &counts) &&
           counts.need_time == 0;
}
