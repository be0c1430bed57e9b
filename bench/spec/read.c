#include "spec/read.h"

#include "spec/yaml_spec.h"

struct program *spec_read(const struct source *source, struct error *error)
{
    g_autoptr(Program) program = program_new(source->path);
    return spec_read_yaml(source, program, error) ? g_steal_pointer(&program) : NULL;
}
