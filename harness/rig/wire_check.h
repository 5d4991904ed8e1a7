/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Moves each wire in turn, with the panel held in reset, and sees which channel follows. */
#ifndef PP_HARNESS_RIG_WIRE_CHECK_H
#define PP_HARNESS_RIG_WIRE_CHECK_H

#include "harness/rig/analyzer.h"
#include "harness/rig/lines.h"

struct pp_wiring_survey {
    uint32_t tested;
    uint64_t seen[PP_WIRE_COUNT]; /* the channels that moved with each wire */
    GPtrArray *problems;          /* of strings */
};

/*
 * Tests those of `wires` that are driven and probed. It starts and stops the analyzer, and leaves
 * the panel off. False only if the test itself cannot run. The caller unrefs `problems`.
 */
bool pp_survey_wiring(const struct pp_rig *rig, struct pp_lines *lines,
                      struct pp_analyzer *analyzer, enum pp_bus_type bus, uint32_t wires,
                      struct pp_wiring_survey *survey, GError **error);

#endif
