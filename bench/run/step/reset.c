#include "run/step/reset.h"

#include "base/process.h"
#include "run/step/keyboard.h"

#define RETRY_INTERVAL (50 * MILLISECOND)
#define COMMAND_POLL (5 * MILLISECOND)

struct restart {
    struct rig *rig;
    const struct reset *reset;
    struct bits readable; /* the devices that show their inputs as written */
    nanos scans_time; /* what the PLC is known to need to notice anything; 0 if that is unknown */
    nanos last_contact;
    bool link_dropped;
    bool inputs_wiped;
    struct start *start;
    struct error *error;
};

bool reset_starts_elsewhere(const struct bench *bench, const struct values *inputs)
{
    bool starts_at_rest = bench->reset.kind == RESET_NONE || !bench->reset.keeps_inputs;
    struct values safe = bench_safe_inputs(bench);
    return starts_at_rest && !rig_inputs_equal(bench, inputs, &safe);
}

bool reset_moved_outputs(const struct start *start, const struct rig *rig,
                         const struct values *outputs)
{
    return bits_any(values_differing(outputs, &start->outputs_before,
                                     rig_bench(rig)->signals.numeric_outputs.signals));
}

/* Many devices read back something else, or nothing; those cannot show us a wipe. */
static void find_readable_devices(struct restart *restart)
{
    struct rig *rig = restart->rig;
    for (size_t i = 0; i < rig_bench(rig)->devices->len; i++) {
        struct values held = *rig_inputs(rig);
        struct error ignored;
        bits_set(&restart->readable, i,
                 rig_read_back(rig, i, &held, &ignored) &&
                     rig_inputs_equal(rig_bench(rig), &held, rig_inputs(rig)));
    }
}

/* The inputs are looked at before they are written again, which would hide a wipe. */
static bool make_contact(struct restart *restart, struct error *problem)
{
    struct rig *rig = restart->rig;
    struct values held = *rig_inputs(rig);
    struct link_trouble before = rig_trouble(rig);
    bool answered = true;
    for (size_t i = 0; answered && i < rig_bench(rig)->devices->len; i++)
        answered = !bits_get(restart->readable, i) || rig_read_back(rig, i, &held, problem);
    restart->inputs_wiped |= !rig_inputs_equal(rig_bench(rig), &held, rig_inputs(rig));
    answered = answered && rig_refresh(rig, problem);
    struct link_trouble after = rig_trouble(rig);
    bool has_dropped = !answered || after.drops != before.drops;
    restart->link_dropped |= has_dropped || after.silences != before.silences;
    restart->start->showed_effect |= has_dropped;
    restart->last_contact = rig_now(rig);
    return answered;
}

/* Lets time pass while the link may come and go. Only a stop request makes it fail. */
static bool idle_for(struct restart *restart, nanos duration)
{
    struct rig *rig = restart->rig;
    nanos deadline = rig_now(rig) + duration;
    while (restart->last_contact + KEEP_ALIVE_INTERVAL < deadline) {
        struct error ignored;
        if (!rig_sleep_until(rig, restart->last_contact + KEEP_ALIVE_INTERVAL, restart->error))
            return false;
        make_contact(restart, &ignored);
    }
    return rig_sleep_until(rig, deadline, restart->error);
}

static bool run_command(struct restart *restart)
{
    const struct reset *reset = restart->reset;
    struct process process;
    if (!process_start(&process, reset->command, NULL, rig_bench(restart->rig)->folder,
                       restart->error))
        return error_prefix(restart->error, "the reset command: ");

    nanos give_up = rig_now(restart->rig) + reset->timeout;
    bool waiting = true;
    while (waiting && !process_has_ended(&process)) {
        if (rig_now(restart->rig) > give_up)
            waiting = error_set(restart->error, ERROR_BENCH,
                                "the reset command did not end within %s; raise reset.timeout",
                                duration_exact(reset->timeout).text);
        else
            waiting = idle_for(restart, COMMAND_POLL);
    }
    process_kill(&process);
    return waiting && process_check_success(&process, "the reset command", restart->error);
}

static bool ask_operator(struct restart *restart, struct prompt prompt)
{
    bool pressed = false;
    if (!keyboard_discard(restart->error) || !prompt.show(prompt.context, restart->error))
        return false;
    while (!pressed) {
        if (!idle_for(restart, RETRY_INTERVAL) || !keyboard_poll_enter(&pressed, restart->error))
            return error_prefix(restart->error, "the manual reset: ");
    }
    return true;
}

