#include "run/preflight.h"

#include "base/texts.h"
#include "base/words.h"
#include "sequence/expectations.h"

bool preflight_require_reset(const struct bench *bench, const char *what, struct error *error)
{
    return bench->reset.kind != RESET_NONE ||
           error_at(error, (struct place){.file = bench->path},
                    "%s needs the PLC initialised again, but there is no 'reset'; add one "
                    "(a signal, a command, or 'manual: true')",
                    what);
}

bool preflight_check(const struct sequence *sequence, const struct bench *bench,
                     const struct play_options *options, struct error *error)
{
    if (!timeline_check(sequence, &bench->timing, error))
        return false;
    if (sequence->segments->len > 1) {
        struct place place = sequence_place(sequence, sequence_segment(sequence, 1)->first);
        g_autofree char *what =
            g_strdup_printf("the second segment (%s:%u)", place.file, place.line);
        if (!preflight_require_reset(bench, what, error))
            return false;
    }
    return options->retries == 0 || preflight_require_reset(bench, "a retry", error);
}

static void warn_of_starts(const struct sequence *sequence, const struct bench *bench,
                           GPtrArray *warnings)
{
    struct bits unnamed = bench_safe_inputs_after(bench, sequence_input_count(sequence));
    const struct segment *elsewhere = NULL;
    const struct segment *timed = NULL;
    for (size_t i = sequence->segments->len; i-- > 0;) {
        const struct segment *segment = sequence_segment(sequence, i);
        struct step_shape first = timeline_shape(sequence, segment, segment->first, &bench->timing);
        if (reset_starts_elsewhere(bench, bits_or(first.step.inputs, unnamed)))
            elsewhere = segment;
        else if (first.exit_margin > 0 && bench_device(bench, 0)->driver != DRIVER_SIM)
            timed = segment;
    }
    if (elsewhere)
        texts_add(
            warnings,
            "the PLC will start with its inputs at their safe values, but segment '%s' starts "
            "with others, so a mismatch will be inconclusive; make the sequence with "
            "'gen --from-rest'",
            elsewhere->name);
    if (timed)
        texts_add(
            warnings,
            "segment '%s' starts with a timed change, whose timer runs while the PLC boots, so "
            "it may be inconclusive; start the timer in a second step",
            timed->name);
}

static void warn_of_skew(const struct sequence *sequence, const struct rig *rig,
                         GPtrArray *warnings)
{
    size_t count = 0;
    size_t first = 0;
    if (rig_writes_for(rig, bits_first(sequence_input_count(sequence))) < 2)
        return;
    for (size_t i = 0; i < sequence->segments->len; i++) {
        const struct segment *segment = sequence_segment(sequence, i);
        for (size_t j = segment->first + 1; segment->changes_several_inputs && j < segment->end;
             j++) {
            struct bits changed =
                bits_xor(sequence_step(sequence, j).inputs, sequence_step(sequence, j - 1).inputs);
            if (rig_writes_for(rig, changed) > 1 && count++ == 0)
                first = j;
        }
    }
    if (count > 0)
        texts_add(
            warnings,
            "in %zu step%s (first: step %zu) inputs change together that take separate writes, "
            "so the PLC sees them with a skew and may rightly act otherwise; use a sequence "
            "that changes one input at a time, or map them to neighbouring addresses",
            count, words_plural(count), first + 1);
}

static void warn_of_period(const struct sequence *sequence, const struct bench *bench,
                           GPtrArray *warnings)
{
    nanos planned = 0;
    if (sequence_planned(sequence, PLANNED_PERIOD, &planned) && planned != bench->timing.period)
        texts_add(
            warnings,
            "the timers of this sequence were planned for a period of %s, not %s; generate it "
            "again with -c and this bench file",
            duration_exact(planned).text, duration_exact(bench->timing.period).text);
}

static bool is_coil_of(const struct point *point, size_t device)
{
    return point->device == device && point->area == AREA_COIL;
}

static bool input_is_on_coil(const struct bench *bench, size_t device, unsigned address)
{
    for (size_t i = 0; i < bench->points->len; i++) {
        const struct point *point = bench_point(bench, i);
        if (point->role == POINT_INPUT && is_coil_of(point, device) && point->address == address)
            return true;
    }
    return false;
}

