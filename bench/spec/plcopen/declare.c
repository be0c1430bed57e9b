#include "spec/plcopen/declare.h"

#include "base/words.h"
#include "spec/plcopen/standard.h"
#include "spec/plcopen/symbols.h"

static bool declare_interface(const struct frame *frame, unsigned depth);

static struct instance *add_instance(struct compiler *compiler, const char *name)
{
    struct instance *instance = g_new0(struct instance, 1);
    instance->name = name;
    instance->names = names_new();
    instance->symbols = g_ptr_array_new();
    g_ptr_array_add(compiler->instances, instance);
    return instance;
}

void instance_free(void *instance)
{
    struct instance *freed = instance;
    names_free(freed->names);
    g_ptr_array_unref(freed->symbols);
    g_free(freed);
}

static struct symbol *add_symbol(const struct frame *frame, const char *name, const char *type,
                                 enum section section, const xmlNode *element)
{
    if (instance_find(frame->instance, name)) {
        error_format_at(frame->compiler->error, xml_place(element),
                        "'%s' is declared twice; rename one", name);
        return NULL;
    }
    struct symbol *symbol = g_new(struct symbol, 1);
    *symbol = (struct symbol){
        .name = frame_qualify(frame, name),
        .type = type,
        .address = xml_attribute(element, "address"),
        .place = xml_place(element),
        .section = section,
        .kind = VALUE_FOREIGN,
        .time_set_if = SLOT_TRUE,
        .is_outermost = frame->instance->name[0] == '\0',
        .is_global = frame->instance == frame->compiler->globals,
    };
    if (words_equal(type, "BOOL") || words_equal(type, "TIME"))
        symbol->kind = words_equal(type, "BOOL") ? VALUE_BOOL : VALUE_TIME;
    names_intern(frame->instance->names, name);
    g_ptr_array_add(frame->instance->symbols, symbol);
    g_ptr_array_add(frame->compiler->symbols, symbol);
    return symbol;
}

struct symbol *declare_hidden(const struct frame *frame, const char *name, slot_index slot,
                              const xmlNode *element)
{
    struct symbol *symbol = add_symbol(frame, name, "BOOL", SECTION_HIDDEN, element);
    if (symbol)
        symbol->slot = slot;
    return symbol;
}

static bool parse_initial_value(struct symbol *symbol, const xmlNode *holder)
{
    const xmlNode *structure = xml_child(holder, "structValue");
    if (symbol->instance && structure) {
        for (const xmlNode *value = xml_child(structure, "value"); value;
             value = xml_next(value, "value")) {
            struct symbol *member = instance_find(symbol->instance, xml_attribute(value, "member"));
            if (!member || !parse_initial_value(member, value))
                return false;
        }
        return true;
    }
    const char *text = xml_attribute(xml_child(holder, "simpleValue"), "value");
    if (symbol->kind == VALUE_TIME)
        return duration_parse(text, &symbol->time) == NULL;
    if (g_ascii_strncasecmp(text, "BOOL#", 5) == 0)
        text += 5;
    int literal = words_find((const char *const[]){"FALSE", "TRUE", "0", "1", NULL}, text);
    symbol->starts_true = literal % 2 == 1;
    return symbol->kind == VALUE_BOOL && literal >= 0;
}

/* One that cannot be read is refused only if it is used. */
static void set_initial_value(const struct frame *frame, struct symbol *symbol,
                              const xmlNode *holder)
{
    bool is_known = symbol->kind != VALUE_FOREIGN || symbol->instance;
    if (!holder || !is_known || parse_initial_value(symbol, holder))
        return;
    symbol->type = emit_text(frame->program, "%s with a computed initial value", symbol->type);
    symbol->kind = VALUE_FOREIGN;
    symbol->instance = NULL;
}

static bool declare_pins(const struct frame *frame, const xmlNode *variable)
{
    for (const struct pin *pin = frame->instance->standard->pins; pin->name; pin++) {
        struct symbol *symbol = add_symbol(frame, pin->name, pin->type, SECTION_HIDDEN, variable);
        if (!symbol)
            return false;
        if (pin->alias) {
            names_intern(frame->instance->names, pin->alias);
            g_ptr_array_add(frame->instance->symbols, symbol);
        }
    }
    return true;
}

static bool instantiate(const struct frame *frame, struct symbol *symbol, const xmlNode *variable,
                        unsigned depth)
{
    const xmlNode *pou = project_find_pou(frame->compiler->project, symbol->type);
    const struct standard_block *standard = pou ? NULL : standard_find_block(symbol->type);
    if (!pou && !standard)
        return true;
    if (depth == MAX_BLOCK_NESTING)
        return refuse(frame, variable, "'%s' holds itself, or lies more than %d deep; unnest it",
                      symbol->type, MAX_BLOCK_NESTING);
    struct frame inner = *frame;
    inner.instance = symbol->instance = add_instance(frame->compiler, symbol->name);
    inner.instance->pou = pou;
    inner.instance->standard = standard;
    return pou ? declare_interface(&inner, depth + 1) : declare_pins(&inner, variable);
}

