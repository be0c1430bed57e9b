#include "spec/iec/references.h"

#include "spec/expression/operators.h"
#include "spec/iec/declare.h"
#include "spec/iec/enumerations.h"
#include "spec/iec/step_times.h"

static const struct reference NOTHING;

static struct reference new_reference(const struct frame *frame, size_t count)
{
    return (struct reference){
        pool_keep(compiler_of(frame)->pool, g_new0(struct candidate, count + 1)), count};
}

struct reference reference_to(const struct frame *frame, struct symbol *symbol)
{
    if (symbol->bound.count > 0)
        return symbol->bound;
    struct reference reference = new_reference(frame, 1);
    reference.candidates[0] = (struct candidate){symbol, SLOT_TRUE};
    return reference;
}

struct value reference_as_value(const struct frame *frame, struct reference reference)
{
    return (struct value){
        VALUE_COMPOUND,
        .compound = pool_keep(compiler_of(frame)->pool, g_memdup2(&reference, sizeof reference))};
}

struct symbol *reference_find(const struct frame *frame, const char *name)
{
    struct symbol *symbol = instance_find(frame->instance, name);
    return symbol ? symbol : instance_find(compiler_of(frame)->globals, name);
}

static struct reference resolve_name(const struct frame *frame, const char *name,
                                     struct place place)
{
    struct symbol *symbol = reference_find(frame, name);
    symbol = symbol ? symbol : declare_late_global(frame, name, place);
    if (symbol)
        return reference_to(frame, symbol);
    if (names_find(compiler_of(frame)->shared_names, name) >= 0)
        frame_refuse(frame, place,
                     "several lists declare '%.60s'; put its list's name and a dot before it",
                     name);
    else if (pou_find_action(frame->instance->pou, name))
        frame_refuse(frame, place, "'%.60s' is an action or a method, and no variable; use one",
                     name);
    else
        frame_refuse(frame, place,
                     "'%.60s' is not a declared variable; declare it, or give the list of global "
                     "variables too",
                     name);
    return NOTHING;
}

struct reference reference_part(const struct frame *frame, struct reference whole, size_t index)
{
    struct reference part = new_reference(frame, whole.count);
    for (size_t i = 0; i < whole.count; i++) {
        struct symbol *symbol = whole.candidates[i].symbol;
        part.candidates[i].condition = whole.candidates[i].condition;
        part.candidates[i].symbol = symbol->kind == SYMBOL_FOREIGN ? symbol
                                    : symbol->kind == SYMBOL_ARRAY
                                        ? symbol->elements[index]
                                        : g_ptr_array_index(symbol->members->symbols, index);
    }
    return part.count == 1 && part.candidates[0].symbol->bound.count > 0
               ? part.candidates[0].symbol->bound
               : part;
}

/* Steps, and globals that several lists declare, have a dot in their own names. */
static struct symbol *find_dotted(const struct frame *frame, const struct expression *member)
{
    const struct compiler *compiler = compiler_of(frame);
    if (member->base->kind != EXPRESSION_NAME)
        return NULL;
    g_autofree char *name = expression_dotted_name(member);
    struct symbol *symbol = instance_find(frame->instance, name);
    if (symbol || instance_find(frame->instance, member->base->name))
        return symbol;
    symbol = instance_find(compiler->globals, name);
    if (symbol || instance_find(compiler->globals, member->base->name) ||
        names_find(compiler->global_lists, member->base->name) < 0)
        return symbol;
    return instance_find(compiler->globals, member->name);
}

static struct reference resolve_member(const struct frame *frame, const struct expression *member)
{
    struct symbol *dotted = find_dotted(frame, member);
    if (dotted)
        return reference_to(frame, dotted);
    struct reference whole = reference_resolve(frame, member->base);
    const struct symbol *model = whole.count > 0 ? whole.candidates[0].symbol : NULL;
    if (!model || model->kind == SYMBOL_FOREIGN)
        return whole;
    int index = model->members ? names_find(model->members->names, member->name) : -1;
    /* What a chart adds to an instance differs from one to the next. */
    if (index >= 0 && (whole.count == 1 || !instance_find(model->members, member->name)->step))
        return reference_part(frame, whole, (size_t)index);
    frame_refuse(frame, member->place, "'%s' has no member '%.60s'%s", model->name, member->name,
                 model->members && pou_find_action(model->members->pou, member->name)
                     ? " that is a variable; methods and properties are not supported"
                     : "; check its spelling");
    return NOTHING;
}