/* The first coil after the write that starts with this point; 0 if no write starts with it. */
static unsigned end_of_write(const struct bench *bench, const struct point *first)
{
    unsigned end = first->address + 1;
    if (first->role == POINT_RESET)
        return end;
    if (first->role != POINT_INPUT || input_is_on_coil(bench, first->device, first->address - 1))
        return 0;
    while (input_is_on_coil(bench, first->device, end))
        end++;
    return end;
}

/* OpenPLC takes the padding of a multiple-coil write for coils, and clears them. */
static void warn_of_padding(const struct bench *bench, const struct point *first,
                            GPtrArray *warnings)
{
    const struct device *device = bench_device(bench, first->device);
    unsigned end =
        first->area == AREA_COIL && !device->write_single ? end_of_write(bench, first) : 0;
    unsigned padded_end = end == 0 ? 0 : first->address + (end - first->address + 7) / 8 * 8;
    for (size_t i = 0; i < bench->points->len; i++) {
        const struct point *point = bench_point(bench, i);
        if (is_coil_of(point, first->device) && point->address >= end &&
            point->address < padded_end) {
            texts_add(
                warnings,
                "some devices, OpenPLC among them, clear the coils up to %u when coils %u to %u "
                "are written, and '%s' is on coil %u; move it, or use 'write: single'",
                padded_end - 1, first->address, end - 1, point->name, point->address);
            return;
        }
    }
}

static void warn_of_references(const struct point *point, GPtrArray *warnings)
{
    static const unsigned FIRST_REFERENCE[] = {[AREA_DISCRETE] = 10001,
                                               [AREA_HOLDING] = 40001,
                                               [AREA_INPUT_REGISTER] = 30001,
                                               [AREA_LINE] = 0};
    unsigned first = FIRST_REFERENCE[point->area];
    if (first > 0 && point->address >= first && point->address < first + 1000)
        texts_add(
            warnings,
            "%s:%u: '%s' is at %s %u on the wire; if that number is a manual's reference, write "
            "it as 'ref'",
            point->place.file, point->place.line, point->name, area_name(point->area),
            point->address);
}

/* Once for each register, at the first of its points. */
static void warn_of_shared_register(const struct bench *bench, const struct point *point,
                                    GPtrArray *warnings)
{
    enum {
        REGISTER_BITS = 16
    };
    unsigned driven = 0;
    if (point->area != AREA_HOLDING || !point_is_driven(point) ||
        bench_device(bench, point->device)->other_bits != OTHER_BITS_UNSAID)
        return;
    for (size_t i = 0; i < bench->points->len; i++) {
        const struct point *other = bench_point(bench, i);
        if (point_is_driven(other) && other->device == point->device &&
            other->area == point->area && other->address == point->address && driven++ == 0 &&
            other != point)
            return;
    }
    if (driven < REGISTER_BITS)
        texts_add(warnings,
                  "%s:%u: holding register %u has bits that are not the bench's, which will be "
                  "written back as they read; give device '%s' 'other_bits: keep' if it reads as "
                  "it was written, or 'other_bits: zero' if nothing else uses them",
                  point->place.file, point->place.line, point->address,
                  bench_device(bench, point->device)->name);
}

void preflight_warn(const struct sequence *sequence, const struct rig *rig, GPtrArray *warnings)
{
    const struct bench *bench = rig_bench(rig);
    if (bench->timing.settle == 0 && !rig_has_scan_counter(rig))
        texts_add(warnings,
                  "with no settling time and no scan_counter, outputs may be read before the "
                  "PLC has seen the inputs");
    if (bench->timing.scans == 1 && rig_has_scan_counter(rig))
        texts_add(warnings,
                  "with 'scans: 1', the scan that is counted may have begun before the write");
    warn_of_starts(sequence, bench, warnings);
    expectations_warn(sequence, bench->signals.outputs, warnings);
    warn_of_skew(sequence, rig, warnings);
    warn_of_period(sequence, bench, warnings);
    for (size_t i = 0; i < bench->points->len && bench_device(bench, 0)->driver != DRIVER_SIM;
         i++) {
        warn_of_padding(bench, bench_point(bench, i), warnings);
        warn_of_references(bench_point(bench, i), warnings);
        warn_of_shared_register(bench, bench_point(bench, i), warnings);
    }
}
