/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Shared by the two halves of the VCD reader: the header, and the changes after it. */
#ifndef PP_DECODERS_CAPTURE_VCD_H
#define PP_DECODERS_CAPTURE_VCD_H

#include "decoders/capture/reader.h"

#define PP_VCD_WIDEST 64

struct pp_vcd {
    struct pp_reader *reader;
    GHashTable *slots; /* identifier to slot number + 1 */
    int decimals;      /* kept of a fractional time */
    struct pp_text text;
    const char *token;
    size_t length;
};

/* Moves to the next token. False at the end of the file, or on error. */
static inline bool pp_vcd_next(struct pp_vcd *vcd, GError **error)
{
    const char *at = vcd->text.begin;

    for (;;) {
        while (at < vcd->text.end && (unsigned char)*at <= ' ')
            at++;
        if (at < vcd->text.end)
            break;
        vcd->text.begin = at;
        if (!pp_input_text(vcd->reader->input, false, &vcd->text, error))
            return false;
        at = vcd->text.begin;
    }
    vcd->token = at;
    while ((unsigned char)*at > ' ')
        at++;
    vcd->length = (size_t)(at - vcd->token);
    vcd->text.begin = at;
    return true;
}

bool pp_vcd_is(const struct pp_vcd *vcd, const char *keyword);
/* Reads up to and including $end, and appends the words to `words` unless that is NULL. */
bool pp_vcd_section(struct pp_vcd *vcd, GString *words, GError **error);
/* Reads the changes, from just after the header. */
bool pp_vcd_read_changes(struct pp_vcd *vcd, const uint32_t *roles, struct pp_feed *feed,
                         GError **error);

#endif
