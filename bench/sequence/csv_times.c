/* The cells of a table that tell of time: holds, limits and time stamps. */
#include "sequence/csv_reader.h"
#include "sequence/formats.h"

#include <math.h>
#include <string.h>

/* "1:30" could be hours or minutes, so it needs a third part, or a fraction of a second. */
static const char *parse_clock(const char *text, nanos *time)
{
    if (!g_regex_match_simple(
            "^(\\d{1,4}:[0-5]?\\d:[0-5]\\d([.,]\\d+)?|\\d{1,4}:[0-5]\\d[.,]\\d+)$", text, 0, 0))
        return "is no clear time; write it like 0:01:30 or 90s";
    g_autofree char *dotted = g_strdelimit(g_strdup(text), ",", '.');
    g_auto(GStrv) parts = g_strsplit(dotted, ":", -1);
    double seconds = 0;
    for (char **part = parts; *part; part++)
        seconds = 60 * seconds + g_ascii_strtod(*part, NULL);
    *time = llround(seconds * 1e6) * MICROSECOND;
    return NULL;
}

/* As duration_parse(). A bare number takes the unit, if there is one. */
static const char *parse_time(const char *text, const char *unit, nanos *time)
{
    if (strchr(text, ':'))
        return parse_clock(text, time);
    if (!unit || text[strspn(text, "0123456789.,")] != '\0')
        return duration_parse(text, time);
    g_autofree char *whole = g_strconcat(text, unit, NULL);
    return duration_parse(whole, time);
}

bool csv_read_hold(const struct reader *reader, size_t index, struct step *step)
{
    const char *text = csv_row_text(reader->row, index);
    if (text[0] == '\0')
        return true;
    const char *problem = parse_time(text, NULL, &step->hold);
    if (!problem && step->hold == 0)
        problem = "is no time at all; leave the cell empty for one period";
    return !problem || error_at(reader->error, csv_row_place(reader->row, index),
                                "the hold '%.60s' %s", text, problem);
}

/* In a column of numbers, people write 0 or a dash for "no wait". */
bool csv_read_wait(const struct reader *reader, size_t index, const char *meaning, nanos *duration)
{
    const struct column *column = &reader->header->columns[index];
    const char *text = csv_row_text(reader->row, index);
    if (text[strspn(text, "0.,")] == '\0' || (csv_is_unchecked(text) && !g_ascii_isalpha(text[0])))
        return true;
    const char *problem = parse_time(text, column->meaning.unit, duration);
    return !problem || error_at(reader->error, csv_row_place(reader->row, index),
                                "the column '%s' is read as '%s', and '%.60s' %s", column->title,
                                meaning, text, problem);
}

static const char *parse_stamp(const char *text, const char *unit, nanos *time)
{
    g_autoptr(GTimeZone) utc = g_time_zone_new_utc();
    g_autoptr(GDateTime) date = strchr(text, '-') ? g_date_time_new_from_iso8601(text, utc) : NULL;
    if (!date || g_date_time_get_year(date) < 1900 || g_date_time_get_year(date) > 2100)
        return parse_time(text, unit, time);
    *time = g_date_time_to_unix(date) * SECOND + g_date_time_get_microsecond(date) * MICROSECOND;
    return NULL;
}

/* A column called "Time" may as well hold lengths, or whatever was written down at the rack. */
static bool check_first_stamp(const struct reader *reader, size_t index, bool is_time, nanos stamp)
{
    const struct csv_header *header = reader->header;
    struct column *column = &header->columns[index];
    bool has_holds = csv_header_find(header, COLUMN_HOLD) < header->row->count ||
                     csv_header_find(header, COLUMN_WAIT) < header->row->count;
    if (is_time && has_holds)
        return error_at(reader->error, csv_row_place(header->row, index),
                        "the column '%s' and the holds both say how long a step lasts; keep one",
                        column->title);
    const char *text = csv_row_text(reader->row, index);
    bool is_zero = is_time ? stamp == 0 : g_regex_match_simple("^0+:0+$", text, 0, 0);
    bool is_time_of_day = is_time && stamp >= HOUR && strchr(text, ':');
    bool is_stamp = column->meaning.is_stamp || is_time_of_day;
    if (is_stamp && is_time && !is_zero)
        read_notice(reader->context, csv_row_place(header->row, index),
                    "each step lasts until the next one's '%s'; if those are only notes of an "
                    "earlier run, remove the column",
                    column->title);
    if (is_stamp || is_zero)
        return true;
    if (is_time || column->meaning.unit)
        return csv_header_refuse_time(header, index, reader->error);
    column->kind = COLUMN_UNKNOWN;
    read_notice(reader->context, csv_row_place(header->row, index),
                "the column '%s' does not start with a time, and is ignored", column->title);
    return csv_check_ignorable(reader, index);
}

bool csv_read_stamp(struct reader *reader, size_t index)
{
    const struct column *column = &reader->header->columns[index];
    const char *text = csv_row_text(reader->row, index);
    nanos stamp = 0;
    const char *problem = parse_stamp(text, column->meaning.unit, &stamp);
    nanos hold = stamp - reader->last_stamp;
    bool is_first = reader->sequence->step_count == reader->first_step;
    reader->last_stamp = stamp;
    if (is_first && !check_first_stamp(reader, index, problem == NULL, stamp))
        return false;
    if (column->kind != COLUMN_TIME)
        return true;
    if (problem)
        return error_at(reader->error, csv_row_place(reader->row, index),
                        "the time stamp '%.60s' %s", text, problem);
    /* Each case may count from a start of its own. */
    if (is_first || ((reader->begins_case || reader->next_segment->len > 0) && hold <= 0))
        return true;
    if (hold <= 0 || hold > LONGEST_DURATION)
        return error_at(reader->error, csv_row_place(reader->row, index),
                        "the time stamp '%.60s' does not follow the one before; make them rise, or "
                        "if these are lengths, call the column 'hold'",
                        text);
    return sequence_set_hold(reader->sequence, hold, reader->error);
}
