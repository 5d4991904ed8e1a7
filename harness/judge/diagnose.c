/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Findings that only the capture as a whole can give: its rate, its levels, its SPI mode. */
#include <math.h>

#include "decoders/base/units.h"
#include "harness/judge/case.h"

#define A_HABIT 8 /* so many like edges are no accident */

struct census {
    uint64_t all, short_ones;
};

static struct census count_shorter(const struct pp_case *self, enum pp_interval interval,
                                   double limit_ns)
{
    g_autoptr(GArray) buckets = pp_measure_buckets(&self->measures->of[interval]);
    struct census census = {0};

    for (const struct pp_bucket *bucket = (const void *)buckets->data;
         buckets->len &&
         bucket < (const struct pp_bucket *)(const void *)buckets->data + buckets->len;
         bucket++) {
        census.all += bucket->count;
        census.short_ones += pp_timebase_bounds(&self->timebase, bucket->high).estimate < limit_ns
                                 ? bucket->count
                                 : 0;
    }
    return census;
}

static void check_rate(struct pp_case *self)
{
    const struct pp_timebase *timebase = &self->timebase;
    g_autofree char *advice = NULL;

    self->findings.of[PP_SAMPLE_RATE].checked =
        timebase->origin == PP_RATE_STATED && self->traffic.words >= A_HABIT;
    if (!(timebase->grid_s > 0))
        return;
    advice = g_strdup_printf("If it was recorded at that rate, give --samplerate %.10g.",
                             1 / timebase->grid_s);
    pp_findings_add(&self->findings, (struct pp_cause){PP_SAMPLE_RATE, PP_RISKY, 0, PP_NEVER, 0},
                    advice,
                    "The file states %s, but all edges lie on a grid of %s, as if sampled at %s. "
                    "The stated rate is believed; if it is false, so are the uncertainties.",
                    pp_format_rate(1 / timebase->period_s, "S/s").text,
                    pp_format_duration(timebase->grid_s).text,
                    pp_format_rate(1 / timebase->grid_s, "S/s").text);
}

static void check_levels(struct pp_case *self)
{
    const struct pp_capture_facts *facts = &self->facts;
    const struct pp_limits *limits = &self->sheet->limits;

    PP_FOR_EACH_BIT (role, facts->analog_roles & ~PP_BIT(PP_VDD)) {
        const struct pp_analog_levels *levels = &facts->levels[role];
        double high =
            isnan(limits->high_v) ? limits->high_threshold * levels->supply_v : limits->high_v;
        double low =
            isnan(limits->low_v) ? limits->low_threshold * levels->supply_v : limits->low_v;

        self->findings.of[PP_LEVEL_HIGH].checked += !isnan(levels->high_v + high);
        self->findings.of[PP_LEVEL_LOW].checked += !isnan(levels->low_v + low);
        if (levels->high_v < high)
            pp_findings_add(
                &self->findings,
                (struct pp_cause){PP_LEVEL_HIGH, PP_BROKEN, (unsigned)role, PP_NEVER, 0},
                "Use a level shifter or a stronger driver. If the supply differs, give --vdd; "
                "check the probe's attenuation.",
                "%s reaches only %.2f V, where a high level needs %.2f V at a supply of %.2f V.",
                pp_role_label(role), levels->high_v, high, levels->supply_v);
        if (levels->low_v > low)
            pp_findings_add(&self->findings,
                            (struct pp_cause){PP_LEVEL_LOW, PP_BROKEN, (unsigned)role, PP_NEVER, 0},
                            "Use weaker pull-ups or a stronger driver, and check the ground wire.",
                            "%s falls only to %.2f V, where a low level needs %.2f V.",
                            pp_role_label(role), levels->low_v, low);
    }
}

/* Data that moves with the rising edge of a clock that is slow enough to leave it room. */
static void check_clock_phase(struct pp_case *self)
{
    const struct pp_limit *setup = &self->sheet->limits.of[PP_T_DSW],
                          *hold = &self->sheet->limits.of[PP_T_DHW];
    const struct pp_measure *setups = &self->measures->of[PP_T_DSW],
                            *holds = &self->measures->of[PP_T_DHW];
    struct census early = count_shorter(self, PP_T_DSW, setup->min_ns),
                  late = count_shorter(self, PP_T_DHW, hold->min_ns);
    const struct pp_extreme *worst =
        early.short_ones > late.short_ones ? &setups->shortest : &holds->shortest;
    double limit_ns = early.short_ones > late.short_ones ? setup->min_ns : hold->min_ns;
    struct census cramped =
        count_shorter(self, PP_T_CLKL, MAX(2 * limit_ns, 2.5e9 * self->timebase.period_s));
    bool proved = pp_timebase_bounds(&self->timebase, pp_extreme_ticks(worst)).high < limit_ns;

    /* Under a fast clock, short set-ups are a matter for the timing rules. */
    if ((early.short_ones + late.short_ones && 2 * cramped.short_ones > cramped.all) ||
        self->timebase.origin == PP_RATE_UNKNOWN)
        return;
    self->findings.of[PP_CLOCK_PHASE].checked = early.all;
    if (early.short_ones + late.short_ones >= A_HABIT)
        pp_findings_add(
            &self->findings,
            (struct pp_cause){PP_CLOCK_PHASE, proved ? PP_ROOT_CAUSE : PP_RISKY, 0, worst->from, 0},
            "Use SPI mode 0 or 3. On a shared bus, set the mode again before each transfer.",
            "SDIN changes on the rising edge of SCLK, where the display samples it, "
            "%" G_GUINT64_FORMAT
            " times. That is SPI mode 1 or 2, and gives garbage or a blank glass.",
            early.short_ones + late.short_ones);
}

static bool is_undersampled(const struct pp_case *self)
{
    static const enum pp_interval phases[] = {PP_T_CLKL, PP_T_CLKH, PP_T_LOW,   PP_T_HIGH,
                                              PP_T_PWLW, PP_T_PWHW, PP_T_PWCSL, PP_T_PWCSL_BY_E};

    if (self->timebase.origin != PP_RATE_STATED && self->timebase.origin != PP_RATE_GIVEN)
        return false;
    for (size_t i = 0; i < G_N_ELEMENTS(phases); i++) {
        struct census census = count_shorter(self, phases[i], 1.5e9 * self->timebase.period_s);

        if (4 * census.short_ones > census.all)
            return true;
    }
    return false;
}

void pp_diagnose_signals(struct pp_case *self)
{
    const struct pp_topic_record *words = &self->findings.of[PP_PARTIAL_WORD];

    check_rate(self);
    check_levels(self);
    if (self->sheet->bus == PP_SPI4 || self->sheet->bus == PP_SPI3)
        check_clock_phase(self);
    if (is_undersampled(self))
        self->unsure = "clock phases last a single sample, so the analyzer may have missed pulses; "
                       "sample faster";
    if (self->findings.of[PP_UNDEFINED_LEVEL].count)
        self->unsure = "some words were latched from undefined levels";
    if (words->count == 1 && words->findings[0].cause.severity == PP_UNDECIDED)
        self->unsure = "the capture cannot tell whether some words were latched";
}
