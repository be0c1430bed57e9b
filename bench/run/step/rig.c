/* The rig: its devices, and writing to and reading from them. */
#include "run/step/rig_parts.h"

#define READ_BACK_RETRY (2 * MILLISECOND)
#define SHORTEST_WATCHDOG (900 * MILLISECOND)

static void add_member(struct rig *rig, size_t index)
{
    struct member *member = &rig->members[index];
    member->device = bench_device(rig->bench, index);
    struct driver_request request = {member->device, NULL, rig->clock};
    for (size_t i = 0; i < index; i++) {
        if (device_shares_link(rig->members[i].device, member->device))
            request.sibling = rig->members[i].driver;
    }
    member->driver = driver_new(&request);
}

static struct rig *new_in_scope(const struct bench *bench, struct clock *clock, const char *scope)
{
    struct rig *rig = g_malloc0(sizeof *rig + bench->devices->len * sizeof(struct member));
    rig->bench = bench;
    rig->clock = clock;
    rig->locks = locks_new(scope);
    struct values safe = bench_safe_inputs(bench);
    rig_take_inputs(rig, &safe);
    rig->nevers = nevers_new(bench->nevers, &bench->signals);
    rig->last_starved = -FOREVER;
    rig->last_unanswered_write = -FOREVER;
    rig->member_count = bench->devices->len;
    for (size_t i = 0; i < rig->member_count; i++)
        add_member(rig, i);
    const struct point *counter = bench_find_point(bench, POINT_SCAN_COUNTER, 0);
    if (counter) {
        rig->counter = &rig->members[counter->device->index];
        rig->scan_count.wraps_at = counter->wraps_at;
    }
    return rig;
}

struct rig *rig_new(const struct bench *bench, struct clock *clock)
{
    return new_in_scope(bench, clock, LOCKS_OF_USERS);
}

struct rig *rig_new_reservation(const struct bench *bench)
{
    return new_in_scope(bench, clock_system(), LOCKS_OF_DAEMONS);
}

void rig_free(struct rig *rig)
{
    if (!rig)
        return;
    for (size_t i = 0; i < rig->member_count; i++)
        driver_free(rig->members[i].driver);
    nevers_free(rig->nevers);
    locks_free(rig->locks);
    g_free(rig);
}

const struct bench *rig_bench(const struct rig *rig)
{
    return rig->bench;
}

nanos rig_now(const struct rig *rig)
{
    return clock_now(rig->clock);
}

bool rig_has_virtual_time(const struct rig *rig)
{
    return rig->clock->is_virtual;
}

const struct values *rig_inputs(const struct rig *rig)
{
    return &rig->levels.inputs;
}

static struct values as_carried(const struct bench *bench, const struct values *inputs)
{
    const struct quantities *numeric = &bench->signals.numeric_inputs;
    struct values carried = *inputs;
    for (size_t i = 0; i < numeric->count; i++)
        carried.numbers[i] = quantity_nearest(&numeric->of[i], inputs->numbers[i]);
    return carried;
}

bool rig_inputs_equal(const struct bench *bench, const struct values *a, const struct values *b)
{
    struct values first = as_carried(bench, a);
    struct values second = as_carried(bench, b);
    return !bits_any(values_differing(&first, &second, bench->signals.numeric_inputs.signals));
}

struct bits rig_take_inputs(struct rig *rig, const struct values *inputs)
{
    struct values carried = as_carried(rig->bench, inputs);
    struct bits changed =
        values_differing(&carried, &rig->levels.inputs, rig->bench->signals.numeric_inputs.signals);
    rig->levels.inputs = carried;
    rig->ramp.inputs = (struct bits){0};
    return changed;
}

bool rig_device_is_simulator(const struct rig *rig, size_t device)
{
    return rig->members[device].driver->is_simulator;
}

bool rig_has_scan_counter(const struct rig *rig)
{
    return rig->counter != NULL;
}

