#include "base/yaml_tree.h"

#include "base/names.h"
#include "base/text.h"
#include "base/words.h"

#include <string.h>
#include <yaml.h>

struct builder {
    struct yaml_tree *tree;
    const char *text;
    yaml_parser_t parser;
    yaml_event_t event;
    GHashTable *anchors;
    size_t weight;
    size_t bytes;
    struct error *error;
};

static struct place place_of(const struct builder *builder, yaml_mark_t mark)
{
    return (struct place){builder->tree->path, (unsigned)mark.line + 1, (unsigned)mark.column + 1};
}

/* libyaml reports a forbidden character by its offset alone. */
static struct place place_of_offset(const struct builder *builder, size_t offset)
{
    struct place place = {builder->tree->path, 1, 1};
    for (size_t i = 0; i < offset && builder->text[i]; i++) {
        bool ends_line = builder->text[i] == '\n';
        place.line += ends_line;
        place.column = ends_line ? 1 : place.column + 1;
    }
    return place;
}

/* What comes along when an example is copied from a page of Markdown. */
static bool is_fence(const char *text, unsigned line)
{
    for (; *text && line > 1; text++)
        line -= *text == '\n';
    return g_str_has_prefix(text, "```");
}

static bool next_event(struct builder *builder)
{
    const yaml_parser_t *parser = &builder->parser;
    yaml_event_delete(&builder->event);
    if (yaml_parser_parse(&builder->parser, &builder->event))
        return true;
    struct place place = parser->error == YAML_READER_ERROR
                             ? place_of_offset(builder, parser->problem_offset)
                             : place_of(builder, parser->problem_mark);
    if (parser->error == YAML_SCANNER_ERROR && is_fence(builder->text, place.line))
        return error_at(builder->error, place, "this ``` is Markdown, not YAML; remove the line");
    return error_at(builder->error, place,
                    "not valid YAML: %s; indent with spaces, never tabs, close every bracket, "
                    "and quote text that holds ': ' or ' #'",
                    parser->problem ? parser->problem : "out of memory");
}

static void free_node(void *data)
{
    struct node *node = data;
    g_free(node->text);
    if (node->items)
        g_ptr_array_unref(node->items);
    g_free(node);
}

static struct node *add_node(struct builder *builder, enum node_kind kind)
{
    struct node *node = g_new0(struct node, 1);
    node->kind = kind;
    node->place = place_of(builder, builder->event.start_mark);
    node->weight = 1;
    builder->weight++;
    g_ptr_array_add(builder->tree->nodes, node);
    return node;
}

static struct node *build_scalar(struct builder *builder)
{
    const yaml_event_t *event = &builder->event;
    struct node *node = add_node(builder, NODE_SCALAR);
    g_autofree char *text = g_strdup((const char *)event->data.scalar.value);
    if (strlen(text) != event->data.scalar.length) {
        error_at(builder->error, node->place, "this text holds a zero byte; remove it");
        return NULL;
    }
    /* "!stop" is a tag to YAML, which would drop it from an expression without a word. */
    if (event->data.scalar.tag && event->data.scalar.tag[0] == '!') {
        error_at(builder->error, node->place, "YAML takes '%s' for a tag; put the text in quotes",
                 event->data.scalar.tag);
        return NULL;
    }
    yaml_scalar_style_t style = event->data.scalar.style;
    node->text = g_strdup(style == YAML_PLAIN_SCALAR_STYLE ? words_trim(text) : text);
    node->bytes = event->data.scalar.length;
    builder->bytes += node->bytes;
    if (style == YAML_SINGLE_QUOTED_SCALAR_STYLE || style == YAML_DOUBLE_QUOTED_SCALAR_STYLE)
        node->place.column++;
    return node;
}

static bool check_keys(const struct node *map, struct error *error)
{
    g_autoptr(Names) seen = names_new();
    for (size_t i = 0; i < node_count(map); i++) {
        const struct node *key = node_key(map, i);
        if (key->kind != NODE_SCALAR)
            return error_at(error, key->place, "a key must be a plain name; check the brackets");
        size_t first = names_intern(seen, key->text);
        if (first != i)
            return error_at(error, key->place, "duplicate key '%s', first on line %u; keep one",
                            key->text, node_key(map, first)->place.line);
    }
    return true;
}

static struct node *build_node(struct builder *builder, unsigned depth);

static struct node *build_collection(struct builder *builder, enum node_kind kind, unsigned depth)
{
    struct node *node = add_node(builder, kind);
    node->items = g_ptr_array_new();
    while (next_event(builder)) {
        yaml_event_type_t type = builder->event.type;
        if (type == YAML_SEQUENCE_END_EVENT || type == YAML_MAPPING_END_EVENT)
            return kind == NODE_LIST || check_keys(node, builder->error) ? node : NULL;
        struct node *item = build_node(builder, depth + 1);
        if (!item)
            return NULL;
        g_ptr_array_add(node->items, item);
        node->weight += item->weight;
        node->bytes += item->bytes;
    }
    return NULL;
}

static bool check_size(const struct builder *builder, unsigned depth)
{
    struct place place = place_of(builder, builder->event.start_mark);
    if (depth > MAX_YAML_DEPTH)
        return error_at(builder->error, place, "more than %d levels of nesting; simplify the file",
                        MAX_YAML_DEPTH);
    if (builder->weight > MAX_YAML_NODES || builder->bytes > MAX_DOCUMENT_BYTES)
        return error_at(builder->error, place,
                        "more than %d values or %d MiB of text, counting what aliases repeat; "
                        "simplify the file",
                        MAX_YAML_NODES, MAX_DOCUMENT_BYTES >> 20);
    return true;
}

