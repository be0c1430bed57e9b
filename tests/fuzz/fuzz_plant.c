/* Reads a plant file, which also plays it by itself. It has the signals of the examples. */
#include "support.h"

#include "spec/plant/read.h"

static void declare(struct signals *signals, bool are_inputs, const char *names)
{
    g_auto(GStrv) each = g_strsplit(names, " ", -1);
    struct error error;
    for (char **name = each; *name; name++)
        g_assert_true(signals_declare(signals, are_inputs, *name, (struct place){0}, &error));
    g_assert_true(signals_make_numeric(signals, are_inputs, quantity_of_type(NUMBER_INT16),
                                       (struct place){0}, &error));
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct error error = {0};
    struct signals signals = signals_new();
    declare(&signals, true, "part retracted extended enable pump_running level");
    declare(&signals, false, "push pump outlet speed");
    g_autoptr(Source) source = fuzz_source(data, size);
    g_autoptr(Plant) plant = plant_read(source, &signals, "the PLC", &error);
    signals_clear(&signals);
    if (plant)
        g_assert_cmpuint(plant->automata->len, >, 0);
    else if (!g_str_has_prefix(error.message, "components/"))
        fuzz_check_refusal(&error);
    return 0;
}
