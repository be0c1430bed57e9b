/* Picks the command. */
#include "base/terminal.h"
#include "base/version.h"
#include "base/words.h"
#include "cli/command.h"

#include <errno.h>
#include <fcntl.h>
#include <malloc.h>
#include <string.h>
#include <unistd.h>

static const struct command *const COMMANDS[] = {
    &TEST_COMMAND,    &RUN_COMMAND,       &PLANT_COMMAND,       &RESUME_COMMAND, &REPORT_COMMAND,
    &MERGE_COMMAND,   &DIFF_COMMAND,      &SHRINK_COMMAND,      &CHECK_COMMAND,  &CONVERT_COMMAND,
    &ANALYZE_COMMAND, &GEN_COMMAND,       &EXPORT_COMMAND,      &SIM_COMMAND,    &INIT_COMMAND,
    &IO_COMMAND,      &CALIBRATE_COMMAND, &CERTIFICATE_COMMAND, &SAFE_COMMAND,   &DAEMON_COMMAND,
    &SUBMIT_COMMAND,  &STATUS_COMMAND,    &FOLLOW_COMMAND,      &PAUSE_COMMAND,  &CONTINUE_COMMAND,
    &CANCEL_COMMAND,  &HISTORY_COMMAND,   &PRUNE_COMMAND,       &JOB_COMMAND,
};

static void print_help(FILE *stream)
{
    fputs("Usage: plcbench COMMAND [OPTION...]\n\n"
          "Plays test sequences on a PLC, and says whether it conforms.\n\nCommands:\n",
          stream);
    for (size_t i = 0; i < G_N_ELEMENTS(COMMANDS); i++) {
        const char *summary = COMMANDS[i]->summary;
        if (!COMMANDS[i]->is_internal)
            fprintf(stream, "  %-11s %.*s\n", COMMANDS[i]->name, (int)strcspn(summary, "\n"),
                    summary);
    }
    fputs("\n'plcbench COMMAND --help' describes one; 'plcbench --version' prints the version.\n"
          "Exit status: 0 pass, 1 fail, 2 bad arguments or file, 3 inconclusive, 4 error, "
          "5 aborted.\n",
          stream);
}

static int dispatch(int argc, char **argv)
{
    if (argc == 2 && strcmp(argv[0], "help") == 0)
        return dispatch(2, (char *[]){argv[1], "--help", NULL});
    const char *names[G_N_ELEMENTS(COMMANDS) + 1] = {NULL};
    for (size_t i = 0; i < G_N_ELEMENTS(COMMANDS); i++) {
        if (strcmp(argv[0], COMMANDS[i]->name) == 0)
            return COMMANDS[i]->main(COMMANDS[i], argc, argv);
        names[i] = COMMANDS[i]->name;
    }
    if (strcmp(argv[0], "--version") == 0) {
        say("plcbench " PLCBENCH_VERSION);
        return 0;
    }
    if (strcmp(argv[0], "--help") == 0 || strcmp(argv[0], "-h") == 0 ||
        strcmp(argv[0], "help") == 0) {
        print_help(stdout);
        return 0;
    }
    say_error("unknown command '%s'%s (--help lists them)", argv[0],
              words_hint("; ", names, argv[0]).text);
    return EXIT_USAGE;
}

/* If one of these were closed, a device could take its number and be sent our messages. */
static bool occupy_standard_descriptors(void)
{
    for (int fd = STDIN_FILENO; fd <= STDERR_FILENO; fd++) {
        if (fcntl(fd, F_GETFD) < 0 && open("/dev/null", O_RDWR) != fd)
            return false;
    }
    return true;
}

static void print_as_it_is(const char *text)
{
    fputs(text, stdout);
}

int main(int argc, char **argv)
{
    if (!occupy_standard_descriptors())
        return VERDICT_ERROR;
    /* Each further arena reserves 64 MB of addresses, which count against a locked-memory limit. */
    (void)mallopt(M_ARENA_MAX, 1);
    /* Only for GLib's --help, which otherwise prints a question mark for its ellipsis. */
    g_set_print_handler(print_as_it_is);
    if (argc < 2) {
        print_help(stderr);
        return EXIT_USAGE;
    }
    int status = dispatch(argc - 1, argv + 1);
    terminal_status("");
    if (fflush(stdout) != 0 || ferror(stdout)) {
        say_error("cannot write to standard output: %s", strerror(errno));
        return status == VERDICT_FAIL || status == EXIT_USAGE ? status : VERDICT_ERROR;
    }
    return status;
}
