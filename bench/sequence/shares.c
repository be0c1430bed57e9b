#include "sequence/shares.h"

#include "base/words.h"

bool shard_parse(const char *text, struct shard *shard, struct error *error)
{
    if (!text)
        return true;
    g_auto(GStrv) parts = g_strsplit(text, "/", -1);
    uint64_t number = 0;
    uint64_t of = 0;
    if (g_strv_length(parts) != 2 || !words_parse_number(parts[1], MAX_SHARDS, &of) ||
        !words_parse_number(parts[0], of, &number) || number == 0)
        return error_set(
            error, ERROR_INPUT,
            "--shard %s: write it as K/N, such as 2/4, with K from 1 to N and N up to %d", text,
            MAX_SHARDS);
    *shard = (struct shard){(unsigned)number, (unsigned)of};
    return true;
}

static int compare_indices(const void *a, const void *b)
{
    return (*(const size_t *)a > *(const size_t *)b) - (*(const size_t *)a < *(const size_t *)b);
}

static int longest_first(const void *a, const void *b, void *durations)
{
    nanos first = g_array_index((GArray *)durations, nanos, *(const size_t *)a);
    nanos second = g_array_index((GArray *)durations, nanos, *(const size_t *)b);
    return first == second ? compare_indices(a, b) : (first < second) - (first > second);
}

static size_t least_loaded(const nanos *loads, size_t count)
{
    size_t least = 0;
    for (size_t i = 1; i < count; i++)
        least = loads[i] < loads[least] ? i : least;
    return least;
}

/* The longest piece that is left goes to whoever has least. */
GArray *shard_choose(struct shard shard, const GArray *durations, const char *what,
                     struct error *error)
{
    if (durations->len < shard.of) {
        error_format(error, ERROR_INPUT,
                     "%u %s%s cannot be shared among %u racks; use fewer ('gen --shards' makes a "
                     "sequence with enough)",
                     durations->len, what, words_plural(durations->len), shard.of);
        return NULL;
    }
    g_autoptr(GArray) order = g_array_new(FALSE, FALSE, sizeof(size_t));
    g_autofree nanos *loads = g_new0(nanos, shard.of);
    GArray *own = g_array_new(FALSE, FALSE, sizeof(size_t));
    for (size_t i = 0; i < durations->len; i++)
        g_array_append_val(order, i);
    g_array_sort_with_data(order, longest_first, (void *)durations);
    for (size_t i = 0; i < order->len; i++) {
        size_t piece = g_array_index(order, size_t, i);
        size_t taker = least_loaded(loads, shard.of);
        loads[taker] =
            MIN(loads[taker] + MAX(g_array_index(durations, nanos, piece), 1), FOREVER / 2);
        if (taker + 1 == shard.number)
            g_array_append_val(own, piece);
    }
    g_array_sort(own, compare_indices);
    return own;
}
