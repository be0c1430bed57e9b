#include "drivers/starter.h"

enum number_type starter_type_of(const struct quantity *quantity)
{
    return MIN(quantity->type, NUMBER_FLOAT32);
}

void starter_append_text(GString *file, const char *text)
{
    g_autoptr(GString) doubled = g_string_new(text);
    g_string_replace(doubled, "'", "''", 0);
    for (char *at = doubled->str; *at != '\0'; at++)
        *at = g_ascii_iscntrl(*at) ? ' ' : *at;
    g_string_append_printf(file, "'%s'", doubled->str);
}

void starter_append_quantity(GString *file, const struct quantity *quantity, bool is_input)
{
    struct band range = quantity->range;
    g_string_append_printf(file, ", type: %s", number_type_name(starter_type_of(quantity)));
    if (quantity->is_scaled)
        g_string_append_printf(file, ", raw: [%s, %s]", number_typed(quantity->raw_at_low).text,
                               number_typed(quantity->raw_at_high).text);
    if (quantity_has_own_range(quantity))
        g_string_append_printf(file, ", range: [%s, %s]", number_typed(range.low).text,
                               number_typed(range.high).text);
    if (quantity->unit[0] != '\0')
        starter_append_text(g_string_append(file, ", unit: "), quantity->unit);
    if (is_input && CLAMP(0, range.low, range.high) != 0)
        g_string_append_printf(file, ", safe: %s",
                               number_typed(CLAMP(0, range.low, range.high)).text);
    if (!is_input && quantity->tolerance.amount > 0)
        g_string_append_printf(file, ", tolerance: %s%s",
                               number_typed(quantity->tolerance.amount).text,
                               quantity->tolerance.is_percent ? "%" : "");
}
