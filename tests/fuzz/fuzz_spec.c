/* Reads a specification in any format, and runs the program that it compiles to. */
#include "support.h"

#include "spec/booleans.h"
#include "spec/formats/read.h"
#include "spec/interpreter.h"

enum {
    SCANS = 4
};

static void run_briefly(const struct program *program)
{
    g_autoptr(Interpreter) interpreter = interpreter_new(program);
    struct values all = {.bits = bits_first(program_input_count(program)), .numbers = {-1, 1e9}};
    for (int scan = 0; scan < SCANS; scan++)
        interpreter_scan(interpreter, scan % 2 ? &all : &(struct values){0}, scan * MINUTE);
}

size_t LLVMFuzzerCustomMutator(uint8_t *data, size_t size, size_t room, unsigned seed)
{
    return fuzz_mutate_xml(data, size, room, seed);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct error error = {0};
    g_autoptr(Source) source = fuzz_source(data, size);
    g_autoptr(Program) program = spec_read(source, &(struct spec_choice){0}, &error);
    if (!program) {
        fuzz_check_refusal(&error);
        return 0;
    }
    run_briefly(program);
    if (program_has_numbers(program))
        program_free(program_as_booleans(program, &error));
    return 0;
}
