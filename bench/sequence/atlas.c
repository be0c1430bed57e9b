#include "sequence/atlas.h"

#include "base/key_set.h"
#include "base/memory.h"

#include <string.h>

enum {
    NO_JUMP = 0
};

/* A position is the stable couple of its state and inputs, and has that couple's number. */
struct couple {
    uint32_t step; /* one that shows where it leads */
    uint32_t landing;
    uint32_t first_jump;
    bool is_avoided;
};

/* A multiple change that the sequence makes from some position. */
struct jump {
    uint32_t couple;
    uint32_t next;
};

struct visit {
    uint32_t search; /* the latest that reached this position */
    uint32_t from;
    uint32_t couple;
};

struct atlas {
    const struct sequence *sequence;
    struct key_set keys; /* a state, or NO_TEXT for power-up, and then the inputs */
    struct table couples;
    struct table jumps;
    struct key_set known_jumps;
    struct table starts; /* uint32_t couples */
    bool *is_covered;
    struct error trouble;

    /* The latest breadth-first search, which later questions carry on. */
    struct visit *visits;
    uint32_t *queue;
    size_t queue_length;
    size_t expanded;
    uint32_t search;
    uint32_t root;
    bool allows_several;
};

struct key {
    uint32_t state;
    uint8_t inputs[MAX_SIGNALS / 8];
};

static struct couple *couple_at(const struct atlas *atlas, uint32_t number)
{
    return &TABLE_AT(&atlas->couples, struct couple, number);
}

static struct key key_for(uint32_t state, struct bits inputs)
{
    struct key key = {.state = state};
    for (size_t i = 0; i < sizeof key.inputs; i++)
        key.inputs[i] = (uint8_t)(inputs.word[i / 8] >> (i % 8 * 8));
    return key;
}

static uint32_t find(const struct atlas *atlas, uint32_t state, struct bits inputs)
{
    struct key key = key_for(state, inputs);
    return key_set_find(&atlas->keys, &key);
}

/* False if the step contradicts an earlier one, or memory runs out. */
static bool learn_couple(struct atlas *atlas, uint32_t from_state, size_t index, uint32_t landing,
                         uint32_t *number)
{
    struct step step = sequence_step(atlas->sequence, index);
    struct key key = key_for(from_state, step.inputs);
    if (!key_set_add(&atlas->keys, &key, number, &atlas->trouble))
        return false;
    struct couple couple = {.step = (uint32_t)index,
                            .landing = landing == NO_KEY ? *number : landing};
    if (*number == atlas->couples.count)
        return table_append(&atlas->couples, &couple, &atlas->trouble) &&
               (from_state != NO_TEXT || table_append(&atlas->starts, number, &atlas->trouble));
    struct step earlier = sequence_step(atlas->sequence, couple_at(atlas, *number)->step);
    return couple_at(atlas, *number)->landing == couple.landing &&
           !bits_any(bits_and(expectation_mismatch(&earlier.expected, step.expected.values),
                              step.expected.checked));
}

static bool learn_jump(struct atlas *atlas, uint32_t position, uint32_t couple)
{
    uint32_t ends[] = {position, couple};
    uint32_t number = 0;
    if (!key_set_add(&atlas->known_jumps, ends, &number, &atlas->trouble))
        return false;
    if (number < atlas->jumps.count)
        return true;
    struct jump jump = {couple, couple_at(atlas, position)->first_jump};
    couple_at(atlas, position)->first_jump = number + 1;
    return table_append(&atlas->jumps, &jump, &atlas->trouble);
}

static bool learn_segment(struct atlas *atlas, const struct segment *segment)
{
    struct step previous = {.state = NO_TEXT};
    uint32_t position = POWER_UP_POSITION;
    for (size_t i = segment->first; i < segment->end; i++) {
        struct step step = sequence_step(atlas->sequence, i);
        uint32_t landing = 0;
        uint32_t couple = 0;
        if (!learn_couple(atlas, step.state, i, NO_KEY, &landing) ||
            !learn_couple(atlas, previous.state, i, landing, &couple))
            return false;
        if (i > segment->first && bits_count(bits_xor(step.inputs, previous.inputs)) > 1 &&
            !learn_jump(atlas, position, couple))
            return false;
        previous = step;
        position = landing;
    }
    return true;
}

static bool is_labelled(const struct sequence *sequence, const struct segment *segment)
{
    bool labelled = !segment->has_holds;
    for (size_t i = segment->first; labelled && i < segment->end; i++)
        labelled = sequence_step(sequence, i).state != NO_TEXT;
    return labelled;
}

static void forget(struct atlas *atlas)
{
    key_set_clear(&atlas->keys);
    key_set_clear(&atlas->known_jumps);
    table_clear(&atlas->couples);
    table_clear(&atlas->jumps);
    table_clear(&atlas->starts);
}

/* A segment that contradicts itself or others leaves false lessons, so learning starts over without
 * it. */
static void learn(struct atlas *atlas)
{
    enum {
        MOST_FRESH_STARTS = 8
    };
    const struct sequence *sequence = atlas->sequence;
    size_t count = sequence->segments->len;
    for (size_t i = 0; i < count; i++)
        atlas->is_covered[i] = is_labelled(sequence, sequence_segment(sequence, i));
    for (size_t i = 0, fresh_starts = 0; i < count;) {
        if (!atlas->is_covered[i] || learn_segment(atlas, sequence_segment(sequence, i))) {
            i++;
            continue;
        }
        memset(atlas->is_covered + i, 0, ++fresh_starts < MOST_FRESH_STARTS ? 1 : count - i);
        forget(atlas);
        i = 0;
    }
}

