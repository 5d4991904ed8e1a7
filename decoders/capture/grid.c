/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "decoders/capture/grid.h"

#include <glib.h>
#include <math.h>

/* In a finer grid than this many printed units, any times would fit. */
#define FINEST 2.4

static int64_t gcd(int64_t a, int64_t b)
{
    while (b) {
        int64_t rest = a % b;

        a = b;
        b = rest;
    }
    return a;
}

/* `offset` is from the first edge, and `gap` from the one before, which is in another sample. */
static bool fits(int64_t offset, int64_t gap, double rate, double rounding)
{
    double samples = (double)offset * rate;
    double off = fabs(samples - (double)(int64_t)(samples + 0.5));
    double unit = rounding * rate;

    return (double)gap * rate > 0.5 && off <= unit * (unit < 0.125 ? 1.001 : 0.999);
}

/* Rounded times have no common divisor, so try the rates that analyzers have, slowest first. */
static double search(const struct pp_edge *edges, size_t count, double tick_s, double rounding)
{
    static const double usual[] = {1, 1.2, 1.25, 1.5, 1.6, 1.8,  2,   2.4, 2.5, 3, 3.125, 3.2, 3.6,
                                   4, 4.2, 4.8,  5,   6,   6.25, 6.4, 7.2, 7.5, 8, 8.4,   9,   9.6};

    for (int decade = 3; decade < 11 && tick_s > 0; decade++) {
        for (size_t i = 0; i < G_N_ELEMENTS(usual); i++) {
            double rate = usual[i] * pow(10, decade) * tick_s;
            size_t good = 1;

            if (rate * rounding * FINEST > 1)
                return 0;
            while (good < count && fits(edges[good].tick - edges[0].tick,
                                        edges[good].tick - edges[good - 1].tick, rate, rounding))
                good++;
            if (good == count)
                return rate;
        }
    }
    return 0;
}

/* Only a multiple of the rate is sure to fit the edges that have gone by. */
static double refine(double rate, int64_t offset, int64_t gap, double rounding)
{
    for (int times = 2; times < 10000 && times * rate * rounding * FINEST <= 1; times++)
        if (fits(offset, gap, times * rate, rounding))
            return times * rate;
    return 0;
}

void pp_grid_add(struct pp_grid *grid, const struct pp_edge *edges, size_t count, double tick_s,
                 double rounding)
{
    int64_t known_gap = 0;

    if (count && !grid->searched) {
        grid->searched = true;
        grid->first = grid->last = edges[0].tick;
        grid->rate = count > 1 && rounding > 0 ? search(edges, count, tick_s, rounding) : 0;
    }
    grid->edges += count;
    for (size_t i = 0; i < count && (grid->divisor != 1 || grid->rate > 0); i++) {
        int64_t gap = edges[i].tick - grid->last, offset = edges[i].tick - grid->first;

        grid->last = edges[i].tick;
        if (gap != known_gap && grid->divisor != 1)
            grid->divisor = gcd(gap, grid->divisor);
        known_gap = gap;
        if (grid->rate > 0 && gap && !fits(offset, gap, grid->rate, rounding))
            grid->rate = refine(grid->rate, offset, gap, rounding);
    }
}

double pp_grid_period(const struct pp_grid *grid)
{
    double exact = (double)grid->divisor;

    /* Where the two nearly agree, the one that needs no rounding is right. */
    return grid->rate > 0 && grid->rate * exact < 0.75 ? 1 / grid->rate : exact;
}
