/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "harness/judge/verdict.h"

#include <math.h>

const char *pp_judgement_name(enum pp_judgement verdict)
{
    static const char *const names[] = {"not_measurable", "not_exercised", "pass",
                                        "warning",        "inconclusive",  "fail"};

    return names[verdict];
}

/* Limits are whole figures and periods are not: forgive the last bits of the arithmetic. */
static bool is_below(double value, double limit)
{
    return value < limit - 1e-9 * MAX(fabs(limit), 1);
}

static enum pp_judgement decide(struct pp_bounds bounds, double limit_ns, bool is_max, bool simple)
{
    double low = simple ? bounds.estimate : bounds.low,
           high = simple ? bounds.estimate : bounds.high;

    if (is_max ? is_below(limit_ns, low) : is_below(high, limit_ns))
        return PP_IS_FAIL;
    return (is_max ? is_below(limit_ns, high) : is_below(low, limit_ns)) ? PP_IS_INCONCLUSIVE
                                                                         : PP_IS_PASS;
}

/* A cycle in a run is no longer than the run's mean. */
static void try_runs(struct pp_ruling *ruling, const struct pp_evidence *evidence)
{
    for (int kind = 0; kind < PP_RUN_KINDS; kind++) {
        const struct pp_run *run = &evidence->runs->shortest[kind];
        struct pp_bounds bounds = pp_timebase_bounds(evidence->timebase, run->ticks);
        double cycles = (double)pp_run_cycles(kind);

        if (!run->ticks ||
            !is_below(bounds.high / cycles, MIN(ruling->limit_ns, ruling->worst.high)))
            continue;
        ruling->verdict = PP_IS_FAIL;
        ruling->worst.high = bounds.high / cycles;
        ruling->worst.estimate =
            CLAMP(bounds.estimate / cycles, ruling->worst.low, ruling->worst.high);
        ruling->run_cycles = pp_run_cycles(kind);
        ruling->run_from = run->from;
    }
}

static void tally(struct pp_ruling *ruling, const struct pp_evidence *evidence)
{
    g_autoptr(GArray) buckets = pp_measure_buckets(evidence->measure);
    double sum = 0, near_sum = 0, near_count = 0;

    for (unsigned i = 0; i < buckets->len; i++) {
        struct pp_bucket bucket = ((const struct pp_bucket *)(const void *)buckets->data)[i];
        struct pp_bounds mildest =
            pp_timebase_bounds(evidence->timebase, ruling->against_max ? bucket.low : bucket.high);
        double middle =
            pp_timebase_bounds(evidence->timebase, bucket.low + (bucket.high - bucket.low) / 2)
                .estimate;

        ruling->count += bucket.count;
        sum += middle * (double)bucket.count;
        if (decide(mildest, ruling->limit_ns, ruling->against_max, evidence->simple) == PP_IS_FAIL)
            ruling->violations += bucket.count;
        if (fabs(middle - ruling->worst.estimate) <= 1.01e9 * evidence->timebase->period_s) {
            near_sum += middle * (double)bucket.count;
            near_count += (double)bucket.count;
        }
    }
    ruling->mean_ns = sum / (double)ruling->count;
    ruling->likely_ns = near_count > 0 ? near_sum / near_count : ruling->worst.estimate;
    ruling->violations = ruling->verdict == PP_IS_FAIL ? MAX(ruling->violations, 1) : 0;
}

/* A margin of two samples is always decided. On the limit itself, aim at a tenth of today's. */
static double rate_to_decide(const struct pp_ruling *ruling, const struct pp_timebase *timebase)
{
    double margin_s = 1e-9 * fabs(ruling->likely_ns - ruling->limit_ns) - 2 * timebase->skew_s;
    double period_s = margin_s > timebase->period_s / 500 ? MIN(margin_s, timebase->period_s) / 2
                                                          : timebase->period_s / 10;
    double scale = pow(10, floor(log10(1 / period_s)) - 1);

    return period_s > 0 ? ceil(1 / period_s / scale - 1e-9) * scale : 0;
}

static struct pp_ruling rule_on_side(const struct pp_evidence *evidence, double limit_ns,
                                     bool is_max)
{
    const struct pp_measure *measure = evidence->measure;
    struct pp_ruling ruling = {.against_max = is_max,
                               .limit_ns = limit_ns,
                               .extreme = is_max ? &measure->longest : &measure->shortest};

    ruling.worst = pp_timebase_bounds(evidence->timebase, pp_extreme_ticks(ruling.extreme));
    ruling.verdict = decide(ruling.worst, limit_ns, is_max, evidence->simple);
    if (!is_max && evidence->runs && ruling.verdict == PP_IS_INCONCLUSIVE)
        try_runs(&ruling, evidence);
    if (!is_max && measure->open_start && ruling.verdict == PP_IS_FAIL)
        ruling.verdict = PP_IS_INCONCLUSIVE;
    if (!is_max && measure->ties && ruling.verdict == PP_IS_PASS && !evidence->simple &&
        evidence->timebase->period_s > 0) {
        ruling.verdict = PP_IS_INCONCLUSIVE;
        ruling.tied = true;
    }
    ruling.margin_ns = (is_max ? -1 : 1) * (ruling.worst.estimate - limit_ns);
    tally(&ruling, evidence);
    if (ruling.tied)
        ruling.likely_ns = 0;
    if (ruling.verdict == PP_IS_INCONCLUSIVE && !measure->open_start)
        ruling.needed_hz = rate_to_decide(&ruling, evidence->timebase);
    return ruling;
}

struct pp_ruling pp_rule_on(const struct pp_evidence *evidence, double min_ns, double max_ns)
{
    struct pp_ruling low, high;

    if (!evidence->measure->used)
        return (struct pp_ruling){.verdict = PP_IS_NOT_EXERCISED};
    if (isnan(min_ns) || isnan(max_ns))
        return rule_on_side(evidence, isnan(min_ns) ? max_ns : min_ns, isnan(min_ns));
    low = rule_on_side(evidence, min_ns, false);
    high = rule_on_side(evidence, max_ns, true);
    if (low.verdict != high.verdict)
        return low.verdict > high.verdict ? low : high;
    return low.margin_ns <= high.margin_ns ? low : high;
}
