/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The data behind a timing rule's two figures: its worst occurrence, and its histogram. */
#include <math.h>

#include "harness/judge/case.h"

#define HISTOGRAM_BINS 48

static double nanoseconds(const struct pp_case *self, int64_t ticks)
{
    return 1e9 * self->timebase.tick_s * (double)ticks;
}

/* The eight data lines make one lane, of bytes. */
static json_t *lane_json(const struct pp_case *self, const struct pp_extreme *extreme,
                         enum pp_role role, double start, double end)
{
    uint32_t mask = role == PP_D0 ? PP_DATA_BUS : PP_BIT(role);
    json_t *changes = json_array();

    for (unsigned i = 0; i < extreme->count; i++) {
        const struct pp_edge *edge = &extreme->edges[i];
        double time = nanoseconds(self, edge->tick - extreme->from);
        bool superseded =
            i + 1 < extreme->count && nanoseconds(self, edge[1].tick - extreme->from) <= start;

        if (superseded || time > end ||
            (json_array_size(changes) && !((edge->levels ^ edge[-1].levels) & mask)))
            continue;
        json_array_append_new(
            changes,
            json_pack("[o i o]", pp_json_ns(MAX(time, start)), (int)((edge->levels & mask) >> role),
                      pp_json_ns(time > start ? nanoseconds(self, edge->levels & mask ? edge->rise
                                                                                      : edge->fall)
                                              : 0)));
    }
    return json_pack("{ss sb so}", "name", role == PP_D0 ? "D0-7" : pp_role_label(role), "bus",
                     role == PP_D0, "changes", changes);
}

json_t *pp_waveform_json(const struct pp_case *self, const struct pp_ruling *ruling)
{
    static const enum pp_role order[] = {PP_VDD, PP_RES,  PP_CS,  PP_DC,   PP_RW,  PP_WR, PP_RD,
                                         PP_E,   PP_SCLK, PP_SCL, PP_SDIN, PP_SDA, PP_D0};
    const struct pp_extreme *extreme = ruling->extreme;
    double length = nanoseconds(self, pp_extreme_ticks(extreme));
    double left = MIN(0, MIN(length, ruling->worst.low)),
           right = MAX(MAX(length, ruling->worst.high), ruling->limit_ns);
    double pad = MAX(0.7 * (right - left), 1), start = left - pad, end = right + pad;
    double known_to = nanoseconds(
        self, (extreme->wanted ? self->facts.end : extreme->edges[extreme->count - 1].tick) -
                  extreme->from);
    json_t *lanes = json_array();

    for (size_t i = 0; i < G_N_ELEMENTS(order); i++) {
        json_t *lane =
            self->roles & PP_BIT(order[i]) ? lane_json(self, extreme, order[i], start, end) : NULL;

        /* Supply and reset are of interest only where they move. */
        if (lane && i < 2 && json_array_size(json_object_get(lane, "changes")) < 2)
            json_decref(lane);
        else if (lane)
            json_array_append_new(lanes, lane);
    }
    return json_pack("{so so so so so so}", "start_ns", pp_json_ns(start), "end_ns",
                     pp_json_ns(end), "known_to_ns", pp_json_ns(MIN(known_to, end)), "interval_ns",
                     pp_json_ns(length), "limit_ns", pp_json_ns(ruling->limit_ns), "lanes", lanes);
}

json_t *pp_histogram_json(const struct pp_case *self, const struct pp_measure *measure,
                          const struct pp_ruling *ruling)
{
    g_autoptr(GArray) array = pp_measure_buckets(measure);
    const struct pp_bucket *buckets = (const void *)array->data;
    double shortest = nanoseconds(self, buckets[0].low),
           longest = nanoseconds(self, buckets[array->len - 1].high);
    /* Idle gaps would squeeze all that matters into the first bin. */
    double reach =
        ruling->against_max
            ? longest
            : MIN(longest, 4 * MAX(MAX(shortest, ruling->limit_ns), 1e9 * self->timebase.period_s));
    double width = (reach - shortest) / HISTOGRAM_BINS, opened = 0;
    json_t *bins = json_array();
    uint64_t beyond = 0, count = 0;

    for (unsigned i = 0; i <= array->len; i++) {
        double value = i < array->len ? pp_timebase_bounds(&self->timebase, buckets[i].low).estimate
                                      : INFINITY;

        if (count &&
            (value > opened + width || (opened < ruling->limit_ns) != (value < ruling->limit_ns))) {
            json_array_append_new(bins, json_pack("[o I]", pp_json_ns(opened), (json_int_t)count));
            count = 0;
        }
        opened = count ? opened : value;
        if (i < array->len)
            *(i && nanoseconds(self, buckets[i].low) > reach ? &beyond : &count) +=
                buckets[i].count;
    }
    return json_pack("{so sI}", "bins", bins, "beyond", (json_int_t)beyond);
}
