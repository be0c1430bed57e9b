#include "run/record/recorder.h"

#include "base/files.h"
#include "run/record/log_format.h"
#include "run/record/result.h"
#include "run/step/event_queue.h"

#include <errno.h>
#include <fcntl.h>
#include <pthread.h>
#include <semaphore.h>
#include <stdatomic.h>
#include <string.h>
#include <unistd.h>

/* Space that is held back, so that the result can still be written on a full disk. */
#define RESERVE_FILE ".reserve"
#define IDLE_SLEEP (200 * MILLISECOND)
#define BUSY_SLEEP (10 * MILLISECOND)
#define SYNC_INTERVAL (750 * MILLISECOND)
#define LONGEST_WAIT (30 * SECOND)

enum {
    RESERVE_SIZE = 128 * 1024,
    FLUSH_SIZE = 256 * 1024,
};

struct recorder {
    struct record *record;
    struct event_observer observer;
    bool may_wait;
    char *log_path;
    char *reserve_path;
    int log;
    GString *unwritten;
    bool needs_sync;
    nanos last_sync;
    size_t saved_news;
    struct event_queue *queue;
    pthread_t thread;
    sem_t wake; /* cuts the thread's sleep short */
    atomic_bool finishing;
    atomic_bool has_failed;
    struct error failure; /* constant once `has_failed` is set */
};

static void fail(struct recorder *recorder, const struct error *error)
{
    if (atomic_load(&recorder->has_failed))
        return;
    recorder->failure = *error;
    atomic_store(&recorder->has_failed, true);
}

static void fail_to_write(struct recorder *recorder)
{
    struct error error;
    error_system(&error, ERROR_BENCH, "cannot write %s", recorder->log_path);
    fail(recorder, &error);
}

/* What could not be written stays in the buffer, so that a later try leaves no hole. */
static void flush(struct recorder *recorder)
{
    GString *unwritten = recorder->unwritten;
    while (unwritten->len > 0) {
        ssize_t size = TEMP_FAILURE_RETRY(write(recorder->log, unwritten->str, unwritten->len));
        if (size < 0) {
            fail_to_write(recorder);
            return;
        }
        g_string_erase(unwritten, 0, size);
        recorder->needs_sync = true;
    }
}

static void sync_log(struct recorder *recorder)
{
    recorder->last_sync = clock_system_now();
    if (recorder->needs_sync && fdatasync(recorder->log) != 0)
        fail_to_write(recorder);
    recorder->needs_sync = false;
}

/* If the process is killed, result.json must neither hide a failure nor show an earlier ending. */
static void keep_result_true(struct recorder *recorder)
{
    const struct ledger *ledger = recorder->record->ledger;
    size_t news = ledger->failure_count + ledger->excused_count + ledger->playbacks->len +
                  ledger->is_too_slow;
    struct error error;
    if (recorder->saved_news == news)
        return;
    recorder->saved_news = news;
    if (!result_save(recorder->record, &error))
        fail(recorder, &error);
}

/* Returns whether the queue was emptied. */
static bool record_a_batch(struct recorder *recorder)
{
    size_t limit = recorder->unwritten->len + FLUSH_SIZE;
    struct event event = {0};
    while (recorder->unwritten->len < limit) {
        if (!event_queue_pop(recorder->queue, &event))
            return true;
        ledger_apply(recorder->record->ledger, &event);
        log_format_event(recorder->unwritten, &event, recorder->record->ledger);
        recorder->observer.observe(recorder->observer.context, &event);
    }
    return false;
}

static void wake(struct recorder *recorder)
{
    (void)sem_post(&recorder->wake); /* at worst, the thread sleeps its usual time */
}

static void rest(struct recorder *recorder)
{
    struct timespec until =
        duration_timespec(clock_system_now() + (recorder->may_wait ? BUSY_SLEEP : IDLE_SLEEP));
    (void)sem_clockwait(&recorder->wake, CLOCK_MONOTONIC,
                        &until); /* any return means: look again */
}

static void *record_events(void *data)
{
    struct recorder *recorder = data;
    for (;;) {
        bool finishing = atomic_load(&recorder->finishing);
        bool emptied = record_a_batch(recorder);

        flush(recorder);
        if (emptied && finishing)
            return NULL;
        if (clock_system_now() - recorder->last_sync >= SYNC_INTERVAL) {
            sync_log(recorder);
            keep_result_true(recorder);
        }
        if (emptied)
            rest(recorder);
    }
}

static bool post(void *context, const struct event *event, struct error *error)
{
    struct recorder *recorder = context;
    for (nanos waited = 0; !event_queue_push(recorder->queue, event); waited += BUSY_SLEEP) {
        if (!recorder->may_wait || waited > LONGEST_WAIT)
            return error_set(error, ERROR_BENCH,
                             "the log cannot keep up with the steps; use a faster disk");
        clock_system_sleep(BUSY_SLEEP);
    }
    if (!atomic_load(&recorder->has_failed))
        return true;
    *error = recorder->failure;
    return false;
}

