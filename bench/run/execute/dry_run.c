#include "run/execute/dry_run.h"

#include "spec/simulator.h"

static bool keep_event(void *ledger, const struct event *event, struct error *error G_GNUC_UNUSED)
{
    ledger_apply(ledger, event);
    return true;
}

struct ledger *dry_run_play(const struct dry_run *dry_run, const struct program *program,
                            struct error *error)
{
    struct virtual_clock clock = clock_virtual();
    g_autoptr(Simulator) plc =
        simulator_new(program, (struct simulator_settings){.scan = DEFAULT_SCAN_TIME}, 0);
    g_autoptr(Bench) bench = bench_new_simulated(program->path, &program->signals, plc);
    bench->timing = dry_run->timing;
    bench_put_first(bench, &dry_run->sequence->signals);
    g_autoptr(Rig) rig = rig_new(bench, &clock.clock);
    g_autoptr(Ledger) ledger = ledger_new(dry_run->sequence, &dry_run->timing);
    struct play_request request = {
        .rig = rig,
        .sequence = dry_run->sequence,
        .options.fail_fast = dry_run->fail_fast,
        .sink = {keep_event, ledger},
    };
    struct ending ending = {0};
    if (rig_claim(rig, &ending.cause))
        player_run(&request, &ending);
    const struct check *check = simulator_failed_check(plc);
    if (!ending.finished && check && dry_run->stop) {
        *dry_run->stop = (struct plc_stop){check, MAX(ending.step, 1) - 1};
        ending.finished = true;
    }
    if (ending.finished)
        return g_steal_pointer(&ledger);
    *error = ending.cause;
    return NULL;
}
