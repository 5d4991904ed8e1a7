/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "decoders/capture/analog.h"

#include <math.h>

#include "decoders/base/scratch.h"

#define BINS 8192
#define BINS_PER_VOLT 100.0
#define LEAST_SWING_V 0.2 /* anything smaller is noise on a steady line */
#define STEADY_HIGH_V 1.2
#define CLOCKS (PP_BIT(PP_SCLK) | PP_BIT(PP_SCL) | PP_BIT(PP_WR) | PP_BIT(PP_RD) | PP_BIT(PP_E))

struct pp_analog {
    FILE *spool;
    float min, max, last;
    uint64_t histogram[BINS];
};

/* A comparator with hysteresis. */
struct slicer {
    float low, high;
    bool level;
    int64_t left; /* the first sample beyond the threshold of the present level */
};

struct pp_analog *pp_analog_new(GError **error)
{
    FILE *spool = pp_scratch_open(NULL, error);
    struct pp_analog *analog = spool ? g_new0(struct pp_analog, 1) : NULL;

    if (analog) {
        analog->spool = spool;
        analog->min = INFINITY;
        analog->max = -INFINITY;
    }
    return analog;
}

void pp_analog_free(struct pp_analog *analog)
{
    if (analog)
        fclose(analog->spool);
    g_free(analog);
}

static int bin_of(double volts)
{
    return (int)lround(CLAMP(volts * BINS_PER_VOLT + BINS / 2.0, 0, BINS - 1));
}

void pp_analog_add(struct pp_analog *analog, const float *volts, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        /* Scopes write NaN or 9.9e37 where they have no reading. */
        if (fabsf(volts[i]) < 1e6F)
            analog->last = volts[i];
        analog->min = MIN(analog->min, analog->last);
        analog->max = MAX(analog->max, analog->last);
        analog->histogram[bin_of(analog->last)]++;
        fwrite(&analog->last, sizeof analog->last, 1, analog->spool);
    }
}

static double median(const struct pp_analog *analog, double from, double to)
{
    uint64_t total = 0, seen = 0;
    int bin = bin_of(from), last = bin_of(to);

    for (int i = bin; i <= last; i++)
        total += analog->histogram[i];
    for (; bin < last && 2 * (seen += analog->histogram[bin]) < total; bin++)
        continue;
    return (bin - BINS / 2.0) / BINS_PER_VOLT;
}

/* Returns whether the level changed at this sample. */
static bool slice(struct slicer *slicer, float volts, int64_t tick)
{
    bool settled = slicer->level ? volts >= slicer->high : volts <= slicer->low;
    bool arrived = slicer->level ? volts <= slicer->low : volts >= slicer->high;

    if (settled)
        slicer->left = tick + 1;
    slicer->level = slicer->level != (arrived && !settled);
    return arrived && !settled;
}

static struct slicer choose_slicer(const struct pp_analog *analog,
                                   const struct pp_thresholds *thresholds, const struct slicer *own,
                                   struct pp_analog_levels *levels)
{
    double middle = (analog->min + analog->max) / 2;
    struct slicer slicer = {0};

    if (analog->max - analog->min < LEAST_SWING_V || analog->min > STEADY_HIGH_V) {
        bool high = middle > STEADY_HIGH_V;

        *levels = (struct pp_analog_levels){thresholds->supply_v, high ? NAN : middle,
                                            high ? middle : NAN, false};
        slicer.low = slicer.high = high ? -INFINITY : INFINITY;
        return slicer;
    }
    levels->low_v = median(analog, analog->min, middle);
    levels->high_v = median(analog, middle, analog->max);
    levels->supply_v = thresholds->supply_v;
    if (!thresholds->supply_given && !(levels->high_v < 1.2 * thresholds->supply_v))
        levels->supply_v = levels->high_v;
    slicer.low = (float)(thresholds->low * levels->supply_v);
    slicer.high = (float)(thresholds->high * levels->supply_v);
    /* A signal that misses the thresholds is still decoded, and fails on its levels. */
    levels->timed =
        thresholds->high > 0 && levels->low_v <= slicer.low && levels->high_v >= slicer.high;
    return levels->timed ? slicer : *own;
}

/* Follows how far each whole pulse gets, so that a runt on a clock counts against its levels. */
struct pulse_watch {
    struct slicer slicer;
    float reach;
    bool whole;
};

static void watch_pulse(struct pulse_watch *watch, float volts, int64_t tick,
                        struct pp_analog_levels *levels)
{
    if (slice(&watch->slicer, volts, tick)) {
        if (watch->whole && watch->slicer.level)
            levels->low_v = MAX(levels->low_v, watch->reach);
        else if (watch->whole)
            levels->high_v = MIN(levels->high_v, watch->reach);
        watch->whole = tick > 0;
        watch->reach = volts;
    }
    watch->reach = watch->slicer.level ? MAX(watch->reach, volts) : MIN(watch->reach, volts);
}

bool pp_analog_digitize(struct pp_analog *analog, uint32_t roles,
                        const struct pp_thresholds *thresholds, struct pp_feed *feed,
                        struct pp_analog_levels *levels, GError **error)
{
    float swing = analog->max - analog->min, volts;
    struct pulse_watch watch = {
        .slicer = {analog->min + 0.4F * swing, analog->min + 0.6F * swing, false, 0}};
    struct slicer slicer = choose_slicer(analog, thresholds, &watch.slicer, levels);
    int64_t tick = 0;

    if (!pp_scratch_rewind(analog->spool, error))
        return false;
    for (; fread(&volts, sizeof volts, 1, analog->spool) == 1; tick++) {
        struct pp_edge edge = {.tick = tick};

        if (!tick)
            slicer.level = 2 * volts > slicer.low + slicer.high;
        if (roles & CLOCKS && isfinite(slicer.low))
            watch_pulse(&watch, volts, tick, levels);
        if (slice(&slicer, volts, tick)) {
            uint16_t transit = levels->timed ? (uint16_t)MIN(tick - slicer.left, UINT16_MAX) : 0;

            edge.rise = slicer.level ? transit : 0;
            edge.fall = slicer.level ? 0 : transit;
            slicer.left = tick + 1;
        }
        edge.levels = slicer.level ? roles : 0;
        pp_feed_edge(feed, edge);
    }
    return true;
}
