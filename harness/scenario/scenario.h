/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What is sent to a panel during a run. */
#ifndef PP_HARNESS_SCENARIO_SCENARIO_H
#define PP_HARNESS_SCENARIO_SCENARIO_H

#include "harness/rig/transport.h"
#include "harness/scenario/display.h"

/* All borrowed. The panel is off when a scenario starts. */
struct pp_stage {
    const struct pp_rig *rig;
    const struct pp_datasheet *sheet;
    struct pp_lines *lines;
    struct pp_transport *transport;
    const struct pp_display *display;
    const struct pp_picture *picture; /* what the glass is to show at the end */
    GError **error;
};

typedef bool pp_scenario(const struct pp_stage *stage);

/* Every driver call, command and kind of reset, and both latch styles of a parallel bus. */
pp_scenario pp_scenario_conformance;
/* Power-up, init and the picture. */
pp_scenario pp_scenario_show;

#endif
