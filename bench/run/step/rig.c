#include "run/step/rig.h"

#include "base/stop.h"

#define STOP_CHECK_INTERVAL (50 * MILLISECOND)
#define READ_BACK_RETRY (2 * MILLISECOND)
#define SAFE_STATE_RETRY (100 * MILLISECOND)
#define STRAGGLER_WAIT (2 * SECOND)
#define SHORTEST_WATCHDOG (900 * MILLISECOND)
enum {
    SAFE_STATE_ATTEMPTS = 3
};

struct member {
    const struct device *device;
    struct driver *driver;
    bool claimed;
    nanos last_fed;
};

struct rig {
    const struct bench *bench;
    struct clock *clock;
    struct locks *locks;
    struct levels levels;
    struct member *counter; /* the device with the scan counter, if any */
    struct scan_count scan_count;
    nanos last_starved;
    nanos last_unanswered_write;
    size_t member_count;
    struct member members[];
};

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
    rig->levels.inputs = bench_safe_inputs(bench);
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
    return new_in_scope(bench, clock, "use");
}

struct rig *rig_new_reservation(const struct bench *bench)
{
    return new_in_scope(bench, clock_system(), "daemon");
}

void rig_free(struct rig *rig)
{
    if (!rig)
        return;
    for (size_t i = 0; i < rig->member_count; i++)
        driver_free(rig->members[i].driver);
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

struct bits rig_inputs(const struct rig *rig)
{
    return rig->levels.inputs;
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

static const struct levels *carried_by(const struct member *member, size_t write)
{
    return &g_array_index(member->driver->writes, struct levels, write);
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

static bool write_one(struct rig *rig, struct member *member, size_t write, struct error *error)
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
            if (!write_one(rig, member, j, error))
                return false;
            completions->end = rig_now(rig);
            if (done++ == 0)
                completions->begin = completions->end;
        }
    }
    return true;
}

