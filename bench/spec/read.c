#include "spec/read.h"

#include "spec/formats.h"

static bool read_any(const struct source *source, struct program *program, struct error *error)
{
    g_autofree char *first_line = text_first_line(source, error);
    if (!first_line)
        return false;
    if (first_line[0] == '<')
        return spec_read_teloco(source, program, error);
    if (first_line[0] == '.' && g_ascii_isalpha(first_line[1]))
        return spec_read_kiss2(source, program, error);
    return spec_read_yaml(source, program, error);
}

void spec_choice_clear(struct spec_choice *choice)
{
    g_clear_pointer(&choice->pou, g_free);
    g_clear_pointer(&choice->inputs, g_free);
    g_clear_pointer(&choice->outputs, g_free);
}

struct program *spec_read(const struct source *source,
                          const struct spec_choice *choice G_GNUC_UNUSED, struct error *error)
{
    g_autoptr(Program) program = program_new(source->path);
    return read_any(source, program, error) ? g_steal_pointer(&program) : NULL;
}
