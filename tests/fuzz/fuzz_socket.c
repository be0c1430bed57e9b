/*
 * Gives a client's bytes to the daemon, and has it answer. The supervisor is put together by hand
 * and never asked to start a job, so no device is locked or opened.
 */
#include "support.h"

#include "base/files.h"
#include "run/daemon/requests.h"
#include "run/daemon/supervisor.h"
#include "run/execute/setup.h"

#include <unistd.h>

#define STATE "state"
#define BENCH "bench.yaml"

enum {
    MOST_JOBS = 8
};

static struct supervisor supervisor = {.bench_copy = BENCH};

/* Keeps the queue short, or each answer would be slower than the last. */
static void prepare(void)
{
    struct error error;
    g_autofree char *last_job = job_path(STATE, MOST_JOBS, NULL);
    if (supervisor.bench && access(last_job, F_OK) != 0)
        return;
    if (supervisor.bench)
        store_close(&supervisor.store);
    else
        supervisor.bench = setup_load_bench(BENCH, &error);
    if (!supervisor.bench || !file_remove_tree(STATE, &error) ||
        !store_open(&supervisor.store, STATE, &error))
        g_error("%s; start this fuzzer with `make fuzz`", error.message);
}

static enum read_result feed_in_pieces(struct intake *intake, const char *bytes, size_t size,
                                       struct error *error)
{
    size_t piece = 1 + size % 97;
    enum read_result result = READ_OK;
    for (size_t at = 0; result == READ_OK && at < size; at += piece)
        result = intake_feed(intake, bytes + at, MIN(piece, size - at), error);
    return result;
}

size_t LLVMFuzzerCustomMutator(uint8_t *data, size_t size, size_t room, unsigned seed)
{
    return fuzz_mutate_json(data, size, room, seed);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    prepare();
    struct error error = {0};
    struct intake intake = intake_begin(&supervisor.store);
    if (feed_in_pieces(&intake, (const char *)data, size, &error) == READ_END) {
        json_auto_t *reply = requests_handle(&supervisor, &intake, getuid(), &error);
        g_assert_true(reply || error.message[0] != '\0');
    }
    intake_clear(&intake);
    return 0;
}
