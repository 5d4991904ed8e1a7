/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Runs a capture through a bus decoder. */
#ifndef PP_HARNESS_JUDGE_TRACE_H
#define PP_HARNESS_JUDGE_TRACE_H

#include "decoders/bus/decoder.h"
#include "decoders/capture/capture.h"

/* How edges are timed, for a datasheet; `sheet` may be NULL and `supply_v` 0. */
struct pp_datasheet;
struct pp_thresholds pp_thresholds_for(const struct pp_datasheet *sheet, double supply_v);
struct pp_decoder_setup pp_setup_for(const struct pp_datasheet *sheet);

/* The roles in `setup` are filled in from the map. */
bool pp_trace(struct pp_capture *capture, const struct pp_map *map, struct pp_decoder_setup setup,
              struct pp_traffic *traffic, GError **error);
/* The analog roles whose edges were timed between the datasheet's thresholds. */
uint32_t pp_timed_roles(const struct pp_capture *capture);

#endif
