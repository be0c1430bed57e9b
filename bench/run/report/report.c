#include "run/report/report.h"

#include "base/terminal.h"

static void save(const json_t *result, const char *folder, const char *name, stream_writer *write)
{
    g_autofree char *path = g_build_filename(folder, name, NULL);
    struct error error;
    /* One from an earlier playback must not pass for this one's. */
    if (!file_remove_tree(path, &error) || !file_write_with(path, write, result, &error))
        say_warning("%s; 'plcbench report' can write it later", error.message);
}

void report_save_all(const json_t *result, const char *folder)
{
    save(result, folder, JUNIT_FILE, report_junit);
    save(result, folder, HTML_FILE, report_html);
}