struct link_trouble rig_trouble(const struct rig *rig)
{
    struct link_trouble sum = {0};
    for (size_t i = 0; i < rig->member_count; i++) {
        const struct link_trouble *trouble = &rig->members[i].driver->trouble;
        sum.retries += trouble->retries;
        sum.silences += trouble->silences;
        sum.drops += trouble->drops;
        sum.repeated_drops += trouble->repeated_drops;
    }
    return sum;
}

static const struct write_contents *carried_by(const struct member *member, size_t write)
{
    return &g_array_index(member->driver->writes, struct write_contents, write);
}

size_t rig_writes_for(const struct rig *rig, struct bits changed)
{
    size_t count = 0;
    for (size_t i = 0; i < rig->member_count; i++) {
        for (size_t j = 0; j < rig->members[i].driver->writes->len; j++)
            count += bits_any(bits_and(carried_by(&rig->members[i], j)->inputs, changed));
    }
    return count;
}

static bool blame(const struct member *member, struct error *error)
{
    return error_prefix(error, "device '%s' (%s): ", member->device->name,
                        member->device->description);
}

bool rig_claim(struct rig *rig, struct error *error)
{
    bool claimed_all = true;
    for (size_t i = 0; i < rig->member_count; i++) {
        struct member *member = &rig->members[i];
        struct error problem;
        if (member->claimed || member->device->points->len == 0)
            continue;
        member->claimed = member->driver->operations->claim(member->driver, rig->locks, &problem);
        /* "Busy" outranks the rest: it tells the caller to keep its hands off altogether. */
        if (!member->claimed && (claimed_all || problem.kind == ERROR_BUSY)) {
            *error = problem;
            claimed_all = blame(member, error);
        }
    }
    return claimed_all;
}

bool member_write(struct rig *rig, struct member *member, size_t write, struct error *error)
{
    nanos began = rig_now(rig);
    unsigned drops = member->driver->trouble.drops;
    bool written = member->driver->operations->write(member->driver, write, &rig->levels, error);
    nanos ended = rig_now(rig);
    if (ended - member->last_fed > SHORTEST_WATCHDOG && !rig->bench->is_simulated)
        rig->last_starved = ended;
    member->last_fed = began;
    if (written ? member->driver->trouble.drops != drops : error_may_pass(error))
        rig->last_unanswered_write = ended;
    return written || blame(member, error);
}

bool rig_starved_since(const struct rig *rig, nanos time)
{
    return rig->last_starved > time;
}

/* Performs the writes that carry a changed input, or else those that carry only unchanged ones. */
static bool write_inputs(struct rig *rig, struct bits changed, bool of_changed,
                         struct interval *completions, struct error *error)
{
    size_t done = 0;
    for (size_t i = 0; i < rig->member_count; i++) {
        struct member *member = &rig->members[i];
        for (size_t j = 0; j < member->driver->writes->len; j++) {
            struct bits inputs = carried_by(member, j)->inputs;
            if (!bits_any(inputs) || bits_any(bits_and(inputs, changed)) != of_changed)
                continue;
            if (!member_write(rig, member, j, error))
                return false;
            completions->end = rig_now(rig);
            if (done++ == 0)
                completions->begin = completions->end;
        }
    }
    return true;
}

bool rig_write_some(struct rig *rig, struct bits inputs, struct error *error)
{
    return write_inputs(rig, inputs, true, &(struct interval){0}, error);
}

bool rig_write(struct rig *rig, const struct values *inputs, struct write_report *report,
               struct error *error)
{
    struct bits changed = rig_take_inputs(rig, inputs);
    struct interval unchanged = {0};
    struct interval changes = {0};
    report->time.begin = rig_now(rig);

    /* The changes go last and back to back, which keeps their skew as small as it can be. */
    if (!write_inputs(rig, changed, false, &unchanged, error))
        return false;
    report->first_change = rig_now(rig);
    if (!write_inputs(rig, changed, true, &changes, error) || !rig_verify_inputs(rig, error))
        return false;
    report->skew = changes.end - changes.begin;
    report->time.end = rig_now(rig);
    return true;
}

