/* SPDX-License-Identifier: GPL-3.0-or-later */
/* For each controller, the documented commands that its init and drawing leave out. */
#ifndef PP_HARNESS_SCENARIO_TOURS_H
#define PP_HARNESS_SCENARIO_TOURS_H

#include "drivers/pp_ssd1322.h"
#include "drivers/pp_ssd1351.h"
#include "drivers/pp_st7528.h"

int pp_tour_ssd1322(const struct pp_ssd1322 *display);
int pp_tour_ssd1351(const struct pp_ssd1351 *display);
int pp_tour_st7528(const struct pp_st7528 *display);

#endif
