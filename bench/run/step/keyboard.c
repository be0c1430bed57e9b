#include "run/step/keyboard.h"

#include <errno.h>
#include <poll.h>
#include <termios.h>
#include <unistd.h>

enum {
    MOST_KEYS_AT_ONCE = 256
};

bool keyboard_discard(struct error *error)
{
    return !isatty(STDIN_FILENO) || tcflush(STDIN_FILENO, TCIFLUSH) == 0 ||
           error_system(error, ERROR_BENCH, "cannot use the terminal");
}

bool keyboard_poll_enter(bool *pressed, struct error *error)
{
    struct pollfd input = {.fd = STDIN_FILENO, .events = POLLIN};
    char key = '\0';
    for (int i = 0; i < MOST_KEYS_AT_ONCE && key != '\n'; i++) {
        int ready = TEMP_FAILURE_RETRY(poll(&input, 1, 0));
        if (ready < 0)
            return error_system(error, ERROR_BENCH, "cannot wait for the operator");
        if (ready == 0)
            break;
        if (TEMP_FAILURE_RETRY(read(STDIN_FILENO, &key, 1)) != 1)
            return error_set(error, ERROR_BENCH,
                             "someone must press Enter, but standard input has ended; run this "
                             "from a terminal");
    }
    *pressed = key == '\n';
    return true;
}
