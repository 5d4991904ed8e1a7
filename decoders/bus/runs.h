/* SPDX-License-Identifier: GPL-3.0-or-later */
/*
 * The shortest runs of consecutive clock cycles. A run of k cycles has the uncertainty of one
 * interval, so it bounds its shortest cycle k times more tightly.
 */
#ifndef PP_DECODERS_BUS_RUNS_H
#define PP_DECODERS_BUS_RUNS_H

#include "decoders/base/signals.h"

#define PP_RUN_KINDS 14
#define PP_SHORT_RUN 7 /* the cycles inside one byte */
#define PP_LONG_RUN 16

struct pp_run {
    int64_t ticks; /* 0 if there was no run this long */
    int64_t from;
};

/* Starts zeroed. */
struct pp_runs {
    uint64_t edges; /* since the clock was last interrupted */
    int64_t recent[PP_SHORT_RUN + 1];
    int64_t began[PP_RUN_KINDS];
    struct pp_run shortest[PP_RUN_KINDS];
};

static inline uint64_t pp_run_cycles(int kind)
{
    return kind ? (uint64_t)PP_LONG_RUN << (kind - 1) : PP_SHORT_RUN;
}

static inline void pp_run_offer(struct pp_run *run, int64_t from, int64_t to)
{
    if ((uint64_t)(to - from) <= (uint64_t)run->ticks - 1 && to - from != run->ticks)
        *run = (struct pp_run){to - from, from};
}

/* Closes the long runs that end at edge number `edge`, a multiple of PP_LONG_RUN. */
static inline void pp_runs_close(struct pp_runs *runs, uint64_t edge, int64_t tick)
{
    for (int kind = 1; kind < PP_RUN_KINDS && !(edge & (pp_run_cycles(kind) - 1)); kind++) {
        if (edge)
            pp_run_offer(&runs->shortest[kind], runs->began[kind], tick);
        runs->began[kind] = tick;
    }
}

/* Short runs slide by one cycle. Long ones lie end to end, which costs next to nothing. */
static inline void pp_runs_add(struct pp_runs *runs, int64_t tick)
{
    uint64_t edge = runs->edges++;

    runs->recent[edge % (PP_SHORT_RUN + 1)] = tick;
    if (edge >= PP_SHORT_RUN)
        pp_run_offer(&runs->shortest[0], runs->recent[(edge + 1) % (PP_SHORT_RUN + 1)], tick);
    if (edge % PP_LONG_RUN == 0)
        pp_runs_close(runs, edge, tick);
}

#endif
