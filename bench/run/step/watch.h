/*
 * Decides when the outputs are read, and gives each sample to the judge. Besides the reads that a
 * verdict needs, a whole watch makes spare ones, wherever they cannot delay what comes next.
 */
#ifndef PLCBENCH_RUN_STEP_WATCH_H
#define PLCBENCH_RUN_STEP_WATCH_H

#include "run/step/judge.h"

struct watcher {
    struct rig *rig;
    bool is_whole;
    nanos read_time;     /* what a read has lately taken */
    nanos waking_margin; /* what a spare read leaves, besides that, for waking up late */
    unsigned random;
    bool has_sample; /* since the PLC was initialised */
    struct sample last;

    /* Of the latest step. */
    enum judge_reply reply;
    nanos first_read;  /* the first settled one */
    nanos first_delay; /* how long after it was due that one ended */
    nanos worst_delay; /* the longest that a settled read ended after it was due */
    nanos unobserved;  /* the longest from the start of one read to the end of the next */
};

struct watcher watcher_new(struct rig *rig, nanos read_time);
/* The PLC has been initialised, so earlier samples say nothing of it. */
void watcher_forget(struct watcher *watcher);

/* Call it straight after a write. Returns at `settled_at`, or later if scans must be waited for. */
bool watcher_await_settling(struct watcher *watcher, struct judge *judge, nanos settled_at,
                            struct error *error);
/* Reads from `due` until the judge is done or satisfied. */
bool watcher_judge(struct watcher *watcher, struct judge *judge, nanos due, struct error *error);
/* Gives a judge that is satisfied more samples, for as long as they cannot delay the next write. */
bool watcher_keep_watching(struct watcher *watcher, struct judge *judge, nanos next_write,
                           struct error *error);
/* Takes one more sample as `last`, which no judge sees. */
bool watcher_look_again(struct watcher *watcher, struct error *error);

/* A duration from 0 up to `longest`. The series is the same in every run. */
nanos watcher_random(struct watcher *watcher, nanos longest);

#endif
