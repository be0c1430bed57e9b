#include "spec/expression/obstacles.h"

#include "spec/cone.h"

#include <string.h>

struct stand_in {
    slot_index slot;
    const char *message;
};

struct obstacles {
    GStringChunk *texts; /* in which equal texts are the same */
    GPtrArray *messages;
    GHashTable *is_listed;
    GArray *stand_ins;
};

struct obstacles *obstacles_new(void)
{
    struct obstacles *obstacles = g_new(struct obstacles, 1);
    *obstacles = (struct obstacles){g_string_chunk_new(1024), g_ptr_array_new(),
                                    g_hash_table_new(NULL, NULL),
                                    g_array_new(FALSE, FALSE, sizeof(struct stand_in))};
    return obstacles;
}

void obstacles_free(struct obstacles *obstacles)
{
    if (!obstacles)
        return;
    g_string_chunk_free(obstacles->texts);
    g_ptr_array_unref(obstacles->messages);
    g_hash_table_unref(obstacles->is_listed);
    g_array_unref(obstacles->stand_ins);
    g_free(obstacles);
}

/* Each is one line of a list. */
static char *keep(struct obstacles *obstacles, const char *message)
{
    g_autofree char *line = g_strdelimit(g_strdup(message), "\n", ' ');
    return g_string_chunk_insert_const(obstacles->texts, line);
}

void obstacles_add(struct obstacles *obstacles, const char *message)
{
    char *kept = keep(obstacles, message);
    if (g_hash_table_add(obstacles->is_listed, kept))
        g_ptr_array_add(obstacles->messages, kept);
}

void obstacles_add_stand_in(struct obstacles *obstacles, slot_index slot, const char *message)
{
    struct stand_in stand_in = {slot, keep(obstacles, message)};
    g_array_append_val(obstacles->stand_ins, stand_in);
}

void obstacles_weigh_stand_ins(struct obstacles *obstacles, const struct program *program)
{
    g_autoptr(Cone) cone = cone_new(program);
    for (size_t i = 0; i < program_output_count(program); i++)
        cone_add(cone, program_output_slot(program, i));
    for (size_t i = 0; i < obstacles->stand_ins->len; i++) {
        struct stand_in stand_in = g_array_index(obstacles->stand_ins, struct stand_in, i);
        if (cone_has(cone, stand_in.slot))
            obstacles_add(obstacles, stand_in.message);
    }
}

size_t obstacles_count(const struct obstacles *obstacles)
{
    return obstacles->messages->len;
}

bool obstacles_report(const struct obstacles *obstacles, struct error *error)
{
    enum {
        ROOM_FOR_THE_REST = 64
    };
    const GPtrArray *messages = obstacles->messages;
    if (messages->len == 0)
        return true;
    error_format(error, ERROR_INPUT, "%s", (const char *)g_ptr_array_index(messages, 0));
    error->is_list = true;
    for (guint i = 1; i < messages->len; i++) {
        const char *message = g_ptr_array_index(messages, i);
        if (strlen(error->message) + strlen(message) + ROOM_FOR_THE_REST > sizeof error->message)
            return error_suffix(error, "\nand %u more", messages->len - i);
        error_format_suffix(error, "\n%s", message);
    }
    return false;
}