struct atlas *atlas_new(const struct sequence *sequence)
{
    struct atlas *atlas = g_new0(struct atlas, 1);
    atlas->sequence = sequence;
    atlas->keys = key_set_new(sizeof(uint32_t) + (sequence_input_count(sequence) + 7) / 8);
    atlas->known_jumps = key_set_new(2 * sizeof(uint32_t));
    atlas->couples = TABLE_OF(struct couple);
    atlas->jumps = TABLE_OF(struct jump);
    atlas->starts = TABLE_OF(uint32_t);
    atlas->is_covered = g_new0(bool, sequence->segments->len);
    learn(atlas);
    atlas->visits = memory_take(atlas->couples.count, sizeof(struct visit), &atlas->trouble);
    atlas->queue = memory_take(atlas->couples.count + 1, sizeof(uint32_t), &atlas->trouble);
    if (!atlas->visits || !atlas->queue)
        g_clear_pointer(&atlas, atlas_free);
    return atlas;
}

void atlas_free(struct atlas *atlas)
{
    if (!atlas)
        return;
    forget(atlas);
    g_free(atlas->is_covered);
    g_free(atlas->visits);
    g_free(atlas->queue);
    g_free(atlas);
}

bool atlas_covers(const struct atlas *atlas, size_t segment)
{
    return atlas->is_covered[segment];
}

uint32_t atlas_position_after(const struct atlas *atlas, size_t step)
{
    struct step values = sequence_step(atlas->sequence, step);
    return find(atlas, values.state, values.inputs);
}

static struct key key_at(const struct atlas *atlas, uint32_t number)
{
    struct key key = {0};
    memcpy(&key, key_set_key(&atlas->keys, number), atlas->keys.keys.row_size);
    return key;
}

void atlas_avoid_couple(struct atlas *atlas, uint32_t from, size_t step)
{
    uint32_t state = from == POWER_UP_POSITION ? NO_TEXT : key_at(atlas, from).state;
    uint32_t couple = find(atlas, state, sequence_step(atlas->sequence, step).inputs);
    if (couple != NO_KEY)
        atlas_avoid_position(atlas, couple);
}

void atlas_avoid_position(struct atlas *atlas, uint32_t position)
{
    struct couple *couple = couple_at(atlas, position);
    const struct visit *visit = &atlas->visits[couple->landing];
    /* The search so far stands, unless it went this way. */
    if (visit->search == atlas->search &&
        (visit->couple == position || couple->landing == position))
        atlas->queue_length = 0;
    couple->is_avoided = true;
}

static void reach(struct atlas *atlas, uint32_t from, uint32_t number)
{
    if (number == NO_KEY || couple_at(atlas, number)->is_avoided)
        return;
    uint32_t landing = couple_at(atlas, number)->landing;
    if (atlas->visits[landing].search == atlas->search || couple_at(atlas, landing)->is_avoided)
        return;
    atlas->visits[landing] = (struct visit){atlas->search, from, number};
    atlas->queue[atlas->queue_length++] = landing;
}

static void expand(struct atlas *atlas, uint32_t position)
{
    if (position == POWER_UP_POSITION) {
        for (size_t i = 0; i < atlas->starts.count; i++)
            reach(atlas, position, TABLE_AT(&atlas->starts, uint32_t, i));
        return;
    }
    struct key key = key_at(atlas, position);
    for (size_t i = sequence_input_count(atlas->sequence); i-- > 0;) {
        key.inputs[i / 8] ^= 1U << (i % 8);
        reach(atlas, position, key_set_find(&atlas->keys, &key));
        key.inputs[i / 8] ^= 1U << (i % 8);
    }
    for (uint32_t next = couple_at(atlas, position)->first_jump;
         atlas->allows_several && next != NO_JUMP;) {
        struct jump jump = TABLE_AT(&atlas->jumps, struct jump, next - 1);
        reach(atlas, position, jump.couple);
        next = jump.next;
    }
}

static void begin_search(struct atlas *atlas, uint32_t from, bool allows_several)
{
    atlas->search++;
    atlas->root = atlas->queue[0] = from;
    atlas->allows_several = allows_several;
    atlas->queue_length = 1;
    atlas->expanded = 0;
    if (from != POWER_UP_POSITION)
        atlas->visits[from] = (struct visit){atlas->search, from, from};
}

bool atlas_find_way(struct atlas *atlas, uint32_t from, uint32_t to, bool allows_several,
                    GArray *way)
{
    g_array_set_size(way, 0);
    if (to == from || to == POWER_UP_POSITION || couple_at(atlas, to)->is_avoided)
        return to == from;
    if (atlas->queue_length == 0 || atlas->root != from || atlas->allows_several != allows_several)
        begin_search(atlas, from, allows_several);
    while (atlas->visits[to].search != atlas->search && atlas->expanded < atlas->queue_length)
        expand(atlas, atlas->queue[atlas->expanded++]);
    if (atlas->visits[to].search != atlas->search)
        return false;

    guint length = 0;
    for (uint32_t at = to; at != from; at = atlas->visits[at].from)
        length++;
    g_array_set_size(way, length);
    for (uint32_t at = to; at != from; at = atlas->visits[at].from)
        g_array_index(way, uint32_t, --length) = couple_at(atlas, atlas->visits[at].couple)->step;
    return true;
}
