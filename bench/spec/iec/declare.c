#include "spec/iec/declare.h"

#include "spec/iec/enumerations.h"
#include "spec/iec/slots.h"
#include "spec/iec/types.h"

#include <string.h>

struct instance *declare_instance(struct compiler *compiler, const char *name,
                                  const struct pou *pou)
{
    struct instance *instance = g_new(struct instance, 1);
    *instance = (struct instance){
        .name = name, .pou = pou, .names = names_new(), .symbols = g_ptr_array_new()};
    g_ptr_array_add(compiler->instances, instance);
    return instance;
}

void instance_free(void *instance)
{
    struct instance *freed = instance;
    names_free(freed->names);
    g_ptr_array_unref(freed->symbols);
    g_clear_pointer(&freed->states, g_hash_table_unref);
    g_free(freed);
}

struct value declare_constant(const struct frame *frame, const struct expression *expression,
                              enum number_type type, const struct type *enumeration)
{
    struct compilation *compilation = frame->compilation;
    struct obstacles *obstacles = compilation->obstacles;
    g_autoptr(Obstacles) own = compilation->obstacles = obstacles_new();
    struct frame declaring = *frame;
    declaring.owner = NULL;
    declaring.enable = SLOT_TRUE;
    declaring.enumeration = enumeration;
    bool was_halted = compilation->is_halted;
    struct value value = evaluate(&declaring, expression);
    bool is_plain = value.kind == VALUE_PLAIN;
    /* Editors let a whole number start at 0.0. */
    if (value_is_real(value) && value.is_constant && value_is_whole(value_zero(type)))
        value = value_convert(frame, value, type);
    value = value_fit(&declaring, value, type, "", expression->place);
    bool is_constant = is_plain && obstacles_count(own) == 0 &&
                       (type == NUMBER_NONE ? value.slot <= SLOT_TRUE : value.is_constant);
    compilation->obstacles = obstacles;
    compilation->is_halted = was_halted;
    return is_constant ? value : value_refused();
}

static void declare_one(const struct frame *frame, const struct declaration *declaration,
                        const char *name, enum section section)
{
    struct error error;
    if (!name_check(declaration->name, declaration->place, &error)) {
        frame_pass_on(frame, error.message);
        return;
    }
    struct symbol *symbol = symbol_new(frame, name, section, declaration->place);
    if (!symbol)
        return;
    symbol->address = declaration->address ? declaration->address : "";
    symbol_take_type(frame, symbol, declaration->type, declaration->initial);
    if (declaration->is_retained)
        emit_notice(frame->program, symbol->place,
                    "'%s' is retained, so the bench's reset must be a cold one", symbol->name);
}

static void declare_external(const struct frame *frame, const struct declaration *external)
{
    const struct compiler *compiler = compiler_of(frame);
    struct frame outside = frame_inside(frame, compiler->globals);
    if (instance_find(compiler->globals, external->name) ||
        names_find(compiler->shared_names, external->name) >= 0)
        return;
    emit_notice(frame->program, external->place,
                "no global '%s' is declared, so this declaration is taken for it", external->name);
    declare_one(&outside, external, external->name, SECTION_LOCAL);
}

/* The constants come first, since the others' types and initial values may use them. */
void declare_variables(const struct frame *frame)
{
    const struct declaration *variables = frame->instance->pou->variables;
    for (const struct declaration *each = variables; each; each = each->next) {
        if (each->section == SECTION_CONSTANT)
            declare_one(frame, each, each->name, each->section);
    }
    for (const struct declaration *each = variables; each; each = each->next) {
        if (each->section == SECTION_EXTERNAL)
            declare_external(frame, each);
        else if (each->section != SECTION_CONSTANT)
            declare_one(frame, each, each->name, each->section);
    }
}

static void declare_some_globals(const struct frame *frame, bool are_constants)
{
    const struct compiler *compiler = compiler_of(frame);
    for (size_t i = 0; i < compiler->library->globals->len; i++) {
        const struct declaration *global = g_ptr_array_index(compiler->library->globals, i);
        bool is_shared = global->list && names_find(compiler->shared_names, global->name) >= 0;
        if ((global->section == SECTION_CONSTANT) == are_constants)
            declare_one(frame, global,
                        is_shared ? emit_text(frame->program, "%s.%s", global->list, global->name)
                                  : global->name,
                        global->section);
    }
}

