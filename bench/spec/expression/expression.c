#include "spec/expression/expression.h"

#include "base/words.h"
#include "spec/expression/inline_blocks.h"
#include "spec/expression/teloco.h"

#include <string.h>

struct request {
    const struct scope *scope;
    const char *text;
    struct origin origin;
    bool is_teloco;
    /* What is made of the value, while obstacles can still be noted. */
    struct value (*finish)(const struct frame *frame, struct value value,
                           const struct request *request);
    slot_index target;
};

static bool compile(const struct request *request, struct value *result, struct error *error)
{
    const struct scope *scope = request->scope;
    g_autoptr(Pool) pool = pool_new();
    g_autoptr(Obstacles) obstacles = obstacles_new();
    struct cursor cursor = cursor_begin(request->text, request->origin.place, pool, error);
    cursor.tags = scope->names;
    const struct expression *expression =
        request->is_teloco ? parse_teloco_condition(&cursor) : parse_whole_expression(&cursor);
    if (!expression)
        return false;
    struct scoped_compilation scoped = {
        {.program = scope->program, .obstacles = obstacles, .resolver = &SCOPE_RESOLVER}, scope};
    struct frame frame = {.compilation = &scoped.compilation,
                          .program = scope->program,
                          .enable = SLOT_TRUE,
                          .owner = request->origin.owner};
    *result = request->finish(&frame, evaluate(&frame, expression), request);
    return obstacles_report(obstacles, error);
}

static struct value as_condition(const struct frame *frame, struct value value,
                                 const struct request *request)
{
    return value_of_bool(value_condition(frame, value, request->origin.place));
}

static bool compile_condition(struct request request, slot_index *result, struct error *error)
{
    struct value value;
    request.finish = as_condition;
    if (!compile(&request, &value, error))
        return false;
    *result = value.slot;
    return true;
}

bool expression_compile(const struct scope *scope, const char *text, struct origin origin,
                        slot_index *result, struct error *error)
{
    return compile_condition((struct request){scope, text, origin, .is_teloco = false}, result,
                             error);
}

bool expression_compile_teloco(const struct scope *scope, const char *text, struct origin origin,
                               slot_index *result, struct error *error)
{
    return compile_condition((struct request){scope, text, origin, .is_teloco = true}, result,
                             error);
}

static bool is_read_so_far(const struct program *program, slot_index slot)
{
    for (size_t i = 0; i < program->instructions->len; i++) {
        slot_index reads[3];
        for (size_t j = instruction_reads(program, program_instruction(program, i), reads);
             j-- > 0;) {
            if (reads[j] == slot)
                return true;
        }
    }
    return false;
}

/* A name that is no signal, and states no type, takes that of its equation. */
static void adopt_type(const struct frame *frame, struct value value, const struct request *request)
{
    struct program *program = frame->program;
    bool is_digit = value.is_constant && value.type == NUMBER_WHOLE_LITERAL && value.bits <= 1;
    if (!value_is_number(value) || is_digit ||
        request->target < program_output_slot(program, program_output_count(program)) ||
        program_slot_type(program, request->target) != NUMBER_NONE)
        return;
    if (is_read_so_far(program, request->target))
        frame_refuse(frame, request->origin.place,
                     "'%s' is a number, but is read before it is worked out; move its equation up, "
                     "or write it as {is: EXPRESSION, type: INT}",
                     frame->owner);
    emit_slot_type(program, request->target,
                   value.type == NUMBER_WHOLE_LITERAL ? NUMBER_INT64 : value.type);
}

static struct value assign(const struct frame *frame, struct value value,
                           const struct request *request)
{
    adopt_type(frame, value, request);
    value = value_fit(frame, value, program_slot_type(frame->program, request->target),
                      frame->owner, request->origin.place);
    emit_copy(frame->program, request->target, value_slot(frame, value));
    return value;
}

bool expression_assign(const struct scope *scope, const char *text, struct origin origin,
                       slot_index target, struct error *error)
{
    struct value value;
    uint32_t first = scope->program->instructions->len;
    bool compiled =
        compile(&(struct request){scope, text, origin, false, assign, target}, &value, error);
    emit_rung(scope->program, RUNG_EQUATION, origin, first, text, strlen(text));
    return compiled;
}

static struct value as_constant(const struct frame *frame, struct value value,
                                const struct request *request)
{
    if (value.kind == VALUE_PLAIN && !value.is_constant && value.slot > SLOT_TRUE)
        frame_refuse(frame, request->origin.place,
                     "a constant is a number, a time, TRUE or FALSE, and may use only earlier "
                     "constants; put anything else under 'logic'");
    value.written = NULL; /* the tree is about to be freed */
    return value;
}

bool expression_constant(const struct scope *scope, const char *text, struct place place,
                         struct value *constant, struct error *error)
{
    return compile(&(struct request){scope, text, {.place = place}, .finish = as_constant},
                   constant, error);
}

bool expression_check_name(const char *name, struct place place, struct error *error)
{
    if (!name_check(name, place, error))
        return false;
    if (words_find(KEYWORDS("NOT", "AND", "XOR", "OR", "TRUE", "FALSE"), name) >= 0)
        return error_at(error, place, "'%s' is a word of the expressions; choose another name",
                        name);
    if (strpbrk(name, "\",;") || name[strspn(name, G_CSET_DIGITS ".-+ ")] == '\0')
        return error_at(error, place,
                        "'%s' cannot be a name; give it a letter, and no quote, comma or semicolon",
                        name);
    return true;
}
