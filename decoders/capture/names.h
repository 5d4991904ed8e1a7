/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What the name of a channel says of its role. */
#ifndef PP_DECODERS_CAPTURE_NAMES_H
#define PP_DECODERS_CAPTURE_NAMES_H

#include "decoders/base/signals.h"

enum pp_name_fit {
    PP_NAME_UNRELATED,
    PP_NAME_MENTIONS, /* "SD_CS": the other words may make it another device's line */
    PP_NAME_USUAL,    /* "nCS", "PA4 (CS)": any other words only name the pin, bus or display */
};

enum pp_name_fit pp_name_fit(const char *channel, enum pp_role role, enum pp_bus_type bus);

#endif