/* The link may drop a moment after the reset, so the boot time counts only if it stays up. */
static bool await_boot(struct restart *restart)
{
    struct rig *rig = restart->rig;
    nanos give_up = rig_now(rig) + restart->reset->timeout;
    struct error problem = {.message = "the link keeps dropping"};
    for (;;) {
        nanos asked_at = rig_now(rig);
        if (make_contact(restart, &problem)) {
            restart->link_dropped = false;
            if (!idle_for(restart, MAX(restart->reset->boot, restart->scans_time)))
                return false;
            if (make_contact(restart, &problem) && !restart->link_dropped)
                return true;
        }
        if (asked_at >= give_up)
            return error_set(restart->error, ERROR_LINK, "no answer within %s of the reset: %s",
                             duration_exact(restart->reset->timeout).text, problem.message);
        if (!rig_sleep_until(rig, rig_now(rig) + RETRY_INTERVAL, restart->error))
            return false;
    }
}

/* A PLC that is held in reset usually turns its outputs off, which shows that the signal is wired.
 */
static void look_for_effect(const struct restart *restart)
{
    struct start *start = restart->start;
    struct sample sample;
    struct error ignored;
    if (!start->showed_effect && reset_moved_outputs(start, restart->rig, &(struct values){0}))
        start->showed_effect = !rig_read(restart->rig, &sample, &ignored) ||
                               reset_moved_outputs(start, restart->rig, &sample.outputs);
}

static bool pulse(struct restart *restart, bool *acknowledged)
{
    struct error ignored;
    *acknowledged = rig_write_reset(restart->rig, true, restart->error);
    if (!*acknowledged && restart->error->kind != ERROR_LINK)
        return error_prefix(restart->error, "the reset signal: ");
    if (!idle_for(restart, MAX(restart->reset->pulse, restart->scans_time)))
        return false;
    look_for_effect(restart);
    /* If this fails, making contact afterwards writes it again. */
    (void)rig_write_reset(restart->rig, false, &ignored);
    return true;
}

/*
 * A PLC may restart before it replies, but the request may just as well have been lost. Only a
 * link that drops at the same request twice running is taken for a restart.
 */
static bool pulse_signal(struct restart *restart)
{
    bool acknowledged = false;
    if (!pulse(restart, &acknowledged) ||
        (!acknowledged && (!await_boot(restart) || !pulse(restart, &acknowledged))))
        return false;
    if (!acknowledged)
        restart->start->doubt = REMARK_RESET_UNCONFIRMED;
    return true;
}

static bool trigger(struct restart *restart, struct prompt prompt)
{
    if (restart->reset->kind == RESET_SIGNAL)
        return pulse_signal(restart);
    return restart->reset->kind == RESET_COMMAND ? run_command(restart)
                                                 : ask_operator(restart, prompt);
}

static bool apply_first_inputs(struct restart *restart, const struct values *inputs)
{
    struct rig *rig = restart->rig;
    struct write_report written;
    struct sample before;
    nanos settle = MAX(rig_bench(rig)->timing.settle, restart->scans_time);
    if (!rig_write(rig, inputs, &written, restart->error) ||
        !rig_wait_until(rig, written.time.end + settle, restart->error) ||
        !rig_read(rig, &before, restart->error))
        return false;
    restart->start->outputs_before = before.outputs;
    find_readable_devices(restart);
    return true;
}

/* A scan counter that jumps back here does so because we asked it to, even if the reset fails. */
static bool restart_plc(struct restart *restart, struct prompt prompt)
{
    struct rig *rig = restart->rig;
    struct scan_count *count = rig_scan_count(rig);
    restart->start->not_before = rig_now(rig);
    restart->last_contact = rig_now(rig);
    bool restarted = trigger(restart, prompt) && await_boot(restart) &&
                     (!rig_has_scan_counter(rig) || rig_read_counter(rig, restart->error));
    restart->start->showed_effect |= count->has_jumped_back;
    count->has_jumped_back = false;
    count->has_reading = restarted;
    count->repeats = 0;
    count->longest_standstill = 0;
    return restarted;
}

bool reset_plc(struct rig *rig, const struct pace *pace, const struct values *inputs,
               struct prompt prompt, struct start *start, struct error *error)
{
    const struct bench *bench = rig_bench(rig);
    struct restart restart = {.rig = rig, .reset = &bench->reset, .start = start, .error = error};
    /* The counter itself may stop during a reset, so the warm-up's measurement stands in for it. */
    restart.scans_time = rig_has_scan_counter(rig) ? pace->step : 0;
    *start = (struct start){.not_before = -FOREVER,
                            .showed_effect = start->showed_effect || bench->is_simulated};

    if (bench->reset.kind != RESET_NONE &&
        (!apply_first_inputs(&restart, inputs) || !restart_plc(&restart, prompt)))
        return false;
    start->has_inputs = !restart.inputs_wiped && !reset_starts_elsewhere(bench, inputs);
    if (!start->has_inputs)
        start->doubt = REMARK_STARTED_ELSEWHERE;
    return true;
}
