#include "spec/formats/read.h"

#include "base/text.h"
#include "spec/grafcet/teloco.h"
#include "spec/plcopen/read.h"
#include "spec/tables/kiss2.h"
#include "spec/yaml/read.h"

#include <string.h>

/* Teloco-style text has tags too, but none of these. */
static bool is_xml(const char *first_line)
{
    return first_line[0] == '<' &&
           (first_line[1] == '?' || first_line[1] == '!' || strstr(first_line, "project"));
}

static bool read_any(const struct source *source, const struct spec_choice *choice,
                     struct program *program, struct error *error)
{
    g_autofree char *first_line = text_first_line(source, error);
    if (!first_line)
        return false;
    if (is_xml(first_line))
        return spec_read_plcopen(source, choice, program, error);
    if (choice && !choice->is_shared && (choice->pou || choice->inputs || choice->outputs))
        return error_at(error, (struct place){.file = source->path},
                        "--pou, --inputs and --outputs are for PLCopen XML; leave them out");
    if (first_line[0] == '<')
        return spec_read_teloco(source, program, error);
    if (first_line[0] == '.' && g_ascii_isalpha(first_line[1]))
        return spec_read_kiss2(source, program, error);
    return spec_read_yaml(source, program, error);
}

struct program *spec_read(const struct source *source, const struct spec_choice *choice,
                          struct error *error)
{
    g_autoptr(Program) program = program_new(source->path);
    return read_any(source, choice, program, error) ? g_steal_pointer(&program) : NULL;
}
