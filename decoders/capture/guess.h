/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Tells the lines of a serial bus apart by how they behave in the first part of a capture. */
#ifndef PP_DECODERS_CAPTURE_GUESS_H
#define PP_DECODERS_CAPTURE_GUESS_H

#include "decoders/capture/capture.h"

enum pp_guess {
    PP_GUESS_DOUBTFUL,
    PP_GUESS_CERTAIN,     /* the traffic allows no other roles */
    PP_GUESS_I2C_INSTEAD, /* what would be SCLK and SDIN carry I2C */
};

/* Fills in the roles that the traffic points to. */
bool pp_map_guess(struct pp_capture *capture, enum pp_bus_type bus, struct pp_map *map,
                  enum pp_guess *verdict, GError **error);

#endif
