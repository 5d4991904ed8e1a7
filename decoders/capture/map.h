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

/* Sentences on what was guessed, and on unused channels that may matter. The caller frees them. */
char **pp_map_notes(const struct pp_capture *capture, enum pp_bus_type bus,
                    const struct pp_map *map);

#endif
