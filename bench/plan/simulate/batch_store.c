#include "plan/simulate/batch_store.h"

#include <string.h>

void batch_power_up(struct batch *batch)
{
    const struct layout *layout = batch->layout;
    for (size_t i = 0; i < layout->booleans->len; i++)
        batch->slots[layout_slot(layout->booleans, i)] = 0;
    for (size_t i = 0; i < layout->numbers->len; i++)
        batch_set_value(batch, layout_slot(layout->numbers, i), ALL_LANES, 0);
    memset(batch->starts, 0, layout->program->timers->len * sizeof *batch->starts);
    memset(batch->retained, 0, sizeof batch->retained);
}

void batch_load(struct batch *batch, uint64_t lanes, const uint64_t *snapshot)
{
    const struct layout *layout = batch->layout;
    for (size_t i = 0; i < layout->booleans->len; i++) {
        uint64_t *word = &batch->slots[layout_slot(layout->booleans, i)];
        *word = (*word & ~lanes) | (-((snapshot[i / 64] >> (i % 64)) & 1) & lanes);
    }
    for (size_t i = 0; i < layout->numbers->len; i++)
        batch_set_value(batch, layout_slot(layout->numbers, i), lanes,
                        snapshot[layout->bit_words + i]);
    batch->work += layout->booleans->len;
}

static void save_numbers(const struct batch *batch, unsigned lane, uint64_t *snapshot)
{
    const struct layout *layout = batch->layout;
    for (size_t i = 0; i < layout->numbers->len; i++)
        snapshot[layout->bit_words + i] = batch_value(batch, layout_slot(layout->numbers, i), lane);
}

void batch_save(const struct batch *batch, unsigned lane, uint64_t *snapshot)
{
    const struct layout *layout = batch->layout;
    memset(snapshot, 0, layout->bit_words * sizeof *snapshot);
    for (size_t i = 0; i < layout->booleans->len; i++)
        snapshot[i / 64] |= ((batch->slots[layout_slot(layout->booleans, i)] >> lane) & 1)
                            << (i % 64);
    save_numbers(batch, lane, snapshot);
}

/* Bit j of word i changes places with bit i of word j, by swapping ever smaller blocks. */
static void transpose(uint64_t square[LANES])
{
    uint64_t lower = UINT32_MAX;
    for (unsigned half = 32; half > 0; half /= 2, lower ^= lower << half) {
        for (unsigned i = 0; i < LANES; i = (i + half + 1) & ~half) {
            uint64_t differing = ((square[i] >> half) ^ square[i + half]) & lower;
            square[i] ^= differing << half;
            square[i + half] ^= differing;
        }
    }
}

void batch_load_each(struct batch *batch, uint64_t *const *snapshots, size_t count)
{
    const struct layout *layout = batch->layout;
    for (size_t word = 0; word < layout->bit_words; word++) {
        uint64_t square[LANES] = {0};
        for (size_t lane = 0; lane < count; lane++)
            square[lane] = snapshots[lane][word];
        transpose(square);
        for (size_t i = 0; i < MIN(layout->booleans->len - 64 * word, 64); i++)
            batch->slots[layout_slot(layout->booleans, 64 * word + i)] = square[i];
    }
    for (size_t i = 0; i < layout->numbers->len; i++) {
        for (size_t lane = 0; lane < count; lane++)
            batch_set_value(batch, layout_slot(layout->numbers, i),
                            lane == 0 ? ALL_LANES : UINT64_C(1) << lane,
                            snapshots[lane][layout->bit_words + i]);
    }
    batch->work += 2 * (8 * layout->bit_words + layout->numbers->len) * count;
}

void batch_save_each(const struct batch *batch, uint64_t *const *snapshots, size_t count)
{
    const struct layout *layout = batch->layout;
    for (size_t word = 0; word < layout->bit_words; word++) {
        uint64_t square[LANES] = {0};
        for (size_t i = 0; i < MIN(layout->booleans->len - 64 * word, 64); i++)
            square[i] = batch->slots[layout_slot(layout->booleans, 64 * word + i)];
        transpose(square);
        for (size_t lane = 0; lane < count; lane++)
            snapshots[lane][word] = square[lane];
    }
    for (unsigned lane = 0; lane < count; lane++)
        save_numbers(batch, lane, snapshots[lane]);
}
