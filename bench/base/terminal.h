/* Lines for people. Whatever a user's text holds, no control character reaches the terminal. */
#ifndef PLCBENCH_BASE_TERMINAL_H
#define PLCBENCH_BASE_TERMINAL_H

#include <glib.h>
#include <stdbool.h>
#include <stdio.h>

enum style {
    STYLE_PLAIN,
    STYLE_GOOD,
    STYLE_BAD,
    STYLE_WARNING,
};

/* Whether the stream is a terminal that can redraw a line. */
bool terminal_is_live(FILE *stream);
unsigned terminal_width(FILE *stream);

/* A new string of valid UTF-8, with control characters written out as escapes. */
char *terminal_escape(const char *text);

/* Each prints one line. Colour is used only on a live terminal, and never under NO_COLOR. */
void say_styled(FILE *stream, enum style style, const char *format, ...) G_GNUC_PRINTF(3, 4);
/* A result, on standard output. */
#define say(...) say_styled(stdout, STYLE_PLAIN, __VA_ARGS__)
/* A message, on standard error. */
#define say_note(...) say_styled(stderr, STYLE_PLAIN, __VA_ARGS__)
#define say_warning(...) say_styled(stderr, STYLE_WARNING, "warning: " __VA_ARGS__)
#define say_error(...) say_styled(stderr, STYLE_BAD, "plcbench: " __VA_ARGS__)
/* One for each string of a list. */
void say_warnings(const GPtrArray *warnings);

/* Says what long work is doing: nothing for its first seconds, and then at a pace fit for the
 * stream. */
void terminal_activity(const char *format, ...) G_GNUC_PRINTF(1, 2);

/* Draws a line on a live standard error that the next line or status replaces. "" clears it. */
void terminal_status(const char *text);
/* The same, below some strings that are set side by side on as many lines as they need. */
void terminal_panel(const GPtrArray *cells, const char *status);

#endif
