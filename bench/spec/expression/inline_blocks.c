#include "spec/expression/inline_blocks.h"

#include "base/words.h"
#include "spec/expression/blocks.h"
#include "spec/expression/functions.h"

static const struct scope *scope_of(const struct frame *frame)
{
    return ((const struct scoped_compilation *)frame->compilation)->scope;
}

static bool allows_state(const struct frame *frame, struct place place)
{
    if (!frame->owner)
        frame_refuse(
            frame, place,
            "'assume' and 'never' cannot hold a memory, a timer or an edge; use plain logic");
    return frame->owner != NULL;
}

static struct value read_name(const struct frame *frame, const char *name, struct place place)
{
    struct value value;
    struct error error;
    if (scope_read(scope_of(frame), name, place, &value, &error))
        return value;
    frame_pass_on(frame, error.message);
    /* Looking for the nearest name is slow, and one slip tends to recur. */
    frame->compilation->is_halted = true;
    return value_refused();
}

static size_t count_pins(const struct pin *pins)
{
    size_t count = 0;
    while (pins[count].name)
        count++;
    return count;
}

static void refuse_inputs(const struct frame *frame, const struct standard_block *block,
                          struct place place)
{
    g_autoptr(GString) pins = g_string_new(NULL);
    for (const struct pin *pin = block->inputs; pin->name; pin++)
        g_string_append_printf(pins, "%s%s", pins->len > 0 ? ", " : "", pin->name);
    frame_refuse(frame, place, "%s takes %s; give each once, in that order or by name", block->name,
                 pins->str);
}

/* A Boolean may be left out where the others go by name. */
static bool gather_inputs(const struct frame *frame, const struct block_use *use,
                          const struct expression *call, struct value *inputs)
{
    const struct pin *pins = use->block->inputs;
    bool is_given[MAX_BLOCK_INPUTS] = {false};
    bool is_formal = false;
    bool is_sound = true;
    size_t position = 0;
    for (const struct operand *each = call->operands; each && is_sound; each = each->next) {
        size_t pin = each->name ? (size_t)block_find_pin(pins, each->name) : position++;
        is_sound = pin < count_pins(pins) && !is_given[pin] && each->value && !each->is_output;
        is_formal |= each->name != NULL;
        if (!is_sound)
            break;
        is_given[pin] = true;
        inputs[pin] =
            value_fit(frame, evaluate(frame, each->value), block_pin_type(use, &pins[pin]),
                      pins[pin].name, each->value->place);
    }
    for (size_t pin = 0; pins[pin].name; pin++)
        is_sound &= is_given[pin] || (is_formal && pins[pin].type == PIN_BOOL);
    if (!is_sound)
        refuse_inputs(frame, use->block, call->place);
    return is_sound;
}

/* `output` is NULL for the first. */
static struct value call_block(const struct frame *frame, struct block_use use,
                               const struct expression *call, const char *output)
{
    struct value inputs[MAX_BLOCK_INPUTS] = {{0}};
    struct value outputs[MAX_BLOCK_OUTPUTS] = {{0}};
    int pin = output ? block_find_pin(use.block->outputs, output) : 0;
    if (pin < 0)
        frame_refuse(frame, call->place, "%s has no output '%.60s'; check its spelling",
                     use.block->name, output);
    use.count_type = NUMBER_INT32;
    if (pin < 0 || !allows_state(frame, call->place) || !gather_inputs(frame, &use, call, inputs))
        return value_refused();
    use.origin = frame_origin(frame, call->place);
    use.timer.is_inline = true;
    use.shows_progress = use.block->outputs[pin].type != PIN_BOOL;
    block_call(frame, &use, inputs, outputs);
    return outputs[pin];
}

static struct value call_edge(const struct frame *frame, const struct expression *call)
{
    const struct operand *input = call->operands;
    slot_index memory = SLOT_FALSE;
    if (!input || input->next || input->name)
        frame_refuse(frame, call->place, "%s takes one Boolean; give it that", call->base->name);
    else if (allows_state(frame, call->place))
        return value_of_bool(edge_call_written(
            frame, &memory, words_equal(call->base->name, "RISE") ? EDGE_RISING : EDGE_FALLING,
            evaluate_condition(frame, input->value), frame_origin(frame, call->place)));
    return value_refused();
}

static const char *called_name(const struct expression *call)
{
    return call->kind == EXPRESSION_CALL && call->base->kind == EXPRESSION_NAME ? call->base->name
                                                                                : "";
}

static bool call_any(const struct frame *frame, const struct expression *call, struct value *result)
{
    const char *name = called_name(call);
    struct block_use use;
    if (function_is_standard(name))
        return false;
    if (block_use_begin(&use, name))
        *result = call_block(frame, use, call, NULL);
    else if (words_equal(name, "RISE") || words_equal(name, "FALL"))
        *result = call_edge(frame, call);
    else
        frame_refuse(frame, call->place,
                     "unknown function '%.60s'; use SR, RS, TON, TOF, TP, RISE, FALL, CTU, CTD or "
                     "CTUD, or a standard function such as MAX or REAL_TO_INT",
                     name);
    return true;
}

static struct value read_designator(const struct frame *frame, const struct expression *designator)
{
    g_autofree char *name = expression_dotted_name(designator);
    struct block_use use;
    if (name && !scope_has(scope_of(frame), name) && SCOPE_RESOLVER.is_step_time(frame, designator))
        frame_refuse(frame, designator->place,
                     "a step's time needs a comparison such as >= T#2s; add one");
    else if (name)
        return read_name(frame, name, designator->place);
    else if (designator->kind == EXPRESSION_MEMBER &&
             block_use_begin(&use, called_name(designator->base)))
        return call_block(frame, use, designator->base, designator->name);
    else
        frame_refuse(frame, designator->place,
                     "there are no arrays or structures here; use a name");
    return value_refused();
}

static void refuse_writing(const struct frame *frame, const struct expression *designator,
                           struct value value G_GNUC_UNUSED)
{
    frame_refuse(frame, designator->place, "an expression cannot assign; write an equation for it");
}

static bool is_step_time(const struct frame *frame G_GNUC_UNUSED,
                         const struct expression *expression)
{
    return expression->kind == EXPRESSION_MEMBER && words_equal(expression->name, "T") &&
           expression->base->kind == EXPRESSION_NAME;
}

static slot_index step_has_lasted(const struct frame *frame, const struct expression *step_time,
                                  struct value time)
{
    g_autofree char *activity = g_strconcat(step_time->base->name, ".X", NULL);
    struct origin origin = {step_time->place, emit_text(frame->program, "%s.%s",
                                                        step_time->base->name, step_time->name)};
    if (!allows_state(frame, step_time->place))
        return SLOT_FALSE;
    slot_index active = read_name(frame, activity, step_time->place).slot;
    return timer_call(frame, &(struct timer_state){.is_inline = true},
                      (struct timer_call){OP_TON, active, time, origin});
}

const struct resolver SCOPE_RESOLVER = {read_designator, refuse_writing, call_any, is_step_time,
                                        step_has_lasted};
