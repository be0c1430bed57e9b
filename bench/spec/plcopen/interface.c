#include "spec/plcopen/interface.h"

#include "base/words.h"
#include "spec/iec/declare.h"
#include "spec/iec/standard.h"
#include "spec/iec/symbols.h"

static bool declare_interface(const struct frame *frame, unsigned depth);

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

static bool instantiate(const struct frame *frame, struct symbol *symbol, const xmlNode *variable,
                        unsigned depth)
{
    const xmlNode *pou = project_find_pou(frame_project(frame), symbol->type);
    const struct standard_block *standard = pou ? NULL : standard_find_block(symbol->type);
    if (!pou && !standard)
        return true;
    if (depth == MAX_BLOCK_NESTING)
        return refuse(frame, variable, "'%s' holds itself, or lies more than %d deep; unnest it",
                      symbol->type, MAX_BLOCK_NESTING);
    struct frame inner = *frame;
    inner.instance = symbol->instance = declare_instance(frame->compiler, symbol->name);
    if (pou)
        inner.instance->pou = pou_from_element(pou);
    inner.instance->standard = standard;
    return pou ? declare_interface(&inner, depth + 1) : declare_pins(&inner, xml_place(variable));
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
        const char *type = project_type_name(frame_project(frame), xml_child(variable, "type"));
        struct symbol *symbol = declare_symbol(
            frame, name, type, xml_flag(list, "constant") ? SECTION_CONSTANT : section,
            xml_place(variable));
        if (!symbol || !instantiate(frame, symbol, variable, depth))
            return false;
        symbol->address = xml_attribute(variable, "address");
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
    const xmlNode *interface = xml_child(frame_pou(frame), "interface");
    for (const xmlNode *list = xml_child(interface, NULL); list; list = xml_next(list, NULL)) {
        int section = words_find(LISTS, xml_name(list));
        if (section >= 0 && !declare_list(frame, list, (enum section)section, depth))
            return false;
    }
    return true;
}

/* CODESYS writes a list with several sections twice: in one piece, and inside that by section. */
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

bool interface_declare(struct frame *frame, struct pou pou)
{
    struct compiler *compiler = frame->compiler;
    g_autoptr(GPtrArray) lists = find_global_lists(frame_project(frame));
    note_shared_names(compiler, lists);
    for (size_t i = 0; i < lists->len; i++) {
        const xmlNode *list = g_ptr_array_index(lists, i);
        names_intern(compiler->global_lists, xml_attribute(list, "name"));
        if (!declare_list(frame, list, SECTION_LOCAL, 0))
            return false;
    }
    frame->instance = declare_instance(compiler, "");
    frame->instance->pou = pou;
    return declare_interface(frame, 0);
}
