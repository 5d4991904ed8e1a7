/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A picture of three bytes a pixel, and its PNG form. */
#ifndef PP_DECODERS_BASE_PICTURE_H
#define PP_DECODERS_BASE_PICTURE_H

#include <stdint.h>

#include "decoders/base/error.h"

struct pp_picture {
    int width, height;
    uint8_t rgb[];
};

/* All black. The caller frees these. */
struct pp_picture *pp_picture_new(int width, int height);
/* Transparent pixels are laid over black. */
struct pp_picture *pp_picture_read(const char *path, GError **error);
void pp_picture_free(struct pp_picture *picture);
/* A grey PNG if the picture has no colour. The caller unrefs the result. */
GBytes *pp_picture_png(const struct pp_picture *picture);

static inline size_t pp_picture_offset(const struct pp_picture *picture, int x, int y)
{
    return 3 * ((size_t)y * (size_t)picture->width + (size_t)x);
}

/* Perceived brightness; exact for a grey. */
static inline uint8_t pp_luma(const uint8_t *rgb)
{
    return (uint8_t)((77 * rgb[0] + 150 * rgb[1] + 29 * rgb[2] + 128) >> 8);
}

PP_AUTO_FREE(pp_picture)

#endif