static bool write_resets(struct rig *rig, struct member *member, struct error *error)
{
    for (size_t i = 0; i < member->driver->writes->len; i++) {
        if (carried_by(member, i)->reset && !member_write(rig, member, i, error))
            return false;
    }
    return true;
}

bool rig_write_reset(struct rig *rig, bool asserted, struct error *error)
{
    rig->levels.reset = asserted;
    for (size_t i = 0; i < rig->member_count; i++) {
        if (!write_resets(rig, &rig->members[i], error))
            return false;
    }
    return true;
}

bool member_read(struct member *member, struct values *outputs, struct error *error)
{
    return member->driver->operations->read(member->driver, outputs, error) || blame(member, error);
}

bool rig_read(struct rig *rig, struct sample *sample, struct error *error)
{
    *sample = (struct sample){.time.begin = rig_now(rig)};
    for (size_t i = 0; i < rig->member_count; i++) {
        if (!member_read(&rig->members[i], &sample->outputs, error))
            return false;
    }
    sample->time.end = rig_now(rig);
    return true;
}

bool rig_read_counter(struct rig *rig, struct error *error)
{
    struct driver *driver = rig->counter->driver;
    nanos asked_at = rig_now(rig);
    uint16_t value = 0;
    if (!driver->operations->read_counter(driver, &value, error))
        return blame(rig->counter, error);
    scan_count_note(&rig->scan_count, value, asked_at, rig_now(rig));
    return true;
}

struct scan_count *rig_scan_count(struct rig *rig)
{
    return &rig->scan_count;
}

bool rig_read_back(struct rig *rig, size_t device, struct values *inputs, struct error *error)
{
    struct driver *driver = rig->members[device].driver;
    return !driver->operations->read_back || driver->operations->read_back(driver, inputs, error) ||
           blame(&rig->members[device], error);
}

static bool refuse_read_back(const struct rig *rig, const struct member *member,
                             const struct values *held, struct error *error)
{
    const struct quantities *numeric = &rig->bench->signals.numeric_inputs;
    struct bits differing = values_differing(held, &rig->levels.inputs, numeric->signals);
    size_t input = bits_take_lowest(&differing);
    error_format(error, ERROR_BENCH, "'%s' was written as %s but reads back as %s; %s",
                 names_at(rig->bench->signals.inputs, input),
                 quantities_text(numeric, &rig->levels.inputs, input).text,
                 quantities_text(numeric, held, input).text, member->driver->verification.advice);
    return blame(member, error);
}

/* A coupler's image of its outputs can trail a write by a bus cycle, so it is given time. */
bool member_verify(struct rig *rig, size_t device, struct error *error)
{
    const struct member *member = &rig->members[device];
    nanos give_up = rig_now(rig) + member->driver->verification.patience;
    for (;;) {
        struct values held = rig->levels.inputs;
        nanos asked_at = rig_now(rig);
        if (!rig_read_back(rig, device, &held, error))
            return false;
        if (rig_inputs_equal(rig->bench, &held, &rig->levels.inputs))
            return true;
        if (asked_at >= give_up)
            return refuse_read_back(rig, member, &held, error);
        clock_sleep_until(rig->clock, rig_now(rig) + READ_BACK_RETRY);
    }
}

bool rig_verify_inputs(struct rig *rig, struct error *error)
{
    for (size_t i = 0; i < rig->member_count; i++) {
        if (rig->members[i].driver->verification.is_required && !member_verify(rig, i, error))
            return false;
    }
    return true;
}

bool rig_check_input_statuses(struct rig *rig, struct error *error)
{
    for (size_t i = 0; i < rig->member_count; i++) {
        struct values held = rig->levels.inputs;
        if (rig->members[i].claimed && rig->members[i].driver->verification.has_statuses &&
            !rig_read_back(rig, i, &held, error))
            return false;
    }
    return true;
}
