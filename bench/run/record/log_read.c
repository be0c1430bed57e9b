#include "run/record/log_read.h"

#include "base/files.h"
#include "base/words.h"
#include "run/record/log_format.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <unistd.h>

#define TORN_FILE "log.torn"
enum {
    LONGEST_LINE = 32 * 1024
};

struct reader {
    const struct sequence *sequence;
    const struct plant *plant; /* or NULL */
    struct log_visitor visitor;
    bool has_started;
};

static nanos get_time(const json_t *line, const char *key)
{
    return CLAMP(json_get_integer(line, key), 0, LONGEST_DURATION / MICROSECOND) * MICROSECOND;
}

/* Turns a number that counts from 1 into an index. */
static bool get_index(const json_t *line, const char *key, size_t count, uint32_t *index)
{
    json_int_t number = json_get_integer(line, key);
    if (number < 1 || (uint64_t)number > count)
        return false;
    *index = (uint32_t)(number - 1);
    return true;
}

static bool get_remark(const json_t *line, enum remark *remark)
{
    const char *name = json_get_text(line, "remark");
    int index = name[0] ? words_find(REMARK_NAMES, name) : REMARK_NONE;
    *remark = (enum remark)MAX(index, 0);
    return index >= 0;
}

/* Leaves `outputs` alone if the key is absent. */
static bool get_any_outputs(const json_t *line, const char *key, size_t count, struct bits *outputs)
{
    return !json_object_get(line, key) || bits_parse(json_get_text(line, key), count, outputs);
}

static bool get_observed(const struct sequence *sequence, const json_t *line,
                         struct values *observed)
{
    const json_t *numbers = json_object_get(line, "observed_numbers");
    char marks[MAX_SIGNALS + 2];
    g_strlcpy(marks, json_get_text(line, "observed"), sizeof marks);
    if (json_array_size(numbers) != sequence->signals.numeric_outputs.count)
        return false;
    for (size_t i = 0; i < json_array_size(numbers); i++)
        observed->numbers[i] = json_get_real(json_array_get(numbers, i));
    return bits_parse(g_strdelimit(marks, "#", '0'), sequence_output_count(sequence),
                      &observed->bits);
}

static bool parse_step(const struct sequence *sequence, const json_t *line, struct event *event)
{
    size_t outputs = sequence_output_count(sequence);
    int outcome = words_find(OUTCOME_NAMES, json_get_text(line, "result"));
    event->record = (struct step_record){
        .judgement =
            {
                .outcome = (enum outcome)MAX(outcome, 0),
                .observed_at = get_time(line, "observed_us"),
                .right_at = get_time(line, "right_us"),
                .reads = (uint32_t)json_get_integer(line, "reads"),
                .glitch = {.from = get_time(line, "glitch_from_us"),
                           .until = get_time(line, "glitch_until_us")},
                .moved_early_at = get_time(line, "moved_early_us"),
            },
        .start = get_time(line, "start_us"),
        .lateness = get_time(line, "lateness_us"),
        .write_time = get_time(line, "write_us"),
        .skew = get_time(line, "skew_us"),
        .first_read = get_time(line, "settle_us"),
        .answered = get_time(line, "answered_us"),
        .unobserved = get_time(line, "unobserved_us"),
        .retries = (unsigned)json_get_integer(line, "retries"),
        .wrote = json_object_get(line, "write_us") != NULL,
        .overran = json_get_boolean(line, "overrun"),
    };
    struct judgement *judgement = &event->record.judgement;
    if (outcome < 0 || !get_index(line, "step", sequence->step_count, &event->step) ||
        !get_remark(line, &judgement->remark))
        return false;
    event->segment = (uint32_t)sequence_segment_of(sequence, event->step);
    if (event->purpose != STEP_IN_TURN &&
        !get_index(line, "segment", sequence->segments->len, &event->segment))
        return false;
    if (outcome == OUTCOME_NEVER || outcome == OUTCOME_UNANSWERED || json_object_get(line, "never"))
        judgement->never = g_intern_string(json_get_text(line, "never"));
    if (json_object_get(line, "moment"))
        judgement->moment = g_intern_string(json_get_text(line, "moment"));
    return get_observed(sequence, line, &judgement->observed) &&
           get_any_outputs(line, "glitch", outputs, &judgement->glitch.outputs) &&
           get_any_outputs(line, "moved_early", outputs, &judgement->moved_early) &&
           (outcome == OUTCOME_OK ||
            bits_parse(json_get_text(line, "differing"), outputs, &judgement->differing));
}

static bool parse_happening(const struct plant *plant, const json_t *line,
                            struct happening *happening)
{
    int kind = words_find(HAPPENING_NAMES, json_get_text(line, "kind"));
    *happening = (struct happening){
        (enum happening_kind)MAX(kind, 0), (uint32_t)json_get_integer(line, "index"),
        get_time(line, "at_us"), json_get_real(json_object_get(line, "value"))};
    return plant && kind >= 0 && happening_fits(plant, happening);
}

static bool parse_event(const struct reader *reader, const json_t *line, struct event *event)
{
    const struct sequence *sequence = reader->sequence;
    if (event->kind == EVENT_STEP)
        return parse_step(sequence, line, event);
    if (event->kind == EVENT_STARTED) {
        g_strlcpy(event->started.time.text, json_get_text(line, "time"),
                  sizeof event->started.time.text);
        event->started.grant.priority = json_get_boolean(line, "realtime");
        event->started.grant.memory = json_get_boolean(line, "memory_locked");
        return true;
    }
    if (event->kind == EVENT_WARMED_UP) {
        event->pace = (struct pace){get_time(line, "write_us"), get_time(line, "read_us"),
                                    get_time(line, "step_us"), get_time(line, "period_us")};
        return true;
    }
    return get_index(line, "segment", sequence->segments->len, &event->segment) &&
           (event->kind == EVENT_HAPPENING ? parse_happening(reader->plant, line, &event->happening)
                                           : get_remark(line, &event->doubt));
}

