#include "spec/iec/types.h"

#include "spec/iec/declare.h"
#include "spec/iec/enumerations.h"

/* Past this, an array is left out rather than refused, since it may serve only a display. */
enum {
    MOST_SYMBOLS_WITH_ARRAYS = MAX_SYMBOLS / 2
};

static struct symbol *add_symbol(const struct frame *frame, struct symbol model)
{
    struct compiler *compiler = compiler_of(frame);
    if (compiler->symbols->len >= MAX_SYMBOLS) {
        frame_refuse(frame, model.place, "more than %d variables; choose a smaller POU",
                     MAX_SYMBOLS);
        frame->compilation->is_halted = true;
        return NULL;
    }
    struct symbol *symbol = pool_keep(compiler->pool, g_memdup2(&model, sizeof model));
    g_ptr_array_add(compiler->symbols, symbol);
    if (!symbol->key)
        return symbol;
    g_hash_table_insert(compiler->symbols_by_key, (char *)symbol->key, symbol);
    symbol->tried =
        compiler->trial ? g_hash_table_lookup(compiler->trial->symbols_by_key, symbol->key) : NULL;
    return symbol;
}

static void enter(struct instance *instance, const char *name, struct symbol *symbol)
{
    names_intern(instance->names, name);
    g_ptr_array_add(instance->symbols, symbol);
}

struct symbol *symbol_new(const struct frame *frame, const char *name, enum section section,
                          struct place place)
{
    struct instance *instance = frame->instance;
    if (instance_find(instance, name)) {
        frame_refuse(frame, place, "'%s' is declared twice; rename one", name);
        return NULL;
    }
    struct symbol *symbol = add_symbol(
        frame,
        (struct symbol){
            .name = frame_qualify(frame, name),
            .key = instance->key ? emit_text(frame->program, "%s.%s", instance->key, name) : NULL,
            .type_name = "BOOL",
            .address = "",
            .place = place,
            .section = section,
            .is_outermost = instance->name[0] == '\0',
            .is_global = instance->is_global,
        });
    if (symbol)
        enter(instance, name, symbol);
    return symbol;
}

/* It is an input, an output or located just as the whole is. */
static struct symbol *new_part(const struct frame *frame, const struct symbol *whole,
                               const char *suffix)
{
    return add_symbol(
        frame,
        (struct symbol){
            .name = emit_text(frame->program, "%.1000s%s", whole->name, suffix),
            .key = whole->key ? emit_text(frame->program, "%s%s", whole->key, suffix) : NULL,
            .address = whole->address[0] ? emit_text(frame->program, "%.2s*", whole->address) : "",
            .place = whole->place,
            .section = whole->section,
            .is_outermost = whole->is_outermost,
            .is_global = whole->is_global,
            .is_part = true,
        });
}

static void make_foreign(const struct frame *frame, struct symbol *symbol, const char *reason)
{
    symbol->type_name = emit_text(frame->program, "%s%s", symbol->type_name, reason);
    symbol->kind = SYMBOL_FOREIGN;
}

static bool set_initial(const struct frame *frame, struct symbol *symbol,
                        const struct expression *initial);

static bool set_elements(const struct frame *frame, struct symbol *array,
                         const struct expression *list)
{
    size_t next = 0;
    for (const struct operand *item = list->operands; item; item = item->next) {
        for (uint64_t i = 0; i <= item->repeats && next < array->element_count; i++, next++) {
            if (item->value && !set_initial(frame, array->elements[next], item->value))
                return false;
        }
    }
    return true;
}

static bool set_members(const struct frame *frame, struct symbol *whole,
                        const struct expression *list)
{
    for (const struct operand *item = list->operands; item; item = item->next) {
        struct symbol *member = instance_find(whole->members, item->name);
        if (!member || !item->value || !set_initial(frame, member, item->value))
            return false;
    }
    return true;
}

static bool set_initial(const struct frame *frame, struct symbol *symbol,
                        const struct expression *initial)
{
    if (symbol->kind == SYMBOL_FOREIGN)
        return true;
    if (symbol->kind == SYMBOL_ARRAY)
        return initial->kind == EXPRESSION_ARRAY && set_elements(frame, symbol, initial);
    if (symbol->kind != SYMBOL_PLAIN)
        return initial->kind == EXPRESSION_STRUCTURE && set_members(frame, symbol, initial);
    symbol->initial = declare_constant(frame, initial, symbol->type, symbol->enumeration);
    symbol->has_initial = true;
    return symbol->initial.kind == VALUE_PLAIN;
}

