#include "run/daemon/intake.h"

#include "base/files.h"
#include "base/terminal.h"
#include "run/campaign/campaign_file.h"

#include <fcntl.h>
#include <string.h>
#include <unistd.h>

struct intake intake_begin(const struct store *store)
{
    return (struct intake){.store = store, .line = g_string_new(NULL), .fd = -1};
}

static const json_t *files_of(const struct intake *intake)
{
    return json_object_get(intake->request, "files");
}

static bool check_sizes(const json_t *files, struct error *error)
{
    json_int_t room = MAX_SUBMISSION_BYTES;
    for (size_t i = 0; i < json_array_size(files); i++) {
        json_int_t size = json_get_integer(json_array_get(files, i), "size");
        if (size < 0 || size > room || i > MAX_CAMPAIGN_FILES)
            return error_set(error, ERROR_INPUT,
                             "a job is limited to %d files and %lld GiB; split it",
                             MAX_CAMPAIGN_FILES, MAX_SUBMISSION_BYTES >> 30);
        room -= size;
    }
    return true;
}

static bool parse_line(struct intake *intake, struct error *error)
{
    intake->request = json_loadb(intake->line->str, intake->line->len, 0, NULL);
    if (!json_is_object(intake->request))
        return error_set(error, ERROR_INPUT,
                         "this is not a request; talk to the daemon through plcbench");
    if (json_array_size(files_of(intake)) == 0)
        return true;
    intake->draft =
        check_sizes(files_of(intake), error) ? store_new_draft(intake->store, error) : NULL;
    if (!intake->draft)
        return false;
    g_autofree char *files = g_build_filename(intake->draft, JOB_FILES, NULL);
    return mkdir(files, 0750) == 0 || error_system(error, ERROR_BENCH, "cannot create %s", files);
}

static bool refuse_storage(struct error *error)
{
    return error_system(error, ERROR_BENCH, "the daemon cannot store the job");
}

/* Closes each file that is whole and opens the next, until one needs bytes or none is left. */
static bool move_to_next_file(struct intake *intake, struct error *error)
{
    while (intake->bytes_left == 0) {
        if (intake->fd >= 0 && fsync(intake->fd) != 0)
            return refuse_storage(error);
        file_close(&intake->fd);
        const json_t *file = json_array_get(files_of(intake), intake->files_begun);
        if (!file)
            break;
        g_autofree char *path = job_file_path(intake->draft, intake->files_begun++);
        intake->bytes_left = json_get_integer(file, "size");
        intake->fd = open(path, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0640);
        if (intake->fd < 0)
            return refuse_storage(error);
    }
    return true;
}

static enum read_result feed_files(struct intake *intake, const char *bytes, size_t size,
                                   struct error *error)
{
    while (move_to_next_file(intake, error)) {
        if (intake->fd < 0)
            return READ_END;
        if (size == 0)
            return READ_OK;
        size_t part = (size_t)MIN((json_int_t)size, intake->bytes_left);
        if (!file_write_all(intake->fd, bytes, part)) {
            refuse_storage(error);
            break;
        }
        bytes += part;
        size -= part;
        intake->bytes_left -= (json_int_t)part;
    }
    return READ_FAILED;
}

enum read_result intake_feed(struct intake *intake, const char *bytes, size_t size,
                             struct error *error)
{
    if (intake->request)
        return feed_files(intake, bytes, size, error);
    const char *newline = memchr(bytes, '\n', size);
    size_t used = newline ? (size_t)(newline - bytes) + 1 : size;
    g_string_append_len(intake->line, bytes, (gssize)used);
    if (intake->line->len > MAX_REQUEST_LINE) {
        error_set(error, ERROR_INPUT, "the request is longer than %d bytes", MAX_REQUEST_LINE);
        return READ_FAILED;
    }
    if (!newline)
        return READ_OK;
    return parse_line(intake, error) ? feed_files(intake, bytes + used, size - used, error)
                                     : READ_FAILED;
}

void intake_clear(struct intake *intake)
{
    struct error error;
    file_close(&intake->fd);
    if (intake->draft && !file_remove_tree(intake->draft, &error))
        say_warning("%s", error.message);
    g_free(intake->draft);
    json_decref(intake->request);
    g_string_free(intake->line, TRUE);
}
