/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "decoders/capture/glitch.h"

#include <glib.h>
#include <string.h>

#define CAPACITY (2 * PP_BLOCK_EDGES)

struct pp_glitch_filter {
    uint32_t roles;
    int64_t widest;
    struct pp_sink next;
    pp_glitch_report *report;
    void *context;
    bool started;
    uint32_t levels;
    int64_t changed_at[PP_ROLE_COUNT];
    size_t count;
    struct pp_edge held[CAPACITY];
};

struct pp_glitch_filter *pp_glitch_filter_new(uint32_t roles, int64_t widest,
                                              const struct pp_sink *next, pp_glitch_report *report,
                                              void *context)
{
    struct pp_glitch_filter *filter = g_new0(struct pp_glitch_filter, 1);

    filter->roles = roles & (PP_BIT(PP_ROLE_COUNT) - 1);
    filter->widest = widest;
    filter->next = *next;
    filter->report = report;
    filter->context = context;
    for (int role = 0; role < PP_ROLE_COUNT; role++)
        filter->changed_at[role] = PP_NEVER;
    return filter;
}

/* The decoders ignore the edges that this leaves with no change in them. */
static void undo(struct pp_glitch_filter *filter, enum pp_role role, const struct pp_edge *end)
{
    int64_t from = filter->changed_at[role];

    for (size_t i = filter->count; i && filter->held[i - 1].tick >= from; i--)
        filter->held[i - 1].levels ^= PP_BIT(role);
    filter->changed_at[role] = PP_NEVER;
    filter->report(filter->context, role, from, end->tick, end->levels);
}

static bool release(struct pp_glitch_filter *filter, size_t count)
{
    bool wanted = !count || filter->next.edges(filter->next.context, filter->held, count);

    filter->count -= count;
    memmove(filter->held, filter->held + count, filter->count * sizeof *filter->held);
    return wanted;
}

bool pp_glitch_filter_feed(struct pp_glitch_filter *filter, const struct pp_edge *edges,
                           size_t count)
{
    size_t settled;

    for (const struct pp_edge *edge = edges; edge < edges + count; edge++) {
        uint32_t changed = filter->started ? edge->levels ^ filter->levels : 0;

        PP_FOR_EACH_BIT (role, changed & filter->roles) {
            int64_t from = filter->changed_at[role];

            if (from != PP_NEVER && edge->tick - from <= filter->widest && filter->count &&
                filter->held[0].tick <= from)
                undo(filter, role, edge);
            else
                filter->changed_at[role] = edge->tick;
        }
        filter->started = true;
        filter->levels = edge->levels;
        filter->held[filter->count++] = *edge;
    }
    settled = filter->count;
    while (count && settled && filter->count - settled < PP_BLOCK_EDGES &&
           edges[count - 1].tick - filter->held[settled - 1].tick <= filter->widest)
        settled--;
    while (settled > PP_BLOCK_EDGES) {
        release(filter, PP_BLOCK_EDGES);
        settled -= PP_BLOCK_EDGES;
    }
    return release(filter, settled);
}

void pp_glitch_filter_finish(struct pp_glitch_filter *filter)
{
    release(filter, filter->count);
}
