/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "decoders/capture/binary.h"

#include <string.h>

bool pp_binary_reject(struct pp_binary *binary, const char *cause)
{
    binary->failed = true;
    return pp_reader_reject(binary->reader, binary->error, "%s%sbyte %" G_GUINT64_FORMAT ": %s",
                            binary->part, *binary->part ? ", " : "", binary->offset, cause);
}

static bool has_more(struct pp_binary *binary)
{
    ssize_t got;

    if (binary->failed || binary->at < binary->size)
        return !binary->failed;
    if (binary->member)
        got = pp_member_read(binary->member, binary->buffer, sizeof binary->buffer, binary->error);
    else
        got = pp_input_read(binary->reader->input, binary->buffer, sizeof binary->buffer,
                            binary->error);
    binary->failed = got < 0;
    binary->at = 0;
    binary->size = (size_t)MAX(got, 0);
    return got > 0;
}

uint64_t pp_binary_number(struct pp_binary *binary, size_t size)
{
    uint64_t value = 0;

    for (size_t i = 0; i < size; i++, binary->offset++) {
        if (!has_more(binary)) {
            pp_binary_reject(binary, "the data is truncated");
            return 0;
        }
        value |= (uint64_t)binary->buffer[binary->at++] << 8 * i;
    }
    return value;
}

double pp_binary_double(struct pp_binary *binary)
{
    uint64_t bits = pp_binary_number(binary, 8);
    double value;

    memcpy(&value, &bits, sizeof value);
    return value;
}

bool pp_binary_end(struct pp_binary *binary)
{
    return has_more(binary)
               ? pp_binary_reject(binary, "more data follows than the header announces")
               : !binary->failed;
}
