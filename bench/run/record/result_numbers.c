#include "run/record/result_numbers.h"

#include "sequence/step_numbers.h"

#include <math.h>

enum {
    MOST_WAITS = 1000
};

/* Null for the open end of a band. */
static json_t *describe_end(double end)
{
    return isfinite(end) ? json_number(number_exact(end, NUMBER_FLOAT64)) : json_null();
}

static json_t *describe_band(struct band band)
{
    return band.low > band.high
               ? json_null()
               : json_pack("[o, o]", describe_end(band.low), describe_end(band.high));
}

void result_put_band(json_t *signal, const struct sequence *sequence, const struct finding *finding,
                     size_t output)
{
    const struct quantities *numeric = &sequence->signals.numeric_outputs;
    const struct quantity *quantity = quantities_find(numeric, output);
    struct number_cell cell =
        step_output_cell(sequence, finding->step, quantities_number(numeric, output));
    struct band band = cell_stated_band(cell, quantity);
    json_put(signal, "expected", describe_end((cell.first + cell_final_value(cell)) / 2));
    json_put(signal, "observed",
             json_number(quantities_text(numeric, &finding->judgement.observed, output)));
    json_put(signal, "low", describe_end(band.low));
    json_put(signal, "high", describe_end(band.high));
    json_put_text(signal, "unit", quantity->unit);
}

static json_t *describe_inputs(const struct sequence *sequence, size_t step)
{
    json_t *inputs = json_array();
    for (size_t i = 0; i < sequence->signals.numeric_inputs.count; i++) {
        struct number_cell cell = step_input_cell(sequence, step, i);
        json_array_append_new(
            inputs, cell.form == FORM_RANGE
                        ? json_pack("[o, o]", describe_end(cell.first), describe_end(cell.second))
                        : describe_end(cell.first));
    }
    return inputs;
}

void result_put_step_numbers(json_t *object, const struct sequence *sequence, size_t step,
                             const struct values *observed)
{
    const struct quantities *numeric = &sequence->signals.numeric_outputs;
    struct bits checked = sequence_step(sequence, step).expected.checked;
    if (!signals_have_numbers(&sequence->signals))
        return;
    json_t *bands = json_array();
    json_t *seen = observed ? json_array() : json_null();
    for (size_t i = 0; i < numeric->count; i++) {
        const struct quantity *quantity = &numeric->of[i];
        json_array_append_new(bands, bits_get(checked, quantity->signal)
                                         ? describe_band(cell_stated_band(
                                               step_output_cell(sequence, step, i), quantity))
                                         : json_null());
        if (observed)
            json_array_append_new(seen, json_number(quantity_text(quantity, observed->numbers[i])));
    }
    json_put(object, "input_numbers", describe_inputs(sequence, step));
    json_put(object, "bands", bands);
    json_put(object, "observed_numbers", seen);
}

static json_t *describe_curve(const struct curve_point *points, const struct quantity *quantity)
{
    json_t *curve = json_array();
    for (const struct curve_point *point = points; point < points + CURVE_POINTS; point++) {
        if (!point->is_played)
            continue;
        json_t *object = json_object();
        json_put_count(object, "step", point->step + 1);
        json_put(object, "band", describe_band(point->expected));
        json_put(object, "observed",
                 point->observed.low > point->observed.high
                     ? json_null()
                     : json_pack("[o, o]",
                                 json_number(quantity_text(quantity, point->observed.low)),
                                 json_number(quantity_text(quantity, point->observed.high))));
        json_put_boolean(object, "wrong", point->is_wrong);
        json_array_append_new(curve, object);
    }
    return curve;
}

/* Inputs have no `curves`. */
static json_t *describe_quantities(const struct names *names, const struct quantities *numeric,
                                   const struct curve_point *curves)
{
    json_t *list = json_array();
    for (size_t i = 0; i < numeric->count; i++) {
        const struct quantity *quantity = &numeric->of[i];
        json_t *object = json_object();
        json_put_text(object, "name", names_at(names, quantity->signal));
        json_put_text(object, "type", number_type_name(quantity->type));
        json_put_text(object, "unit", quantity->unit);
        if (curves)
            json_put(object, "curve", describe_curve(curves + i * CURVE_POINTS, quantity));
        json_array_append_new(list, object);
    }
    return list;
}

static json_t *describe_wait(const struct sequence *sequence, struct listed_wait wait)
{
    struct step step = sequence_step(sequence, wait.step);
    json_t *object = json_object();
    json_put_text(object, "segment",
                  sequence_segment(sequence, sequence_segment_of(sequence, wait.step))->name);
    json_put_count(object, "step", wait.step + 1);
    json_put_count(object, "line", step.line);
    json_put(object, "within_us", json_integer(step.within / MICROSECOND));
    json_put(object, "took_us", json_integer(wait.took / MICROSECOND));
    return object;
}

void result_put_numbers(json_t *result, const struct ledger *ledger)
{
    const struct signals *signals = &ledger->sequence->signals;
    const GArray *waits = ledger->observations.waits;
    json_t *listed = json_array();
    for (size_t i = 0; i < MIN(waits->len, MOST_WAITS); i++)
        json_array_append_new(
            listed, describe_wait(ledger->sequence, g_array_index(waits, struct listed_wait, i)));
    json_put(result, "waits", listed);
    json_put_count(result, "waits_omitted", waits->len - json_array_size(listed));
    json_put(result, "numeric_inputs",
             describe_quantities(signals->inputs, &signals->numeric_inputs, NULL));
    json_put(result, "numeric_outputs",
             describe_quantities(signals->outputs, &signals->numeric_outputs,
                                 ledger->observations.curves));
}
