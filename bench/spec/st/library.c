#include "spec/st/library.h"

#include "base/words.h"

struct library *library_new(struct place place)
{
    struct library *library = g_new(struct library, 1);
    *library = (struct library){
        .pool = pool_new(),
        .place = place,
        .pous = g_ptr_array_new(),
        .types = g_ptr_array_new(),
        .pous_by_name = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL),
        .types_by_name = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL),
        .globals = g_ptr_array_new(),
        .tasked_programs = g_ptr_array_new(),
        .omissions = g_array_new(FALSE, FALSE, sizeof(struct omission)),
    };
    return library;
}

void library_free(struct library *library)
{
    if (!library)
        return;
    g_ptr_array_unref(library->pous);
    g_ptr_array_unref(library->types);
    g_hash_table_unref(library->pous_by_name);
    g_hash_table_unref(library->types_by_name);
    g_ptr_array_unref(library->globals);
    g_ptr_array_unref(library->tasked_programs);
    g_array_unref(library->omissions);
    pool_free(library->pool);
    g_free(library);
}

static bool check_free(const struct library *library, const char *name, struct place place,
                       struct error *error)
{
    return (!library_find_pou(library, name) && !library_find_type(library, name)) ||
           error_at(error, place, "'%s' is defined twice; give one application at a time", name);
}

void library_omit(struct library *library, struct place place, const char *words)
{
    g_array_append_vals(library->omissions, &(struct omission){place, words}, 1);
}

bool library_add_pou(struct library *library, struct pou *pou, struct error *error)
{
    if (!check_free(library, pou->name, pou->place, error))
        return false;
    g_ptr_array_add(library->pous, pou);
    g_hash_table_insert(library->pous_by_name, words_fold(pou->name), pou);
    return true;
}

bool library_add_type(struct library *library, struct declaration *type, struct error *error)
{
    if (!check_free(library, type->name, type->place, error))
        return false;
    g_ptr_array_add(library->types, type);
    g_hash_table_insert(library->types_by_name, words_fold(type->name), type);
    return true;
}

const struct pou *library_find_pou(const struct library *library, const char *name)
{
    g_autofree char *key = words_fold(name);
    return g_hash_table_lookup(library->pous_by_name, key);
}

const struct declaration *library_find_type(const struct library *library, const char *name)
{
    g_autofree char *key = words_fold(name);
    return g_hash_table_lookup(library->types_by_name, key);
}

const struct pou_action *pou_find_action(const struct pou *pou, const char *name)
{
    const struct pou_action *action = pou ? pou->actions : NULL;
    while (action && !words_equal(action->name, name))
        action = action->next;
    return action;
}

static const struct pou *only_one_of_kind(const struct library *library, enum pou_kind kind,
                                          size_t *count)
{
    const struct pou *found = NULL;
    *count = 0;
    for (size_t i = 0; i < library->pous->len; i++) {
        const struct pou *pou = g_ptr_array_index(library->pous, i);
        if (pou->kind == kind)
            found = ++*count == 1 ? pou : NULL;
    }
    return found;
}

static const struct pou *find_obvious_pou(const struct library *library)
{
    size_t programs = 0;
    size_t blocks = 0;
    const struct pou *program = only_one_of_kind(library, POU_PROGRAM, &programs);
    if (program || library->pous->len == 1)
        return program ? program : g_ptr_array_index(library->pous, 0);
    if (programs == 0)
        return only_one_of_kind(library, POU_FUNCTION_BLOCK, &blocks);
    if (library->tasked_programs->len == 1)
        return library_find_pou(library, g_ptr_array_index(library->tasked_programs, 0));
    return NULL;
}

static void append_name(void *pou, void *names)
{
    g_string_append_printf(names, "%s%s", ((GString *)names)->len > 0 ? ", " : "",
                           ((const struct pou *)pou)->name);
}

const struct pou *library_choose_pou(const struct library *library, const char *name,
                                     struct error *error)
{
    const struct pou *chosen = name ? library_find_pou(library, name) : find_obvious_pou(library);
    g_autoptr(GString) names = g_string_new(NULL);
    if (chosen)
        return chosen;
    g_ptr_array_foreach(library->pous, append_name, names);
    if (library->pous->len == 0)
        error_format_at(error, library->place, "the project has no POU; give it with its programs");
    else if (name)
        error_format_at(error, library->place, "there is no POU '%s'; choose from %s", name,
                        names->str);
    else
        error_format_at(error, library->place, "say with --pou which POU to take: %s", names->str);
    return NULL;
}
