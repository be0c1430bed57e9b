#include "spec/emit.h"

#include <stdarg.h>

const char *emit_text(struct program *program, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *text = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    return g_string_chunk_insert_const(program->strings, text);
}

static const char *keep(struct program *program, const char *text)
{
    return text ? g_string_chunk_insert_const(program->strings, text) : NULL;
}

struct place emit_place(struct program *program, struct place place)
{
    return (struct place){place.file ? keep(program, place.file) : program->path, place.line,
                          place.column};
}

void emit_notice(struct program *program, struct place place, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *text = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    g_autofree char *notice =
        g_strdup_printf("%s:%u: %s", emit_place(program, place).file, MAX(place.line, 1), text);
    /* Code that is expanded many times has its say once. Kept texts that are equal are the same. */
    if (g_hash_table_add(program->noticed, (char *)keep(program, notice)))
        g_ptr_array_add(program->notices, g_steal_pointer(&notice));
}

bool emit_check_size(const struct program *program, struct place place, struct error *error)
{
    return program->instructions->len <= MAX_INSTRUCTIONS ||
           error_at(error, place, "more than %d operations; split the specification",
                    MAX_INSTRUCTIONS);
}

bool emit_signal(struct program *program, bool is_input, const char *name, struct place place,
                 struct error *error)
{
    program->slot_count++;
    return signals_declare(&program->signals, is_input, name, place, error);
}

slot_index emit_slot(struct program *program)
{
    return (slot_index)program->slot_count++;
}

struct variable *emit_variable(struct program *program, const char *name, struct place place)
{
    struct variable variable = {.name = keep(program, name),
                                .place = emit_place(program, place),
                                .slot = emit_slot(program)};
    g_array_append_val(program->variables, variable);
    return &g_array_index(program->variables, struct variable, program->variables->len - 1);
}

void emit_rule(struct program *program, GArray *rules, const char *text, struct place place,
               slot_index slot)
{
    struct rule rule = {keep(program, text), emit_place(program, place), slot};
    g_array_append_val(rules, rule);
}

void emit_location(struct program *program, const char *name, const char *address)
{
    struct location location = {keep(program, name), keep(program, address)};
    g_array_append_val(program->locations, location);
}

void emit_annotation(struct program *program, struct annotation annotation)
{
    struct annotation *known =
        (struct annotation *)program_find_annotation(program, annotation.name);
    if (!known) {
        g_array_append_vals(program->annotations,
                            &(struct annotation){.name = keep(program, annotation.name)}, 1);
        known =
            &g_array_index(program->annotations, struct annotation, program->annotations->len - 1);
    }
    known->description =
        annotation.description ? keep(program, annotation.description) : known->description;
    known->requirement =
        annotation.requirement ? keep(program, annotation.requirement) : known->requirement;
}

void emit_site(struct program *program, enum site_kind kind, struct origin origin,
               const char *detail, const char *other)
{
    /* Rules have no owner: they are no part of what the PLC does. */
    if (!origin.owner)
        return;
    struct site site = {
        .kind = kind,
        .instruction = program->instructions->len - 1,
        .place = emit_place(program, origin.place),
        .owner = keep(program, origin.owner),
        .detail = keep(program, detail),
        .other = keep(program, other),
    };
    g_array_append_val(program->sites, site);
}

/* On one line, and no longer than anyone would read. */
static const char *keep_source(struct program *program, const char *text, size_t length)
{
    enum {
        LONGEST_TEXT = 400
    };
    g_autoptr(GString) line = g_string_new(NULL);
    size_t at = 0;
    for (; at < length && line->len < LONGEST_TEXT; at++) {
        if (!g_ascii_isspace(text[at]))
            g_string_append_c(line, text[at]);
        else if (at > 0 && !g_ascii_isspace(text[at - 1]))
            g_string_append_c(line, ' ');
    }
    g_autofree char *valid = g_utf8_make_valid(g_strchomp(line->str), -1);
    return emit_text(program, "%s%s", valid, at < length ? "..." : "");
}

void emit_rung(struct program *program, enum rung_kind kind, struct origin origin, uint32_t first,
               const char *text, size_t length)
{
    if (!origin.owner || first == program->instructions->len)
        return;
    struct rung rung = {kind,
                        keep(program, origin.owner),
                        emit_place(program, origin.place),
                        text ? keep_source(program, text, length) : NULL,
                        first,
                        program->instructions->len};
    g_array_append_val(program->rungs, rung);
}

void emit_into(struct program *program, enum opcode opcode, slot_index target, slot_index a,
               slot_index b)
{
    struct instruction instruction = {.opcode = opcode, .target = target, .a = a, .b = b};
    g_array_append_val(program->instructions, instruction);
}

void emit_copy(struct program *program, slot_index target, slot_index a)
{
    emit_into(program, OP_COPY, target, a, SLOT_FALSE);
}

slot_index emit(struct program *program, enum opcode opcode, slot_index a, slot_index b)
{
    slot_index target = emit_slot(program);
    emit_into(program, opcode, target, a, b);
    return target;
}

slot_index emit_not(struct program *program, slot_index a)
{
    return emit(program, OP_NOT, a, SLOT_FALSE);
}

slot_index emit_inverse(struct program *program, slot_index a)
{
    if (a == SLOT_FALSE || a == SLOT_TRUE)
        return a == SLOT_FALSE ? SLOT_TRUE : SLOT_FALSE;
    return emit_not(program, a);
}

slot_index emit_and_not(struct program *program, slot_index a, slot_index b)
{
    return emit(program, OP_AND, a, emit_not(program, b));
}

slot_index emit_operand(struct program *program, slot_index a, bool negated, struct origin origin,
                        const char *text)
{
    slot_index result = emit(program, negated ? OP_NOT : OP_COPY, a, SLOT_FALSE);
    emit_site(program, SITE_OPERAND, origin, text, NULL);
    return result;
}

slot_index emit_gate(struct program *program, enum opcode opcode, slot_index a, slot_index b,
                     struct origin origin, const char *a_text, const char *b_text)
{
    slot_index result = emit(program, opcode, a, b);
    emit_site(program, SITE_GATE, origin, b_text, a_text);
    return result;
}

slot_index emit_memory(struct program *program, enum opcode opcode, slot_index set,
                       slot_index reset, struct origin origin)
{
    const char *name = emit_text(program, "%s (%s)", origin.owner, opcode_name(opcode));
    slot_index memory = emit_variable(program, name, origin.place)->slot;
    emit_into(program, opcode, memory, set, reset);
    emit_site(program, SITE_MEMORY, origin, name, NULL);
    return memory;
}

const char *emit_timer_name(struct program *program, const char *owner, enum opcode opcode,
                            nanos delay)
{
    return emit_text(program, "%s (%s%s%s)", owner, opcode_name(opcode), delay > 0 ? " " : "",
                     delay > 0 ? duration_exact(delay).text : "");
}

uint32_t emit_new_timer(struct program *program, enum opcode opcode, nanos delay,
                        struct origin origin)
{
    struct timer timer = {
        .name = emit_timer_name(program, origin.owner, opcode, delay),
        .place = emit_place(program, origin.place),
        .delay = delay,
        .slots = emit_slot(program),
    };
    program->slot_count += TIMER_SLOTS - 1;
    return g_array_append_val(program->timers, timer)->len - 1;
}

slot_index emit_action(struct program *program, slot_index applies, struct origin origin,
                       const char *text)
{
    slot_index result = emit(program, OP_COPY, applies, SLOT_FALSE);
    emit_site(program, SITE_ACTION, origin, text, NULL);
    return result;
}
