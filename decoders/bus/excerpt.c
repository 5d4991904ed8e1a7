/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "decoders/bus/excerpt.h"

#include <string.h>

#define EDGES_AFTER 12
#define EDGES_BEFORE (PP_EXCERPT_EDGES - EDGES_AFTER)

/* The history and a block, as one run of edges. */
struct view {
    const struct pp_history *history;
    const struct pp_edge *edges;
    size_t count;
};

static const struct pp_edge *edge_at(const struct view *view, size_t index)
{
    return index < view->history->count ? &view->history->edges[index]
                                        : &view->edges[index - view->history->count];
}

static size_t first_after(const struct view *view, int64_t tick)
{
    size_t low = 0, high = view->count;

    while (low < high) {
        size_t middle = (low + high) / 2;

        if (edge_at(view, middle)->tick <= tick)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

/* Returns whether it wants more edges. */
static bool fill(struct pp_extreme *extreme, const struct view *view)
{
    size_t next = view->history->count;

    if (extreme->fresh) {
        size_t end = first_after(view, MAX(extreme->from, extreme->to));

        next = end - MIN(end, EDGES_BEFORE);
        extreme->fresh = false;
        extreme->count = 0;
        extreme->wanted = end ? (unsigned)(end - next) + EDGES_AFTER : 0;
    }
    for (; extreme->wanted && next < view->count; extreme->wanted--)
        extreme->edges[extreme->count++] = *edge_at(view, next++);
    return extreme->wanted;
}

void pp_excerpt_edges(struct pp_history *history, struct pp_measures *measures,
                      const struct pp_edge *edges, size_t count)
{
    struct view view = {history, edges, history->count + count};
    size_t added = MIN(count, PP_HISTORY_EDGES),
           kept = MIN(history->count, PP_HISTORY_EDGES - added);

    if (measures->news) {
        measures->news = false;
        for (int interval = 0; interval < PP_INTERVAL_COUNT; interval++) {
            measures->news |= fill(&measures->of[interval].shortest, &view);
            measures->news |= fill(&measures->of[interval].longest, &view);
        }
    }
    memmove(history->edges, history->edges + history->count - kept, kept * sizeof *edges);
    if (added)
        memcpy(history->edges + kept, edges + count - added, added * sizeof *edges);
    history->count = kept + added;
}

void pp_excerpt_burst(struct pp_history *history, struct pp_measures *measures,
                      const struct pp_burst *burst)
{
    struct pp_edge tail[PP_HISTORY_EDGES + 3 * 64];
    g_autofree struct pp_edge *all = NULL;
    size_t first = burst->words, count = 0;

    if (measures->news) {
        all = g_new(struct pp_edge, 64 * burst->words);
        for (size_t word = 0; word < burst->words; word++)
            count += pp_burst_expand(burst, word, all + count);
        pp_excerpt_edges(history, measures, all, count);
        return;
    }
    /* With nothing to take, only the end of the burst is needed, as history. */
    for (size_t clocks = 0; first && 2 * clocks < EDGES_BEFORE;
         clocks += (size_t)__builtin_popcountll(burst->clock[first] ^ burst->clock[first] << 1) / 2)
        first--;
    history->count = first ? 0 : history->count;
    for (size_t word = first; word < burst->words; word++) {
        count += pp_burst_expand(burst, word, tail + count);
        if (count > PP_HISTORY_EDGES || word + 1 == burst->words) {
            pp_excerpt_edges(history, measures, tail, count);
            count = 0;
        }
    }
}
