#include "commission/advice.h"

#include "base/terminal.h"
#include "base/words.h"

enum {
    BINS = 8,
    LONGEST_BAR = 40,
};

static double milliseconds(nanos duration)
{
    return (double)duration / MILLISECOND;
}

static void print_outputs(const struct calibration *calibration, const struct names *names)
{
    say("# Response times over %zu step%s, in ms from the completed write", calibration->steps,
        words_plural(calibration->steps));
    say("# %-24s %8s %8s %8s %8s %8s", "output", "changes", "min", "median", "p99", "max");
    for (size_t i = 0; i < names_count(names); i++) {
        const struct response_times *times = &calibration->outputs[i];
        if (times->histogram.count == 0)
            say("# %-24s never changed, so the advice does not cover it", names_at(names, i));
        else
            say("# %-24s %8zu %8.1f %8.1f %8.1f %8.1f", names_at(names, i),
                (size_t)times->histogram.count, milliseconds(times->fastest),
                milliseconds(histogram_percentile(&times->histogram, 50)),
                milliseconds(histogram_percentile(&times->histogram, 99)),
                milliseconds(times->histogram.max));
    }
}

static void print_distribution(const struct response_times *times)
{
    const struct histogram *histogram = &times->histogram;
    nanos width = duration_round_up((histogram->max - times->fastest) / BINS + 1, MILLISECOND / 2);
    say("#");
    for (nanos from = times->fastest / width * width; from <= histogram->max; from += width) {
        uint64_t count = histogram_count_between(histogram, from, from + width);
        g_autofree char *bar =
            g_strnfill((count * LONGEST_BAR + histogram->count - 1) / histogram->count, '*');
        say("# %7.1f to %7.1f ms %6zu %s", milliseconds(from), milliseconds(from + width),
            (size_t)count, bar);
    }
}

void advice_print(const struct calibration *calibration, const struct sequence *sequence,
                  const struct timing *current)
{
    struct timing timing = calibration_advise(calibration, current);
    print_outputs(calibration, sequence->signals.outputs);
    print_distribution(&calibration->all);
    say("#");
    say("# A write takes %s and a read %s.", duration_rounded(calibration->pace.write).text,
        duration_rounded(calibration->pace.read).text);
    say("timing:");
    say("  period: %s", duration_exact(timing.period).text);
    say("  settle: %s", duration_exact(timing.settle).text);
    say("  stable_for: %s", duration_exact(timing.stable_for).text);
    say("  grace: %s", duration_exact(timing.grace).text);
    say("  tolerance: %s", duration_exact(timing.tolerance).text);
    if (timing.late_fails)
        say("  on_late: fail");
    if (timing.watch != DEFAULT_TIMING.watch)
        say("  watch: %s", WATCH_NAMES[timing.watch]);
    if (timing.glitches_fail)
        say("  glitches: fail");
    if (timing.scans != DEFAULT_TIMING.scans)
        say("  scans: %u", timing.scans);
}
