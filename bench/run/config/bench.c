#include "run/config/bench.h"

#include "base/texts.h"
#include "base/words.h"
#include "drivers/driver_type.h"
#include "drivers/sim/sim.h"
#include "sequence/step_numbers.h"

static void free_device(void *data)
{
    struct device *device = data;
    if (device->settings)
        (device->type->free_settings ? device->type->free_settings : g_free)(device->settings);
    g_ptr_array_unref(device->points);
    g_free(device->name);
    g_free(device->description);
    g_free(device->link);
    g_free(device);
}

static void free_point(void *data)
{
    struct point *point = data;
    const struct driver_type *type = point->device->type;
    if (point->address)
        (type->free_address ? type->free_address : g_free)(point->address);
    g_free(point->name);
    g_free(point->label);
    g_free(point->description);
    g_free(point);
}

static void free_command(void *data)
{
    struct bench_command *command = data;
    g_free(command->name);
    g_strfreev(command->argv);
    g_free(command);
}

struct bench *bench_new(const char *path, const char *folder)
{
    struct bench *bench = g_new0(struct bench, 1);
    bench->path = g_strdup(path);
    bench->folder = g_canonicalize_filename(folder, NULL);
    bench->name = g_path_get_basename(path);
    bench->timing = DEFAULT_TIMING;
    bench->reset = DEFAULT_RESET;
    bench->signals = signals_new();
    bench->devices = g_ptr_array_new_with_free_func(free_device);
    bench->points = g_ptr_array_new_with_free_func(free_point);
    bench->nevers = texts_new();
    bench->commands = g_ptr_array_new_with_free_func(free_command);
    return bench;
}

static void wire_simulated(struct bench *bench, const struct names *names, enum point_role role)
{
    for (size_t i = 0; i < names_count(names); i++) {
        struct point *point =
            bench_add_point(bench, bench_device(bench, 0), names_at(names, i), role);
        bench_number_point(bench, point);
        if (point->is_numeric)
            point->safe = CLAMP(0, point->quantity.range.low, point->quantity.range.high);
        sim_set_up_point(point);
    }
}

struct bench *bench_new_simulated(const char *path, const struct signals *signals,
                                  struct simulator *simulator)
{
    struct bench *bench = bench_new(path, ".");
    struct device *device = bench_add_device(bench, "plc");
    bench->is_simulated = true;
    sim_set_up_device(device, simulator);
    signals_clear(&bench->signals);
    bench->signals = signals_copy(signals);
    wire_simulated(bench, signals->inputs, POINT_INPUT);
    wire_simulated(bench, signals->outputs, POINT_OUTPUT);
    bench_add_point(bench, device, "reset", POINT_RESET);
    /* It restarts in no time, so a timer that runs from the first step is judged exactly. */
    bench->reset.kind = RESET_SIGNAL;
    bench->reset.pulse = 0;
    bench->reset.boot = 0;
    return bench;
}

void bench_free(struct bench *bench)
{
    if (!bench)
        return;
    g_free(bench->path);
    g_free(bench->folder);
    g_free(bench->name);
    g_strfreev(bench->reset.command);
    signals_clear(&bench->signals);
    g_ptr_array_unref(bench->points);
    g_ptr_array_unref(bench->devices);
    g_ptr_array_unref(bench->nevers);
    g_ptr_array_unref(bench->commands);
    g_free(bench);
}

struct device *bench_add_device(struct bench *bench, const char *name)
{
    struct device *device = g_new0(struct device, 1);
    device->name = g_strdup(name);
    device->index = bench->devices->len;
    device->points = g_ptr_array_new();
    g_ptr_array_add(bench->devices, device);
    return device;
}

struct point *bench_add_point(struct bench *bench, const struct device *device, const char *name,
                              enum point_role role)
{
    struct point *point = g_new0(struct point, 1);
    point->name = g_strdup(name);
    point->role = role;
    point->place.file = bench->path;
    point->device = device;
    g_ptr_array_add(device->points, point);
    g_ptr_array_add(bench->points, point);
    return point;
}

void bench_number_point(const struct bench *bench, struct point *point)
{
    const struct signals *signals = &bench->signals;
    bool is_input = point->role == POINT_INPUT;
    const struct quantities *numeric =
        is_input ? &signals->numeric_inputs : &signals->numeric_outputs;
    point->index = (size_t)names_find(is_input ? signals->inputs : signals->outputs, point->name);
    point->is_numeric = quantities_find(numeric, point->index) != NULL;
    point->number = quantities_number(numeric, point->index);
    if (point->is_numeric)
        point->quantity = numeric->of[point->number];
}

const struct device *bench_device(const struct bench *bench, size_t index)
{
    return g_ptr_array_index(bench->devices, index);
}

const struct point *bench_point(const struct bench *bench, size_t index)
{
    return g_ptr_array_index(bench->points, index);
}

const struct point *bench_find_point(const struct bench *bench, enum point_role role, size_t index)
{
    for (size_t i = 0; i < bench->points->len; i++) {
        const struct point *point = bench_point(bench, i);
        if (point->role == role && point->index == index)
            return point;
    }
    return NULL;
}

const struct bench_command *bench_find_command(const struct bench *bench, const char *name)
{
    for (size_t i = 0; i < bench->commands->len; i++) {
        const struct bench_command *command = g_ptr_array_index(bench->commands, i);
        if (words_equal(command->name, name))
            return command;
    }
    return NULL;
}

struct values bench_safe_inputs(const struct bench *bench)
{
    struct values safe = {0};
    for (size_t i = 0; i < bench->points->len; i++) {
        const struct point *point = bench_point(bench, i);
        if (point->role == POINT_INPUT && point->is_numeric)
            safe.numbers[point->number] = point->safe;
        else if (point->role == POINT_INPUT)
            bits_set(&safe.bits, point->index, point->safe != 0);
    }
    return safe;
}

struct values bench_inputs_for(const struct bench *bench, const struct sequence *sequence,
                               size_t step)
{
    struct values inputs = bench_safe_inputs(bench);
    step_first_inputs(sequence, step, &inputs);
    return inputs;
}

void bench_advise(const struct bench *bench, GPtrArray *warnings)
{
    for (size_t i = 0; i < bench->points->len; i++) {
        const struct point *point = bench_point(bench, i);
        if (point->device->type->advise)
            point->device->type->advise(point, warnings);
    }
}

bool bench_resets_by_itself(const struct bench *bench)
{
    return bench->reset.kind == RESET_SIGNAL || bench->reset.kind == RESET_COMMAND;
}

nanos bench_duration_of(const struct bench *bench, const struct sequence *sequence)
{
    return timeline_duration(sequence, 0, &bench->timing, &bench->reset);
}

static void adopt_all(struct signals *to, const struct signals *from, const struct signals *order)
{
    for (size_t i = 0; i < names_count(order->inputs); i++)
        signals_adopt(to, from, true, names_at(order->inputs, i));
    for (size_t i = 0; i < names_count(order->outputs); i++)
        signals_adopt(to, from, false, names_at(order->outputs, i));
}

void bench_put_first(struct bench *bench, const struct signals *first)
{
    struct signals earlier = bench->signals;
    bench->signals = signals_new();
    adopt_all(&bench->signals, &earlier, first);
    adopt_all(&bench->signals, &earlier, &earlier);
    signals_clear(&earlier);
    for (size_t i = 0; i < bench->points->len; i++) {
        struct point *point = g_ptr_array_index(bench->points, i);
        if (point->role == POINT_INPUT || point->role == POINT_OUTPUT)
            bench_number_point(bench, point);
    }
}
