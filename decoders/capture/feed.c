/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "decoders/capture/feed.h"

#include <glib.h>

#include "decoders/capture/scan.h"

/* Below this, handing over a burst costs more than it saves. */
#define SHORTEST_BURST 6
#define SPARE_PLACES 4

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

static inline uint32_t levels_of(const struct pp_feed *feed, const uint8_t *sample, size_t unit)
{
    uint32_t levels = feed->roles_of_byte[0][sample[0]];

    for (size_t byte = 1; byte < unit; byte++)
        levels |= feed->roles_of_byte[byte][sample[byte]];
    return levels;
}

static void take_sample(struct pp_feed *feed, const uint8_t *samples, size_t index)
{
    pp_feed_levels(feed, feed->samples + (int64_t)index,
                   levels_of(feed, samples + index * feed->unit, feed->unit));
}

/* Writes a few places more than there are, since a loop of unforeseeable length costs more. */
static inline uint16_t *list_changes(uint16_t *places, uint64_t changes, size_t first)
{
    size_t count = 0;

    do {
        for (size_t i = count, end = count + SPARE_PLACES; i < end; i++) {
            places[i] = (uint16_t)(first + (size_t)__builtin_ctzll(changes | UINT64_C(1) << 63));
            count += changes != 0;
            changes &= changes - 1;
        }
    } while (changes);
    return places + count;
}

static inline void take_changes(struct pp_feed *feed, const uint8_t *samples, size_t unit,
                                int64_t tick, const uint16_t *place, const uint16_t *end)
{
    while (place < end) {
        size_t count = MIN((size_t)(end - place), PP_BLOCK_EDGES - feed->count);
        struct pp_edge *edges = feed->edges + feed->count;

        for (size_t i = 0; i < count; i++, place++)
            edges[i] = (struct pp_edge){.tick = tick + *place,
                                        .levels = levels_of(feed, samples + *place * unit, unit)};
        feed->levels = edges[count - 1].levels;
        feed->count += count;
        if (feed->count == PP_BLOCK_EDGES)
            pp_feed_flush(feed);
    }
}

/* In groups, of those before `groups`. */
static size_t burst_length(const struct pp_scan_planes *planes, size_t first, size_t groups)
{
    size_t end = first;

    while (end < groups && !planes->others[end] && planes->clock[end] && ~planes->clock[end])
        end++;
    return end - first;
}

/* Looks no further than it must, as take_groups() finds the whole length. */
static bool begins_burst(const struct pp_scan_planes *planes, size_t first, size_t groups)
{
    return burst_length(planes, first, MIN(groups, first + SHORTEST_BURST)) == SHORTEST_BURST;
}

/* Takes the groups from `group` on as edges, up to the next burst. Returns where it stopped. */
static size_t take_edges(struct pp_feed *feed, const uint8_t *samples, int64_t tick, size_t group,
                         size_t groups, const struct pp_scan_planes *planes)
{
    bool bursts = feed->sink.burst && feed->clock_mask && feed->data_mask;
    bool clock = feed->levels & PP_BIT(PP_SCLK), data = feed->levels & PP_BIT(PP_SDIN);
    uint16_t places[64 * PP_BURST_WORDS + SPARE_PLACES], *end = places;

    for (; group < groups && !(bursts && begins_burst(planes, group, groups)); group++) {
        uint64_t changes = planes->others[group] | pp_plane_changes(planes->clock[group], clock) |
                           pp_plane_changes(planes->data[group], data);

        clock = planes->clock[group] >> 63;
        data = planes->data[group] >> 63;
        if (changes)
            end = list_changes(end, changes, 64 * group);
    }
    /* Spelt out, so that the usual widths get loops of their own. */
    if (feed->unit == 1)
        take_changes(feed, samples, 1, tick, places, end);
    else if (feed->unit == 2)
        take_changes(feed, samples, 2, tick, places, end);
    else
        take_changes(feed, samples, feed->unit, tick, places, end);
    return group;
}

static void take_groups(struct pp_feed *feed, const uint8_t *samples, int64_t tick, size_t groups,
                        const struct pp_scan_planes *planes)
{
    size_t group = 0;

    while ((group = take_edges(feed, samples, tick, group, groups, planes)) < groups &&
           !feed->stopped) {
        struct pp_burst burst = {tick + 64 * (int64_t)group, feed->levels,
                                 burst_length(planes, group, groups), planes->clock + group,
                                 planes->data + group};

        pp_feed_flush(feed);
        feed->sink.burst(feed->sink.context, &burst);
        feed->levels = pp_burst_levels(&burst, burst.words);
        group += burst.words;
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
        take_groups(feed, samples + index * feed->unit, feed->samples + (int64_t)index, groups,
                    &planes);
        index += 64 * groups;
    }
    for (; index < count; index++)
        take_sample(feed, samples, index);
    feed->samples += (int64_t)count;
    feed->end = feed->samples;
}