static struct node *follow_alias(struct builder *builder, unsigned depth)
{
    const yaml_char_t *name = builder->event.data.alias.anchor;
    struct node *node = g_hash_table_lookup(builder->anchors, name);
    if (!node) {
        error_at(builder->error, place_of(builder, builder->event.start_mark),
                 "no anchor &%s is complete above; quote text that starts with *", name);
        return NULL;
    }
    builder->weight += node->weight;
    builder->bytes += node->bytes;
    return check_size(builder, depth) ? node : NULL;
}

static char *copy_anchor(const yaml_event_t *event)
{
    if (event->type == YAML_SCALAR_EVENT)
        return g_strdup((const char *)event->data.scalar.anchor);
    if (event->type == YAML_SEQUENCE_START_EVENT)
        return g_strdup((const char *)event->data.sequence_start.anchor);
    return g_strdup((const char *)event->data.mapping_start.anchor);
}

/* Builds the node that starts at the current event. */
static struct node *build_node(struct builder *builder, unsigned depth)
{
    yaml_event_type_t type = builder->event.type;
    if (!check_size(builder, depth))
        return NULL;
    if (type == YAML_ALIAS_EVENT)
        return follow_alias(builder, depth);

    g_autofree char *anchor = copy_anchor(&builder->event);
    enum node_kind kind = type == YAML_SEQUENCE_START_EVENT ? NODE_LIST : NODE_MAP;
    struct node *node =
        type == YAML_SCALAR_EVENT ? build_scalar(builder) : build_collection(builder, kind, depth);
    if (node && anchor)
        g_hash_table_insert(builder->anchors, g_steal_pointer(&anchor), node);
    return node;
}

static bool build_document(struct builder *builder)
{
    struct yaml_tree *tree = builder->tree;
    while (next_event(builder)) {
        yaml_event_type_t type = builder->event.type;
        if (type == YAML_STREAM_END_EVENT)
            return tree->root || error_at(builder->error, (struct place){tree->path, 1, 1},
                                          "the file is empty; start from one of the examples");
        if (type != YAML_DOCUMENT_START_EVENT)
            continue;
        struct node *root = next_event(builder) ? build_node(builder, 0) : NULL;
        if (!root)
            return false;
        if (node_count(root) == 0 && root->kind == NODE_SCALAR)
            continue;
        if (tree->root)
            return error_at(builder->error, root->place,
                            "a second YAML document starts here; remove the '---' above it");
        tree->root = root;
    }
    return false;
}

/*
 * Text from a web page or a word processor has no-break spaces. YAML takes them for letters, so a
 * line that is indented with them would belong to another block than it seems to. Those that lay
 * out a line, in its indentation and after its key, become plain spaces.
 */
static void mend_no_break_spaces(char *text)
{
    bool in_layout = true;
    bool in_key = true;
    char *out = text;
    for (const char *in = text; *in; in++) {
        char character = *in;
        if (in_layout && in[0] == NO_BREAK_SPACE[0] && in[1] == NO_BREAK_SPACE[1]) {
            character = ' ';
            in++;
        }
        *out++ = character;
        bool is_padding = character == ' ' || (in_key && character == '-');
        bool ends_key = in_key && character == ':';
        in_layout = character == '\n' || ends_key || (in_layout && is_padding);
        in_key = character == '\n' || (in_key && !ends_key);
    }
    *out = '\0';
}

struct yaml_tree *yaml_tree_read(const struct source *source, struct error *error)
{
    g_autofree char *text = text_read_document(source, error);
    if (!text)
        return NULL;
    mend_no_break_spaces(text);
    struct builder builder = {.text = text, .error = error};
    if (!yaml_parser_initialize(&builder.parser)) {
        error_set(error, ERROR_BENCH, "out of memory");
        return NULL;
    }
    yaml_parser_set_input_string(&builder.parser, (const unsigned char *)text, strlen(text));

    g_autoptr(GHashTable) anchors = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    builder.anchors = anchors;
    builder.tree = g_new0(struct yaml_tree, 1);
    builder.tree->path = g_strdup(source->path);
    builder.tree->nodes = g_ptr_array_new_with_free_func(free_node);
    if (!build_document(&builder))
        g_clear_pointer(&builder.tree, yaml_tree_free);

    yaml_event_delete(&builder.event);
    yaml_parser_delete(&builder.parser);
    return builder.tree;
}

void yaml_tree_free(struct yaml_tree *tree)
{
    if (!tree)
        return;
    g_ptr_array_unref(tree->nodes);
    g_free(tree->path);
    g_free(tree);
}

size_t node_count(const struct node *node)
{
    if (!node)
        return 0;
    if (node->kind == NODE_SCALAR)
        return node->text[0] != '\0';
    return node->kind == NODE_MAP ? node->items->len / 2 : node->items->len;
}

const struct node *node_item(const struct node *list, size_t index)
{
    return list->kind == NODE_LIST ? g_ptr_array_index(list->items, index) : list;
}

const struct node *node_key(const struct node *map, size_t index)
{
    return g_ptr_array_index(map->items, 2 * index);
}

const struct node *node_value(const struct node *map, size_t index)
{
    return g_ptr_array_index(map->items, 2 * index + 1);
}

const struct node *node_get(const struct node *map, const char *key)
{
    if (!map || map->kind != NODE_MAP)
        return NULL;
    for (size_t i = 0; i < node_count(map); i++) {
        if (words_equal(node_key(map, i)->text, key))
            return node_value(map, i);
    }
    return NULL;
}
