/* What the commands that speak to a daemon share. */
#ifndef PLCBENCH_CLI_JOBS_H
#define PLCBENCH_CLI_JOBS_H

#include "cli/command.h"

#define OPTION_SOCKET(target) OPTION_TEXT("socket", 0, target, "PATH", "The daemon's socket")

/* As command_parse(), with --socket, --json and one `more` option, which may be NULL. */
bool command_parse_for_daemon(const struct command *command, const GOptionEntry *more,
                              int operand_count, int argc, char **argv, char **socket,
                              struct error *error);
/* Likewise, where the one operand is a job's number. */
bool command_parse_job(const struct command *command, const GOptionEntry *more, int argc,
                       char **argv, char **socket, json_int_t *id, struct error *error);

/* Asks the daemon, and prints its reply as JSON or through `print`. Returns the exit status. */
int command_ask(const char *socket, json_t *request, void (*print)(const json_t *reply));

/* A number is a job's, unless a folder has that name. */
bool command_names_job(const char *operand, uint64_t *id);
/* A new string: the folder that an operand names, perhaps by its job. */
char *command_find_folder(const char *operand, const char *socket, struct error *error);
/* Shows a job's progress until it ends, and returns the exit status of its verdict. */
int command_follow(const char *socket, json_int_t id);

#endif