static bool visit_ending(const struct reader *reader, const json_t *line)
{
    int end = words_find(PLAYBACK_END_NAMES, json_get_text(line, "reason"));
    struct playback ending = {.end = (enum playback_end)MAX(end, 0),
                              .retries = (unsigned)json_get_integer(line, "retries"),
                              .is_safe = json_get_boolean(line, "safe")};
    g_strlcpy(ending.ended.text, json_get_text(line, "time"), sizeof ending.ended.text);
    g_strlcpy(ending.message, json_get_text(line, "message"), sizeof ending.message);
    g_strlcpy(ending.safe_problem, json_get_text(line, "safe_problem"), sizeof ending.safe_problem);
    if (get_index(line, "step", reader->sequence->step_count, &ending.step))
        ending.step++;
    if (end < 0 || !reader->has_started)
        return false;
    if (reader->visitor.ending)
        reader->visitor.ending(reader->visitor.context, &ending);
    return true;
}

static bool visit_line(struct reader *reader, const char *text)
{
    json_auto_t *line = g_str_has_suffix(text, "\n") ? json_loads(text, 0, NULL) : NULL;
    const char *name = json_get_text(line, "event");
    if (strcmp(name, LOG_ENDING) == 0)
        return visit_ending(reader, line);
    int purpose = words_find(STEP_PURPOSE_NAMES, name);
    int kind = purpose >= 0 ? EVENT_STEP : words_find(EVENT_NAMES, name);
    struct event event = {.kind = (enum event_kind)MAX(kind, 0),
                          .purpose = (enum step_purpose)MAX(purpose, 0)};
    reader->has_started |= kind == EVENT_STARTED;
    if (kind < 0 || !reader->has_started || !parse_event(reader, line, &event))
        return false;
    reader->visitor.event(reader->visitor.context, &event);
    return true;
}

/* Whether nothing follows the line that starts at `offset`. */
static bool is_last_line(FILE *log, off_t offset)
{
    if (fseeko(log, offset, SEEK_SET) != 0)
        return false;
    int character = 0;
    while (character != EOF && character != '\n')
        character = fgetc(log);
    return character == EOF || fgetc(log) == EOF;
}

static bool visit_lines(struct reader *reader, FILE *log, struct place place, off_t *whole_size,
                        struct error *error)
{
    char text[LONGEST_LINE];
    for (place.line = 1; fgets(text, sizeof text, log); place.line++) {
        if (!visit_line(reader, text))
            return is_last_line(log, *whole_size) ||
                   error_at(error, place,
                            "the log is damaged here; restore it, or start a new run");
        *whole_size += (off_t)strlen(text);
    }
    return !ferror(log) || error_system(error, ERROR_INPUT, "cannot read %s", place.file);
}

bool log_read(const struct record *record, struct log_visitor visitor, off_t *whole_size,
              struct error *error)
{
    g_autofree char *path = record_path(record, LOG_FILE);
    const struct plant_tally *tally = record->ledger->plant;
    struct reader reader = {record->sequence, tally ? tally->plant : NULL, .visitor = visitor};
    *whole_size = 0;
    FILE *log = fopen(path, "re");
    if (!log)
        return error_system(error, ERROR_INPUT, "cannot open %s", path);
    bool read = visit_lines(&reader, log, (struct place){.file = path}, whole_size, error);
    (void)fclose(log); /* it was only read */
    return read;
}

static void replay_event(void *ledger, const struct event *event)
{
    ledger_apply(ledger, event);
}

static void replay_ending(void *ledger, const struct playback *ending)
{
    ledger_end_playback(ledger, ending);
}

bool log_replay(const struct record *record, off_t *whole_size, struct error *error)
{
    return log_read(record, (struct log_visitor){replay_event, replay_ending, record->ledger},
                    whole_size, error);
}

static bool append_to(const char *path, const void *data, size_t size, struct error *error)
{
    int fd = open(path, O_WRONLY | O_CREAT | O_APPEND | O_CLOEXEC, 0666);
    bool written = fd >= 0 && file_write_all(fd, data, size) && fsync(fd) == 0;
    file_close(&fd);
    return written || error_system(error, ERROR_BENCH, "cannot write %s", path);
}

bool log_set_aside_torn_end(const struct record *record, off_t whole_size, struct error *error)
{
    g_autofree char *path = record_path(record, LOG_FILE);
    g_autofree char *aside = record_path(record, TORN_FILE);
    g_autoptr(Source) log = source_open(path, error);
    char torn[LONGEST_LINE];
    ssize_t size = log ? source_read(log, whole_size, torn, sizeof torn, error) : -1;
    if (size <= 0)
        return size == 0;
    return append_to(aside, torn, (size_t)size, error) &&
           (truncate(path, whole_size) == 0 ||
            error_system(error, ERROR_BENCH, "cannot mend %s", path));
}

bool log_append_ending(const struct record *record, struct error *error)
{
    g_autofree char *path = record_path(record, LOG_FILE);
    g_autoptr(GString) line = g_string_new(NULL);
    log_format_ending(line, ledger_playback(record->ledger));
    return append_to(path, line->str, line->len, error);
}