static void make_plain(struct symbol *symbol, enum number_type type)
{
    symbol->kind = SYMBOL_PLAIN;
    symbol->type = type;
    symbol->initial = value_zero(type);
}

static bool read_bounds(const struct frame *frame, const struct range *range, int64_t *low,
                        int64_t *high)
{
    if (!range->high)
        return false;
    struct value first = declare_constant(frame, range->low, NUMBER_INT64, NULL);
    struct value last = declare_constant(frame, range->high, NUMBER_INT64, NULL);
    *low = (int64_t)first.bits;
    *high = (int64_t)last.bits;
    return first.kind == VALUE_PLAIN && last.kind == VALUE_PLAIN && *low <= *high;
}

/* A subrange starts at its lower end. */
static void take_range(const struct frame *frame, struct symbol *symbol, const struct range *range)
{
    int64_t low = 0;
    int64_t high = 0;
    if (symbol->kind != SYMBOL_PLAIN || !value_is_whole(symbol->initial) ||
        !read_bounds(frame, range, &low, &high)) {
        make_foreign(frame, symbol, " with a computed range");
        return;
    }
    symbol->has_range = true;
    symbol->range = (struct band){(double)low, (double)high};
    symbol->initial = value_convert(frame, value_whole(low), symbol->type);
}

static bool take_dimensions(const struct frame *frame, struct symbol *array,
                            const struct range *ranges)
{
    for (const struct range *range = ranges; range; range = range->next)
        array->dimension_count++;
    array->dimensions =
        pool_keep(compiler_of(frame)->pool, g_new0(struct dimension, array->dimension_count + 1));
    array->element_count = 1;
    struct dimension *dimension = array->dimensions;
    for (const struct range *range = ranges; range; range = range->next, dimension++) {
        int64_t last = 0;
        if (!read_bounds(frame, range, &dimension->first, &last) ||
            (uint64_t)last - (uint64_t)dimension->first >=
                MOST_SYMBOLS_WITH_ARRAYS / array->element_count)
            return false;
        dimension->length = (size_t)(last - dimension->first) + 1;
        array->element_count *= dimension->length;
    }
    return ranges != NULL;
}

static const char *suffix_of_element(const struct frame *frame, const struct symbol *array,
                                     size_t index)
{
    g_autoptr(GString) suffix = g_string_new(NULL);
    for (size_t i = array->dimension_count; i-- > 0; index /= array->dimensions[i].length) {
        g_autofree char *one = g_strdup_printf("[%" G_GINT64_FORMAT "]",
                                               array->dimensions[i].first +
                                                   (int64_t)(index % array->dimensions[i].length));
        g_string_prepend(suffix, one);
    }
    return emit_text(frame->program, "%s", suffix->str);
}

static void make_array(const struct frame *frame, struct symbol *array, const struct type *type)
{
    struct compiler *compiler = compiler_of(frame);
    array->kind = SYMBOL_ARRAY;
    array->type_name = "ARRAY";
    bool fits = take_dimensions(frame, array, type->ranges);
    array->elements =
        pool_keep(compiler->pool, g_new0(struct symbol *, fits ? array->element_count : 1));
    for (size_t i = 0; fits && i < array->element_count; i++) {
        if (compiler->symbols->len < MOST_SYMBOLS_WITH_ARRAYS)
            array->elements[i] = new_part(frame, array, suffix_of_element(frame, array, i));
        if (array->elements[i])
            symbol_take_type(frame, array->elements[i], type->element, NULL);
        fits = array->elements[i] && compiler->symbols->len < MOST_SYMBOLS_WITH_ARRAYS;
    }
    if (!fits)
        make_foreign(frame, array, " that is too large, or has computed bounds");
}

static struct instance *new_members(const struct frame *frame, struct symbol *whole,
                                    const struct pou *pou)
{
    whole->members = declare_instance(compiler_of(frame), whole->name, pou);
    whole->members->key = whole->key;
    whole->members->is_global = whole->is_global && pou && pou->kind == POU_PROGRAM;
    return whole->members;
}

static void make_structure(const struct frame *frame, struct symbol *structure,
                           const struct type *type)
{
    struct instance *members = new_members(frame, structure, NULL);
    structure->kind = SYMBOL_STRUCTURE;
    for (const struct declaration *each = type->members; each; each = each->next) {
        struct symbol *member =
            instance_find(members, each->name)
                ? NULL
                : new_part(frame, structure, emit_text(frame->program, ".%s", each->name));
        if (!member)
            continue;
        member->address = each->address ? each->address : member->address;
        enter(members, each->name, member);
        symbol_take_type(frame, member, each->type, each->initial);
    }
}