bool rig_write(struct rig *rig, struct bits inputs, struct write_report *report,
               struct error *error)
{
    struct bits changed = bits_xor(inputs, rig->levels.inputs);
    struct interval unchanged = {0};
    struct interval changes = {0};
    rig->levels.inputs = inputs;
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
        if (carried_by(member, i)->reset && !write_one(rig, member, i, error))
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

static bool read_one(struct member *member, struct bits *outputs, struct error *error)
{
    return member->driver->operations->read(member->driver, outputs, error) || blame(member, error);
}

bool rig_read(struct rig *rig, struct sample *sample, struct error *error)
{
    *sample = (struct sample){.time.begin = rig_now(rig)};
    for (size_t i = 0; i < rig->member_count; i++) {
        if (!read_one(&rig->members[i], &sample->outputs, error))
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

bool rig_read_back(struct rig *rig, size_t device, struct bits *inputs, struct error *error)
{
    struct driver *driver = rig->members[device].driver;
    return !driver->operations->read_back || driver->operations->read_back(driver, inputs, error) ||
           blame(&rig->members[device], error);
}

static bool refuse_read_back(const struct rig *rig, const struct member *member, struct bits held,
                             struct error *error)
{
    size_t input = 0;
    while (bits_get(held, input) == bits_get(rig->levels.inputs, input))
        input++;
    error_set(error, ERROR_BENCH, "'%s' was written as %d but reads back as %d; %s",
              names_at(rig->bench->signals.inputs, input), !bits_get(held, input),
              bits_get(held, input), member->driver->verification.advice);
    return blame(member, error);
}

/* A coupler's image of its outputs can trail a write by a bus cycle, so it is given time. */
static bool verify_device(struct rig *rig, size_t device, struct error *error)
{
    const struct member *member = &rig->members[device];
    nanos give_up = rig_now(rig) + member->driver->verification.patience;
    for (;;) {
        struct bits held = rig->levels.inputs;
        nanos asked_at = rig_now(rig);
        if (!rig_read_back(rig, device, &held, error))
            return false;
        if (bits_equal(held, rig->levels.inputs))
            return true;
        if (asked_at >= give_up)
            return refuse_read_back(rig, member, held, error);
        clock_sleep_until(rig->clock, rig_now(rig) + READ_BACK_RETRY);
    }
}

bool rig_verify_inputs(struct rig *rig, struct error *error)
{
    for (size_t i = 0; i < rig->member_count; i++) {
        if (rig->members[i].driver->verification.is_required && !verify_device(rig, i, error))
            return false;
    }
    return true;
}

/* Some watchdogs count only writes, so a device is read only if nothing on it is driven. */
static bool feed(struct rig *rig, struct member *member, struct error *error)
{
    struct bits outputs = {0};
    for (size_t i = 0; i < member->driver->writes->len; i++) {
        if (!write_one(rig, member, i, error))
            return false;
    }
    if (member->driver->writes->len > 0)
        return true;
    member->last_fed = rig_now(rig);
    return member == rig->counter ? rig_read_counter(rig, error)
                                  : read_one(member, &outputs, error);
}

bool rig_refresh(struct rig *rig, struct error *error)
{
    struct sample sample;
    for (size_t i = 0; i < rig->member_count; i++) {
        if (!feed(rig, &rig->members[i], error))
            return false;
    }
    return rig_read(rig, &sample, error);
}

bool rig_sleep_until(struct rig *rig, nanos deadline, struct error *error)
{
    while (stop_check(error)) {
        nanos now = rig_now(rig);
        if (now >= deadline)
            return true;
        clock_sleep_until(rig->clock, MIN(deadline, now + STOP_CHECK_INTERVAL));
    }
    return false;
}

bool rig_wait_until(struct rig *rig, nanos deadline, struct error *error)
{
    nanos now = rig_now(rig);
    do {
        for (size_t i = 0; i < rig->member_count; i++) {
            struct member *member = &rig->members[i];
            if (now - member->last_fed >= KEEP_ALIVE_INTERVAL && !feed(rig, member, error))
                return false;
        }
        /* Left alone for long, a counter that has wrapped looks like one that has restarted. */
        if (rig->counter && now - rig->scan_count.asked_at >= KEEP_ALIVE_INTERVAL &&
            !rig_read_counter(rig, error))
            return false;
        if (!rig_sleep_until(rig, MIN(deadline, now + STOP_CHECK_INTERVAL), error))
            return false;
        now = rig_now(rig);
    } while (now < deadline);
    return true;
}

/* A write that is refused must not keep the others from being tried. A dead link may. */
static bool make_device_safe(struct rig *rig, size_t device, struct error *error)
{
    struct member *member = &rig->members[device];
    bool is_safe = true;
    for (size_t i = 0; member->claimed && i < member->driver->writes->len; i++) {
        if (write_one(rig, member, i, error))
            continue;
        is_safe = false;
        if (error->kind == ERROR_LINK)
            break;
    }
    return is_safe && (!member->claimed || !member->driver->verification.is_required ||
                       verify_device(rig, device, error));
}

static bool write_safe_values(struct rig *rig, struct error *error)
{
    struct bits done = {0}; /* one bit for each device */
    for (int attempt = 0; attempt < SAFE_STATE_ATTEMPTS; attempt++) {
        if (attempt > 0)
            clock_sleep_until(rig->clock, rig_now(rig) + SAFE_STATE_RETRY);
        for (size_t i = 0; i < rig->member_count; i++) {
            struct error problem;
            if (bits_get(done, i) || make_device_safe(rig, i, &problem))
                bits_set(&done, i, true);
            else
                *error = problem;
        }
        if (bits_count(done) == rig->member_count)
            return true;
    }
    return false;
}

bool rig_make_safe(struct rig *rig, struct error *error)
{
    nanos straggler_until = rig->last_unanswered_write + STRAGGLER_WAIT;
    rig->levels = (struct levels){.inputs = bench_safe_inputs(rig->bench)};
    if (!write_safe_values(rig, error))
        return false;
    if (rig_now(rig) >= straggler_until)
        return true;
    /* A write that was never answered may yet be carried out, on top of the safe values. */
    clock_sleep_until(rig->clock, straggler_until);
    return write_safe_values(rig, error);
}

bool rig_claim_and_make_safe(struct rig *rig, struct error *error)
{
    bool claimed = rig_claim(rig, error);
    if (!claimed && error->kind == ERROR_BUSY)
        return false;
    return (rig_make_safe(rig, error) && claimed) || error_prefix(error, UNSAFE_WARNING);
}
