/* plcbench calibrate */
#include "base/stop.h"
#include "base/terminal.h"
#include "cli/command.h"
#include "commission/advice.h"
#include "run/execute/setup.h"
#include "run/step/realtime.h"

enum {
    DEFAULT_STEPS = 300
};

static bool ask_for_reset(void *context G_GNUC_UNUSED, struct error *error G_GNUC_UNUSED)
{
    say_note("The inputs are set. Restart the PLC, then press Enter.");
    return true;
}

static int conclude(const struct setup *setup, const struct calibration *calibration,
                    nanos patience)
{
    if (calibration->met_wrong_step) {
        say_error(
            "the outputs of step %zu were still wrong after %s, so timing is not the trouble; "
            "'plcbench run' shows the fault, or --patience waits longer",
            calibration->steps + 1, duration_exact(patience).text);
        return VERDICT_INCONCLUSIVE;
    }
    if (calibration->all.histogram.count == 0) {
        say_error("no output changed in answer to an input; use another sequence, or more --steps");
        return VERDICT_INCONCLUSIVE;
    }
    advice_print(calibration, setup->sequence, &setup->bench->timing);
    return 0;
}

static int calibrate(const struct run_request *request, const struct calibration_options *options)
{
    struct error error;
    g_autoptr(Setup) setup = setup_load(request, &error);
    if (!setup || !setup_check(setup, &request->play, &error) || !rig_claim(setup->rig, &error))
        return command_fail(&error);
    say_warnings(setup->warnings);
    if (!setup_is_simulated(setup))
        realtime_enter();
    g_autoptr(Calibration) calibration =
        calibration_measure(setup->rig, setup->sequence, options, &error);
    int status = command_end_safely(setup->rig, calibration ? NULL : &error);
    return calibration && status == 0 ? conclude(setup, calibration, options->patience) : status;
}

static int calibrate_main(const struct command *command, int argc, char **argv)
{
    g_auto(RunRequest) request = {0};
    g_autofree char *patience = NULL;
    int steps = DEFAULT_STEPS;
    struct table_flags table = {0};
    const GOptionEntry options[] = {
        OPTION_BENCH(&request.bench),
        OPTION_NUMBER("steps", &steps, "Play only the first N steps (300)"),
        OPTION_TEXT("patience", 0, &patience, "TIME", "How long to wait for a step's outputs (2s)"),
        OPTION_SIM(&request.spec),
        OPTIONS_SIMULATION(&request.simulation),
        OPTIONS_TABLE(&table, &request),
        G_OPTION_ENTRY_NULL,
    };
    struct calibration_options settings = {.patience = 2 * SECOND, .prompt.show = ask_for_reset};
    unsigned most_steps = 0;
    struct error error;
    if (!command_parse(command, options, 1, argc, argv, &error) ||
        !run_request_check_target(&request, &error) ||
        !command_count(steps, "--steps", 2, MAX_STEPS, &most_steps, &error) ||
        !duration_parse_option("--patience", patience, MILLISECOND, &settings.patience, &error) ||
        !stop_catch_signals(&error))
        return command_fail(&error);
    request.sequence = g_strdup(argv[1]);
    command_table_options(&table, &request);
    settings.most_steps = most_steps;
    return calibrate(&request, &settings);
}

const struct command CALIBRATE_COMMAND = {
    .name = "calibrate",
    .operands = "SEQUENCE -c BENCH",
    .summary = "Measure the PLC's response times, and suggest a timing block.",
    .main = calibrate_main,
};