static bool declare_list(const struct frame *frame, const xmlNode *list, enum section section,
                         unsigned depth)
{
    for (const xmlNode *variable = xml_child(list, "variable"); variable;
         variable = xml_next(variable, "variable")) {
        const char *name = xml_attribute(variable, "name");
        if (frame->compiler->symbols->len >= MAX_SYMBOLS)
            return refuse(frame, variable, "more than %d variables; choose a smaller POU",
                          MAX_SYMBOLS);
        if (!name_check(name, xml_place(variable), frame->compiler->error))
            return false;
        const char *list_name = xml_is(list, "globalVars") ? xml_attribute(list, "name") : "";
        if (list_name[0] != '\0' && names_find(frame->compiler->shared_names, name) >= 0)
            name = emit_text(frame->program, "%s.%s", list_name, name);
        const char *type = project_type_name(frame->compiler->project, xml_child(variable, "type"));
        struct symbol *symbol = add_symbol(
            frame, name, type, xml_flag(list, "constant") ? SECTION_CONSTANT : section, variable);
        if (!symbol || !instantiate(frame, symbol, variable, depth))
            return false;
        set_initial_value(frame, symbol, xml_child(variable, "initialValue"));
        if (xml_flag(list, "retain") || xml_flag(list, "persistent"))
            emit_notice(frame->program, symbol->place,
                        "'%s' is retained, so the bench's reset must be a cold one", symbol->name);
    }
    return true;
}

/* External variables need no symbol: a name that the POU lacks is looked for in the globals. */
static bool declare_interface(const struct frame *frame, unsigned depth)
{
    static const char *const LISTS[] = {
        [SECTION_LOCAL] = "localVars",    [SECTION_INPUT] = "inputVars",
        [SECTION_OUTPUT] = "outputVars",  [SECTION_IN_OUT] = "inOutVars",
        [SECTION_TEMPORARY] = "tempVars", NULL};
    const xmlNode *interface = xml_child(frame->instance->pou, "interface");
    for (const xmlNode *list = xml_child(interface, NULL); list; list = xml_next(list, NULL)) {
        int section = words_find(LISTS, xml_name(list));
        if (section >= 0 && !declare_list(frame, list, (enum section)section, depth))
            return false;
    }
    return true;
}

/* CODESYS writes a list that has several sections twice: in one piece, and inside that by section.
 */
static GPtrArray *find_global_lists(const struct project *project)
{
    g_autoptr(GPtrArray) all = xml_find_all(project->root, "globalVars");
    GPtrArray *lists = g_ptr_array_new();
    for (size_t i = 0; i < all->len; i++) {
        if (!xml_find(g_ptr_array_index(all, i), "globalVars"))
            g_ptr_array_add(lists, g_ptr_array_index(all, i));
    }
    return lists;
}

static void note_shared_names(struct compiler *compiler, const GPtrArray *lists)
{
    g_autoptr(Names) seen = names_new();
    for (size_t i = 0; i < lists->len; i++) {
        for (const xmlNode *variable = xml_child(g_ptr_array_index(lists, i), "variable"); variable;
             variable = xml_next(variable, "variable")) {
            const char *name = xml_attribute(variable, "name");
            names_intern(names_find(seen, name) < 0 ? seen : compiler->shared_names, name);
        }
    }
}

bool declare_all(struct compiler *compiler, const xmlNode *pou, struct frame *frame)
{
    g_autoptr(GPtrArray) lists = find_global_lists(compiler->project);
    note_shared_names(compiler, lists);
    compiler->globals = add_instance(compiler, "");
    *frame = (struct frame){compiler, compiler->program, compiler->globals, SLOT_TRUE, SLOT_FALSE};
    for (size_t i = 0; i < lists->len; i++) {
        const xmlNode *list = g_ptr_array_index(lists, i);
        names_intern(compiler->global_lists, xml_attribute(list, "name"));
        if (!declare_list(frame, list, SECTION_LOCAL, 0))
            return false;
    }
    frame->instance = add_instance(compiler, "");
    frame->instance->pou = pou;
    return declare_interface(frame, 0);
}

void declare_slots(struct compiler *compiler)
{
    struct program *program = compiler->program;
    for (size_t i = 0; i < compiler->symbols->len; i++) {
        struct symbol *symbol = g_ptr_array_index(compiler->symbols, i);
        if (symbol->kind != VALUE_BOOL)
            continue;
        if (symbol->section == SECTION_HIDDEN)
            symbol->slot = emit_slot(program);
        else if (symbol->slot == SLOT_FALSE)
            symbol->slot = emit_variable(program, symbol->name, symbol->place)->slot;
        if (symbol->starts_true)
            emit_into(program, OP_OR, symbol->slot, symbol->slot, emit_not(program, SLOT_STARTED));
    }
}
