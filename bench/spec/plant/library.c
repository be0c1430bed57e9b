#include "spec/plant/library.h"

#include "base/text.h"
#include "base/texts.h"

#include <string.h>

/* Each file follows a line of this and its type, which makes the whole a stream of YAML. */
#define MARK "\n--- # component: "
#define FOLDER "components"
#define TYPE_CHARACTERS G_CSET_a_2_z G_CSET_A_2_Z G_CSET_DIGITS "-_"

static bool is_type(const char *text)
{
    return text && text[0] != '\0' && text[strspn(text, TYPE_CHARACTERS)] == '\0';
}

/* Cuts a piece of a joined text after its first line, which is its type, and gives the rest. */
static const char *split_piece(char *piece)
{
    char *end = strchr(piece, '\n');
    if (!end)
        return "";
    *end = '\0';
    return end + 1;
}

static char *built_in_text(const char *type)
{
    g_auto(GStrv) pieces = g_strsplit(BUILT_IN_COMPONENTS, MARK, -1);
    for (char **piece = pieces + 1; *piece; piece++) {
        const char *text = split_piece(*piece);
        if (strcmp(*piece, type) == 0)
            return g_strdup(text);
    }
    return NULL;
}

static char *built_in_types(void)
{
    g_auto(GStrv) pieces = g_strsplit(BUILT_IN_COMPONENTS, MARK, -1);
    for (char **piece = pieces + 1; *piece; piece++)
        split_piece(*piece);
    return g_strjoinv(", ", pieces + 1);
}

/* One that is nowhere is left for the reader to refuse. */
static bool join_component(GString *joined, const char *folder, const char *type,
                           struct error *error)
{
    g_autofree char *mark = g_strconcat(MARK, type, "\n", NULL);
    g_autofree char *path = g_strdup_printf("%s/" FOLDER "/%s.yaml", folder, type);
    g_autofree char *text = NULL;
    if (strstr(joined->str, mark))
        return true;
    if (g_file_test(path, G_FILE_TEST_EXISTS)) {
        g_autoptr(Source) source = source_open(path, error);
        if (!source || !(text = text_read_document(source, error)))
            return false;
    } else {
        text = built_in_text(type);
    }
    if (text)
        g_string_append(g_string_append(joined, mark), text);
    return true;
}

static bool join_components(GString *joined, const struct source *source, const char *path,
                            struct error *error)
{
    g_autofree char *folder = g_path_get_dirname(path);
    g_autoptr(YamlTree) tree = yaml_tree_read(source, error);
    if (!tree)
        return false;
    const struct node *components = node_get(tree->root, "components");
    for (size_t i = 0; components && components->kind == NODE_MAP && i < node_count(components);
         i++) {
        const struct node *type = node_get(node_value(components, i), "type");
        if (type && is_type(type->text) && !join_component(joined, folder, type->text, error))
            return false;
    }
    return true;
}

struct source *plant_open(const char *path, const char *name, struct error *error)
{
    g_autoptr(Source) source = source_open_as(path, name, error);
    g_autofree char *text = source ? text_read_document(source, error) : NULL;
    if (!text)
        return NULL;
    g_autoptr(GString) joined = g_string_new(text);
    if (!strstr(text, MARK) && !join_components(joined, source, path, error))
        return NULL;
    return joined->len == strlen(text)
               ? g_steal_pointer(&source)
               : source_from_memory(source->path, joined->str, joined->len, error);
}

bool plant_file_is_one(const char *path)
{
    struct error ignored;
    g_autoptr(Source) source =
        g_file_test(path, G_FILE_TEST_IS_REGULAR) ? source_open(path, &ignored) : NULL;
    g_auto(PlantFiles) files = {0};
    return source && plant_files_read(&files, source, &ignored) &&
           (node_get(files.plant->root, "automata") || node_get(files.plant->root, "components"));
}

static struct yaml_tree *read_piece(const char *name, const char *text, struct error *error)
{
    g_autoptr(Source) source = source_from_memory(name, text, strlen(text), error);
    return source ? yaml_tree_read(source, error) : NULL;
}

static void free_tree(void *tree)
{
    yaml_tree_free(tree);
}

bool plant_files_read(struct plant_files *files, const struct source *source, struct error *error)
{
    g_autofree char *text = text_read_document(source, error);
    if (!text)
        return false;
    g_auto(GStrv) pieces = g_strsplit(text, MARK, -1);
    files->components = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, free_tree);
    files->plant = read_piece(source->path, pieces[0] ? pieces[0] : "", error);
    for (size_t i = 1; files->plant && pieces[0] && pieces[i]; i++) {
        const char *own = split_piece(pieces[i]);
        g_autofree char *name = g_strdup_printf(FOLDER "/%s.yaml", pieces[i]);
        struct yaml_tree *tree = read_piece(name, own, error);
        if (!tree)
            return false;
        g_hash_table_insert(files->components, g_strdup(pieces[i]), tree);
    }
    return files->plant != NULL;
}

void plant_files_clear(struct plant_files *files)
{
    g_clear_pointer(&files->plant, yaml_tree_free);
    g_clear_pointer(&files->components, g_hash_table_unref);
}

const struct node *plant_files_component(const struct plant_files *files, const struct node *type,
                                         struct error *error)
{
    const struct yaml_tree *tree = g_hash_table_lookup(files->components, type->text);
    if (tree)
        return tree->root;
    g_autofree char *types = built_in_types();
    error_format_at(error, type->place,
                    "there is no component '%s'; use one of %s, or put your own in " FOLDER
                    "/TYPE.yaml beside this file",
                    type->text, types);
    return NULL;
}
