#include "run/daemon/job.h"

#include "run/campaign/campaign.h"
#include "run/campaign/listing.h"
#include "run/record/folder.h"
#include "run/record/result.h"

#include <inttypes.h>

char *job_path(const char *state, int64_t id, const char *name)
{
    g_autofree char *number = g_strdup_printf("%" PRId64, id);
    return g_build_filename(state, "jobs", number, name, NULL);
}

char *job_file_path(const char *job_folder, size_t index)
{
    return g_strdup_printf("%s/" JOB_FILES "/%zu", job_folder, index);
}

static void take_companion(struct run_request *request, const json_t *file, const char *copy)
{
    bool is_plant = json_get_boolean(file, "is_plant");
    if (request->plant || request->specification)
        return;
    *(is_plant ? &request->plant : &request->specification) = g_strdup(copy);
    *(is_plant ? &request->plant_name : &request->specification_name) =
        json_copy_text(file, "path");
}

json_t *job_request(const json_t *order, const char *job_folder, const struct job_bench *bench,
                    struct run_request *request)
{
    const json_t *files = json_object_get(order, "files");
    request->sequence = job_file_path(job_folder, 0);
    request->sequence_name = g_strdup(json_get_text(json_array_get(files, 0), "path"));
    request->bench = g_strdup(bench->copy);
    request->plc_name = g_strdup(bench->name);
    request->bench_folder = g_strdup(bench->folder);
    request->user = json_copy_text(order, "user");
    request->tags = json_copy_words(order, "tags");
    request->play = run_request_read_play_options(json_object_get(order, "options"));
    run_request_read_test(request, json_object_get(order, "options"));
    run_request_read_table(request, json_object_get(order, "options"));

    /* A client's paths are only ever names: what is opened is the daemon's own copy. */
    json_t *listing = json_array();
    for (size_t i = 1; i < json_array_size(files); i++) {
        const json_t *file = json_array_get(files, i);
        g_autofree char *copy = job_file_path(job_folder, i);
        if (json_get_boolean(file, "is_companion") && !json_object_get(file, "entry")) {
            take_companion(request, file, copy);
            continue;
        }
        json_t *item = json_pack("{s:I, s:s, s:o}", "entry", json_get_integer(file, "entry"),
                                 "path", json_get_text(file, "path"), "file", json_text(copy));
        listing_copy_kind(item, file);
        json_array_append_new(listing, item);
    }
    return listing;
}

static int compare_names(const void *a, const void *b)
{
    return strverscmp(*(const char *const *)a, *(const char *const *)b);
}

json_t *job_run_folders(const char *state, int64_t id)
{
    g_autofree char *work = job_path(state, id, JOB_WORK);
    g_autoptr(GPtrArray) folders = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(GDir) campaign = campaign_is_in(work) ? g_dir_open(work, 0, NULL) : NULL;
    if (folder_has(work, MANIFEST_FILE))
        g_ptr_array_add(folders, g_strdup(work));
    for (const char *name = NULL; campaign && (name = g_dir_read_name(campaign));) {
        g_autofree char *folder = g_build_filename(work, name, NULL);
        if (name[0] != '.' && folder_has(folder, MANIFEST_FILE))
            g_ptr_array_add(folders, g_steal_pointer(&folder));
    }
    g_ptr_array_sort(folders, compare_names);
    return json_texts(folders);
}

json_t *job_progress(const char *state, int64_t id)
{
    g_autofree char *path = job_path(state, id, JOB_PROGRESS);
    return json_load_file(path, 0, NULL);
}

json_int_t job_result_mark(const char *folder)
{
    g_autofree char *path = g_build_filename(folder, RESULT_FILE, NULL);
    struct stat status;
    return stat(path, &status) == 0 ? status.st_mtim.tv_sec * SECOND + status.st_mtim.tv_nsec : 0;
}

const char *job_result_message(const json_t *result)
{
    bool is_finished = result_ended_as(result, PLAYBACK_FINISHED);
    return json_get_text(result, is_finished ? "safe_state_error" : "error");
}
