/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "decoders/capture/feed.h"

#include <glib.h>

#include "decoders/capture/scan.h"

/* Below this, handing over a burst costs more than it saves. */
#define SHORTEST_BURST 6

struct pp_feed *pp_feed_new(const struct pp_sink *sink)
{
    struct pp_feed *feed = g_new0(struct pp_feed, 1);

    feed->sink = *sink;
    return feed;
}

void pp_feed_flush(struct pp_feed *feed)
{
    if (feed->count && !feed->stopped)
        feed->stopped = !feed->sink.edges(feed->sink.context, feed->edges, feed->count);
    feed->count = 0;
}

void pp_feed_layout(struct pp_feed *feed, size_t unit, const uint32_t *roles)
{
    feed->unit = unit;
    for (unsigned bit = 0; bit < 8 * unit; bit++) {
        uint64_t mask = UINT64_C(1) << bit;

        for (unsigned value = 0; value < 256; value++)
            feed->roles_of_byte[bit / 8][value] |= value >> bit % 8 & 1 ? roles[bit] : 0;
        if (roles[bit] == PP_BIT(PP_SCLK))
            feed->clock_mask = mask;
        else if (roles[bit] == PP_BIT(PP_SDIN))
            feed->data_mask = mask;
        else if (roles[bit])
            feed->other_mask |= mask;
    }
}

static inline void take_sample(struct pp_feed *feed, const uint8_t *samples, size_t index)
{
    const uint8_t *sample = samples + index * feed->unit;
    uint32_t levels = feed->roles_of_byte[0][sample[0]];

    for (size_t byte = 1; byte < feed->unit; byte++)
        levels |= feed->roles_of_byte[byte][sample[byte]];
    pp_feed_levels(feed, feed->samples + (int64_t)index, levels);
}

static size_t burst_length(const struct pp_scan_planes *planes, size_t first, size_t groups)
{
    size_t end = first;

    while (end < groups && !planes->others[end] && planes->clock[end] && ~planes->clock[end])
        end++;
    return end - first;
}

static void take_groups(struct pp_feed *feed, const uint8_t *samples, size_t index, size_t groups,
                        const struct pp_scan_planes *planes)
{
    bool bursts = feed->sink.burst && feed->clock_mask && feed->data_mask;

    for (size_t group = 0; group < groups && !feed->stopped;) {
        size_t words = bursts ? burst_length(planes, group, groups) : 0;
        size_t first = index + 64 * group;
        uint64_t changes = planes->others[group];

        if (words >= SHORTEST_BURST) {
            struct pp_burst burst = {feed->samples + (int64_t)first, feed->levels, words,
                                     planes->clock + group, planes->data + group};

            pp_feed_flush(feed);
            feed->sink.burst(feed->sink.context, &burst);
            feed->levels = pp_burst_levels(&burst, words);
            group += words;
            continue;
        }
        changes |= pp_plane_changes(planes->clock[group], feed->levels & PP_BIT(PP_SCLK));
        changes |= pp_plane_changes(planes->data[group], feed->levels & PP_BIT(PP_SDIN));
        PP_FOR_EACH_BIT (at, changes)
            take_sample(feed, samples, first + at);
        group++;
    }
}

void pp_feed_samples(struct pp_feed *feed, const uint8_t *samples, size_t count)
{
    uint64_t clock[PP_BURST_WORDS], data[PP_BURST_WORDS], others[PP_BURST_WORDS];
    struct pp_scan_planes planes = {clock, data, others};
    struct pp_scan_masks masks = {feed->clock_mask, feed->data_mask, feed->other_mask};
    pp_scanner *scan = pp_scan_best(feed->unit);
    size_t index = 1;

    if (!count)
        return;
    /* The scanners look one sample back, so they start at the second. */
    take_sample(feed, samples, 0);
    while (count - index >= 64) {
        size_t groups = MIN((count - index) / 64, PP_BURST_WORDS);

        scan(samples + index * feed->unit, feed->unit, groups, &masks, &planes);
        take_groups(feed, samples, index, groups, &planes);
        index += 64 * groups;
    }
    for (; index < count; index++)
        take_sample(feed, samples, index);
    feed->samples += (int64_t)count;
    feed->end = feed->samples;
}
