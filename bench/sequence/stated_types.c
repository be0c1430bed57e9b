#include "sequence/stated_types.h"

#include "base/texts.h"
#include "base/words.h"

#include <string.h>

#define PREFIX "type of "

static enum number_type type_in(const char *comment)
{
    const char *colon = strrchr(comment, ':');
    return colon && g_str_has_prefix(comment, PREFIX)
               ? number_type_named(words_skip_blanks(colon + 1))
               : NUMBER_NONE;
}

bool comment_states_a_type(const char *comment)
{
    return type_in(comment) != NUMBER_NONE;
}

enum number_type stated_type_of(const struct sequence *sequence, const char *name)
{
    for (size_t i = 0; i < sequence->comments->len; i++) {
        const char *comment = texts_at(sequence->comments, i);
        if (!comment_states_a_type(comment))
            continue;
        const char *start = comment + strlen(PREFIX);
        g_autofree char *named = g_strndup(start, (size_t)(strrchr(comment, ':') - start));
        if (words_equal(named, name))
            return type_in(comment);
    }
    return NUMBER_NONE;
}

/* Scaling, or a tolerance, lets a cell hold values that the raw type alone would refuse. */
static void add_types(const struct names *names, const struct quantities *quantities,
                      GPtrArray *comments)
{
    for (size_t i = 0; i < quantities->count; i++) {
        const struct quantity *quantity = &quantities->of[i];
        bool is_plain = !quantity->is_scaled &&
                        (quantity->tolerance.amount == 0 || !number_type_is_whole(quantity->type));
        texts_add(comments, PREFIX "%s: %s", names_at(names, quantity->signal),
                  number_type_name(is_plain ? quantity->type : NUMBER_FLOAT64));
    }
}

GPtrArray *stated_types_list(const struct sequence *sequence)
{
    GPtrArray *comments = texts_new();
    add_types(sequence->signals.inputs, &sequence->signals.numeric_inputs, comments);
    add_types(sequence->signals.outputs, &sequence->signals.numeric_outputs, comments);
    return comments;
}
