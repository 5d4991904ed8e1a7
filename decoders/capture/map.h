/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Decides which channel plays which role: by --map, by name, and last by the traffic. */
#ifndef PP_DECODERS_CAPTURE_MAP_H
#define PP_DECODERS_CAPTURE_MAP_H

#include "decoders/capture/capture.h"

/* `text` is "role=channel,..." or NULL. Roles in `dispensable` are not insisted on. */
bool pp_map_resolve(struct pp_capture *capture, enum pp_bus_type bus, const char *text,
                    uint32_t dispensable, struct pp_map *map, GError **error);
/* The map as --map takes it. The caller frees the result. */
char *pp_map_text(const struct pp_capture *capture, const struct pp_map *map);

/* Fills in the roles that the traffic points to. `certain` says whether it allows no others. */
bool pp_map_guess(struct pp_capture *capture, enum pp_bus_type bus, struct pp_map *map,
                  bool *certain, GError **error);

#endif
