#include "spec/iec/compile.h"

#include "base/words.h"
#include "spec/iec/addresses.h"
#include "spec/iec/differences.h"
#include "spec/iec/signals.h"

#include <string.h>

static void tell_of_project(const struct pass *pass, struct program *program)
{
    const struct library *library = pass->compiler.library;
    const struct pou *chosen = pass->compiler.chosen;
    for (size_t i = 0; chosen->kind == POU_PROGRAM && i < library->pous->len; i++) {
        const struct pou *pou = g_ptr_array_index(library->pous, i);
        const struct symbol *called = instance_find(pass->compiler.globals, pou->name);
        if (pou != chosen && pou->kind == POU_PROGRAM && !(called && called->calls > 0))
            emit_notice(program, pou->place,
                        "the program '%s' is left out; it must not write what '%s' uses", pou->name,
                        chosen->name);
    }
    for (size_t i = 0; i < library->omissions->len; i++) {
        struct omission omission = g_array_index(library->omissions, struct omission, i);
        emit_notice(program, omission.place, "%s", omission.words);
    }
    if (library->interval && strpbrk(library->interval, "123456789"))
        emit_notice(program, library->interval_place,
                    "a task has the interval %s; the bench's settle and tolerance, and the --scan "
                    "of 'gen', must allow for the PLC's scan",
                    library->interval);
}

/* With no signals there is no second pass, so what the trial met is all that can be listed. */
static bool choose_signals(const struct pass *trial, const struct spec_choice *choice,
                           struct program *program, struct error *error)
{
    struct obstacles *obstacles = pass_obstacles(trial);
    size_t met = obstacles_count(obstacles);
    addresses_join(&trial->frame, program);
    if (trial->compiler.compilation.is_halted || obstacles_count(obstacles) > met)
        return obstacles_report(obstacles, error);
    if (signals_choose(&trial->frame, choice, program, error))
        return true;
    if (met == 0 || choice->inputs || choice->outputs)
        frame_pass_on(&trial->frame, error->message);
    return obstacles_report(obstacles, error);
}

static bool has_written(const struct pass *trial)
{
    const GPtrArray *symbols = trial->compiler.symbols;
    for (size_t i = 0; i < symbols->len; i++) {
        if (((const struct symbol *)g_ptr_array_index(symbols, i))->is_written)
            return true;
    }
    return false;
}

static struct dialect *dialect_for(const struct library *library, const struct spec_choice *choice)
{
    return choice->dialect
               ? dialect_new((enum dialect_name)words_find(DIALECT_NAMES, choice->dialect))
               : dialect_new_unchosen(library->is_from_codesys);
}

bool iec_compile(const struct library *library, const struct spec_choice *choice,
                 struct program *program, struct error *error)
{
    g_autoptr(Dialect) dialect = dialect_for(library, choice);
    struct pass_request request = {library, library_choose_pou(library, choice->pou, error),
                                   dialect, NULL};
    if (!request.pou)
        return false;
    g_autoptr(Program) scratch = program_new(program->path);
    g_autoptr(Pass) trial = pass_run(&request, scratch);
    program->name = emit_text(program, "%s", request.pou->name);
    program->is_plc_project = true;
    if (!choose_signals(trial, choice, program, error))
        return false;
    tell_of_project(trial, program);
    request.trial = trial;
    dialect_forget_places(dialect);
    g_autoptr(Pass) pass = pass_run(&request, program);
    if (!obstacles_report(pass_obstacles(pass), error))
        return false;
    if (!has_written(trial))
        return error_at(error, request.pou->place, "'%s' writes nothing; choose another with --pou",
                        request.pou->name);
    if (!dialect->is_chosen)
        differences_tell(&request, program);
    return true;
}
