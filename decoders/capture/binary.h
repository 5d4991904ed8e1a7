/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Reads a binary file or archive member field by field. After a failure all fields are 0. */
#ifndef PP_DECODERS_CAPTURE_BINARY_H
#define PP_DECODERS_CAPTURE_BINARY_H

#include "decoders/capture/archive.h"
#include "decoders/capture/reader.h"

struct pp_binary {
    struct pp_reader *reader;
    struct pp_member *member; /* NULL to read the file itself */
    const char *part;         /* the member's name, or "" */
    GError **error;
    bool failed;
    uint64_t offset;
    size_t at, size;
    uint8_t buffer[1 << 14];
};

/* A little-endian number of up to 8 bytes. */
uint64_t pp_binary_number(struct pp_binary *binary, size_t size);
double pp_binary_double(struct pp_binary *binary);
/* Fails, naming the file and the offset. */
bool pp_binary_reject(struct pp_binary *binary, const char *cause);
/* Fails unless all has been read. */
bool pp_binary_end(struct pp_binary *binary);

#endif
