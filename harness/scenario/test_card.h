/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A picture that no mirroring, turning, shifting, inverting or swapping of colours leaves alone. */
#ifndef PP_HARNESS_SCENARIO_TEST_CARD_H
#define PP_HARNESS_SCENARIO_TEST_CARD_H

#include "decoders/base/picture.h"

/* Its values are exact drive levels. The caller frees the result. */
struct pp_picture *pp_test_card(int width, int height, bool colour);

#endif
