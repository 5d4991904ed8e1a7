/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Little-endian numbers at any alignment. */
#ifndef PP_DECODERS_BASE_BYTES_H
#define PP_DECODERS_BASE_BYTES_H

#include <glib.h>
#include <stdint.h>
#include <string.h>

static inline uint64_t pp_le(const void *bytes, size_t size)
{
    uint64_t value = 0;

    memcpy(&value, bytes, size);
    return GUINT64_FROM_LE(value);
}

#endif
