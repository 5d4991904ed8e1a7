/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Infers the sample period from where the edges lie. The result errs on the coarse side. */
#ifndef PP_DECODERS_CAPTURE_GRID_H
#define PP_DECODERS_CAPTURE_GRID_H

#include "decoders/base/signals.h"

/* Starts zeroed. */
struct pp_grid {
    uint64_t edges;
    int64_t first, last;
    int64_t divisor; /* of all gaps */
    double rate;     /* per tick, of a usual analyzer whose rounded times would fit; or 0 */
    bool searched;
};

/* `rounding` is the file's unit of time, in ticks. */
void pp_grid_add(struct pp_grid *grid, const struct pp_edge *edges, size_t count, double tick_s,
                 double rounding);
/* In ticks; 0 before the second edge. */
double pp_grid_period(const struct pp_grid *grid);

#endif
