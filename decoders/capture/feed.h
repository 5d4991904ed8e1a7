/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Collects what a reader finds, as levels or as raw samples, into blocks for a sink. */
#ifndef PP_DECODERS_CAPTURE_FEED_H
#define PP_DECODERS_CAPTURE_FEED_H

#include "decoders/base/sink.h"

#define PP_MAX_UNIT 8

/* Visible so that pp_feed_levels() can be inlined into the readers' loops. */
struct pp_feed {
    struct pp_sink sink;
    bool stopped; /* the sink has seen enough */
    bool started;
    uint32_t levels;
    int64_t end; /* the last tick known */
    size_t count;
    struct pp_edge edges[PP_BLOCK_EDGES];
    /* For raw samples. */
    size_t unit;
    int64_t samples;
    uint32_t roles_of_byte[PP_MAX_UNIT][256];
    uint64_t clock_mask, data_mask, other_mask;
};

/* The caller frees the result with g_free(). */
struct pp_feed *pp_feed_new(const struct pp_sink *sink);
void pp_feed_flush(struct pp_feed *feed);

static inline void pp_feed_edge(struct pp_feed *feed, struct pp_edge edge)
{
    feed->end = edge.tick;
    if (edge.levels == feed->levels && feed->started)
        return;
    feed->started = true;
    feed->levels = edge.levels;
    feed->edges[feed->count++] = edge;
    if (feed->count == PP_BLOCK_EDGES)
        pp_feed_flush(feed);
}

/* Ticks must rise from call to call. Unchanged levels only extend the capture. */
static inline void pp_feed_levels(struct pp_feed *feed, int64_t tick, uint32_t levels)
{
    pp_feed_edge(feed, (struct pp_edge){.tick = tick, .levels = levels});
}

/* Says how wide samples are, and the roles of each of their 8 x `unit` bits. */
void pp_feed_layout(struct pp_feed *feed, size_t unit, const uint32_t *roles);
/* One tick a sample, carrying on from the last call. */
void pp_feed_samples(struct pp_feed *feed, const uint8_t *samples, size_t count);

#endif
