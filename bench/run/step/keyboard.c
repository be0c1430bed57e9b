#include "run/step/keyboard.h"

#include <errno.h>
#include <poll.h>
#include <stdatomic.h>
#include <termios.h>
#include <unistd.h>

enum {
    MOST_KEYS_AT_ONCE = 256
};

static struct termios usual_mode;
static bool has_changed_mode;
static atomic_bool awaits_enter;

bool keyboard_is_ours(void)
{
    return tcgetpgrp(STDIN_FILENO) == getpgrp();
}

void keyboard_begin_keys(void)
{
    if (!keyboard_is_ours() || tcgetattr(STDIN_FILENO, &usual_mode) != 0)
        return;
    struct termios mode = usual_mode;
    mode.c_lflag &= ~(tcflag_t)(ICANON | ECHO);
    mode.c_cc[VMIN] = 1;
    mode.c_cc[VTIME] = 0;
    has_changed_mode = tcsetattr(STDIN_FILENO, TCSANOW, &mode) == 0;
}

void keyboard_end_keys(void)
{
    /* A terminal that refuses this has gone. */
    if (has_changed_mode)
        (void)tcsetattr(STDIN_FILENO, TCSANOW, &usual_mode);
    has_changed_mode = false;
    awaits_enter = false;
}

static int poll_byte(void)
{
    struct pollfd input = {.fd = STDIN_FILENO, .events = POLLIN};
    unsigned char key = 0;
    int ready = TEMP_FAILURE_RETRY(poll(&input, 1, 0));
    if (ready == 0)
        return KEY_NONE;
    return ready > 0 && TEMP_FAILURE_RETRY(read(STDIN_FILENO, &key, 1)) == 1 ? key : KEY_END;
}

int keyboard_poll_key(void)
{
    return awaits_enter ? KEY_NONE : poll_byte();
}

bool keyboard_discard(struct error *error)
{
    awaits_enter = true;
    return !isatty(STDIN_FILENO) || tcflush(STDIN_FILENO, TCIFLUSH) == 0 ||
           error_system(error, ERROR_BENCH, "cannot use the terminal");
}

bool keyboard_poll_enter(bool *pressed, struct error *error)
{
    int key = '\0';
    for (int i = 0; i < MOST_KEYS_AT_ONCE && key != '\n' && key >= 0; i++)
        key = poll_byte();
    *pressed = key == '\n';
    awaits_enter = !*pressed && key != KEY_END;
    return key != KEY_END ||
           error_set(error, ERROR_BENCH,
                     "someone must press Enter, but standard input has ended; run this from a "
                     "terminal");
}