struct event_sink recorder_sink(struct recorder *recorder)
{
    return (struct event_sink){.post = post, .context = recorder};
}

/* A run is not refused for want of a reserve: the log will say when the disk is full. */
static void make_reserve(const struct recorder *recorder)
{
    int fd = open(recorder->reserve_path, O_WRONLY | O_CREAT | O_CLOEXEC, 0666);
    if (fd >= 0)
        (void)posix_fallocate(fd, 0, RESERVE_SIZE);
    file_close(&fd);
}

static void release_reserve(struct recorder *recorder)
{
    struct error error;
    if (!file_remove_tree(recorder->reserve_path, &error))
        fail(recorder, &error);
}

static void free_recorder(struct recorder *recorder)
{
    file_close(&recorder->log);
    event_queue_free(recorder->queue);
    g_string_free(recorder->unwritten, TRUE);
    g_free(recorder->log_path);
    g_free(recorder->reserve_path);
    g_free(recorder);
}

static bool open_and_start(struct recorder *recorder, struct error *error)
{
    recorder->log = open(recorder->log_path, O_WRONLY | O_CREAT | O_APPEND | O_CLOEXEC, 0666);
    if (recorder->log < 0)
        return error_system(error, ERROR_BENCH, "cannot write %s", recorder->log_path);
    make_reserve(recorder);
    if (sem_init(&recorder->wake, 0, 0) == 0)
        errno = pthread_create(&recorder->thread, NULL, record_events, recorder);
    return errno == 0 || error_system(error, ERROR_BENCH, "cannot start the log's thread");
}

struct recorder *recorder_start(struct record *record, struct event_observer observer,
                                bool may_wait, struct error *error)
{
    struct recorder *recorder = g_new0(struct recorder, 1);
    recorder->record = record;
    recorder->observer = observer;
    recorder->may_wait = may_wait;
    recorder->log_path = record_path(record, LOG_FILE);
    recorder->reserve_path = record_path(record, RESERVE_FILE);
    recorder->unwritten = g_string_new(NULL);
    recorder->last_sync = clock_system_now();
    recorder->queue = event_queue_new(record->sequence->signals.numeric_outputs.count);
    if (open_and_start(recorder, error))
        return recorder;
    free_recorder(recorder);
    return NULL;
}

static void set_cause(struct playback *playback, const struct error *cause)
{
    if (cause->kind == ERROR_STOPPED)
        playback->end = PLAYBACK_ABORTED;
    else
        playback->end = error_may_pass(cause) ? PLAYBACK_LINK_LOST : PLAYBACK_ERROR;
    g_strlcpy(playback->message, cause->message, sizeof playback->message);
}

/* Returns whether that changed the ending. */
static bool note_own_failure(struct recorder *recorder, struct playback *playback)
{
    if (!atomic_load(&recorder->has_failed) || playback->end == PLAYBACK_ERROR)
        return false;
    set_cause(playback, &recorder->failure);
    return true;
}

static void log_ending(struct recorder *recorder, const struct playback *playback)
{
    log_format_ending(recorder->unwritten, playback);
    flush(recorder);
    sync_log(recorder);
}

static struct playback describe_ending(const struct ending *ending)
{
    struct playback playback = {
        .ended = clock_timestamp(),
        .end = PLAYBACK_FINISHED,
        .step = ending->step,
        .retries = ending->retries,
        .is_safe = ending->is_safe,
    };
    if (!ending->finished)
        set_cause(&playback, &ending->cause);
    if (!ending->is_safe)
        g_strlcpy(playback.safe_problem, ending->safe_problem.message,
                  sizeof playback.safe_problem);
    return playback;
}

void recorder_finish(struct recorder *recorder, const struct ending *ending)
{
    struct error error;
    atomic_store(&recorder->finishing, true);
    wake(recorder);
    if (pthread_join(recorder->thread, NULL) != 0)
        g_assert_not_reached();

    struct playback end = describe_ending(ending);
    ledger_end_playback(recorder->record->ledger, &end);
    struct playback *playback = ledger_playback(recorder->record->ledger);
    note_own_failure(recorder, playback);
    log_ending(recorder, playback);

    /* The result has first call on the reserve; the rest of the log may have what is left. */
    release_reserve(recorder);
    bool changed = note_own_failure(recorder, playback);
    if (!result_save(recorder->record, &error))
        fail(recorder, &error);
    if (note_own_failure(recorder, playback) || changed)
        log_ending(recorder, playback);
    flush(recorder);
    free_recorder(recorder);
}