/* The elements that the indices so far may choose, as offsets in place of symbols. */
struct offset {
    size_t elements;
    slot_index condition;
};

static slot_index both(const struct frame *frame, slot_index a, slot_index b)
{
    if (a == SLOT_TRUE || b == SLOT_TRUE)
        return a == SLOT_TRUE ? b : a;
    return emit(frame->program, OP_AND, a, b);
}

static void check_index(const struct frame *frame, struct value index, struct dimension dimension,
                        const struct symbol *array, struct place place, slot_index *subject)
{
    int64_t last = dimension.first + (int64_t)dimension.length - 1;
    slot_index is_low = compare(frame, OPERATOR_LESS, index, value_whole(dimension.first), place);
    slot_index is_high = compare(frame, OPERATOR_GREATER, index, value_whole(last), place);
    if (is_low == SLOT_FALSE && is_high == SLOT_FALSE)
        return;
    const char *problem =
        emit_text(frame->program,
                  "an index of '%s' is out of its range, %" G_GINT64_FORMAT "..%" G_GINT64_FORMAT,
                  array->name, dimension.first, last);
    if (index.is_constant && frame->enable == SLOT_TRUE && !frame->proviso)
        frame_refuse(frame, place, "%s; mend it", problem);
    *subject = emit(frame->program, OP_OR, is_low, is_high);
    frame_check(frame, *subject, *subject, place, problem);
}

/* An index that is out of range chooses nothing. */
static GArray *narrow_offsets(const struct frame *frame, const GArray *offsets,
                              const struct symbol *array, struct dimension dimension,
                              const struct expression *expression)
{
    GArray *narrowed = g_array_new(FALSE, FALSE, sizeof(struct offset));
    struct place place = expression->place;
    struct value index = evaluate(frame, expression);
    slot_index is_outside = SLOT_FALSE;
    if (index.kind == VALUE_FOREIGN || !value_is_whole(index))
        index = value_fit(frame, index, NUMBER_INT32, "an index", place);
    check_index(frame, index, dimension, array, place, &is_outside);
    bool is_fixed = index.is_constant;
    size_t first =
        is_fixed && is_outside == SLOT_FALSE ? (size_t)((int64_t)index.bits - dimension.first) : 0;
    for (size_t i = first; i < (is_fixed ? first + 1 : dimension.length); i++) {
        slot_index chosen =
            compare(frame, OPERATOR_EQUAL, index, value_whole(dimension.first + (int64_t)i), place);
        /* Whatever depends on the element then depends on the check, and keeps it alive. */
        if (i == first && is_outside != SLOT_FALSE)
            chosen = emit_and_not(frame->program, chosen, is_outside);
        for (size_t j = 0; j < offsets->len && frame_spend(frame, 1, place); j++) {
            struct offset outer = g_array_index(offsets, struct offset, j);
            struct offset offset = {outer.elements * dimension.length + i,
                                    both(frame, outer.condition, chosen)};
            g_array_append_val(narrowed, offset);
        }
    }
    return narrowed;
}

static struct reference choose_elements(const struct frame *frame, struct reference arrays,
                                        const GArray *offsets)
{
    struct reference elements = new_reference(frame, arrays.count * offsets->len);
    struct candidate *next = elements.candidates;
    for (size_t i = 0; i < arrays.count; i++) {
        struct symbol *array = arrays.candidates[i].symbol;
        for (size_t j = 0; j < offsets->len; j++) {
            struct offset offset = g_array_index(offsets, struct offset, j);
            *next++ = (struct candidate){
                array->kind == SYMBOL_ARRAY ? array->elements[offset.elements] : array,
                both(frame, arrays.candidates[i].condition, offset.condition)};
        }
    }
    return elements;
}

