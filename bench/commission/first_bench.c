#include "commission/first_bench.h"

#include "base/terminal.h"
#include "drivers/starter.h"
#include "drivers/table.h"

struct writer {
    const struct io_list *list;
    const struct starter *starter;
    bool knows_some;
    GString *file;
};

static const char *look_up(GHashTable *texts, const char *name)
{
    const char *text = g_hash_table_lookup(texts, name);
    return text ? text : "";
}

static const struct names *names_of(const struct io_list *list, enum point_role role)
{
    return role == POINT_INPUT ? list->signals.inputs : list->signals.outputs;
}

static struct starter_signal signal_at(const struct io_list *list, enum point_role role,
                                       size_t index)
{
    const struct quantities *numeric =
        role == POINT_INPUT ? &list->signals.numeric_inputs : &list->signals.numeric_outputs;
    const char *name = names_at(names_of(list, role), index);
    return (struct starter_signal){name,
                                   role,
                                   index,
                                   quantities_number(numeric, index),
                                   quantities_find(numeric, index),
                                   look_up(list->addresses, name),
                                   look_up(list->descriptions, name)};
}

static size_t count_known(const struct starter *starter, const struct io_list *list,
                          enum point_role role)
{
    size_t count = 0;
    for (size_t i = 0; i < names_count(names_of(list, role)); i++) {
        struct starter_signal signal = signal_at(list, role, i);
        g_autofree char *keys = starter->known_keys(&signal);
        count += keys != NULL;
    }
    return count;
}

static bool knows_any(const struct starter *starter, const struct io_list *list)
{
    return count_known(starter, list, POINT_INPUT) + count_known(starter, list, POINT_OUTPUT) > 0;
}

/* By the outputs, since an input's address is often one that no driver can write. */
static const char *choose_driver(char *const *names, const struct io_list *list)
{
    const char *best = names[0];
    size_t most = 0;
    for (char *const *name = names; *name; name++) {
        struct error ignored;
        const struct driver_type *type = drivers_find(*name, &ignored);
        size_t known = type && type->starter ? count_known(type->starter, list, POINT_OUTPUT) : 0;
        if (known > most) {
            best = *name;
            most = known;
        }
    }
    return best;
}

static void write_signal(const struct writer *writer, const struct starter_signal *signal)
{
    GString *file = writer->file;
    g_autofree char *known = writer->starter->known_keys(signal);
    g_autofree char *guessed = writer->starter->guessed_keys(signal, writer->knows_some);
    g_autofree char *listed = terminal_escape(signal->address);
    starter_append_text(g_string_append(file, "  "), signal->name);
    g_string_append_printf(file, ": {%s", known ? known : guessed);
    if (signal->quantity)
        starter_append_quantity(file, signal->quantity, signal->role == POINT_INPUT);
    if (signal->description[0] != '\0')
        starter_append_text(g_string_append(file, ", description: "), signal->description);
    g_string_append_c(file, '}');
    if (!known)
        g_string_append_printf(file, "  # a guess%s%s",
                               listed[0] != '\0' ? "; the PLC calls it " : "", listed);
    g_string_append_c(file, '\n');
}

static void write_signals(const struct writer *writer, enum point_role role)
{
    size_t count = names_count(names_of(writer->list, role));
    g_string_append_printf(writer->file, "%s:%s\n", role == POINT_INPUT ? "inputs" : "outputs",
                           count > 0 ? "" : " {}");
    for (size_t i = 0; i < count; i++) {
        struct starter_signal signal = signal_at(writer->list, role, i);
        write_signal(writer, &signal);
    }
}

static void write_options(const struct writer *writer, const struct driver_type *type)
{
    g_autofree char *reset = writer->starter->guessed_keys(
        &(struct starter_signal){.name = "reset", .role = POINT_RESET}, writer->knows_some);
    g_autofree char *counter = writer->starter->guessed_keys(
        &(struct starter_signal){.name = "scans", .role = POINT_SCAN_COUNTER}, writer->knows_some);
    g_string_append_printf(
        writer->file,
        "# A signal that restarts the program. With none, write 'manual: true' under 'reset'.\n"
        "reset:\n  signal: {%s}  # a guess\n",
        reset);
    if (type->counts_scans)
        g_string_append_printf(writer->file, "# scan_counter: {%s}\n", counter);
}

char *first_bench_write(const struct io_list *list, const char *name, const char *driver,
                        struct error *error)
{
    g_auto(GStrv) names = drivers_list_names();
    const char *chosen = driver ? driver : choose_driver(names, list);
    const struct driver_type *type = drivers_find(chosen, error);
    if (!type)
        return NULL;
    if (!type->starter || (!type->carries_numbers && signals_have_numbers(&list->signals))) {
        error_format(error, ERROR_INPUT,
                     "the driver '%s' cannot carry all these signals; choose another with --driver",
                     chosen);
        return NULL;
    }
    const struct writer writer = {list, type->starter, knows_any(type->starter, list),
                                  g_string_new(NULL)};
    g_string_append(
        writer.file,
        "# Before driving a rack, set the device, and check every address: 'plcbench io walk'.\n"
        "# An input rests at 0 between runs, unless it is given a 'safe' value.\nname: ");
    starter_append_text(writer.file, name);
    g_string_append_printf(writer.file, "\ndevices:\n  plc: {driver: %s, %s}\n", chosen,
                           type->starter->device_keys(chosen));
    write_signals(&writer, POINT_INPUT);
    write_signals(&writer, POINT_OUTPUT);
    write_options(&writer, type);
    return g_string_free(writer.file, FALSE);
}