static void declare_enumerations(const struct frame *frame)
{
    const GPtrArray *types = compiler_of(frame)->library->types;
    for (size_t i = 0; i < types->len; i++) {
        const struct declaration *defined = g_ptr_array_index(types, i);
        if (defined->type->kind == TYPE_ENUMERATION)
            (void)enumerations_add(frame, defined->type, defined->name);
    }
}

void declare_globals(const struct frame *frame)
{
    const struct compiler *compiler = compiler_of(frame);
    g_autoptr(Names) seen = names_new();
    for (size_t i = 0; i < compiler->library->globals->len; i++) {
        const struct declaration *global = g_ptr_array_index(compiler->library->globals, i);
        names_intern(names_find(seen, global->name) < 0 ? seen : compiler->shared_names,
                     global->name);
        if (global->list)
            names_intern(compiler->global_lists, global->list);
    }
    declare_enumerations(frame);
    declare_some_globals(frame, true);
    declare_some_globals(frame, false);
}

void declare_result(const struct frame *frame)
{
    const struct pou *pou = frame->instance->pou;
    bool is_chosen = pou == compiler_of(frame)->chosen;
    struct symbol *result =
        pou->result
            ? symbol_new(frame, pou->name, is_chosen ? SECTION_OUTPUT : SECTION_LOCAL, pou->place)
            : NULL;
    if (result)
        symbol_take_type(frame, result, pou->result, NULL);
}

struct instance *declare_function(const struct frame *frame, const struct pou *pou)
{
    struct compiler *compiler = compiler_of(frame);
    size_t first = compiler->symbols->len;
    struct frame inside =
        frame_inside(frame, declare_instance(compiler, frame_qualify(frame, pou->name), pou));
    declare_variables(&inside);
    declare_result(&inside);
    if (!instance_find(inside.instance, "ENO"))
        (void)symbol_new(&inside, "ENO", SECTION_HIDDEN, pou->place);
    slots_give(frame, first);
    /* Nothing else sees these variables, so they need no guard, which would make memories of them.
     */
    inside.enable = SLOT_TRUE;
    for (size_t i = 0; i < inside.instance->symbols->len; i++)
        symbol_restore(&inside, g_ptr_array_index(inside.instance->symbols, i));
    return inside.instance;
}

struct symbol *declare_hidden(const struct frame *frame, const char *name, slot_index slot,
                              struct place place)
{
    struct symbol *symbol = symbol_new(frame, name, SECTION_HIDDEN, place);
    if (symbol)
        symbol->slot = slot;
    return symbol;
}

/* NULL unless it is an address. */
static const char *type_at_address(const char *name)
{
    static const char SIZES[] = "BWDL";
    static const char *const TYPES[] = {"BYTE", "WORD", "DWORD", "LWORD"};
    if (name[0] != '%' || name[1] == '\0' || name[2] == '\0')
        return NULL;
    const char *size = strchr(SIZES, g_ascii_toupper(name[2]));
    return size ? TYPES[size - SIZES] : "BOOL";
}

struct symbol *declare_late_global(const struct frame *frame, const char *name, struct place place)
{
    struct compiler *compiler = compiler_of(frame);
    const struct pou *pou = library_find_pou(compiler->library, name);
    bool is_program = pou && pou->kind == POU_PROGRAM && pou != compiler->chosen;
    if (!frame->owner || (!is_program && !type_at_address(name)))
        return NULL;
    struct type *type = pool_make(compiler->pool, struct type);
    struct declaration *declaration = pool_make(compiler->pool, struct declaration);
    type->name = is_program ? pou->name : type_at_address(name);
    *declaration =
        (struct declaration){.name = is_program ? pou->name : pool_text(compiler->pool, "%s", name),
                             .place = place,
                             .type = type};
    declaration->address = is_program ? NULL : declaration->name;
    struct frame outside = frame_inside(frame, compiler->globals);
    size_t first = compiler->symbols->len;
    declare_one(&outside, declaration, declaration->name, SECTION_LOCAL);
    slots_give(frame, first);
    g_ptr_array_add(compiler->late_globals, declaration);
    return instance_find(compiler->globals, name);
}
