#include "run/daemon/safeguard.h"

#include "base/files.h"
#include "base/terminal.h"
#include "run/step/rig.h"

#define MARKER_FILE "unsafe"
#define FIRST_PAUSE SECOND
/* A try on a dead link takes seconds, in which no client is answered. */
#define LONGEST_PAUSE (30 * SECOND)

void safeguard_open(struct safeguard *safeguard, const char *state)
{
    safeguard->marker = g_build_filename(state, MARKER_FILE, NULL);
    safeguard->is_owed = g_file_test(safeguard->marker, G_FILE_TEST_EXISTS);
}

void safeguard_close(struct safeguard *safeguard)
{
    g_clear_pointer(&safeguard->marker, g_free);
}

void safeguard_note(struct safeguard *safeguard, bool is_safe)
{
    struct error error;
    safeguard->pause = is_safe ? 0 : CLAMP(2 * safeguard->pause, FIRST_PAUSE, LONGEST_PAUSE);
    safeguard->next_try = clock_system_now() + safeguard->pause;
    if (safeguard->is_owed == !is_safe || !safeguard->marker)
        return;
    safeguard->is_owed = !is_safe;
    if (!(is_safe
              ? file_remove_tree(safeguard->marker, &error)
              : file_replace(safeguard->marker, "The safe state is yet to be applied.\n", &error)))
        say_warning("%s", error.message);
}

static bool try_once(struct safeguard *safeguard, const struct bench *bench, struct error *problem)
{
    g_autoptr(Rig) rig = rig_new(bench, clock_system());
    bool is_safe = rig_claim_and_make_safe(rig, problem);
    /* Whoever else holds the bench is answerable for its state. */
    safeguard_note(safeguard, is_safe || problem->kind == ERROR_BUSY);
    if (is_safe)
        say_note("the safe state has been applied");
    return is_safe;
}

bool safeguard_apply(struct safeguard *safeguard, const struct bench *bench, struct error *problem)
{
    bool is_safe = try_once(safeguard, bench, problem);
    if (!is_safe)
        say_error("%s", problem->message);
    return is_safe;
}

void safeguard_attend(struct safeguard *safeguard, const struct bench *bench)
{
    struct error said_before;
    if (safeguard->is_owed && clock_system_now() >= safeguard->next_try)
        try_once(safeguard, bench, &said_before);
}
