/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Turns one analog channel into edges. It is spooled first, as the thresholds depend on it all. */
#ifndef PP_DECODERS_CAPTURE_ANALOG_H
#define PP_DECODERS_CAPTURE_ANALOG_H

#include "decoders/base/error.h"
#include "decoders/capture/feed.h"

struct pp_thresholds {
    double low, high;  /* fractions of the supply; both 0 to use the signal's own swing */
    double supply_v;   /* NAN to take the signal's high level */
    bool supply_given; /* else a signal that rises well above `supply_v` overrules it */
};

struct pp_analog_levels {
    double supply_v;
    double low_v, high_v; /* where it settles; for a clock, its worst pulse. NAN if never there */
    bool timed;           /* its edges carry the time spent between the datasheet's thresholds */
};

struct pp_analog;

/* The caller frees the result. */
struct pp_analog *pp_analog_new(GError **error);
void pp_analog_free(struct pp_analog *analog);
void pp_analog_add(struct pp_analog *analog, const float *volts, size_t count);
/* Feeds `roles` high and low, one tick a sample. */
bool pp_analog_digitize(struct pp_analog *analog, uint32_t roles,
                        const struct pp_thresholds *thresholds, struct pp_feed *feed,
                        struct pp_analog_levels *levels, GError **error);

#endif