static struct reference resolve_element(const struct frame *frame, const struct expression *element)
{
    struct reference arrays = reference_resolve(frame, element->base);
    const struct symbol *model = arrays.count > 0 ? arrays.candidates[0].symbol : NULL;
    size_t count = 0;
    if (!model || model->kind == SYMBOL_FOREIGN)
        return arrays;
    for (const struct operand *index = element->operands; index; index = index->next)
        count++;
    if (model->kind != SYMBOL_ARRAY || count != model->dimension_count) {
        frame_refuse(frame, element->place, "'%s' has %zu dimensions, and not %zu; mend the index",
                     model->name, model->dimension_count, count);
        return NOTHING;
    }
    g_autoptr(GArray) offsets = g_array_new(FALSE, FALSE, sizeof(struct offset));
    g_array_append_vals(offsets, &(struct offset){0, SLOT_TRUE}, 1);
    const struct dimension *dimension = model->dimensions;
    for (const struct operand *index = element->operands; index; index = index->next) {
        g_autoptr(GArray) outer = offsets;
        offsets = narrow_offsets(frame, outer, model, *dimension++, index->value);
    }
    return choose_elements(frame, arrays, offsets);
}

static struct reference resolve_result(const struct frame *frame, const struct expression *other)
{
    struct value value = other->kind == EXPRESSION_CALL ? evaluate(frame, other) : value_whole(0);
    if (value.kind == VALUE_COMPOUND)
        return *(const struct reference *)value.compound;
    if (other->kind == EXPRESSION_FOREIGN)
        frame_refuse(frame, other->place, "%s is not supported; use a variable", other->name);
    else
        frame_refuse(frame, other->place, "a variable is needed here; name one");
    return NOTHING;
}

struct reference reference_resolve(const struct frame *frame, const struct expression *designator)
{
    if (!frame_spend(frame, 1, designator->place))
        return NOTHING;
    if (designator->kind == EXPRESSION_NAME)
        return resolve_name(frame, designator->name, designator->place);
    if (designator->kind == EXPRESSION_MEMBER)
        return resolve_member(frame, designator);
    return designator->kind == EXPRESSION_INDEX ? resolve_element(frame, designator)
                                                : resolve_result(frame, designator);
}

struct value reference_read(const struct frame *frame, struct reference reference,
                            struct place place)
{
    if (reference.count == 0)
        return value_refused();
    struct symbol *model = reference.candidates[0].symbol;
    if (model->kind != SYMBOL_PLAIN && model->kind != SYMBOL_FOREIGN)
        return reference_as_value(frame, reference);
    if (reference.candidates[0].condition == SLOT_TRUE || model->kind == SYMBOL_FOREIGN)
        return symbol_read(frame, model, place);
    struct value value = value_zero(model->type);
    for (size_t i = 0; i < reference.count && frame_spend(frame, 1, place); i++)
        value =
            value_choose(frame, reference.candidates[i].condition,
                         symbol_read(frame, reference.candidates[i].symbol, place), value, place);
    value.enumeration = model->enumeration;
    return value;
}

void reference_write(const struct frame *frame, struct reference reference, struct value value,
                     struct place place)
{
    for (size_t i = 0; i < reference.count && frame_spend(frame, 1, place); i++) {
        struct frame chosen = frame_if(frame, reference.candidates[i].condition);
        symbol_write(&chosen, reference.candidates[i].symbol, value, place);
    }
}

struct value designator_read(const struct frame *frame, const struct expression *designator)
{
    struct value value;
    if (step_is_time(frame, designator))
        return step_time(frame, designator);
    if (enumerations_read(frame, designator, &value))
        return value;
    return reference_read(frame, reference_resolve(frame, designator), designator->place);
}

static void write_bit(const struct frame *frame, const struct expression *bit, struct value value)
{
    struct place place = bit->place;
    struct reference target = reference_resolve(frame, bit->base);
    struct value whole = reference_read(frame, target, place);
    struct value mask = operate_bit_mask(frame, whole, bit->whole, place);
    struct value with = operate(frame, OPERATOR_OR, whole, mask, place);
    struct value without = operate(frame, OPERATOR_XOR, with, mask, place);
    reference_write(frame, target,
                    value_choose(frame, value_condition(frame, value, place), with, without, place),
                    place);
}

void designator_write(const struct frame *frame, const struct expression *designator,
                      struct value value)
{
    if (designator->kind == EXPRESSION_BIT)
        write_bit(frame, designator, value);
    else
        reference_write(frame, reference_resolve(frame, designator), value, designator->place);
}

struct value evaluate_for(const struct frame *frame, struct reference target,
                          const struct expression *expression)
{
    struct frame expecting = *frame;
    expecting.enumeration = target.count > 0 ? target.candidates[0].symbol->enumeration : NULL;
    return evaluate(&expecting, expression);
}
