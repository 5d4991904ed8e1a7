/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "decoders/base/timebase.h"

#include <math.h>

struct pp_bounds pp_timebase_bounds(const struct pp_timebase *timebase, int64_t ticks)
{
    double seconds = (double)ticks * timebase->tick_s;
    double slack = timebase->period_s;

    if (timebase->period_s > 0 && timebase->rounding_s > 0) {
        double samples = round(seconds / timebase->period_s) * timebase->period_s;
        double off = fabs(samples - seconds);
        bool unmistakable =
            timebase->period_s > 2 * timebase->rounding_s && off <= 1.001 * timebase->rounding_s;

        /* Undo the file's rounding where the number of samples is plain; else allow for it. */
        if (unmistakable || off < 1e-3 * timebase->rounding_s)
            seconds = samples;
        else
            slack += timebase->rounding_s;
    }
    slack += timebase->skew_s;
    return (struct pp_bounds){
        .low = 1e9 * (seconds - slack) - 1e3 * timebase->error_ppm * fabs(seconds - slack),
        .estimate = 1e9 * seconds,
        .high = 1e9 * (seconds + slack) + 1e3 * timebase->error_ppm * fabs(seconds + slack),
    };
}