static void add_pins(const struct frame *inside, const struct pin *pins, struct place place)
{
    for (const struct pin *pin = pins; pin->name; pin++) {
        struct symbol *symbol = symbol_new(inside, pin->name, SECTION_HIDDEN, place);
        if (!symbol)
            return;
        make_plain(symbol, block_pin_type(inside->instance->standard, pin));
        if (pin->alias)
            enter(inside->instance, pin->alias, symbol);
    }
}

/* Of the project's own POU or, with none, of a standard block. */
static void make_block(const struct frame *frame, struct symbol *block, const struct pou *pou,
                       const struct block_use *standard)
{
    struct frame inside = frame_inside(frame, new_members(frame, block, pou));
    block->kind = SYMBOL_BLOCK;
    if (pou) {
        declare_variables(&inside);
    } else {
        inside.instance->standard =
            pool_keep(compiler_of(frame)->pool, g_memdup2(standard, sizeof *standard));
        add_pins(&inside, standard->block->inputs, block->place);
        add_pins(&inside, standard->block->outputs, block->place);
    }
    if (!instance_find(inside.instance, "ENO"))
        (void)symbol_new(&inside, "ENO", SECTION_HIDDEN, block->place);
}

/* Beremiz defines HMI_BOOL and its like outside the project. */
static bool is_elementary(const char *name, enum number_type *type)
{
    return iec_type_named(g_ascii_strncasecmp(name, "HMI_", 4) == 0 ? name + 4 : name, type);
}

static void take_named(const struct frame *frame, struct symbol *symbol, const struct type *type)
{
    const struct library *library = compiler_of(frame)->library;
    const struct declaration *defined = library_find_type(library, type->name);
    const struct pou *pou = library_find_pou(library, type->name);
    enum number_type number = NUMBER_NONE;
    struct block_use standard;
    symbol->type_name = type->name;
    if (defined)
        symbol_take_type(frame, symbol, defined->type, defined->initial);
    else if (pou ? pou->kind != POU_FUNCTION : block_use_begin(&standard, type->name))
        make_block(frame, symbol, pou, &standard);
    else if (is_elementary(type->name, &number))
        make_plain(symbol, number);
    else
        symbol->kind = SYMBOL_FOREIGN;
    if (type->ranges)
        take_range(frame, symbol, type->ranges);
}

static void take_shape(const struct frame *frame, struct symbol *symbol, const struct type *type)
{
    if (type->kind == TYPE_NAMED) {
        take_named(frame, symbol, type);
    } else if (type->kind == TYPE_ARRAY) {
        make_array(frame, symbol, type);
    } else if (type->kind == TYPE_STRUCTURE) {
        make_structure(frame, symbol, type);
    } else if (type->kind == TYPE_ENUMERATION) {
        struct value first = enumerations_add(frame, type, NULL);
        make_plain(symbol, first.type);
        symbol->initial = first;
        symbol->enumeration = type;
        if (first.kind != VALUE_PLAIN)
            make_foreign(frame, symbol, " with computed values");
    } else {
        symbol->type_name = type->name;
        symbol->kind = SYMBOL_FOREIGN;
    }
}

void symbol_take_type(const struct frame *frame, struct symbol *symbol, const struct type *type,
                      const struct expression *initial)
{
    struct compiler *compiler = compiler_of(frame);
    symbol->kind = SYMBOL_FOREIGN;
    symbol->type_name = type->name ? type->name : symbol->type_name ? symbol->type_name : "STRUCT";
    if (compiler->type_depth > MAX_BLOCK_NESTING) {
        frame_refuse(frame, symbol->place,
                     "'%s' holds itself, or lies more than %d deep; unnest it", symbol->type_name,
                     MAX_BLOCK_NESTING);
        frame->compilation->is_halted = true;
    }
    if (!frame_spend(frame, 1, symbol->place))
        return;
    size_t first_part = compiler->symbols->len;
    compiler->type_depth++;
    take_shape(frame, symbol, type);
    compiler->type_depth--;
    if (initial && !set_initial(frame, symbol, initial))
        make_foreign(frame, symbol, " with a computed initial value");
    for (size_t i = first_part; symbol->kind == SYMBOL_FOREIGN && i < compiler->symbols->len; i++)
        ((struct symbol *)g_ptr_array_index(compiler->symbols, i))->section = SECTION_HIDDEN;
}
