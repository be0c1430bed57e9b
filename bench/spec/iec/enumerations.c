#include "spec/iec/enumerations.h"

#include "base/words.h"
#include "spec/iec/declare.h"
#include "spec/iec/references.h"

/* The table goes from a folded name, with or without its type's, to all that are so called. */
struct enumerated {
    const struct type *type;
    struct value value;
    const struct enumerated *next;
};

GHashTable *enumerations_new(void)
{
    return g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
}

static const struct enumerated *find(const struct frame *frame, const char *name)
{
    g_autofree char *key = words_fold(name);
    return g_hash_table_lookup(compiler_of(frame)->enumerated, key);
}

static void add(const struct frame *frame, const char *name, struct enumerated entry)
{
    struct compiler *compiler = compiler_of(frame);
    entry.next = find(frame, name);
    g_hash_table_insert(compiler->enumerated, words_fold(name),
                        pool_keep(compiler->pool, g_memdup2(&entry, sizeof entry)));
}

struct value enumerations_add(const struct frame *frame, const struct type *type, const char *name)
{
    g_autofree char *own_key = g_strdup_printf("%p", (const void *)type);
    enum number_type base = NUMBER_INT16;
    if (find(frame, own_key))
        return find(frame, own_key)->value;
    if (type->name && (!iec_type_named(type->name, &base) || !value_is_whole(value_zero(base))))
        base = NUMBER_INT16;
    struct value next = value_constant(0, base);
    for (const struct declaration *each = type->members; each; each = each->next) {
        struct value value =
            each->initial ? declare_constant(frame, each->initial, base, type) : next;
        next = value.kind == VALUE_PLAIN
                   ? value_convert(frame, value_whole((int64_t)(value.bits + 1)), base)
                   : value;
        value.enumeration = type;
        if (each == type->members)
            add(frame, own_key, (struct enumerated){type, value, NULL});
        else if (value.kind == VALUE_PLAIN && value.bits == 0 &&
                 find(frame, own_key)->value.bits != 0)
            emit_notice(frame->program, each->place,
                        "a variable with no initial value starts at '%s', but in some versions of "
                        "CODESYS at '%s'; give each one",
                        type->members->name, each->name);
        add(frame, each->name, (struct enumerated){type, value, NULL});
        if (name)
            add(frame, emit_text(frame->program, "%s.%s", name, each->name),
                (struct enumerated){type, value, NULL});
    }
    return type->members ? find(frame, own_key)->value : value_refused();
}

static struct value choose(const struct frame *frame, const struct enumerated *first,
                           const char *name, struct place place)
{
    bool is_clear = true;
    for (const struct enumerated *each = first; each; each = each->next) {
        if (each->type == frame->enumeration)
            return each->value;
        is_clear &= each->value.bits == first->value.bits;
    }
    if (!is_clear)
        frame_refuse(frame, place, "several types have a value '%s'; write it as TYPE#%s", name,
                     name);
    return first->value;
}

bool enumerations_read(const struct frame *frame, const struct expression *designator,
                       struct value *value)
{
    const struct expression *head =
        designator->kind == EXPRESSION_MEMBER ? designator->base : designator;
    if (head->kind != EXPRESSION_NAME || reference_find(frame, head->name))
        return false;
    g_autofree char *name = expression_dotted_name(designator);
    const struct enumerated *found = find(frame, name);
    if (!found)
        return false;
    *value = choose(frame, found, name, designator->place);
    if (value->kind == VALUE_FOREIGN)
        *value = value_foreign(frame, designator->place, "'%s' has a computed value", name);
    return true;
}
