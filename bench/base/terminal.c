#include "base/terminal.h"

#include "base/clock.h"

#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

static const char ERASE_LINE[] = "\r\033[K";
static const char LINE_UP[] = "\033[A";
static const char *const COLOURS[] = {
    [STYLE_GOOD] = "\033[32m",
    [STYLE_BAD] = "\033[31m",
    [STYLE_WARNING] = "\033[33m",
};

enum {
    MOST_PANEL_LINES = 12
};

static unsigned status_lines; /* that are shown */

bool terminal_is_live(FILE *stream)
{
    return isatty(fileno(stream)) && g_strcmp0(getenv("TERM"), "dumb") != 0;
}

unsigned terminal_width(FILE *stream)
{
    struct winsize size;
    return ioctl(fileno(stream), TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col : 80;
}

static bool wants_colour(FILE *stream)
{
    const char *no_colour = getenv("NO_COLOR");
    return (!no_colour || no_colour[0] == '\0') && terminal_is_live(stream);
}

char *terminal_escape(const char *text)
{
    g_autofree char *valid = g_utf8_make_valid(text, -1);
    GString *escaped = g_string_new(NULL);
    for (const char *at = valid; *at; at = g_utf8_next_char(at)) {
        gunichar character = g_utf8_get_char(at);
        if (g_unichar_iscntrl(character))
            g_string_append_printf(escaped, "\\x%02x", character);
        else if (g_unichar_type(character) == G_UNICODE_FORMAT) /* these can reorder a line */
            g_string_append_printf(escaped, "\\u%04x", character);
        else
            g_string_append_unichar(escaped, character);
    }
    return g_string_free(escaped, FALSE);
}

void say_styled(FILE *stream, enum style style, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *text = g_strdup_vprintf(format, arguments);
    va_end(arguments);

    g_autofree char *escaped = terminal_escape(text);
    terminal_status("");
    if (style != STYLE_PLAIN && wants_colour(stream))
        fprintf(stream, "%s%s\033[0m\n", COLOURS[style], escaped);
    else
        fprintf(stream, "%s\n", escaped);
    fflush(stream);
}

/* A line that wrapped could not be erased. */
static void add_status_line(GString *drawing, const char *text)
{
    g_autofree char *escaped = terminal_escape(text);
    long length = MIN(g_utf8_strlen(escaped, -1), (long)terminal_width(stderr) - 1);
    *g_utf8_offset_to_pointer(escaped, length) = '\0';
    g_string_append_printf(drawing, "%s%s", status_lines++ > 0 ? "\n" : "", escaped);
}

static void add_cells(GString *drawing, const GPtrArray *cells)
{
    static const char GAP[] = "   ";
    for (size_t i = 0; i < cells->len && status_lines < MOST_PANEL_LINES;) {
        g_autoptr(GString) line = g_string_new(cells->pdata[i++]);
        while (i < cells->len &&
               line->len + sizeof GAP + strlen(cells->pdata[i]) <= terminal_width(stderr))
            g_string_append(g_string_append(line, GAP), cells->pdata[i++]);
        add_status_line(drawing, line->str);
    }
}

void terminal_panel(const GPtrArray *cells, const char *status)
{
    if (status_lines == 0 && status[0] == '\0')
        return;
    g_autoptr(GString) drawing = g_string_new(ERASE_LINE);
    for (; status_lines > 1; status_lines--)
        g_string_append(g_string_append(drawing, LINE_UP), ERASE_LINE);
    status_lines = 0;
    if (cells)
        add_cells(drawing, cells);
    if (status[0] != '\0')
        add_status_line(drawing, status);
    fputs(drawing->str, stderr);
}

void terminal_status(const char *text)
{
    terminal_panel(NULL, text);
}

void terminal_activity(const char *format, ...)
{
    static nanos next_due;
    nanos now = clock_system_now();
    if (next_due == 0)
        next_due = now + 2 * SECOND;
    if (now < next_due)
        return;
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *text = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    bool is_live = terminal_is_live(stderr);
    next_due = now + (is_live ? 200 * MILLISECOND : 10 * SECOND);
    if (is_live)
        terminal_status(text);
    else
        say_note("%s", text);
}

void say_warnings(const GPtrArray *warnings)
{
    for (size_t i = 0; i < warnings->len; i++)
        say_warning("%s", (const char *)g_ptr_array_index(warnings, i));
}
