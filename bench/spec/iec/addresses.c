#include "spec/iec/addresses.h"

#include <string.h>

bool address_is_in(const struct symbol *symbol, const char *area)
{
    return g_ascii_strncasecmp(symbol->address, area, strlen(area)) == 0;
}

/* %I0.1 is %IX0.1. */
static char *plain_address(const char *address)
{
    char *upper = g_ascii_strup(address, -1);
    if (strlen(upper) > 2 && upper[2] == 'X')
        memmove(upper + 2, upper + 3, strlen(upper + 2));
    return upper;
}

static void join(const struct frame *trial, struct symbol *first, struct symbol *second,
                 struct program *program)
{
    if (first->kind != SYMBOL_PLAIN || second->kind != SYMBOL_PLAIN ||
        first->type != second->type) {
        frame_refuse(trial, second->place,
                     "'%s' shares %s with '%s', which is of another type; use one name for it",
                     second->name, second->address, first->name);
        return;
    }
    emit_notice(program, second->place, "'%s' shares %s with '%s', so the two are one variable",
                second->name, second->address, first->name);
    second->same_as = first;
    first->is_aliased = second->is_aliased = true;
    first->is_read |= second->is_read;
    first->is_written |= second->is_written;
    /* So that the trial shows what depends on either. */
    emit_copy(trial->program, first->slot, second->slot);
    emit_copy(trial->program, second->slot, first->slot);
}

void addresses_join(const struct frame *trial, struct program *program)
{
    const GPtrArray *symbols = compiler_of(trial)->symbols;
    g_autoptr(GHashTable) first_at = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    for (size_t i = 0; i < symbols->len; i++) {
        struct symbol *symbol = g_ptr_array_index(symbols, i);
        if (symbol->address[0] != '%' || g_str_has_suffix(symbol->address, "*") || !symbol->key ||
            symbol->section == SECTION_HIDDEN || !(symbol->is_read || symbol->is_written))
            continue;
        g_autofree char *address = plain_address(symbol->address);
        struct symbol *first = g_hash_table_lookup(first_at, address);
        if (first)
            join(trial, first, symbol, program);
        else
            g_hash_table_insert(first_at, g_steal_pointer(&address), symbol);
    }
    for (size_t i = 0; i < symbols->len; i++) {
        struct symbol *symbol = g_ptr_array_index(symbols, i);
        symbol->is_written |= symbol->same_as && symbol->same_as->is_written;
    }
}
