/*
 * An input or output card of a simulated PLC. A change comes through after its channel's lag,
 * unless another comes first, as with a filter or a relay.
 */
#ifndef PLCBENCH_SPEC_CARD_H
#define PLCBENCH_SPEC_CARD_H

#include "base/duration.h"
#include "base/quantity.h"

struct card {
    const struct quantities *numeric;
    struct values given;
    struct values through;
    struct bits pending; /* where those two differ */
    nanos lag[MAX_SIGNALS];
    nanos due[MAX_SIGNALS];
    struct bits inverted;
    struct bits stuck_low;
    struct bits stuck_high;
    double gain_error[MAX_NUMBERS]; /* 0.01 for a gain that is 1% high */
};

void card_write(struct card *card, const struct values *values, nanos now);
void card_read(struct card *card, nanos now, struct values *values);
/* Takes these values at once. */
void card_preset(struct card *card, const struct values *values);

/* False unless the channel can have this fault: "stuck-0", "slow:30ms", "gain:1.01" and so on. */
bool card_break(struct card *card, size_t channel, const char *kind);

#endif
