#include "cli/jobs.h"

#include "base/words.h"
#include "run/daemon/client.h"

int command_ask(const char *socket, json_t *request, void (*print)(const json_t *reply))
{
    struct error error;
    json_auto_t *reply = client_ask(socket, request, &error);
    if (!reply)
        return command_fail(&error);
    (command_wants_json ? json_print : print)(reply);
    return 0;
}

bool command_parse_for_daemon(const struct command *command, const GOptionEntry *more,
                              int operand_count, int argc, char **argv, char **socket,
                              struct error *error)
{
    const GOptionEntry options[] = {
        OPTION_SOCKET(socket),
        OPTION_JSON,
        more ? *more : (GOptionEntry)G_OPTION_ENTRY_NULL,
        G_OPTION_ENTRY_NULL,
    };
    return command_parse(command, options, operand_count, argc, argv, error);
}

bool command_parse_job(const struct command *command, const GOptionEntry *more, int argc,
                       char **argv, char **socket, json_int_t *id, struct error *error)
{
    uint64_t number = 0;
    if (!command_parse_for_daemon(command, more, 1, argc, argv, socket, error))
        return false;
    if (!words_parse_number(argv[1], INT32_MAX, &number))
        return error_set(error, ERROR_INPUT,
                         "'%s' is not a job's number; 'plcbench status' lists them", argv[1]);
    *id = (json_int_t)number;
    return true;
}

bool command_names_job(const char *operand, uint64_t *id)
{
    return !g_file_test(operand, G_FILE_TEST_IS_DIR) && words_parse_number(operand, INT32_MAX, id);
}

char *command_find_folder(const char *operand, const char *socket, struct error *error)
{
    uint64_t id = 0;
    if (!command_names_job(operand, &id))
        return g_strdup(operand);
    json_auto_t *job = client_ask_about(socket, (json_int_t)id, error);
    char *folder = json_copy_text(job, "folder");
    if (job && !folder)
        error_format(error, ERROR_INPUT, "job %s has no folder: it has not begun, or never did",
                     operand);
    return folder;
}
