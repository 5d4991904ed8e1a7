/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The wires that a rig drives, whether from the adapter or from GPIO, and the panel's power. */
#ifndef PP_HARNESS_RIG_LINES_H
#define PP_HARNESS_RIG_LINES_H

#include "harness/rig/adapter.h"

struct pp_lines;

/* Borrows `rig`. Nothing is driven yet. Freeing the result releases every wire. */
struct pp_lines *pp_lines_open(const struct pp_rig *rig, bool with_adapter, GError **error);
void pp_lines_free(struct pp_lines *lines);
/* Borrowed; NULL if opened without. */
struct pp_adapter *pp_lines_adapter(const struct pp_lines *lines);

/* Masks are of wires; those that the rig does not drive are left out. Returns when it is done. */
bool pp_lines_drive(struct pp_lines *lines, uint32_t wires, uint32_t levels, GError **error);
bool pp_lines_release(struct pp_lines *lines, uint32_t wires, GError **error);
/* The adapter's pins of these wires. */
unsigned pp_lines_pins(const struct pp_lines *lines, uint32_t wires);

/* The levels of BS0 and BS1 that choose a bus. */
uint32_t pp_straps_for(enum pp_bus_type bus);
/* Every wire low and the supply off, so that none feeds the panel through its pins. */
bool pp_lines_power_off(struct pp_lines *lines, enum pp_bus_type bus, GError **error);
/* Supply on, with the panel held in reset until straps and bus are at rest. */
bool pp_lines_power_on(struct pp_lines *lines, enum pp_bus_type bus, GError **error);

PP_AUTO_FREE(pp_lines)

#endif
