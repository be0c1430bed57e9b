#include "run/execute/operator.h"

#include "base/files.h"
#include "base/stop.h"
#include "base/terminal.h"
#include "base/words.h"
#include "run/step/keyboard.h"

const char *const WISH_NAMES[] = {"continue", "pause", "stop-after-segment", NULL};

bool operator_leave_wish(const char *path, enum wish wish, struct error *error)
{
    return file_replace(path, WISH_NAMES[wish], error);
}

enum wish operator_read_wish(const char *path)
{
    g_autofree char *text = NULL;
    int wish = g_file_get_contents(path, &text, NULL, NULL) ? words_find(WISH_NAMES, text) : -1;
    return (enum wish)MAX(wish, WISH_CONTINUE);
}

void operator_begin(struct operator_desk *desk)
{
    if (!desk->wish_path)
        keyboard_begin_keys();
    operator_attend(desk);
}

void operator_end(void)
{
    keyboard_end_keys();
}

static void obey_key(struct controls *controls, int key)
{
    if (key == 's') {
        controls->wants_stop = true;
        controls->is_stepping = false;
        say_note("stopping after this segment");
    } else if (key == 'c') {
        controls->wants_pause = controls->is_stepping = false;
    } else if (controls->is_stepping) {
        controls->may_step = true;
    } else if (key == 'p' || key == ' ') {
        controls->wants_pause = !controls->wants_pause;
        if (controls->wants_pause)
            say_note("pausing as soon as no timer is being judged");
    }
}

/* While stepping, a key is taken only once it is waited for, so each one that was sent counts. */
static void take_keys(struct controls *controls)
{
    bool is_due =
        controls->is_stepping ? controls->is_waiting && !controls->may_step : keyboard_is_ours();
    int key = is_due ? keyboard_poll_key() : KEY_NONE;
    if (key == KEY_END && controls->is_stepping)
        stop_for(STOP_NO_KEYS);
    else if (key >= 0)
        obey_key(controls, key);
}

void operator_attend(struct operator_desk *desk)
{
    if (!desk->wish_path) {
        take_keys(&desk->controls);
        return;
    }
    enum wish wish = operator_read_wish(desk->wish_path);
    desk->controls.wants_pause = wish == WISH_PAUSE;
    desk->controls.wants_stop = wish == WISH_STOP_AFTER_SEGMENT;
}
