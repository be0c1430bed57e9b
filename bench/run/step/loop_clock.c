#include "run/step/loop_clock.h"

#include <glib.h>

enum {
    SLIP_FORGIVEN = 20 /* one part in so many of the time that passes */
};

static nanos usual_gap(const struct loop_clock *clock)
{
    return clock->step + clock->waited;
}

static bool is_hold_up(const struct loop_clock *clock, nanos elapsed)
{
    return elapsed > usual_gap(clock) + clock->tolerance;
}

void loop_clock_note_write(struct loop_clock *clock, nanos moment, nanos cause)
{
    nanos elapsed = clock->has_begun ? moment - clock->written_at : 0;
    struct loop_time *time = &clock->written;
    clock->slip = MAX(clock->slip + elapsed - usual_gap(clock) - elapsed / SLIP_FORGIVEN, 0);
    clock->was_held_up |= is_hold_up(clock, elapsed) || clock->slip > clock->tolerance;
    time->plant += is_hold_up(clock, elapsed) ? usual_gap(clock) : elapsed;
    time->real += elapsed;
    nanos wait = MAX(time->plant - cause, 0);
    clock->cause = (struct loop_time){time->plant - wait, time->real - wait, time->added};
    time->added += wait;
    clock->written_at = moment;
    clock->waited = 0;
    clock->has_begun = true;
}

void loop_clock_note_read(struct loop_clock *clock, nanos moment)
{
    clock->was_held_up |= is_hold_up(clock, moment - clock->written_at);
}

struct loop_time loop_clock_at(const struct loop_clock *clock, nanos moment)
{
    nanos elapsed = moment - clock->written_at;
    return (struct loop_time){clock->written.plant + MIN(elapsed, usual_gap(clock)),
                              clock->written.real + elapsed, clock->written.added};
}

nanos loop_clock_next(const struct loop_clock *clock)
{
    return clock->written.plant + usual_gap(clock);
}
