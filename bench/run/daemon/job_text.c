#include "run/daemon/job_text.h"

#include "base/calendar.h"
#include "base/duration.h"
#include "base/words.h"

#include <string.h>

static void append_progress(GString *text, const json_t *progress)
{
    if (json_object_get(progress, "waiting"))
        g_string_append_printf(text, ", waiting: %s", json_get_text(progress, "waiting"));
    if (!json_object_get(progress, "steps"))
        return;
    g_string_append_printf(
        text, ", %s at step %lld of %lld, %s left", json_get_text(progress, "sequence"),
        json_get_integer(progress, "step"), json_get_integer(progress, "steps"),
        duration_rounded(json_get_integer(progress, "time_left_s") * SECOND).text);
    if (json_get_boolean(progress, "paused"))
        g_string_append(text, ", paused");
    if (json_get_integer(progress, "findings") > 0)
        g_string_append_printf(text, ", findings: %lld", json_get_integer(progress, "findings"));
}

void job_text_append_interruptions(GString *text, const json_t *job_or_run)
{
    size_t count = (size_t)json_get_integer(job_or_run, "interruptions");
    if (count > 0)
        g_string_append_printf(text, " (after %zu interruption%s)", count, words_plural(count));
}

char *job_text(const json_t *job)
{
    const char *state = json_get_text(job, "state");
    GString *text = g_string_new(NULL);
    g_string_printf(text, "job %lld (%s): ", json_get_integer(job, "id"),
                    json_get_text(job, "name"));
    if (strcmp(state, "queued") == 0) {
        g_string_append_printf(text, "queued, expected to start %s and to end %s",
                               calendar_format(json_get_integer(job, "expected_start")).text,
                               calendar_format(json_get_integer(job, "expected_end")).text);
    } else if (strcmp(state, "running") == 0) {
        g_string_append(text, "running");
        append_progress(text, json_object_get(job, "progress"));
    } else {
        g_string_append_printf(text, "%s, ended %s", json_get_text(job, "verdict"),
                               calendar_format(json_get_integer(job, "ended")).text);
        job_text_append_interruptions(text, job);
        if (json_get_text(job, "message")[0] != '\0')
            g_string_append_printf(text, ": %s", json_get_text(job, "message"));
    }
    return g_string_free(text, FALSE);
}
