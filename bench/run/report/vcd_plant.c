/* A value change dump of a run in closed loop. Each state is a wire, and the times are the plant's.
 */
#include "run/record/log_read.h"
#include "run/report/report.h"
#include "run/report/vcd_names.h"

#include <inttypes.h>

struct dump {
    FILE *stream;
    const struct plant *plant;
    nanos origin; /* of the latest initialisation */
    nanos time;   /* the latest written */
};

static size_t wire_of(const struct plant *plant, size_t automaton, size_t state)
{
    return plant_automaton(plant, automaton)->first_slot + state;
}

static void declare_track(const struct dump *dump, GHashTable *used, enum happening_kind kind,
                          size_t index)
{
    const struct plant *plant = dump->plant;
    const char *name = happening_subject(plant, kind, index);
    if (kind != HAPPENING_STATE) {
        vcd_declare(dump->stream, used, happening_is_numeric(plant, kind, index),
                    (char)('a' + kind), index, name, "");
        return;
    }
    for (size_t i = 0; i < names_count(plant_automaton(plant, index)->states); i++) {
        g_autofree char *suffix = g_strconcat("_", plant_state_name(plant, index, i), NULL);
        vcd_declare(dump->stream, used, false, 'a', wire_of(plant, index, i), name, suffix);
    }
}

static void show(struct dump *dump, const struct happening *happening)
{
    const struct plant *plant = dump->plant;
    size_t index = happening->index;
    char group = (char)('a' + happening->kind);
    if (dump->origin + happening->at > dump->time)
        fprintf(dump->stream, "#%" PRId64 "\n",
                (dump->time = dump->origin + happening->at) / MICROSECOND);
    if (happening->kind == HAPPENING_STATE) {
        for (size_t i = 0; i < names_count(plant_automaton(plant, index)->states); i++)
            fprintf(dump->stream, "%da%zu\n", (double)i == happening->value,
                    wire_of(plant, index, i));
    } else if (happening_is_numeric(plant, happening->kind, index)) {
        fprintf(dump->stream, "r%s %c%zu\n", number_typed(happening->value).text, group, index);
    } else {
        fprintf(dump->stream, "%d%c%zu\n", happening->value != 0, group, index);
    }
}

/* A second lies between one start of the plant and what came before it. */
static void begin_again(struct dump *dump)
{
    dump->origin = dump->time > 0 ? dump->time + SECOND : 0;
    for (enum happening_kind kind = HAPPENING_INPUT; kind <= HAPPENING_OUTPUT; kind++) {
        for (uint32_t i = 0; i < happening_subjects(dump->plant, kind); i++)
            show(dump, &(struct happening){.kind = kind, .index = i});
    }
}

static void dump_event(void *dump, const struct event *event)
{
    if (event->kind == EVENT_ATTEMPT)
        begin_again(dump);
    else if (event->kind == EVENT_HAPPENING && (int)event->happening.kind < TRACK_KINDS)
        show(dump, &event->happening);
}

bool report_vcd_of_plant(FILE *stream, const void *context, struct error *error)
{
    static const char *const SCOPES[TRACK_KINDS] = {"states", "variables", "inputs", "outputs"};
    const struct record *record = context;
    struct dump dump = {.stream = stream, .plant = record->ledger->plant->plant};
    off_t size = 0;
    g_autoptr(GHashTable) used = vcd_names_new();
    fputs(VCD_HEADING, stream);
    for (enum happening_kind kind = 0; (int)kind < TRACK_KINDS; kind++) {
        fprintf(stream, "$scope module %s $end\n", SCOPES[kind]);
        for (size_t i = 0; i < happening_subjects(dump.plant, kind); i++)
            declare_track(&dump, used, kind, i);
        fputs("$upscope $end\n", stream);
    }
    fputs("$enddefinitions $end\n#0\n", stream);
    if (!log_read(record, (struct log_visitor){.event = dump_event, .context = &dump}, &size,
                  error))
        return false;
    fprintf(stream, "#%" PRId64 "\n", (dump.time + record->bench->timing.grace) / MICROSECOND + 1);
    return true;
}
