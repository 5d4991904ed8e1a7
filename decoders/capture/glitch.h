/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Removes pulses up to a given width from a stream of edges. */
#ifndef PP_DECODERS_CAPTURE_GLITCH_H
#define PP_DECODERS_CAPTURE_GLITCH_H

#include "decoders/base/sink.h"

struct pp_glitch_filter;

/* Told of each removed pulse, with the levels at its end. */
typedef void pp_glitch_report(void *context, enum pp_role role, int64_t from, int64_t to,
                              uint32_t levels);

/* The caller frees the result with g_free(). */
struct pp_glitch_filter *pp_glitch_filter_new(uint32_t roles, int64_t widest,
                                              const struct pp_sink *next, pp_glitch_report *report,
                                              void *context);
/* Returns false once the next sink has seen enough. */
bool pp_glitch_filter_feed(struct pp_glitch_filter *filter, const struct pp_edge *edges,
                           size_t count);
/* Passes on the edges that were held back. */
void pp_glitch_filter_finish(struct pp_glitch_filter *filter);

#endif
